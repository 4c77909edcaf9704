/* The cheapest place under `bound` that keeps the roster; all others are shut. Part of scan_loops.h. */
INLINE Vec NAMED(on_roster)(
    const Stop *stop, const DayTimes *day, const RouteArrays *route, int first, int s,
    Vec in, Vec out, Vec cost, Vec bound
) {
    if (!LESS_BITS(cost, bound)) return NEVER;
    const RosterLimits *roster = route->vehicle->roster;
    Vec there = in, onwards = out, only = NEVER;
    NAMED(travel_times)(stop, route, route->lanes + first, &there, &onwards);
    for (cost = IF_LESS(cost, bound, cost, NEVER); LESS_BITS(cost, bound);) {
        int i = __builtin_ctz(~LESS_BITS(all(LEAST(cost)), cost)), leg = first + i;
        double leaves[MAX_BREAKS + 1];
        Task task = task_at(roster, ((const int *)route->lanes)[leg], stop->node, in[i]);
        if (times_after(roster, leaves_at(day, route, s, leg), hopefully(there[i]), EVERY_BREAK, task, leaves) < INFINITY
            && rejoins_roster(day, route, s, leg, leaves, stop->node, out[i], onwards[i])) {
            only[i] = cost[i];
            break;
        }
        cost[i] = INFINITY;
    }
    return only;
}
