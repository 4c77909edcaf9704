"""A child of two plans, after the selective route exchange of Nagata and Kobayashi (2010)."""

from libc.math cimport INFINITY

from hfcvrp.engine.instance cimport Data
from hfcvrp.rules.entries cimport is_stop, tidied
from hfcvrp.rules.walk cimport route_cost
from hfcvrp.stages.refine.state.flat_plan cimport (
    FlatPlan,
    FlatRoutes,
    add_route,
    add_undelivered,
    appraise_flat,
    copy_route,
    route_size,
    route_stops,
)
from hfcvrp.stages.refine.state.lookups cimport Lookups

import numpy as np


def crossed(Lookups lookups, FlatPlan parent, FlatPlan donated):
    """All routes of `donated`, which is part of a plan, and what they leave of `parent`'s.

    Its routes that lost over half their stops are broken up, at most as many as are donated.
    Their other stops are left undelivered, for the annealer to place.
    """
    cdef const Data* data = lookups.arrays.data
    cdef const FlatRoutes* old = &parent.flat
    cdef FlatPlan child = FlatPlan(parent.size)
    cdef unsigned char[::1] placed = np.zeros(data.size, np.uint8)
    cdef int[::1] idle = lookups.idle_vehicles(donated), kept = np.empty(2 * parent.size, np.int32)
    cdef double[::1] lost = np.zeros(old.n_routes)
    cdef int i, r, kind, pool, count
    for r in range(donated.flat.n_routes):
        copy_route(&child.flat, &donated.flat, r)
    np.asarray(placed)[donated.stops()] = True
    for r in range(old.n_routes):
        lost[r] = 1 - <double>_unplaced(old, r, &placed[0], &kept[0]) / route_size(old, r)

    for place, r in enumerate(np.argsort(lost, kind="stable").tolist()):
        kind, count = old.kinds[r], _unplaced(old, r, &placed[0], &kept[0])
        if place >= old.n_routes - donated.flat.n_routes and lost[r] > 0.5:
            continue
        pool = data.kinds[kind].pool
        if count and idle[pool] and route_cost(&data.kinds[kind], &kept[0], count) < INFINITY:
            add_route(&child.flat, kind, &kept[0], count)
            idle[pool] -= 1
            for i in range(count):
                if is_stop(kept[i]):
                    placed[kept[i]] = True
    for i in range(old.n_entries):
        if is_stop(old.entries[i]) and not placed[old.entries[i]]:
            add_undelivered(&child.flat, old.entries[i])
    appraise_flat(&child.flat, data)
    return child


def adjacency(Lookups lookups, FlatPlan plan):
    """For each node the sum of the stops before and after it: equal where two plans agree."""
    sums = np.zeros(lookups.arrays.data.size, np.int32)
    cdef int[::1] linked = sums
    cdef const int* stops
    cdef int i, r
    for r in range(plan.flat.n_routes):
        stops = route_stops(&plan.flat, r)
        for i in range(route_size(&plan.flat, r) - 1):
            if is_stop(stops[i]) and is_stop(stops[i + 1]):
                linked[stops[i]] += stops[i + 1] + 1
                linked[stops[i + 1]] += stops[i] + 1
    return sums


cdef int _unplaced(
    const FlatRoutes* flat, int route, const unsigned char* placed, int* stops
) noexcept:
    cdef int i, count = 0
    for i in range(route_size(flat, route)):
        stops[count] = route_stops(flat, route)[i]
        count += not is_stop(stops[count]) or not placed[stops[count]]
    return tidied(stops, count)
