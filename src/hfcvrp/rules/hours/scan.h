/* The likely cost of each place in hours and lateness; see forecast.h. Part of scan_loops.h. */

INLINE Vec NAMED(beyond)(Vec time, Vec limit) { return MAX(time - limit, all(0)); }

/* The wage for so long a day, and the price of passing the longest. */
INLINE Vec NAMED(paid_for)(const Vehicle *vehicle, Vec duration) {
    Vec paid = vehicle->usual_wage * duration + vehicle->overtime_extra * NAMED(beyond)(duration, all(vehicle->overtime_after));
    return paid + vehicle->fault_price * NAMED(beyond)(duration, all(vehicle->max_duration));
}

/* `there` and `onwards` are the lengths of the two new legs, and `in` and `out` their hopeful times. */
INLINE Vec NAMED(forecast_cost)(
    int stop, const DayTimes *day, const RouteArrays *route, const float *entries, int s,
    Vec there, Vec onwards, Vec in, Vec out
) {
    const Vehicle *vehicle = route->vehicle;
    const Visit *visit = day->visits + stop;
    const Door *door = day->doors + stop;
    const float *at = entries + day->forecast * s;
    Vec delay = load(at + DELAY * s), resting = load(at + EXTRA * s), parking = load(at + PARKING * s);
    Vec stay = visit->service + IF_LESS(all(0), there, all(door->setup), all(0));
    in *= delay;
    out = out * delay + IF_LESS(all(0), onwards, parking, all(0));
    out -= IF_LESS(all(0), load(entries + LENGTH * s), parking, all(0)); /* the tail has it */

    Vec reached = load(at + LIKELY_HEAD_LEAVES * s), opens = all(visit->opens), closes = all(visit->closes);
    if (day->released) reached = MAX(reached, visit->release + load(entries + TRIP_SPENT * s));
    reached += in;
    for (int w = 2 * day->n_windows - 2; day->windows && w >= 0; w -= 2) {
        const float *window = day->windows + 2 * day->n_windows * stop + w;
        Vec closing = w == 2 * day->n_windows - 2 ? NEVER : all(window[1]);
        opens = IF_LESS(closing, reached, opens, all(window[0]));
        closes = IF_LESS(closing, reached, closes, all(window[1]));
    }
    Vec start = MAX(reached, opens), next = MAX(reached + resting, start) + stay + out;
    Vec next_due = load(at + LIKELY_TAIL_DUE * s + 1), rest = load(at + LIKELY_TAIL_SPENT * s + 1);
    Vec cost = door->price * NAMED(beyond)(start, all(door->due)) + vehicle->fault_price * NAMED(beyond)(start, closes);
    cost += load(at + TAIL_PRICE * s + 1) * NAMED(beyond)(next, next_due);

    Vec to_start = load(at + LIKELY_HEAD_SPENT * s) + in, to_next = to_start + resting + stay + out;
    Vec due = MIN(MAX(MIN(closes, all(door->due)), start) - to_start, MAX(next_due, next) - to_next);
    Vec ends = MAX(next + rest, load(at + LIKELY_TAIL_LEAVES * s + 1));
    Vec duration = MAX(to_next + rest, ends - MIN(due, load(at + LIKELY_HEAD_DUE * s)));
    duration += IF_LESS(all(route->unbroken), duration, all(vehicle->any_break), all(0));
    return cost + NAMED(paid_for)(vehicle, duration) - NAMED(paid_for)(vehicle, all(route->duration));
}
