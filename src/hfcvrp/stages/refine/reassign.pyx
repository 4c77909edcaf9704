"""Which kind of vehicle drives which route, with the routes held as they are."""

from hfcvrp.engine.instance cimport Data, Instance
from hfcvrp.rules.catalogue cimport Kind, Walk
from hfcvrp.rules.walk cimport fits, walk_cost, walk_route
from hfcvrp.stages.refine.state.flat_plan cimport FlatPlan, appraise_flat, route_size, route_stops
from hfcvrp.stages.refine.state.lookups cimport Lookups

from itertools import combinations

import numpy as np

from hfcvrp.stages.refine.groups import join

MAX_KINDS = 16  # the work grows with their square; beyond this the annealer's exchanges must do
cdef double TIE = 1e-11  # of a route's cost: what combustion adds, so that it loses only ties


def reassigned(Lookups lookups, FlatPlan plan):
    """A valid plan after every exchange between two kinds that pays, idle vehicles included."""
    cdef const Data* data = lookups.arrays.data
    if not 1 < data.n_kinds <= MAX_KINDS or not plan.valid:
        return plan
    cdef FlatPlan result = join([plan])
    cdef int r
    costs, idle = route_costs(lookups.instance, plan), lookups.idle_vehicles(plan)
    pools = lookups.instance.pools
    kinds = np.array([plan.flat.kinds[r] for r in range(plan.routes)], int)
    for a, b in combinations(range(data.n_kinds), 2):
        routes = np.flatnonzero((kinds == a) | (kinds == b))
        have_a = np.count_nonzero(kinds == a)
        gain_on_a = costs[routes, b] - costs[routes, a]
        on_a, pool_a, pool_b = np.count_nonzero(gain_on_a > 0), pools[a], pools[b]
        if pool_a != pool_b:
            on_a = np.clip(on_a, have_a - idle[pool_b], have_a + idle[pool_a])
        ranked = routes[np.argsort(-gain_on_a, kind="stable")]
        kinds[ranked[:on_a]], kinds[ranked[on_a:]] = a, b
        idle[pool_a] -= on_a - have_a
        idle[pool_b] += on_a - have_a
    for r in range(plan.routes):
        result.flat.kinds[r] = kinds[r]
    appraise_flat(&result.flat, data)
    return result


def route_costs(Instance instance, FlatPlan plan):
    """Of each route on each kind; infinite where that breaks a rule."""
    cdef const Data* data = &instance.data
    costs = np.full((plan.routes, data.n_kinds), np.inf)
    cdef double[:, ::1] cost = costs
    cdef const int* stops
    cdef const Kind* kind
    cdef int r, k, size
    cdef Walk walk
    for r in range(plan.flat.n_routes):
        stops, size = route_stops(&plan.flat, r), route_size(&plan.flat, r)
        for k in range(data.n_kinds):
            kind = &data.kinds[k]
            if walk_route(kind, &walk, stops, size) and fits(kind, &walk):
                cost[r, k] = walk_cost(kind, &walk)
                if not kind.electric:
                    cost[r, k] += TIE * (cost[r, k] or walk.distance)
    return costs
