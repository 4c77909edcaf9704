/* The tests of time at each place. Part of scan_loops.h. */
#include "hfcvrp/rules/hours/scan.h"
#include "hfcvrp/rules/time/segment.h"

/* Narrows a route's legs to those that begin before the stop closes, and may end after it opens. */
INLINE void NAMED(legs_in_time)(const Visit *visit, const RouteArrays *route, int s, int *first, int *end) {
    const Vec closes = all(visit->closes), served = all(visit->opens + visit->service);
    int too_early = 0, too_late = 0;
    for (int leg = 0; leg <= route->size; leg += WIDTH) {
        int left = route->size + 1 - leg, real = (1 << (left < WIDTH ? left : WIDTH)) - 1;
        too_early += __builtin_popcount(real & LESS_BITS(load(route->lanes + TAIL_DUE * s + leg + 1), served));
        too_late += __builtin_popcount(real & LESS_BITS(closes, load(route->lanes + HEAD_LEAVES * s + leg)));
    }
    *first += too_early;
    *end -= too_late;
}

/* No more than the wage that each place adds. */
INLINE Vec NAMED(least_wage)(const Visit *visit, const RouteArrays *route, Vec detour) {
    const Vehicle *vehicle = route->vehicle;
    Vec more = (vehicle->times.rows ? 0 : vehicle->pace) * detour + (visit->service - route->waiting);
    return vehicle->wage * MAX(more, all(0));
}

INLINE Vec NAMED(joined_in)(
    int stop, const DayTimes *day, const RouteArrays *route, const float *at, int s,
    Vec in, Vec out, Vec cost, const int parts
) {
    const Vehicle *vehicle = route->vehicle;
    NAMED(Segment) whole = NAMED(head)(at, s);
    if (day->released) {
        Vec release = all(day->visits[stop].release), released = release + load(at + TRIP_SPENT * s);
        cost = IF_LESS(load(at + TRIP_DUE * s), release, NEVER, cost);
        whole.leaves = MAX(whole.leaves, released);
        whole.leaves_tired = MAX(whole.leaves_tired, released);
        whole.leaves_rested = MAX(whole.leaves_rested, released);
    }
    whole = NAMED(join)(day, vehicle, whole, in, NAMED(visit)(day, stop), parts);
    whole = NAMED(join)(day, vehicle, whole, out, NAMED(tail)(at + 1, s), parts);
    cost = IF_LESS(all(0), whole.overdue, NEVER, cost);
    if (!(parts & DURATIONS)) return cost;
    Vec duration = NAMED(duration)(vehicle, whole, parts);
    if (vehicle->wage && !day->forecast) cost += vehicle->wage * (duration - route->duration);
    return IF_LESS(all(route->max_duration), duration, NEVER, cost);
}

/* Turns the lengths of the legs to and from the stop into their times. */
INLINE void NAMED(travel_times)(const Stop *stop, const RouteArrays *route, const float *at, Vec *in, Vec *out) {
    const Vehicle *vehicle = route->vehicle;
    if (vehicle->times.rows) NAMED(look_up)(&vehicle->times, stop, route, at, in, out);
    float pace = vehicle->times.rows ? vehicle->slowness : vehicle->pace;
    *in *= pace, *out *= pace;
}

/* `cost` with any wage, or infinity at each place that would make the route late or too long. */
INLINE Vec NAMED(on_time)(
    const Stop *stop, const DayTimes *day, const RouteArrays *route, const float *at, int s,
    Vec in, Vec out, Vec cost
) {
    Vec there = in, onwards = out;
    NAMED(travel_times)(stop, route, at, &in, &out);
    if (route->vehicle->limits_driving)
        cost = IF_LESS(all(driving_left(route, s)), in + out - load(at + TRAVEL * s), NEVER, cost);
    if (day->forecast) cost += NAMED(forecast_cost)(stop->node, day, route, at, s, there, onwards, in, out);
    return FOR_PARTS(day, NAMED(joined_in), stop->node, day, route, at, s, in, out, cost);
}
