/* A route's likely times, by which the scan prices a place where segments cannot.
 *
 * The day is driven once from its last known departure, which fixes each leg's traffic and the
 * places of the breaks. With those, it is a run of segments again. It may err either way, so it
 * refuses nothing: a minute beyond a hard limit only has a high price. The walk decides.
 */
#ifndef HFCVRP_HOURS_FORECAST_H
#define HFCVRP_HOURS_FORECAST_H

#include "hfcvrp/rules/hours/day.h"
#include "hfcvrp/rules/lanes.h"

#define NO_BOUND 1e30f

ALWAYS float sooner_of(float one, float other) { return one < other ? one : other; }
ALWAYS float later_of(float one, float other) { return one > other ? one : other; }

/* An entry as the forecast has it: the window in which it is likely served, and its stay. */
typedef struct {
    float opens, closes, due, price, stay;
} Likely;

/* `entry` is among a route's entries, which end at `end`. */
ALWAYS Likely likely_at(
    const DayTimes *day, const Vehicle *vehicle, const int *entry, const int *end, float setup, float reached
) {
    if (entry == end) return (Likely){vehicle->end_opens, vehicle->latest, NO_BOUND, 0, 0};
    if (*entry > PLACE_BITS) {
        float ready = -NO_BOUND;
        for (entry++; day->released && entry < end && *entry <= PLACE_BITS; entry++)
            ready = later_of(ready, day->visits[*entry].release);
        return (Likely){ready - vehicle->reload, vehicle->depot_closes - vehicle->reload, NO_BOUND, 0, vehicle->reload};
    }
    const Visit *visit = day->visits + *entry;
    const Door *door = day->doors + *entry;
    Likely likely = {visit->opens, visit->closes, door->due, door->price, visit->service + setup};
    const float *window = day->windows ? day->windows + 2 * day->n_windows * *entry : NULL;
    for (int w = 0; window && w < day->n_windows; w++, window += 2) {
        likely.opens = window[0], likely.closes = window[1];
        if (reached <= window[1]) break;
    }
    return likely;
}

/* The day so far, as it is driven to place its breaks. */
typedef struct {
    float clock, rested_at, driven;
    int owes; /* the break in the window */
    int waited_on; /* the leg with the longest wait in which a break would be of use, or -1 */
    float waited, waited_until;
} Rehearsal;

ALWAYS float next_break_due(const Terms *terms, const Vehicle *vehicle, const Rehearsal *day) {
    return sooner_of(day->rested_at + (float)terms->work_spell, day->owes ? vehicle->break_closes : NO_BOUND);
}

/* In the best wait so far, or else on this leg, at `latest`. */
ALWAYS void rehearse_break(const Terms *terms, const Vehicle *vehicle, Rehearsal *day, float *extra, int leg, float latest) {
    const float length = terms->break_length;
    int waits = day->waited_on >= 0;
    float delay = waits ? later_of(length - day->waited, 0) : length;
    extra[waits ? day->waited_on : leg] += length;
    day->rested_at = (waits ? day->waited_until : latest) + delay;
    day->owes &= day->rested_at - length < vehicle->break_opens;
    day->clock += delay, day->driven = 0, day->waited_on = -1, day->waited = 0;
}

/* Fills DELAY, EXTRA and PARKING. Returns how much longer the day may get with no further break. */
ALWAYS float rehearse(const DayTimes *day, const Terms *terms, const RouteArrays *route, float *lanes, ptrdiff_t s) {
    const Vehicle *vehicle = route->vehicle;
    const int *entries = (const int *)route->lanes, *end = entries + route->size + 1;
    const float *hopeful = route->lanes + TRAVEL * s, *length = route->lanes + LENGTH * s;
    const float work_spell = terms->work_spell, driving_spell = terms->driving_spell, per_hope = 1 / vehicle->least_delay;
    Period period = periods_of(&terms->traffic);
    Rehearsal now = {route->departure, route->departure, 0, terms->windowed, -1};
    now.owes &= route->departure < vehicle->break_opens || route->duration > vehicle->unbroken;
    for (int i = 0; i <= route->size; i++) {
        double left = now.clock + day->zero, free = hopeful[i] * per_hope;
        float driving = free < FOR_EVER ? arrival_at(&period, left, free) - left : NO_BOUND;
        float setup = i < route->size && entries[i + 1] <= PLACE_BITS ? day->doors[entries[i + 1]].setup : 0;
        lanes[DELAY * s + i] = driving > 1e-3f ? driving / hopeful[i] : (float)period.factor * per_hope;
        lanes[EXTRA * s + i] = 0, lanes[PARKING * s + i] = setup;
        now.clock += driving, now.driven += driving;
        Likely next = likely_at(day, vehicle, entries + i + 1, end, length[i] > 0 ? setup : 0, now.clock);
        float wait = next.opens - now.clock;
        if (wait > now.waited && next.opens > later_of(now.rested_at + work_spell / 2, 0) * (work_spell < NO_BOUND)
            && (!now.owes || next.opens > vehicle->break_opens))
            now.waited_on = i, now.waited = wait, now.waited_until = next.opens;
        for (int more = 0; terms->break_length && more < 8; more++) {
            float due = next_break_due(terms, vehicle, &now), over = now.driven - driving_spell;
            if (later_of(now.clock, next.opens) + next.stay <= due && over <= 0) break;
            int here = now.waited_on == i;
            if (over > 0 || due < next.opens - (float)terms->break_length) now.waited_on = -1, here = 0;
            if (here) now.clock = next.opens;
            rehearse_break(terms, vehicle, &now, lanes + EXTRA * s, i, sooner_of(later_of(now.clock, next.opens), due));
            now.driven = later_of(over, 0);
            if (next.stay > work_spell) break;
        }
        now.clock = later_of(now.clock, next.opens) + next.stay;
    }
    if (!terms->break_length) return NO_BOUND;
    float spare = sooner_of(next_break_due(terms, vehicle, &now) - now.clock, driving_spell - now.driven);
    if (!terms->windowed || now.rested_at > route->departure) return spare;
    return sooner_of(spare, route->departure + vehicle->unbroken - now.clock);
}

/* After `summarise_segments`. Returns the likely cost of the route's hours and lateness. */
static __attribute__((noinline, unused)) double forecast(const DayTimes *day_, const Terms *terms, RouteArrays *route, int stride) {
    const DayTimes times = *day_, *day = &times; /* copies, which no store to a lane can change */
    const Vehicle own = *route->vehicle, *vehicle = &own;
    const ptrdiff_t s = stride;
    const int *entries = (const int *)route->lanes, size = route->size, *end = entries + size + 1;
    const float *hopeful = route->lanes + TRAVEL * s, *length = route->lanes + LENGTH * s;
    float *lanes = route->lanes + day->forecast * s;
    float leaves = vehicle->earliest, spent = 0, due = sooner_of(vehicle->latest, vehicle->depot_closes), lateness = 0;
    for (int i = 1; day->released && i <= size && entries[i] <= PLACE_BITS; i++)
        leaves = later_of(leaves, day->visits[entries[i]].release);
    const float earliest = leaves;
    route->departure = later_of(route->departure, earliest);
    float spare = rehearse(day, terms, route, lanes, s);

    /* Each entry's own figures go where its tail's will be. A start that is late anyway is due then. */
    for (int i = 0; i <= size; i++) {
        float *at = lanes + i, setup = length[i] > 0 ? at[PARKING * s] : 0;
        float travel = hopeful[i] * at[DELAY * s] + at[EXTRA * s];
        at[LIKELY_HEAD_SPENT * s] = spent, at[LIKELY_HEAD_LEAVES * s] = leaves, at[LIKELY_HEAD_DUE * s] = due;
        Likely next = likely_at(day, vehicle, entries + i + 1, end, setup, leaves + travel);
        float start = later_of(leaves + travel, next.opens), by = later_of(sooner_of(next.due, next.closes), start);
        lateness += next.price * later_of(start - next.due, 0) + vehicle->fault_price * later_of(start - next.closes, 0);
        due = sooner_of(due, by - (spent + travel));
        spent += travel + next.stay, leaves = start + next.stay;
        at[LIKELY_TAIL_SPENT * s + 1] = next.stay, at[LIKELY_TAIL_LEAVES * s + 1] = next.opens + next.stay;
        at[LIKELY_TAIL_DUE * s + 1] = by;
        at[TAIL_PRICE * s + 1] = next.due < next.closes && start < next.closes ? next.price : vehicle->fault_price;
    }
    for (int i = size; i > 0; i--) {
        float *at = lanes + i, travel = hopeful[i] * at[DELAY * s] + at[EXTRA * s];
        float onwards = travel + at[LIKELY_TAIL_SPENT * s + 1];
        float by = at[LIKELY_TAIL_DUE * s + 1] - travel - at[LIKELY_TAIL_SPENT * s];
        at[TAIL_PRICE * s] = by < at[LIKELY_TAIL_DUE * s] ? at[TAIL_PRICE * s + 1] : at[TAIL_PRICE * s];
        at[LIKELY_TAIL_DUE * s] = sooner_of(by, at[LIKELY_TAIL_DUE * s]);
        at[LIKELY_TAIL_LEAVES * s] = later_of(at[LIKELY_TAIL_LEAVES * s] + onwards, at[LIKELY_TAIL_LEAVES * s + 1]);
        at[LIKELY_TAIL_SPENT * s] += onwards;
    }
    route->duration = later_of(spent, leaves - due);
    route->waiting = route->duration - spent;
    route->unbroken = route->duration + spare;
    route->departure = sooner_of(later_of(route->departure, leaves - spent), due);
    return wages(terms, route->duration) + lateness + vehicle->fault_price * later_of(route->duration - vehicle->max_duration, 0);
}

#endif
