/* Driving through the periods of a day's traffic, each at its own pace. */
#ifndef HFCVRP_HOURS_TRAFFIC_H
#define HFCVRP_HOURS_TRAFFIC_H

#include "hfcvrp/rules/hours/lines.h"

#define DAY_MINUTES 1440.0
#define FOR_EVER 1e30

/* As `model.records.traffic.Traffic`. */
typedef struct {
    int count;
    const double *starts, *factors;
} Traffic;

/* The period that was last asked for. The next time is nearly always in it too. */
typedef struct {
    const Traffic *traffic;
    int number;
    double midnight; /* before its start */
    double from, until, factor;
} Period;

ALWAYS void enter_period(Period *period, int number, double midnight) {
    const Traffic *traffic = period->traffic;
    if (number < 0) number = traffic->count - 1, midnight -= DAY_MINUTES;
    if (number == traffic->count) number = 0, midnight += DAY_MINUTES;
    int last = number + 1 == traffic->count;
    period->number = number, period->midnight = midnight, period->factor = traffic->factors[number];
    period->from = midnight + traffic->starts[number];
    period->until = last ? midnight + DAY_MINUTES + traffic->starts[0] : midnight + traffic->starts[number + 1];
}

ALWAYS void next_period(Period *period) { enter_period(period, period->number + 1, period->midnight); }
ALWAYS void previous_period(Period *period) { enter_period(period, period->number - 1, period->midnight); }

/* Until it is asked for a time, it stands for none; or for all, if the factor never changes. */
ALWAYS Period periods_of(const Traffic *traffic) {
    double span = traffic->count == 1 ? FOR_EVER : -FOR_EVER;
    return (Period){traffic, 0, 0, -span, span, traffic->factors[0]};
}

static __attribute__((noinline, unused)) void find_period(Period *period, double time) {
    double midnight = floor(time / DAY_MINUTES) * DAY_MINUTES;
    int low = 0, high = period->traffic->count;
    while (low < high) {
        int middle = (low + high) / 2;
        if (midnight + period->traffic->starts[middle] <= time) low = middle + 1;
        else high = middle;
    }
    enter_period(period, low - 1, midnight);
}

ALWAYS void seek(Period *period, double time) {
    if (__builtin_expect(!(period->from <= time && time < period->until), 0)) find_period(period, time);
}

/* When a drive ends that takes `free` minutes on empty roads. */
ALWAYS Line arrival(Sweep *sweep, Period *period, Line time, Line free) {
    for (seek(period, time[VALUE]);; next_period(period)) {
        Line ends = time + free * period->factor, until = FIXED(period->until);
        if (!sooner(sweep, until, ends)) return ends;
        if (sooner(sweep, time, until)) free -= (until - time) / period->factor, time = until;
    }
}

/* How many minutes of empty road are driven between two times. */
ALWAYS Line progress(Sweep *sweep, Period *period, Line time, Line halt) {
    Line free = FIXED(0);
    for (seek(period, time[VALUE]);; next_period(period)) {
        Line until = FIXED(period->until);
        if (!sooner(sweep, until, halt)) return free + (halt - time) / period->factor;
        if (sooner(sweep, time, until)) free += (until - time) / period->factor, time = until;
    }
}

ALWAYS double arrival_at(Period *period, double time, double free) {
    for (seek(period, time); time + free * period->factor > period->until; next_period(period))
        free -= (period->until - time) / period->factor, time = period->until;
    return time + free * period->factor;
}

/* The inverse: when the drive must begin. */
ALWAYS double leaving_for(Period *period, double time, double free) {
    for (seek(period, time); time - free * period->factor < period->from; previous_period(period))
        free -= (time - period->from) / period->factor, time = period->from;
    return time - free * period->factor;
}

/* Whether the roads get quicker between two times. */
ALWAYS int clears_between(Sweep *sweep, Period *period, Line first, Line last) {
    for (seek(period, first[VALUE]); sooner(sweep, FIXED(period->until), last);) {
        double before = period->factor;
        next_period(period);
        if (sooner(sweep, first, FIXED(period->from)) && period->factor < before) return 1;
    }
    return 0;
}

#endif
