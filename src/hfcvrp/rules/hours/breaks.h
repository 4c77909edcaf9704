/* The best timetable for one departure: every way to take the breaks that no other beats.
 *
 * A break is best put off. So one is tried only where the driver could not go on without it, where
 * it fills a wait, or where the roads clear while it lasts.
 */
#ifndef HFCVRP_HOURS_BREAKS_H
#define HFCVRP_HOURS_BREAKS_H

#include "hfcvrp/rules/hours/driver.h"

enum {
    MAX_DRIVERS = 24,     /* beyond these, the one that is furthest behind is dropped */
    MAX_BREAKS_IN_ROW = 256, /* between two stays */
    MAX_CLEARINGS = 4,    /* changes of traffic on one leg, at which a break is tried */
};

typedef struct {
    const Agenda *agenda;
    Sweep sweep;
    Period period;
    Line departure;
    int call; /* that the drivers are on their way to */
    Driver *next; /* those that have left it */
    int n_next, n_kept, n_rests;
    Outcome best;
} Attempt;

/* What is left of the way to a call. */
typedef struct {
    Line work;   /* driving on empty roads, or chores */
    Line began;
    Line ready;  /* the battery is charged */
    int breaks;  /* taken on it */
} Way;

static void go_on(Attempt *attempt, const Driver *driver, Way way);

ALWAYS void keep(Attempt *attempt, const Driver *driver) {
    const Terms *terms = &attempt->agenda->terms;
    Driver *next = attempt->next;
    int count = 0, last = 0;
    for (int i = 0; i < attempt->n_next; i++)
        if (covers(&attempt->sweep, terms, next + i, driver)) return;
    for (int i = 0; i < attempt->n_next; i++) {
        if (covers(&attempt->sweep, terms, driver, next + i)) continue;
        if (count < i) next[count] = next[i];
        if (next[count].time[VALUE] > next[last].time[VALUE]) last = count;
        count++;
    }
    if (count < MAX_DRIVERS) next[count++] = *driver;
    else if (driver->time[VALUE] < next[last].time[VALUE]) next[last] = *driver;
    attempt->n_next = count, attempt->n_kept++;
}

/* Whether a day that has come so far can end with no break in the window. */
ALWAYS int is_spared(Attempt *attempt, Line time) {
    const Terms *terms = &attempt->agenda->terms;
    Sweep *sweep = &attempt->sweep;
    return within(sweep, time, attempt->departure + FIXED(terms->unbroken))
        && (within(sweep, time, FIXED(terms->break_closes)) || within(sweep, FIXED(terms->break_opens), attempt->departure));
}

ALWAYS void end_day_of(Attempt *attempt, const Driver *driver) {
    const Terms *terms = &attempt->agenda->terms;
    Line duration = driver->time - attempt->departure;
    if (!within(&attempt->sweep, driver->time, attempt->departure + FIXED(terms->max_duration))) return;
    sooner(&attempt->sweep, duration, FIXED(terms->overtime_after)); /* a corner of the cost */
    Outcome outcome = {
        wages(terms, duration[VALUE]) + driver->lateness[VALUE], driver->lateness[VALUE],
        attempt->departure[VALUE], driver->time[VALUE], driver->n_breaks, driver->last_rest,
        driver->rested_at[VALUE] - terms->break_length, attempt->sweep.on,
    };
    if (is_better(&outcome, &attempt->best)) attempt->best = outcome, attempt->n_kept++;
}

/* From the end of the way, with no further break. Returns what speaks for one on the way. */
enum { TOO_LATE = -1, NO_NEED = 0, ANY_BREAK = 1, WINDOWED_BREAK = 2, IDLES = 4 };
ALWAYS int serve(Attempt *attempt, const Call *call, Driver *driver, const Way *way) {
    const Terms *terms = &attempt->agenda->terms;
    Sweep *sweep = &attempt->sweep;
    int charges = call->departs && terms->full_charge, wants = NO_NEED;
    Line reached = driver->time, spell = reached - driver->rested_at;
    if (call->charge || charges) wait_until(sweep, driver, way->ready, 0);
    const double *window = window_for(sweep, call, driver->time);
    if (!window) return TOO_LATE;
    wait_until(sweep, driver, FIXED(window[0]), !charges);
    if (terms->break_length && sooner(sweep, reached, driver->time))
        wants = ANY_BREAK | WINDOWED_BREAK | IDLES * sooner(sweep, spell, driver->time - driver->rested_at);
    if (charges) {
        Line lack = most(sweep, driver->lack - (driver->time - way->began), FIXED(0));
        driver->lack = most(sweep, lack + FIXED(call->net), FIXED(call->from_full));
    }
    stay_at(sweep, terms, driver, call, window[1]);
    if (!within(sweep, driver->time, spell_ends(terms, driver))) return wants | ANY_BREAK | WINDOWED_BREAK;
    int ends = attempt->call + 1 == attempt->agenda->n_calls;
    if (terms->windowed && !driver->had_windowed && (ends || !within(sweep, driver->time, FIXED(terms->break_closes)))) {
        wants |= WINDOWED_BREAK;
        if (!is_spared(attempt, driver->time)) return wants | ANY_BREAK;
    }
    if (ends) end_day_of(attempt, driver);
    else keep(attempt, driver);
    return wants;
}

/* Work until `halt`, wait for the window if the break is to be in it, rest, and go on. */
static void rest_at(Attempt *attempt, const Driver *from, Way way, Line halt, int windowed) {
    const Agenda *agenda = attempt->agenda;
    const Terms *terms = &agenda->terms;
    const Call *call = agenda->calls + attempt->call;
    Sweep *sweep = &attempt->sweep;
    Driver driver = *from;
    int all = !(call->departs && terms->full_charge), number = attempt->n_rests, kept = attempt->n_kept;
    if (number == agenda->most_rests) return;
    if (sooner(sweep, driver.time, halt)) {
        way.work -= call->drive ? progress(sweep, &attempt->period, driver.time, halt) : halt - driver.time;
        work_until(terms, &driver, halt, call->drive > 0);
    }
    if (windowed) wait_until(sweep, &driver, FIXED(terms->break_opens), all && !call->charge);
    if (!within(sweep, driver.time, spell_ends(terms, &driver))) return;
    agenda->rests[attempt->n_rests++] = (Rest){
        driver.last_rest, attempt->call, windowed, driver.rested_at[VALUE] - terms->break_length
    };
    take_break(sweep, terms, &driver, windowed ? terms->break_closes : FOR_EVER, all);
    driver.last_rest = number, driver.had_windowed |= windowed, way.breaks++;
    go_on(attempt, &driver, way);
    if (attempt->n_kept == kept) attempt->n_rests = number;
}

/* As late as can be, up to `last`. Where the roads clear, also where a change begins or ends it. */
ALWAYS void try_breaks(Attempt *attempt, const Driver *driver, Way way, Line last, int windowed, int clears) {
    const Terms *terms = &attempt->agenda->terms;
    Sweep *sweep = &attempt->sweep;
    rest_at(attempt, driver, way, last, windowed);
    Line first = windowed ? most(sweep, driver->time, FIXED(terms->break_opens)) : driver->time;
    if (!clears || !sooner(sweep, first, last)) return;
    rest_at(attempt, driver, way, first, windowed);
    Period period = attempt->period;
    seek(&period, first[VALUE]);
    for (int i = 0; i < MAX_CLEARINGS; i++, next_period(&period)) {
        if (!sooner(sweep, FIXED(period.until - terms->break_length), last)) break;
        for (int ends = 0; ends < 2; ends++) {
            Line start = FIXED(period.until - ends * terms->break_length);
            if (sooner(sweep, first, start) && sooner(sweep, start, last)) rest_at(attempt, driver, way, start, windowed);
        }
    }
}

static void go_on(Attempt *attempt, const Driver *driver, Way way) {
    const Terms *terms = &attempt->agenda->terms;
    const Call *call = attempt->agenda->calls + attempt->call;
    Sweep *sweep = &attempt->sweep;
    Driver there = *driver;
    Line last = driver->time; /* that a break on the way can start with no wait before it */
    int works = sooner(sweep, FIXED(0), way.work), wants = ANY_BREAK | WINDOWED_BREAK;
    if (works) {
        last = call->drive ? arrival(sweep, &attempt->period, last, way.work) : last + way.work;
        work_until(terms, &there, last, call->drive > 0);
    }
    if (within(sweep, there.driven, FIXED(terms->driving_spell))) wants = serve(attempt, call, &there, &way);
    else last = driver->time + FIXED(terms->driving_spell) - driver->driven;
    if (wants == TOO_LATE || !terms->break_length || way.breaks == MAX_BREAKS_IN_ROW) return;

    int clears = way.breaks < 2 && clears_between(sweep, &attempt->period, driver->time, there.time + FIXED(terms->break_length));
    if (!wants && !clears) return;
    last = least(sweep, last, spell_ends(terms, driver));
    int owes = terms->windowed && !driver->had_windowed && within(sweep, driver->time, FIXED(terms->break_closes));
    int counted = terms->work_spell < FOR_EVER || terms->driving_spell < FOR_EVER;
    /* A break straight after another helps only to cut a long wait, for the call or the window. */
    int idles = wants & IDLES || (owes && sooner(sweep, spell_ends(terms, driver) + driver->slack, FIXED(terms->break_opens)));
    if (counted && (wants & ANY_BREAK || clears) && (works || !way.breaks || (idles && terms->work_spell < FOR_EVER)))
        try_breaks(attempt, driver, way, last, 0, clears && !way.breaks);
    if (owes) try_breaks(attempt, driver, way, least(sweep, last, FIXED(terms->break_closes)), 1, clears);
}

/* Until when a driver has no break to try, and the traffic stays as it is. */
ALWAYS double quiet_until(Attempt *attempt, const Driver *driver, double *factor) {
    const Terms *terms = &attempt->agenda->terms;
    double time = driver->time[VALUE], until = driver->rested_at[VALUE] + terms->work_spell;
    if (terms->windowed && !driver->had_windowed) {
        double spared = attempt->departure[VALUE] + terms->unbroken;
        until = lesser(until, time > terms->break_closes + tolerance(time) ? spared : terms->break_closes);
    }
    seek(&attempt->period, time);
    Period next = attempt->period;
    *factor = next.factor;
    if (terms->traffic.count == 1) return until;
    next_period(&next);
    return lesser(until, lesser(next.from - (next.factor < *factor) * terms->break_length, next.until - terms->break_length));
}

/* Take all drivers past the calls at which none would wait, be late or try a break. It is most of them. */
ALWAYS void pass_quiet_calls(Attempt *attempt, Driver *drivers) {
    const Terms *terms = &attempt->agenda->terms;
    const Call *first = attempt->agenda->calls + attempt->call, *end = attempt->agenda->calls + attempt->agenda->n_calls - 1;
    double factors[MAX_DRIVERS];
    for (int i = 0; i < attempt->n_next && first < end; i++) {
        double time = drivers[i].time[VALUE], driven = drivers[i].driven[VALUE];
        double until = quiet_until(attempt, drivers + i, factors + i);
        const Call *call = first;
        for (; call < end; call++) {
            double start = time + call->drive * factors[i];
            driven += start - time, time = start + call->stay;
            if (start < call->opens || start > call->quiet_by || time > until || driven > terms->driving_spell) break;
        }
        end = call;
    }
    for (int i = 0; i < attempt->n_next && first < end; i++) {
        double time = drivers[i].time[VALUE], driven = drivers[i].driven[VALUE];
        double slack = terms->traffic.count == 1 ? drivers[i].slack[VALUE] : 0;
        for (const Call *call = first; call < end; call++) {
            double start = time + call->drive * factors[i];
            driven += start - time, time = start + call->stay, slack = lesser(slack, call->quiet_by - start);
        }
        drivers[i].time = FIXED(time), drivers[i].driven = FIXED(driven);
        drivers[i].slack = FIXED(slack), drivers[i].room = FIXED(0);
    }
    attempt->call += first < end ? end - first : 0;
}

/* The outcome's breaks stay in `agenda->rests` until the next attempt. `reach` is NULL but in a sweep. */
static Outcome best_from(const Agenda *agenda, double departure, double *reach) {
    const Terms *terms = &agenda->terms;
    Driver drivers[2][MAX_DRIVERS];
    Line leaves = {departure, 1};
    Attempt attempt = {
        .agenda = agenda, .period = periods_of(&terms->traffic), .departure = leaves, .n_next = 1,
        .sweep = {reach != NULL, tolerance(departure) / 32, INFINITY}, .best = {INFINITY},
    };
    drivers[0][0] = (Driver){
        .time = leaves, .rested_at = leaves - FIXED(terms->worked), .driven = FIXED(terms->at_wheel),
        .lack = FIXED(agenda->first_lack), .last_rest = -1,
    };
    for (int side = 0; attempt.call < agenda->n_calls && attempt.n_next; attempt.call++, side ^= 1) {
        if (!reach) pass_quiet_calls(&attempt, drivers[side]);
        const Call *call = agenda->calls + attempt.call;
        const Driver *driver = drivers[side], *end = driver + attempt.n_next;
        attempt.next = drivers[side ^ 1], attempt.n_next = 0;
        for (; driver < end; driver++) {
            Way way = {FIXED(call->drive + call->chores), driver->time, driver->time + FIXED(call->charge), 0};
            if (call->departs) way.ready += driver->lack + FIXED(call->deepest - terms->full_charge);
            go_on(&attempt, driver, way);
        }
    }
    if (reach) *reach = attempt.sweep.reach;
    return attempt.best;
}

#endif
