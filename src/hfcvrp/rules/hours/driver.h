/* One way through a day that began at a given time, and what each activity does to it.
 *
 * Waiting is work. So a wait is moved to before the last break, as far as the windows since then
 * allow: that break, and all that followed it, then comes so much later (after Goel, 2012).
 */
#ifndef HFCVRP_HOURS_DRIVER_H
#define HFCVRP_HOURS_DRIVER_H

#include "hfcvrp/rules/hours/day.h"

typedef struct {
    Line time;
    Line rested_at; /* the end of the last break, or the departure */
    Line slack;     /* how far that break may be put off, with all since */
    Line room;      /* ... of which alone, since nothing has followed it */
    Line driven;    /* since then */
    Line lack;      /* minutes of charge, once this trip is over */
    Line lateness;  /* its cost */
    int had_windowed, n_breaks, last_rest;
} Driver;

/* Until then. A wait for a fixed time may put off `all` since the last break; one for a battery may not. */
ALWAYS void wait_until(Sweep *sweep, Driver *driver, Line time, int all) {
    if (!sooner(sweep, driver->time, time)) return;
    Line shift = least(sweep, time - driver->time, all ? driver->slack : driver->room);
    driver->rested_at += shift, driver->slack -= shift;
    driver->room = most(sweep, driver->room - shift, FIXED(0));
    driver->time = time;
}

/* Driving or chores. In traffic, a drive that is put off would take another time. */
ALWAYS void work_until(const Terms *terms, Driver *driver, Line time, int drives) {
    if (drives) driver->driven += time - driver->time;
    if (terms->traffic.count > 1) driver->slack = FIXED(0);
    driver->time = time, driver->room = FIXED(0);
}

ALWAYS Line spell_ends(const Terms *terms, const Driver *driver) {
    return driver->rested_at + FIXED(terms->work_spell);
}

/* A break that starts now, and may be put off no further than `by`. */
ALWAYS void take_break(Sweep *sweep, const Terms *terms, Driver *driver, double by, int all) {
    Line room = FIXED(0), slack = FIXED(0);
    if (terms->work_spell < FOR_EVER) {
        Line own = most(sweep, spell_ends(terms, driver) - driver->time, FIXED(0));
        Line open = most(sweep, FIXED(by) - driver->time, FIXED(0));
        room = least(sweep, own, open);
        slack = all && terms->traffic.count == 1 ? least(sweep, own + driver->slack, open) : room;
    }
    driver->time += FIXED(terms->break_length);
    driver->rested_at = driver->time, driver->driven = FIXED(0);
    driver->room = room, driver->slack = slack;
    driver->n_breaks++;
}

/* The window of a call in which its stay starts, if it is reached then; NULL if all have closed. */
ALWAYS const double *window_for(Sweep *sweep, const Call *call, Line time) {
    for (int w = 0; w < 2 * call->n_windows; w += 2)
        if (within(sweep, time, FIXED(call->windows[w + 1]))) return call->windows + w;
    return within(sweep, time, FIXED(call->closes)) ? &call->opens : NULL;
}

/* The stay, which starts now in a window that closes then. */
ALWAYS void stay_at(Sweep *sweep, const Terms *terms, Driver *driver, const Call *call, double closes) {
    if (call->price) {
        if (sooner(sweep, FIXED(call->due), driver->time))
            driver->lateness += (driver->time - FIXED(call->due)) * call->price;
        if (call->due < closes) closes = call->due;
    }
    if (terms->traffic.count > 1 || terms->work_spell == FOR_EVER) driver->slack = FIXED(0);
    else driver->slack = least(sweep, driver->slack, most(sweep, FIXED(closes) - driver->time, FIXED(0)));
    driver->time += FIXED(call->stay), driver->room = FIXED(0);
}

/* Whether the one can do all that the other can, as cheaply and with no more breaks. */
ALWAYS int covers(Sweep *sweep, const Terms *terms, const Driver *one, const Driver *other) {
    if (one->had_windowed < other->had_windowed || one->n_breaks > other->n_breaks) return 0;
    Sweep trial = *sweep; /* where it does not, both are kept, and no corner need be noted */
    if (sooner(&trial, other->time, one->time) || sooner(&trial, other->lateness, one->lateness)) return 0;
    if (terms->work_spell < FOR_EVER) {
        if (sooner(&trial, other->time - other->rested_at, one->time - one->rested_at)) return 0;
        if (sooner(&trial, one->rested_at + one->slack, other->rested_at + other->slack)) return 0;
    }
    if (terms->driving_spell < FOR_EVER && sooner(&trial, other->driven, one->driven)) return 0;
    if (terms->full_charge && sooner(&trial, other->time + other->lack, one->time + one->lack)) return 0;
    *sweep = trial;
    return 1;
}

#endif
