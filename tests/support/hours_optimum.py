"""The optimum of a day of `hours_days`, by trying every order, reload and share of its stops."""

from functools import cache
from itertools import combinations, permutations
from math import inf

from hours_timing import Roads, best_timetable, calls_of, fewest_breaks, pay


def optimum(day):
    """The fewest parcels left, and the least cost of that, with one van or two of a type."""
    [van], stops, roads = day.fleet, range(1, day.size), Roads(day.traffic)

    @cache
    def hopeful(own):
        """The routes through these stops that may be valid, each after a bound on its cost."""
        routes = (route for order in permutations(own) for route in _with_reloads(van, order))
        bounds = ((_bound(roads, van, calls_of(day, van, route)), route) for route in routes)
        return sorted(pair for pair in bounds if pair[0] < inf) if own else [(0, ())]

    @cache
    def exact(route):
        return best_timetable(day, van, route).cost if route else 0

    def cheapest(own, least):
        for bound, route in hopeful(own):
            if bound >= least - 1e-9:
                break
            least = min(least, exact(route))
        return least

    for served in range(len(stops), -1, -1):
        shares = [
            (tuple(stop for stop in chosen if stop not in second), second)
            for chosen in combinations(stops, served)
            for count in range(max(served, 1) if van.count > 1 else 1)
            for second in combinations(chosen[1:], count)
        ]
        bounded = [
            (hopeful(a)[0][0] + hopeful(b)[0][0], a, b)
            for a, b in shares
            if hopeful(a) and hopeful(b)
        ]
        least = inf
        for bound, *pair in sorted(bounded):
            small, large = sorted(pair, key=len)
            if bound < least and (other := cheapest(small, inf)) < least:
                least = other + cheapest(large, least - other)
        if least < inf:
            return len(stops) - served, least


def _with_reloads(van, order):
    """Every parcel weighs 1, and a van makes one trip or two."""
    if len(order) <= van.capacity:
        yield order
    for cut in range(1, len(order) if van.max_trips > 1 else 0):
        if max(cut, len(order) - cut) <= van.capacity:
            yield (*order[:cut], 0, *order[cut:])


def _bound(roads, van, calls):
    """No timetable is less late than the earliest with no break, or shorter than on clear roads."""
    clock, lateness, pace = calls[0].opens, 0, roads.factors.min()
    busy, latest_departure = 0, inf
    for call in calls:
        start = max(roads.arrival(clock, call.driving) + call.loading, call.opens)
        if start > call.closes + 1e-9:
            return inf
        lateness += call.late_cost * max(start - call.due, 0)
        busy += pace * call.driving + call.loading
        latest_departure = min(latest_departure, call.closes - busy)
        clock, busy = start + call.lasts, busy + call.lasts
    duration = max(busy, clock - latest_departure)
    duration = max(duration, busy + van.break_min * fewest_breaks(van, calls, duration))
    if duration > min(van.max_duration, van.shift_end - calls[0].opens) + 1e-9:
        return inf
    return pay(van, calls, duration) + lateness
