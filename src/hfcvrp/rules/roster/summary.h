/* A rostered route's times at each entry, by which a place is judged in a few steps.
 *
 * They lie from the lane `DayTimes.roster` on, an entry after another: when it is left at the
 * soonest, then at the latest. They leave a break's load to the walk.
 */
#ifndef HFCVRP_ROSTER_SUMMARY_H
#define HFCVRP_ROSTER_SUMMARY_H

#include <string.h>

#include "hfcvrp/rules/lanes.h"
#include "hfcvrp/rules/roster/times.h"

/* A float's error must not refuse an exact fit. */
ROSTERED double hopefully(float travel) { return travel * (1 - 4e-7) - 1e-9; }

ROSTERED double *leaves_at(const DayTimes *day, const RouteArrays *route, int s, int entry) {
    return (double *)(route->lanes + day->roster * s) + 2 * (route->vehicle->roster->n_breaks + 1) * entry;
}

ROSTERED double *due_at(const DayTimes *day, const RouteArrays *route, int s, int entry) {
    return leaves_at(day, route, s, entry) + route->vehicle->roster->n_breaks + 1;
}

/* At the end of the route's leg, if the vehicle comes from `tail` by a way of this length. */
ROSTERED Task task_after(const RouteArrays *route, int leg, int tail, float length) {
    const RosterLimits *roster = route->vehicle->roster;
    return leg == route->size ? last_task(roster) : task_at(roster, tail, ((const int *)route->lanes)[leg + 1], length);
}

/* From the lane TRAVEL. It also sets HEAD_LEAVES and TAIL_DUE, closer than segments would. */
static __attribute__((noinline, unused)) void summarise_roster(const DayTimes *day, RouteArrays *route, int s, int inserted) {
    const RosterLimits own = *route->vehicle->roster, *roster = &own; /* a copy, which no store can change */
    const int *entries = (const int *)route->lanes, size = route->size, width = 2 * (own.n_breaks + 1);
    const float *travel = route->lanes + TRAVEL * s, *length = route->lanes + LENGTH * s;
    float *head_leaves = route->lanes + HEAD_LEAVES * s, *tail_due = route->lanes + TAIL_DUE * s;
    double *leaves = leaves_at(day, route, s, 0), *due = due_at(day, route, s, 0);
    if (inserted) {
        memmove(leaves + width * (inserted + 1), leaves + width * inserted, width * (size + 1 - inserted) * sizeof(double));
    } else {
        begin_times(roster, leaves), end_times(roster, due + width * (size + 1));
        head_leaves[0] = route->vehicle->earliest, tail_due[size + 1] = route->vehicle->latest;
    }
    for (int leg = inserted ? inserted - 1 : 0; leg < size; leg++) {
        Task task = task_at(roster, entries[leg], entries[leg + 1], length[leg]);
        double *at = leaves + width * leg;
        head_leaves[leg + 1] = times_after(roster, at, hopefully(travel[leg]), EVERY_BREAK, task, at + width) - day->zero;
    }
    for (int leg = inserted ? inserted : size; leg > 0; leg--) {
        double *at = due + width * leg, latest = -INFINITY;
        times_before(roster, at + width, hopefully(travel[leg]), task_after(route, leg, entries[leg], length[leg]), at);
        for (int taken = 0; taken <= own.n_breaks; taken++) latest = at[taken] > latest ? at[taken] : latest;
        Task task = task_at(roster, entries[leg], entries[leg], 0);
        task.minutes = own.least_stay[entries[leg]];
        tail_due[leg] = (ready_for(task, latest) - day->zero) * SLACK;
    }
}

/* Whether a vehicle that leaves `tail` at these times can go on with the route, from the end of this leg. */
ROSTERED int rejoins_roster(
    const DayTimes *day, const RouteArrays *route, int s, int leg, const double *leaves, int tail, float length, float travel
) {
    const RosterLimits *roster = route->vehicle->roster;
    double next[MAX_BREAKS + 1];
    times_after(roster, leaves, hopefully(travel), EVERY_BREAK, task_after(route, leg, tail, length), next);
    return times_meet(roster, next, due_at(day, route, s, leg + 1));
}

#endif
