/* A route's segments, one entry at a time: those that its lanes keep, and those of a move. */
#ifndef HFCVRP_TIME_SUMMARY_H
#define HFCVRP_TIME_SUMMARY_H

#include "hfcvrp/rules/lanes.h"

#define Vec float
#define NAMED(name) name##_of_one
#define INLINE static inline __attribute__((always_inline))
#define all(value) (value)
#define load(at) (*(at))
#define IF_LESS(a, b, yes, no) ((a) < (b) ? (yes) : (no))
#define MIN(a, b) ({ float a_ = (a), b_ = (b); a_ < b_ ? a_ : b_; })
#define MAX(a, b) ({ float c_ = (a), d_ = (b); d_ < c_ ? c_ : d_; })
#include "hfcvrp/rules/time/segment.h"

typedef Segment_of_one Segment;

/* When all parcels of the trip that begins with these entries are at the depot. */
INLINE float ready_at(const DayTimes *day, const int *entries, int count) {
    float ready = -INFINITY;
    for (int i = 0; day->released && i < count && entries[i] <= PLACE_BITS; i++)
        ready = MAX(ready, day->visits[entries[i]].release);
    return ready;
}

/* A driver who leaves once the break's window has opened may owe none. */
INLINE Segment day_start(const Vehicle *vehicle, float ready) {
    Segment start = within_of_one(MAX(vehicle->earliest, ready), MIN(vehicle->latest, vehicle->depot_closes), 0);
    start.leaves_rested = MAX(start.leaves, vehicle->break_opens);
    return start;
}

/* So may one who is done before it closes. */
INLINE Segment day_end(const Vehicle *vehicle) {
    Segment end = within_of_one(MAX(vehicle->end_opens, 0), vehicle->latest, 0);
    end.due_tired = MIN(end.due, vehicle->break_closes);
    return end;
}

/* A head, a leg, and the first of these entries. A reload's stay is like a leg, to the departure. */
INLINE Segment appended(
    const DayTimes *day, const Vehicle *vehicle, Segment head, float travel, const int *entries,
    int count, const int parts
) {
    if (__builtin_expect(entries[0] <= PLACE_BITS, 1))
        return join_of_one(day, vehicle, head, travel, visit_of_one(day, entries[0]), parts);
    Segment leaving = within_of_one(ready_at(day, entries + 1, count - 1), vehicle->depot_closes, 0);
    head = join_of_one(day, vehicle, head, travel, within_of_one(-INFINITY, INFINITY, 0), parts);
    return join_of_one(day, vehicle, head, vehicle->reload, leaving, parts);
}

INLINE Segment prepended(
    const DayTimes *day, const Vehicle *vehicle, const int *entries, int count, float travel,
    Segment tail, const int parts
) {
    if (__builtin_expect(entries[0] <= PLACE_BITS, 1))
        return join_of_one(day, vehicle, visit_of_one(day, entries[0]), travel, tail, parts);
    Segment leaving = within_of_one(ready_at(day, entries + 1, count - 1), vehicle->depot_closes, 0);
    tail = join_of_one(day, vehicle, leaving, travel, tail, parts);
    return join_of_one(day, vehicle, within_of_one(-INFINITY, INFINITY, 0), vehicle->reload, tail, parts);
}

INLINE float longest_day(const Vehicle *vehicle, Segment head) {
    return vehicle->max_duration + head.leaves * (float)(SLACK - 1);
}

INLINE void fill_lanes(const DayTimes *day_, RouteArrays *route, const ptrdiff_t s, int inserted, const int parts) {
    const DayTimes times = *day_, *day = &times; /* copies, which no store to a lane can change */
    const Vehicle own = *route->vehicle, *vehicle = &own;
    float *lanes = route->lanes;
    const float *travel = lanes + TRAVEL * s;
    const int *entries = (const int *)lanes, size = route->size;
    Segment tail = inserted ? tail_of_one(lanes + inserted + 1, s) : day_end(vehicle);
    for (ptrdiff_t i = (inserted ? inserted : size) + 1;; i--) {
        float *at = lanes + i;
        if (parts & WINDOWS) at[TAIL_DUE * s] = tail.due;
        if (parts & DURATIONS) at[TAIL_SPENT * s] = tail.spent, at[TAIL_LEAVES * s] = tail.leaves;
        if (parts & CHOICES) at[DUE_TIRED * s] = tail.due_tired, at[DUE_RESTED * s] = tail.due_rested;
        if (i == 1) break;
        tail = prepended(day, vehicle, entries + i - 1, size + 2 - i, travel[i - 1], tail, parts);
        tail.overdue = 0; /* nothing reads it, but GCC would go on branching on it */
    }
    if (inserted && day->visits[entries[inserted]].release > 0) /* its trip may now leave later */
        while (inserted && entries[inserted] <= PLACE_BITS) inserted--;
    Segment head = inserted ? head_of_one(lanes + inserted - 1, s) : day_start(vehicle, ready_at(day, entries + 1, size));
    for (ptrdiff_t i = inserted ? inserted - 1 : 0;; i++) {
        float *at = lanes + i;
        if (parts & WINDOWS) at[HEAD_LEAVES * s] = head.leaves;
        if (parts & DURATIONS) at[HEAD_SPENT * s] = head.spent, at[HEAD_DUE * s] = head.due;
        if (parts & CHOICES) at[LEAVES_TIRED * s] = head.leaves_tired, at[LEAVES_RESTED * s] = head.leaves_rested;
        if (i == size) break;
        head = appended(day, vehicle, head, travel[i], entries + i + 1, size - i, parts);
        head.overdue = 0;
    }
    if (parts & DURATIONS) {
        Segment whole = join_of_one(day, vehicle, head, travel[size], day_end(vehicle), parts);
        route->duration = duration_of_one(vehicle, whole, parts);
        route->waiting = route->duration - busy_of_one(vehicle, whole, parts);
        route->max_duration = longest_day(vehicle, head);
    }
    float began = 0, due = 0;
    for (int i = 0; day->released && i <= size; i++) {
        if (i == 0 || entries[i] > PLACE_BITS)
            began = lanes[HEAD_SPENT * s + i], due = lanes[TAIL_DUE * s + i + 1] - travel[i];
        lanes[TRIP_SPENT * s + i] = lanes[HEAD_SPENT * s + i] - began;
        lanes[TRIP_DUE * s + i] = due;
    }
}

/* From the lane TRAVEL. The heads before an `inserted` entry and the tails after it still hold. */
static __attribute__((noinline, unused)) void summarise_segments(const DayTimes *day, RouteArrays *route, int s, int inserted) {
    FOR_PARTS(day, fill_lanes, day, route, s, inserted);
}

/* Whether a head, a leg and a tail make a day that can be driven in time. */
INLINE int makes_a_day(const DayTimes *day, const Vehicle *vehicle, Segment head, float travel, Segment tail) {
    Segment whole = join_of_one(day, vehicle, head, travel, tail, day->parts);
    if (whole.overdue > 0) return 0;
    return !(day->parts & DURATIONS && duration_of_one(vehicle, whole, day->parts) > longest_day(vehicle, head));
}

#undef Vec
#undef NAMED
#undef INLINE
#undef all
#undef load
#undef IF_LESS
#undef MIN
#undef MAX
#endif
