/* A route's likely times, by which the scan prices a place where segments cannot.
 *
 * With the traffic and the breaks of a rehearsal, a day is a run of segments again. They may err
 * either way, so they refuse nothing: a minute beyond a hard limit only has a high price. Each
 * start is due when it would be late, or at its soonest if it is late anyway. The walk decides.
 */
#ifndef HFCVRP_HOURS_FORECAST_H
#define HFCVRP_HOURS_FORECAST_H

#include "hfcvrp/rules/hours/rehearsal.h"

typedef struct {
    DayTimes day; /* copies, which no store to a lane can change */
    Vehicle vehicle;
    ptrdiff_t s;
    const int *entries, *end;
    const float *hopeful, *length;
    float *lanes;
} Forecast;

ALWAYS float likely_travel(const Forecast *f, int leg) {
    return f->hopeful[leg] * f->lanes[DELAY * f->s + leg] + f->lanes[EXTRA * f->s + leg];
}

ALWAYS Likely likely_after(const Forecast *f, int leg, float reached) {
    float setup = if_moved(f->length[leg], f->lanes[PARKING * f->s + leg]);
    return likely_at(&f->day, &f->vehicle, f->entries + leg + 1, f->end, setup, reached);
}

/* From the route's start to leaving an entry. */
typedef struct {
    float spent, leaves, due, lateness;
} LikelyHead;

ALWAYS LikelyHead likely_head(const float *at, ptrdiff_t s) {
    return (LikelyHead){at[LIKELY_HEAD_SPENT * s], at[LIKELY_HEAD_LEAVES * s], at[LIKELY_HEAD_DUE * s], at[LATENESS * s]};
}

ALWAYS LikelyHead likely_then(const Vehicle *vehicle, LikelyHead head, float travel, Likely next) {
    float start = later_of(head.leaves + travel, next.opens), by = sooner_of(next.due, next.closes);
    if (__builtin_expect(start > by, 0)) {
        head.lateness += next.price * later_of(start - next.due, 0) + vehicle->fault_price * later_of(start - next.closes, 0);
        by = start;
    }
    head.due = sooner_of(head.due, by - (head.spent + travel));
    head.spent += travel + next.stay, head.leaves = start + next.stay;
    return head;
}

/* The wage for so long a day, and the price of passing the longest. */
ALWAYS float likely_pay(const Vehicle *vehicle, float duration) {
    float paid = vehicle->usual_wage * duration + vehicle->overtime_extra * later_of(duration - vehicle->overtime_after, 0);
    return paid + vehicle->fault_price * later_of(duration - vehicle->max_duration, 0);
}

/* What it likely adds if a new head rests, and goes on with the route from the end of this leg. */
ALWAYS float likely_rejoining(
    const DayTimes *day, const RouteArrays *route, ptrdiff_t s, int leg, LikelyHead head, float length, float travel, float resting
) {
    const float *at = route->lanes + day->forecast * s + leg;
    travel = travel * at[DELAY * s] + resting + if_moved(length, at[PARKING * s]);
    travel -= if_moved(route->lanes[LENGTH * s + leg], at[PARKING * s]); /* the tail has it */
    float next = head.leaves + travel, next_due = at[LIKELY_TAIL_DUE * s + 1], rest = at[LIKELY_TAIL_SPENT * s + 1];
    float due = sooner_of(head.due, later_of(next_due, next) - (head.spent + travel));
    float duration = later_of(head.spent + travel + rest, later_of(next + rest, at[LIKELY_TAIL_LEAVES * s + 1]) - due);
    if (duration > route->unbroken) duration += route->vehicle->any_break;
    float cost = head.lateness - at[LATENESS * s] + at[TAIL_PRICE * s + 1] * later_of(next - next_due, 0);
    return cost + likely_pay(route->vehicle, duration) - likely_pay(route->vehicle, route->duration);
}

/* From the head of the entry `first` on. The last is the whole day's. */
ALWAYS void fill_heads(const Forecast *f, int first) {
    const ptrdiff_t s = f->s;
    float *at = f->lanes + first;
    LikelyHead head = likely_head(at, s);
    for (int leg = first; f->entries + leg < f->end; leg++) {
        float travel = likely_travel(f, leg);
        head = likely_then(&f->vehicle, head, travel, likely_after(f, leg, head.leaves + travel)), at++;
        at[LIKELY_HEAD_SPENT * s] = head.spent, at[LIKELY_HEAD_LEAVES * s] = head.leaves;
        at[LIKELY_HEAD_DUE * s] = head.due, at[LATENESS * s] = head.lateness;
    }
}

/* From that of the entry `last` back. */
ALWAYS void fill_tails(const Forecast *f, int last) {
    const ptrdiff_t s = f->s;
    float *at = f->lanes + last, spent = 0, leaves = -NO_BOUND, due = 2 * NO_BOUND, price = 0, onwards = 0;
    if (f->entries + last < f->end) {
        spent = at[LIKELY_TAIL_SPENT * s + 1], leaves = at[LIKELY_TAIL_LEAVES * s + 1];
        due = at[LIKELY_TAIL_DUE * s + 1], price = at[TAIL_PRICE * s + 1], onwards = likely_travel(f, last);
    }
    for (int leg = last - 1; leg >= 0; leg--, at--) {
        float travel = likely_travel(f, leg), reached = at[LIKELY_HEAD_LEAVES * s - 1] + travel;
        Likely own = likely_after(f, leg, reached);
        float by = later_of(sooner_of(own.due, own.closes), reached), step = onwards + own.stay;
        if (__builtin_expect(by <= due - step, 0)) price = by < own.closes ? own.price : f->vehicle.fault_price;
        due = sooner_of(by, due - step), spent += step, leaves = later_of(own.opens + spent, leaves);
        at[LIKELY_TAIL_SPENT * s] = spent, at[LIKELY_TAIL_LEAVES * s] = leaves;
        at[LIKELY_TAIL_DUE * s] = due, at[TAIL_PRICE * s] = price;
        onwards = travel;
    }
}

ALWAYS void begin_heads(const Forecast *f, RouteArrays *route) {
    float *at = f->lanes, earliest = f->vehicle.earliest;
    for (const int *entry = f->entries + 1; f->day.released && entry < f->end && *entry <= PLACE_BITS; entry++)
        earliest = later_of(earliest, f->day.visits[*entry].release);
    at[LIKELY_HEAD_SPENT * f->s] = at[LATENESS * f->s] = 0, at[LIKELY_HEAD_LEAVES * f->s] = earliest;
    at[LIKELY_HEAD_DUE * f->s] = sooner_of(f->vehicle.latest, f->vehicle.depot_closes);
    route->departure = later_of(route->departure, earliest);
}

/* The two new legs have the traffic of the old one. Its break goes before the stop if that waits. */
ALWAYS void split_leg(const Forecast *f, int inserted) {
    const ptrdiff_t s = f->s;
    float *at = f->lanes + inserted - 1, resting = at[EXTRA * s];
    float reached = at[LIKELY_HEAD_LEAVES * s] + f->hopeful[inserted - 1] * at[DELAY * s];
    int waits = f->day.visits[f->entries[inserted]].opens > reached + resting / 2;
    at[DELAY * s + 1] = at[DELAY * s], at[PARKING * s + 1] = at[PARKING * s];
    at[PARKING * s] = f->day.doors[f->entries[inserted]].setup;
    at[EXTRA * s] = waits ? resting : 0, at[EXTRA * s + 1] = waits ? 0 : resting;
}

/* The likely cost of the route's hours and lateness; call it after `summarise_segments`.
 * `inserted` is 0, or the one stop that is new. Those after it have taken MOVING_LANES along.
 */
static __attribute__((noinline, unused)) double forecast(
    const DayTimes *day, const Terms *terms, RouteArrays *route, int stride, int inserted
) {
    const ptrdiff_t s = stride;
    const int *entries = (const int *)route->lanes, last = route->size + 1;
    const Forecast f = {
        *day, *route->vehicle, s, entries, entries + last, route->lanes + TRAVEL * s,
        route->lanes + LENGTH * s, route->lanes + day->forecast * s,
    };
    const float *whole = f.lanes + last;
    if (inserted && (entries[inserted] > PLACE_BITS || day->visits[entries[inserted]].release > 0)) inserted = 0;
    for (;; inserted = 0) { /* a second time if the stop brings a further break */
        float lateness = inserted ? whole[LATENESS * s - 1] : 0, spare = 0;
        if (inserted) split_leg(&f, inserted);
        else begin_heads(&f, route), spare = rehearse(&f.day, terms, route, f.lanes, s);
        fill_heads(&f, inserted ? inserted - 1 : 0);
        route->duration = later_of(whole[LIKELY_HEAD_SPENT * s], whole[LIKELY_HEAD_LEAVES * s] - whole[LIKELY_HEAD_DUE * s]);
        float soonest = whole[LIKELY_HEAD_LEAVES * s] - whole[LIKELY_HEAD_SPENT * s];
        route->departure = sooner_of(later_of(route->departure, soonest), whole[LIKELY_HEAD_DUE * s]);
        if (!inserted) route->unbroken = route->duration + spare;
        else if (route->duration > route->unbroken) continue;
        fill_tails(&f, inserted && whole[LATENESS * s] == lateness ? inserted + 1 : last);
        break;
    }
    route->waiting = route->duration - whole[LIKELY_HEAD_SPENT * s];
    float overrun = later_of(route->duration - f.vehicle.max_duration, 0);
    return wages(terms, route->duration) + whole[LATENESS * s] + f.vehicle.fault_price * overrun;
}

#endif
