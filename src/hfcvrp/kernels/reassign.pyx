"""Which kind of vehicle drives which route, with the routes held as they are."""

from hfcvrp.kernels.draft cimport Draft, appraise_layout, route_size, route_stops
from hfcvrp.kernels.instance cimport Data, Kind
from hfcvrp.kernels.terrain cimport Terrain
from hfcvrp.kernels.trip cimport Trip, drive_route, fits, trip_cost

from itertools import combinations

import numpy as np

from hfcvrp.kernels.groups import join

MAX_KINDS = 16  # the work grows with their square; beyond this the annealer's exchanges must do
cdef double TIE = 1e-11  # of a route's cost: what combustion adds, so that it loses only ties


def reassigned(Terrain terrain, Draft draft):
    """A valid draft after every exchange between two kinds that pays, idle vehicles included."""
    cdef const Data* data = terrain.ground.data
    if not 1 < data.n_kinds <= MAX_KINDS or not draft.valid:
        return draft
    cdef Draft result = join([draft])
    cdef int r
    costs, idle = _costs(data, draft), terrain.idle_vehicles(draft)
    kinds = np.array([draft.layout.kinds[r] for r in range(draft.routes)], int)
    for a, b in combinations(range(data.n_kinds), 2):
        routes = np.flatnonzero((kinds == a) | (kinds == b))
        have_a = np.count_nonzero(kinds == a)
        gain_on_a = costs[routes, b] - costs[routes, a]
        on_a = np.clip(np.count_nonzero(gain_on_a > 0), have_a - idle[b], have_a + idle[a])
        ranked = routes[np.argsort(-gain_on_a, kind="stable")]
        kinds[ranked[:on_a]], kinds[ranked[on_a:]] = a, b
        idle[a] -= on_a - have_a
        idle[b] += on_a - have_a
    for r in range(draft.routes):
        result.layout.kinds[r] = kinds[r]
    appraise_layout(&result.layout, data)
    return result


cdef object _costs(const Data* data, Draft draft):
    """Of each route on each kind; infinite where that breaks a rule."""
    costs = np.full((draft.routes, data.n_kinds), np.inf)
    cdef double[:, ::1] cost = costs
    cdef const int* stops
    cdef const Kind* kind
    cdef int r, k, size
    cdef Trip trip
    for r in range(draft.layout.n_routes):
        stops, size = route_stops(&draft.layout, r), route_size(&draft.layout, r)
        for k in range(data.n_kinds):
            kind = &data.kinds[k]
            if drive_route(data, kind, &trip, stops, size) and fits(kind, &trip):
                cost[r, k] = trip_cost(data, kind, &trip)
                if not kind.electric:
                    cost[r, k] += TIE * (cost[r, k] or trip.distance)
    return costs
