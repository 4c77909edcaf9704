/* The times of a run of entries, and the one way to join two runs (after Vidal et al., 2013).
 *
 * It is compiled for one float by summary.h, and for each width of vector by scan_loops.h. The
 * includer defines Vec, NAMED, INLINE, all, load, MIN, MAX and IF_LESS. The compiler drops the
 * fields that a caller does not read.
 *
 * Segments leave out the time to charge, and take it that a break can fill any wait. So they
 * may be hopeful, but are never too strict.
 */
#define Segment NAMED(Segment)

typedef struct {
    /* With each stop's windows taken as one, and no break: a run that is reached at t, no later
     * than `due`, is left at max(t + spent, leaves). */
    Vec spent, leaves, due;
    Vec overdue; /* above 0 if it cannot be driven in time */
    /* With every window, and the break still owed or behind it. The first two hold for a run that
     * begins the day, and the others for one that ends it. */
    Vec leaves_tired, leaves_rested, due_tired, due_rested;
    const float *windows; /* of a single stop, on a day where some have several; else NULL */
} Segment;

INLINE Segment NAMED(within)(float opens, float closes, float service) {
    Vec leaves = all(opens + service), due = all(closes);
    return (Segment){all(service), leaves, due, all(0), leaves, leaves, due, due, NULL};
}

INLINE Segment NAMED(visit)(const DayTimes *day, int stop) {
    const Visit *visit = day->visits + stop;
    Segment alone = NAMED(within)(visit->opens, visit->closes, visit->service);
    if (day->windows) alone.windows = day->windows + 2 * day->n_windows * stop;
    return alone;
}

/* From the route's start to leaving the entry whose lanes begin `at`. */
INLINE Segment NAMED(head)(const float *at, int s) {
    return (Segment){
        load(at + HEAD_SPENT * s), load(at + HEAD_LEAVES * s), load(at + HEAD_DUE * s), all(0),
        .leaves_tired = load(at + LEAVES_TIRED * s), .leaves_rested = load(at + LEAVES_RESTED * s),
    };
}

/* From reaching that entry to the route's end. */
INLINE Segment NAMED(tail)(const float *at, int s) {
    return (Segment){
        load(at + TAIL_SPENT * s), load(at + TAIL_LEAVES * s), load(at + TAIL_DUE * s), all(0),
        .due_tired = load(at + DUE_TIRED * s), .due_rested = load(at + DUE_RESTED * s),
    };
}

/* When a single entry is left, if it is reached then; infinite if that is too late. */
INLINE Vec NAMED(left_at)(const DayTimes *day, const Segment *one, Vec reached) {
    Vec starts = all(INFINITY);
    if (!one->windows) return IF_LESS(one->due, reached, starts, MAX(reached + one->spent, one->leaves));
    for (int w = 2 * day->n_windows - 2; w >= 0; w -= 2)
        starts = IF_LESS(all(one->windows[w + 1]), reached, starts, MAX(reached, all(one->windows[w])));
    return starts + one->spent;
}

/* The latest that a single entry may be reached, if it is to be left by then. */
INLINE Vec NAMED(reached_by)(const DayTimes *day, const Segment *one, Vec left) {
    Vec starts = all(-INFINITY), latest = left - one->spent;
    if (!one->windows) return IF_LESS(left, one->leaves, starts, MIN(latest, one->due));
    for (int w = 0; w < 2 * day->n_windows; w += 2)
        starts = IF_LESS(latest, all(one->windows[w]), starts, MAX(starts, MIN(latest, all(one->windows[w + 1]))));
    return starts;
}

/* One run, a leg on which the break may be taken, and another run. */
INLINE Segment NAMED(join)(
    const DayTimes *day, const Vehicle *vehicle, Segment a, Vec travel, Segment b, const int parts
) {
    Segment both = {.overdue = MAX(a.overdue, b.overdue)};
    if (parts & WINDOWS) {
        both.spent = a.spent + (travel + b.spent);
        both.leaves = MAX(a.leaves + (travel + b.spent), b.leaves);
        both.due = MIN(a.due, b.due - (a.spent + travel));
        both.overdue = MAX(both.overdue, a.leaves + travel - b.due);
    }
    if (parts & CHOICES) {
        const Vec opens = all(vehicle->break_opens), closes = all(vehicle->break_closes);
        Vec tired = a.leaves_tired + travel, resting = MAX(tired, opens) + vehicle->break_length;
        Vec rested = MIN(a.leaves_rested + travel, IF_LESS(closes, a.leaves_tired, all(INFINITY), resting));
        both.leaves_tired = NAMED(left_at)(day, &b, tired);
        both.leaves_rested = NAMED(left_at)(day, &b, rested);
        both.overdue = MAX(both.overdue, MIN(tired - b.due_tired, rested - b.due_rested));

        Vec rests_by = b.due_rested - vehicle->break_length;
        resting = IF_LESS(rests_by, opens, all(-INFINITY), MIN(closes, rests_by - travel));
        both.due_tired = NAMED(reached_by)(day, &a, MAX(b.due_tired - travel, resting));
        both.due_rested = NAMED(reached_by)(day, &a, b.due_rested - travel);
    }
    return both;
}

/* Of a whole day, all but its waiting. It has a break if it is long, or can neither begin after one nor end before. */
INLINE Vec NAMED(busy)(const Vehicle *vehicle, Segment whole, const int parts) {
    if (!(parts & CHOICES)) return whole.spent;
    Vec rested = IF_LESS(all(vehicle->break_closes), whole.leaves, whole.spent + vehicle->break_length, whole.spent);
    rested = IF_LESS(whole.due, all(vehicle->break_opens), rested, whole.spent);
    return IF_LESS(all(vehicle->unbroken), whole.spent, whole.spent + vehicle->break_length, rested);
}

/* ... and its length, leaving when that makes it shortest. */
INLINE Vec NAMED(duration)(const Vehicle *vehicle, Segment whole, const int parts) {
    return MAX(NAMED(busy)(vehicle, whole, parts), whole.leaves - whole.due);
}

#undef Segment
