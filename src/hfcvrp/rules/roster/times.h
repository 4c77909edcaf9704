/* The times of a rostered route, a leg at a time. See timetable.py for why they are enough.
 *
 * Each array of times has an element for each number of breaks taken: the soonest that an entry
 * is left, or the latest that it may be. They are infinite where that number will not do.
 */
#ifndef HFCVRP_ROSTER_TIMES_H
#define HFCVRP_ROSTER_TIMES_H

#include <math.h>
#include <stdint.h>

#define ROSTERED static inline __attribute__((always_inline))
enum { MAX_BREAKS = 64 }; /* as in model/limits.py; each is a bit of one word */
#define EVERY_BREAK (~(uint64_t)0)

/* What must start within a window, and then lasts a while: a stop, a break, or the day's end. */
typedef struct {
    const double *windows; /* pairs, in order of opening */
    int n_windows;
    double minutes;
} Task;

typedef struct {
    Task task;
    double closes;          /* its last window */
    const double *max_load; /* for each measure */
} ListedBreak;

typedef struct RosterLimits {
    int n_breaks;
    const ListedBreak *breaks;
    int limits_load; /* some break does */
    const double *windows; /* for each node */
    int n_windows;
    const double *service, *setup; /* for each node; the second is NULL where none has any */
    const double *least_stay;      /* ... its set-up counts unless another node can spare it that */
    const int *sites;              /* NULL where the length of a leg tells */
    const unsigned char *is_stop;
    double earliest, end[2];
} RosterLimits;

ROSTERED Task task_at(const RosterLimits *roster, int tail, int stop, double length) {
    Task task = {roster->windows + 2 * roster->n_windows * stop, roster->n_windows, roster->service[stop]};
    if (!roster->setup) return task;
    int moved = roster->sites ? roster->sites[tail] != roster->sites[stop] : length > 0 || !roster->is_stop[tail];
    task.minutes += moved * roster->setup[stop];
    return task;
}

ROSTERED Task last_task(const RosterLimits *roster) { return (Task){roster->end, 1, 0}; }

/* When it is over, if it may start then. */
ROSTERED double done_at(Task task, double ready) {
    for (const double *window = task.windows; window < task.windows + 2 * task.n_windows; window += 2)
        if (ready <= window[1]) return (ready > window[0] ? ready : window[0]) + task.minutes;
    return INFINITY;
}

/* The latest that it may start, if it is to be over by then. */
ROSTERED double ready_for(Task task, double done) {
    double by = done - task.minutes, latest = -INFINITY;
    for (const double *window = task.windows; window < task.windows + 2 * task.n_windows; window += 2) {
        double start = by < window[1] ? by : window[1];
        if (window[0] <= by && start > latest) latest = start;
    }
    return latest;
}

ROSTERED void begin_times(const RosterLimits *roster, double *leaves) {
    for (int taken = 0; taken <= roster->n_breaks; taken++) leaves[taken] = taken ? INFINITY : roster->earliest;
}

ROSTERED void end_times(const RosterLimits *roster, double *due) {
    for (int taken = 0; taken <= roster->n_breaks; taken++) due[taken] = taken < roster->n_breaks ? -INFINITY : roster->end[1];
}

/* A leg, on which the breaks in `allowed` may be taken, and the task at its end. Returns the soonest of `after`. */
ROSTERED double times_after(
    const RosterLimits *roster, const double *before, double travel, uint64_t allowed, Task task, double *after
) {
    const int all = roster->n_breaks;
    if (!all) return after[0] = done_at(task, before[0] + travel);
    double soonest = INFINITY;
    for (int taken = 0; taken <= all; taken++) after[taken] = INFINITY;
    for (int had = 0; had <= all; had++) {
        double free = before[had], arrival = free + travel;
        for (int taken = had; free < INFINITY; taken++) {
            const ListedBreak *next = roster->breaks + taken;
            double leaves = done_at(task, free > arrival ? free : arrival);
            if (leaves < after[taken] && (taken == all || leaves <= next->closes)) {
                after[taken] = leaves;
                if (leaves < soonest) soonest = leaves;
            }
            if (taken == all || leaves == INFINITY || !(allowed >> taken & 1)) break;
            free = done_at(next->task, free), arrival += next->task.minutes;
        }
    }
    return soonest;
}

/* The same backwards, with any break allowed. */
ROSTERED void times_before(const RosterLimits *roster, const double *after, double travel, Task task, double *before) {
    for (int taken = 0; taken <= roster->n_breaks; taken++) before[taken] = -INFINITY;
    for (int has = 0; has <= roster->n_breaks; has++) {
        if (after[has] == -INFINITY) continue;
        double free = ready_for(task, after[has]), sets_off = free - travel;
        for (int taken = has; free > -INFINITY; taken--) {
            double leaves = free < sets_off ? free : sets_off;
            if (!taken) {
                if (leaves > before[0]) before[0] = leaves;
                break;
            }
            Task last = roster->breaks[taken - 1].task;
            if (leaves > before[taken] && leaves >= last.windows[0] + last.minutes) before[taken] = leaves;
            free = ready_for(last, free), sets_off -= last.minutes;
        }
    }
}

ROSTERED int times_meet(const RosterLimits *roster, const double *leaves, const double *due) {
    for (int taken = 0; taken <= roster->n_breaks; taken++)
        if (leaves[taken] <= due[taken]) return 1;
    return 0;
}

#endif
