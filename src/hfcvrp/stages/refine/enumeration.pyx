"""The best plan for a handful of stops, by trying every route and combining them over subsets."""

from libc.math cimport INFINITY

from hfcvrp.engine.instance cimport Instance, Shortfall, compare_shortfalls, count_absence
from hfcvrp.rules.catalogue cimport Kind, Walk
from hfcvrp.rules.entries cimport RELOAD
from hfcvrp.rules.walk cimport copy_walk, go_home, start_hopefully, visit, walk_cost, walk_under

from math import comb, factorial

import numpy as np

from hfcvrp.engine.tour import Tour

MAX_WORK = 2_000_000  # orders or subsets to try, over all kinds
BRANCHING_WORK = 8  # what an order counts for where several timetables must be followed
TIMETABLE_WORK = 32  # ... or a departure found
CHARGING_WORK = 64  # ... or chargers placed
cdef int RELOAD_DIGIT = 15
cdef double SAME_COST = 1e-12  # relative


# The best found for one subset of the stops: by one vehicle, or by all so far.
cdef struct Best:
    double cost
    double ice_distance
    long long choice  # a route's stops, four bits each and from 1; or the last vehicle's subset
    long long kind  # of a route


def is_tiny(Instance instance):
    cdef const Kind* kind
    stops, work = len(instance.stops), 0
    for k in range(instance.data.n_kinds if stops <= 9 else 0):
        kind = &instance.data.kinds[<int>k]
        cuts = sum([comb(max(stops - 1, 0), n) for n in range(kind.trips.most)])
        orders = factorial(stops) * cuts
        each = BRANCHING_WORK if kind.time.branching or kind.energy.detailed else 1
        each = TIMETABLE_WORK if kind.hours.timetabled else each
        work += max(orders * (CHARGING_WORK if kind.charging.count else each), 3**stops * stops)
    return stops <= 9 and work <= MAX_WORK


def best_tours(Instance instance):
    cdef const int[::1] stops = instance.stops
    cdef int pool, subset, n = stops.shape[0]
    cdef Best[::1] routes, before, plans = _unknown(n)
    plans[0].cost = 0
    vehicles = []
    for pool in sorted(set(instance.pools)) if n else ():
        routes = _routes(instance, pool)
        for _ in range(min(instance.counts[pool], n)):
            before, plans = plans, _unknown(n)
            _add_vehicle(&before[0], &routes[0], &plans[0], n)
            vehicles.append((routes, plans))

    cdef int served = _best_subset(instance, &plans[0])
    tours = []
    for routes, plans in reversed(vehicles):
        subset = plans[served].choice
        served ^= subset
        if subset:
            tours.append(_tour(&routes[subset], stops))
    return tours


def best_routes(Instance instance, int pool):
    """The cost and tour of each set of stops that the pool can serve, by a bit for each stop."""
    cdef Best[::1] routes = _routes(instance, pool)
    cdef int subset
    found = {}
    for subset in range(routes.shape[0]):
        if routes[subset].cost < INFINITY:
            found[subset] = routes[subset].cost, _tour(&routes[subset], instance.stops)
    return found


cdef Best[::1] _routes(Instance instance, int pool):
    cdef const int[::1] stops = instance.stops
    cdef int kind, n = stops.shape[0]
    cdef Best[::1] routes = _unknown(n)
    cdef Walk walk
    for kind in range(pool, pool + instance.pools.count(pool)):
        start_hopefully(&instance.data.kinds[kind], &walk)
        _extend(instance.data.kinds, kind, &stops[0], n, &walk, 0, 0, &routes[0])
    return routes


cdef object _tour(const Best* route, const int[::1] stops):
    digits = [int(digit, 16) for digit in f"{route.choice:x}"]
    order = [RELOAD if digit == RELOAD_DIGIT else stops[<int>digit - 1] for digit in digits]
    return Tour(route.kind, order)


cdef int _best_subset(Instance instance, Best* plans):
    """Which stops to serve. Adds to each plan what couriers ask for the rest."""
    cdef Shortfall shortfall, least
    cdef int i, subset, order, served = 0, n = len(instance.stops)
    for subset in range(1 << n):
        shortfall = Shortfall(0, 0, 0)
        for i in range(n):
            if not subset & 1 << i:
                count_absence(&instance.data, &shortfall, instance.stops[i], 1)
        plans[subset].cost += shortfall.outsourcing
        order = compare_shortfalls(&shortfall, &least) if subset else -1
        if plans[subset].cost < INFINITY and order <= 0:
            if order or _beats(plans[subset].cost, plans[subset].ice_distance, &plans[served]):
                served, least = subset, shortfall
    return served


def _unknown(int n):
    return np.full(1 << n, np.array((np.inf, 0, 0, 0), "f8, f8, q, q"))


cdef inline bint _beats(double cost, double ice_distance, const Best* best) noexcept:
    if cost < best.cost * (1 - SAME_COST):
        return True
    return cost <= best.cost * (1 + SAME_COST) and ice_distance < best.ice_distance


cdef void _extend(
    const Kind* kinds,
    int number,
    const int* stops,
    int n,
    const Walk* walk,
    int subset,
    long long order,
    Best* routes,
) noexcept:
    """Record the walk if it can go home, then try a reload and each further stop."""
    cdef const Kind* kind = &kinds[number]
    cdef Walk further
    cdef double cost, ice_distance
    cdef long long longer
    cdef int i
    copy_walk(kind, &further, walk)
    if subset and go_home(kind, &further) and _lasts(kind, stops, order, &routes[subset], &further):
        cost = walk_cost(kind, &further)
        ice_distance = 0 if kind.electric else further.distance
        if _beats(cost, ice_distance, &routes[subset]):
            routes[subset] = Best(cost, ice_distance, order, number)
    for i in range(n):
        if not subset & 1 << i:
            copy_walk(kind, &further, walk)
            if visit(kind, &further, stops[i]):
                longer = order << 4 | i + 1
                _extend(kinds, number, stops, n, &further, subset | 1 << i, longer, routes)
    if kind.trips.most > 1 and subset + 1 < 1 << n:
        copy_walk(kind, &further, walk)
        if visit(kind, &further, RELOAD):
            _extend(kinds, number, stops, n, &further, subset, order << 4 | RELOAD_DIGIT, routes)


cdef bint _lasts(
    const Kind* kind, const int* stops, long long order, const Best* best, Walk* walk
) noexcept:
    """Where the battery is left out of a growing walk, walk the whole route again with it."""
    cdef int entries[16]
    cdef int first = 16
    if not kind.energy.detailed:
        return True
    while order:
        first -= 1
        entries[first] = RELOAD if order & 15 == RELOAD_DIGIT else stops[(order & 15) - 1]
        order >>= 4
    cdef double bound = best.cost * (1 + 2 * SAME_COST)
    return walk_cost(kind, walk) <= bound and walk_under(
        kind, walk, entries + first, 16 - first, bound
    )


cdef void _add_vehicle(const Best* before, const Best* routes, Best* after, int n) noexcept:
    cdef int subset, share
    cdef double cost, ice_distance
    for subset in range(1 << n):
        after[subset] = Best(before[subset].cost, before[subset].ice_distance, 0, 0)
        share = subset
        while share:
            cost = before[subset ^ share].cost + routes[share].cost
            ice_distance = before[subset ^ share].ice_distance + routes[share].ice_distance
            if cost < INFINITY and _beats(cost, ice_distance, &after[subset]):
                after[subset] = Best(cost, ice_distance, share, 0)
            share = share - 1 & subset
