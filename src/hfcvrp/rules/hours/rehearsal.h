/* A route driven once from its last known departure, to fix each leg's traffic and its breaks. */
#ifndef HFCVRP_HOURS_REHEARSAL_H
#define HFCVRP_HOURS_REHEARSAL_H

#include "hfcvrp/rules/hours/day.h"
#include "hfcvrp/rules/lanes.h"

#define NO_BOUND 1e30f
enum { MAX_REHEARSED = 8 }; /* breaks on one leg */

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
    if (__builtin_expect(entry == end, 0)) return (Likely){vehicle->end_opens, vehicle->latest, NO_BOUND, 0, 0};
    if (__builtin_expect(*entry > PLACE_BITS, 0)) {
        float ready = -NO_BOUND;
        for (entry++; day->released && entry < end && *entry <= PLACE_BITS; entry++)
            ready = later_of(ready, day->visits[*entry].release);
        return (Likely){ready - vehicle->reload, vehicle->depot_closes - vehicle->reload, NO_BOUND, 0, vehicle->reload};
    }
    const Visit *visit = day->visits + *entry;
    const Door *door = day->doors + *entry;
    Likely likely = {visit->opens, visit->closes, door->due, door->price, visit->service + setup};
    if (__builtin_expect(!day->windows, 1)) return likely;
    const float *window = day->windows + 2 * day->n_windows * *entry;
    for (int w = 0; w < day->n_windows; w++, window += 2) {
        likely.opens = window[0], likely.closes = window[1];
        if (reached <= window[1]) break;
    }
    return likely;
}

/* With no branch, since doors with several parcels come at random. */
ALWAYS float if_moved(float length, float setup) { return sooner_of(setup, length * NO_BOUND); }

typedef struct {
    float clock, rested_at, driven;
    float break_due;
    int owes;      /* the break in the window */
    int waited_on; /* the leg with the longest wait in which a break would be of use, or -1 */
    float waited, waited_until;
} Rehearsal;

ALWAYS void set_break_due(const Terms *terms, const Vehicle *vehicle, Rehearsal *now) {
    now->break_due = sooner_of(now->rested_at + (float)terms->work_spell, now->owes ? vehicle->break_closes : NO_BOUND);
}

/* A wait is of use once half a spell is over, or once the window has opened. */
ALWAYS void note_wait(const Terms *terms, const Vehicle *vehicle, Rehearsal *now, int leg, float until) {
    float of_use = now->owes ? vehicle->break_opens : terms->work_spell < FOR_EVER ? now->rested_at + (float)terms->work_spell / 2 : 0;
    if (until > of_use) now->waited_on = leg, now->waited = until - now->clock, now->waited_until = until;
}

/* Each in the best wait so far, or else on this leg, until the next stay can be made. */
static __attribute__((noinline)) Rehearsal with_breaks(
    const Terms *terms, const Vehicle *vehicle, Rehearsal now, float *extra, int leg, Likely next
) {
    const float length = terms->break_length;
    for (int count = 0; count < MAX_REHEARSED; count++) {
        float start = later_of(now.clock, next.opens), overdriven = now.driven - (float)terms->driving_spell;
        if (overdriven <= 0 && (start + next.stay <= now.break_due || (count && next.stay > terms->work_spell))) break;
        int waits = now.waited_on >= 0 && overdriven <= 0 && now.waited_until - length <= now.break_due;
        float delay = waits ? later_of(length - now.waited, 0) : length;
        extra[waits ? now.waited_on : leg] += length;
        now.rested_at = (waits ? now.waited_until : sooner_of(start, now.break_due)) + delay;
        now.clock = (waits && now.waited_on == leg ? start : now.clock) + delay;
        now.owes &= now.rested_at - length < vehicle->break_opens;
        now.driven = later_of(overdriven, 0), now.waited_on = -1, now.waited = 0;
        set_break_due(terms, vehicle, &now);
    }
    return now;
}

/* Fills DELAY, EXTRA and PARKING. Returns how much longer the day may get with no further break. */
ALWAYS float rehearse(const DayTimes *day, const Terms *terms, const RouteArrays *route, float *lanes, ptrdiff_t s) {
    const Vehicle *vehicle = route->vehicle;
    const int *entries = (const int *)route->lanes, size = route->size;
    const float *hopeful = route->lanes + TRAVEL * s, *length = route->lanes + LENGTH * s;
    const float driving_spell = terms->driving_spell;
    Period period = periods_of(&terms->traffic);
    Rehearsal now = {
        route->departure, route->departure - (float)terms->worked, terms->at_wheel, .owes = terms->windowed, .waited_on = -1,
    };
    now.owes &= route->departure < vehicle->break_opens || route->duration > vehicle->unbroken;
    set_break_due(terms, vehicle, &now);
    float delay = 1, holds_until = -NO_BOUND;
    for (int i = 0; i <= size; i++) {
        float driving = hopeful[i] * delay;
        lanes[DELAY * s + i] = delay;
        if (__builtin_expect(now.clock + driving > holds_until && driving < NO_BOUND, 0)) {
            double left = now.clock + day->zero;
            driving = arrival_at(&period, left, hopeful[i] / vehicle->least_delay) - left;
            delay = period.factor / vehicle->least_delay, holds_until = period.until - day->zero;
            lanes[DELAY * s + i] = driving > 1e-3f ? driving / hopeful[i] : delay;
        }
        float setup = i < size && entries[i + 1] <= PLACE_BITS ? day->doors[entries[i + 1]].setup : 0;
        lanes[EXTRA * s + i] = 0, lanes[PARKING * s + i] = setup;
        now.clock += driving, now.driven += driving;
        Likely next = likely_at(day, vehicle, entries + i + 1, entries + size + 1, if_moved(length[i], setup), now.clock);
        if (__builtin_expect(next.opens > now.clock + now.waited, 0)) note_wait(terms, vehicle, &now, i, next.opens);
        float leaves = later_of(now.clock, next.opens) + next.stay;
        if (__builtin_expect(leaves > now.break_due || now.driven > driving_spell, 0)) {
            now = with_breaks(terms, vehicle, now, lanes + EXTRA * s, i, next);
            leaves = later_of(now.clock, next.opens) + next.stay;
        }
        now.clock = leaves;
    }
    float spare = sooner_of(now.break_due - now.clock, driving_spell - now.driven);
    if (!terms->windowed || now.rested_at > route->departure) return spare;
    return sooner_of(spare, route->departure + vehicle->unbroken - now.clock);
}

#endif
