/* When to leave: a few likely departures, and for the very best, every corner between them. */
#ifndef HFCVRP_HOURS_DEPARTURES_H
#define HFCVRP_HOURS_DEPARTURES_H

#include "hfcvrp/rules/hours/breaks.h"

enum {
    MAX_TRIED = 32,        /* likely departures */
    MAX_CHANGES_TRIED = 3, /* of them, at changes of traffic: as the day begins, and as it ends */
    PROBED_CALLS = 48,     /* in traffic, a short route has as many more departures as fit in these */
    MAX_PROBES = 8,
    MAX_NOTED = 8,         /* breaks, from which likely departures are worked out */
    SWEPT_CALLS = 100000,  /* in all the attempts of a sweep; beyond half, it may skip corners */
    LEAST_SWEPT = 40,      /* attempts, however long the route */
};

enum Punctuality { IN_TIME, IF_IT_PAYS, AT_ANY_PRICE };

typedef struct {
    const Agenda *agenda;
    Period period;
    double first, last;    /* departures that may be valid */
    double soonest_end, least_lateness;
    int n_tried;
    double tried[MAX_TRIED];
    Outcome best;
    int n_noted;
    Rest noted[MAX_NOTED]; /* the best's breaks, from the last */
} Choice;

/* Set each call's `quiet_by`, and its `soonest` by a day with no breaks. False if even that is too late. */
static int bound_calls(Choice *choice) {
    const Agenda *agenda = choice->agenda;
    double time = agenda->terms.earliest;
    Sweep values = {0};
    for (Call *call = agenda->calls; call < agenda->calls + agenda->n_calls; call++) {
        if (!(call->drive < FOR_EVER)) return 0;
        time = arrival_at(&choice->period, time, call->drive) + call->chores + call->charge;
        const double *window = window_for(&values, call, FIXED(time));
        if (!window) return 0;
        call->soonest = time = greater(time, window[0]);
        call->quiet_by = lesser(call->windows ? call->windows[1] : call->closes, call->price ? call->due : FOR_EVER);
        if (call->departs || call->charge) call->quiet_by = -FOR_EVER;
        if (time > call->due) choice->least_lateness += call->price * (time - call->due);
        time += call->stay;
    }
    choice->soonest_end = time;
    return 1;
}

/* The latest departure that ends the day by then, with the first so many of the noted breaks. */
static double leaving_by(Choice *choice, double time, enum Punctuality punctuality, int n_breaks) {
    const Agenda *agenda = choice->agenda;
    const Terms *terms = &agenda->terms;
    const Rest *rest = choice->noted, *first_rest = rest + n_breaks;
    for (int i = agenda->n_calls - 1; i >= 0; i--) {
        const Call *call = agenda->calls + i;
        time = lesser(time - call->stay, call->closes);
        if (call->price && (punctuality == IN_TIME || (punctuality == IF_IT_PAYS && call->price >= terms->wage)))
            time = lesser(time, greater(call->due, call->soonest));
        if (time > FOR_EVER / 2) continue; /* nothing has bound it yet */
        if (call->windows && call->closes < FOR_EVER) {
            double start = call->soonest;
            for (int w = 0; w < 2 * call->n_windows && call->windows[w] <= time; w += 2)
                start = greater(start, call->windows[w + 1]);
            time = lesser(time, start);
        }
        double leaves = time - call->charge;
        for (; rest < first_rest && rest->call >= i; rest++) {
            if (rest->call == i) time -= terms->break_length;
            if (rest->call == i && rest->windowed) leaves = lesser(leaves, terms->break_closes);
        }
        time = lesser(leaving_for(&choice->period, time, call->drive) - call->chores, leaves);
    }
    return time;
}

/* Whether it is the best so far. */
static int try_leaving(Choice *choice, double departure) {
    departure = greater(lesser(departure, choice->last), choice->first);
    for (int i = 0; i < choice->n_tried; i++)
        if (fabs(choice->tried[i] - departure) < NUDGE) return 0;
    if (choice->n_tried == MAX_TRIED) return 0;
    choice->tried[choice->n_tried++] = departure;
    Outcome outcome = best_from(choice->agenda, departure, NULL);
    if (!is_better(&outcome, &choice->best)) return 0;
    choice->best = outcome, choice->n_noted = 0;
    for (int at = outcome.last_rest; at >= 0 && choice->n_noted < MAX_NOTED; at = choice->agenda->rests[at].before)
        choice->noted[choice->n_noted++] = choice->agenda->rests[at];
    return 1;
}

/* Evenly spread departures, where long legs make a day's length hard to foresee. */
static void probe(Choice *choice) {
    int count = choice->agenda->terms.traffic.count > 1 ? lesser(PROBED_CALLS / choice->agenda->n_calls, MAX_PROBES) : 0;
    for (int i = 0; i < count; i++) try_leaving(choice, choice->first + (choice->last - choice->first) * i / count);
}

/* Leave as late as ends the day no later; or sooner, by the breaks that may come before a window. */
static void find_any(Choice *choice) {
    const Terms *terms = &choice->agenda->terms;
    double leaves = lesser(leaving_by(choice, choice->soonest_end, IN_TIME, 0), choice->last);
    double spell = lesser(terms->work_spell, terms->driving_spell);
    double resting = terms->break_length * greater(floor((choice->soonest_end - leaves) / spell), 1);
    if (try_leaving(choice, leaves) || try_leaving(choice, leaves - resting)) return;
    if (try_leaving(choice, leaves - 2 * resting) || try_leaving(choice, choice->first)) return;
    if (terms->windowed && try_leaving(choice, terms->break_opens)) return;
    if (try_leaving(choice, leaves + resting) || try_leaving(choice, choice->last - resting)) return;
    if (!try_leaving(choice, choice->last)) probe(choice);
}

/* A day is shortest where it begins as the roads clear, or ends as they fill. */
static void try_between_rush_hours(Choice *choice, double first, double end) {
    double last = lesser(leaving_by(choice, FOR_EVER, IN_TIME, choice->n_noted), choice->last);
    if (last <= first) return;
    try_leaving(choice, last);
    for (int at_end = 0; at_end < 2; at_end++) {
        Period period = choice->period;
        double from = at_end ? end : first;
        seek(&period, from);
        for (int tried = 0; tried < MAX_CHANGES_TRIED && period.until < from + (last - first);) {
            double before = period.factor;
            next_period(&period);
            if ((period.factor > before) != at_end) continue;
            try_leaving(choice, at_end ? leaving_by(choice, period.from, IN_TIME, choice->n_noted) : period.from);
            tried++;
        }
    }
}

static void improve(Choice *choice) {
    const Agenda *agenda = choice->agenda;
    const Terms *terms = &agenda->terms;
    int pays = 0, better = 1;
    for (int i = 0; i < agenda->n_calls; i++) pays |= agenda->calls[i].price && agenda->calls[i].price < terms->wage;
    probe(choice);
    for (int round = 0; better && round < 3; round++) {
        better = try_leaving(choice, leaving_by(choice, choice->best.end, IN_TIME, choice->n_noted));
        if (pays) better |= try_leaving(choice, leaving_by(choice, choice->best.end, IF_IT_PAYS, choice->n_noted));
    }
    double resting = choice->best.n_breaks * terms->break_length;
    if (terms->windowed && resting && choice->best.end - choice->best.departure - resting <= terms->unbroken)
        try_leaving(choice, terms->break_opens);
    if (terms->traffic.count > 1) try_between_rush_hours(choice, choice->best.departure, choice->best.end);
}

/* The longest day that could still be as good as the best. */
static double longest_of_use(const Choice *choice) {
    const Terms *terms = &choice->agenda->terms;
    const Outcome *best = &choice->best;
    double wage = terms->overtime_after < FOR_EVER ? lesser(terms->wage, terms->overtime_wage) : terms->wage;
    double avoidable = best->lateness - choice->least_lateness;
    if (!(best->cost < INFINITY) || (avoidable > 0 && !wage)) return terms->max_duration;
    return lesser(terms->max_duration, best->end - best->departure + (avoidable > 0 ? avoidable / wage : 0));
}

static void sweep_departures(Choice *choice) {
    int most = SWEPT_CALLS / choice->agenda->n_calls + LEAST_SWEPT;
    double departure = greater(choice->first, choice->soonest_end - longest_of_use(choice) - 1), reach;
    for (int done = 0; done < most && departure <= choice->last; done++) {
        Outcome outcome = best_from(choice->agenda, departure, &reach);
        if (is_better(&outcome, &choice->best)) choice->best = outcome;
        if (departure == choice->last) break;
        if (done > most / 2) reach = greater(reach, (choice->last - departure) / greater(most - done - 1, 1));
        departure = lesser(greater(departure + reach, nextafter(departure, INFINITY)), choice->last);
    }
}

static Outcome best_timetable(const Agenda *agenda, enum Effort effort) {
    const Terms *terms = &agenda->terms;
    Choice choice = {.agenda = agenda, .period = periods_of(&terms->traffic), .first = terms->earliest, .best = {INFINITY}};
    if (terms->earliest > terms->leaves_by || !bound_calls(&choice)) return choice.best;
    /* Once every window has opened, a later day is the same but for the traffic, which repeats. */
    double opened = greater(terms->earliest, terms->windowed ? terms->break_opens : 0);
    for (const Call *call = agenda->calls; call < agenda->calls + agenda->n_calls; call++)
        opened = greater(opened, call->windows ? call->windows[2 * call->n_windows - 2] : call->opens);
    choice.last = lesser(opened + (terms->traffic.count > 1) * DAY_MINUTES, terms->leaves_by);
    choice.last = greater(lesser(choice.last, leaving_by(&choice, FOR_EVER, AT_ANY_PRICE, 0)), choice.first);

    find_any(&choice);
    int found = choice.best.cost < INFINITY, paid = terms->wage || terms->overtime_wage;
    if (found && (effort == ANY_TIMETABLE || (effort == GOOD_TIMETABLE && !paid && choice.best.lateness <= choice.least_lateness)))
        return choice.best;
    if (found) improve(&choice);
    if (effort == BEST_TIMETABLE) sweep_departures(&choice);
    return choice.best;
}

/* Finds the outcome again, and writes its breaks in order: the gap of each, and its start. */
static __attribute__((unused)) void list_breaks(const Agenda *agenda, Outcome outcome, int *gaps, double *starts) {
    double reach;
    best_from(agenda, outcome.departure, outcome.swept ? &reach : NULL);
    double start = outcome.last_start, apart = agenda->terms.work_spell + agenda->terms.break_length;
    for (int i = outcome.n_breaks - 1, at = outcome.last_rest; i >= 0; i--, at = agenda->rests[at].before) {
        gaps[i] = agenda->calls[agenda->rests[at].call].gap, starts[i] = start;
        start = greater(agenda->rests[at].before_start, start - apart);
    }
}

#endif
