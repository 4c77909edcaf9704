/* What a route asks of the clock, and the terms on which its driver works. */
#ifndef HFCVRP_HOURS_DAY_H
#define HFCVRP_HOURS_DAY_H

#include "hfcvrp/rules/hours/traffic.h"

/* The limits have no tolerance, and FOR_EVER stands for none. */
typedef struct {
    Traffic traffic;
    double earliest, leaves_by; /* the first departure */
    double max_duration;
    double wage, overtime_after, overtime_wage; /* in minutes, and for one */
    double break_length;
    double work_spell, driving_spell; /* the most between two breaks */
    double worked, at_wheel;          /* ... of which it has done so much as it departs */
    int windowed;                     /* a day may owe a break that starts between the next two */
    double break_opens, break_closes;
    double unbroken;    /* a longer day does */
    double full_charge; /* minutes at the depot, for an empty battery; 0 where it does not charge */
} Terms;

/* A drive, a wait for a window, and a stay. A break may come anywhere before the stay. */
typedef struct {
    double drive;  /* on empty roads */
    double chores; /* in place of a drive: a reload, which a break puts off */
    double charge; /* ... or the charging on the road, which goes on through a break */
    double opens, closes;  /* of the first window, and of the last to close */
    const double *windows; /* on a day where some stop has several; else NULL */
    int n_windows;         /* 0 where they are NULL */
    int departs;       /* it begins a further trip */
    double due, price; /* for each minute that the stay starts later */
    double stay;
    double deepest, net, from_full; /* of a `departs`: its trip's Drain, in minutes at the depot */
    double soonest;                 /* that the stay can start on any day; see `bound_calls` */
    double quiet_by;                /* a start from `opens` until then needs no thought; likewise */
    int gap;                        /* what the scorer calls the time before the stay */
} Call;

/* One break of a day. They are linked backwards, since later waits may still put off the last. */
typedef struct {
    int before; /* -1: it is the first */
    int call;
    int windowed;
    double before_start;
} Rest;

typedef struct {
    Terms terms;
    Call *calls; /* the last ends the day */
    int n_calls;
    double first_lack; /* minutes of charge that the battery lacks after the first trip */
    Rest *rests;
    int most_rests;
} Agenda;

/* Each effort tries all that the one before it does, so it never does worse. */
enum Effort { NO_TIMETABLE, ANY_TIMETABLE, GOOD_TIMETABLE, BEST_TIMETABLE };

/* A valid timetable. Its `cost` is for its hours and lateness; infinite where there is none. */
typedef struct {
    double cost, lateness, departure, end;
    int n_breaks, last_rest;
    double last_start; /* of its last break */
    int swept;         /* a sweep found it, which settles ties in its own way */
} Outcome;

ALWAYS double wages(const Terms *terms, double duration) {
    double overtime = duration > terms->overtime_after ? duration - terms->overtime_after : 0;
    return terms->wage * (duration - overtime) + terms->overtime_wage * overtime;
}

/* The cheaper, then the shorter, then the one with fewer breaks, then the first to leave. */
ALWAYS int is_better(const Outcome *one, const Outcome *other) {
    if (!(other->cost < INFINITY && one->cost < INFINITY)) return one->cost < other->cost;
    double same = 1e-9 + 1e-12 * fabs(other->end), saving = other->cost - one->cost;
    if (fabs(saving) > same + 1e-12 * other->cost) return saving > 0;
    saving = (other->end - other->departure) - (one->end - one->departure);
    if (fabs(saving) > same) return saving > 0;
    if (one->n_breaks != other->n_breaks) return one->n_breaks < other->n_breaks;
    return one->departure < other->departure - same;
}

#endif
