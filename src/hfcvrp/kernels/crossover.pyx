"""A child of two plans, after the selective route exchange of Nagata and Kobayashi (2010)."""

from libc.math cimport INFINITY

from hfcvrp.kernels.draft cimport (
    Draft,
    Layout,
    add_route,
    add_undelivered,
    appraise_layout,
    copy_route,
    route_size,
    route_stops,
)
from hfcvrp.kernels.instance cimport Data
from hfcvrp.kernels.terrain cimport Terrain
from hfcvrp.kernels.trip cimport route_cost

import numpy as np


def graft(Terrain terrain, Draft stock, Draft scion):
    """All routes of `scion`, which is part of a plan, and what they leave of `stock`'s.

    Stock routes that lost over half their stops are broken up, at most as many as the scion brings.
    Their other stops are left undelivered, for the annealer to place.
    """
    cdef const Data* data = terrain.ground.data
    cdef const Layout* old = &stock.layout
    cdef Draft child = Draft(stock.size)
    cdef unsigned char[::1] placed = np.zeros(data.size, np.uint8)
    cdef int[::1] idle = terrain.idle_vehicles(scion), kept = np.empty(stock.size, np.int32)
    cdef double[::1] lost = np.zeros(old.n_routes)
    cdef int i, r, kind, count
    for r in range(scion.layout.n_routes):
        copy_route(&child.layout, &scion.layout, r)
    for i in range(child.layout.n_stops):
        placed[child.layout.stops[i]] = True
    for r in range(old.n_routes):
        lost[r] = 1 - <double>_unplaced(old, r, &placed[0], &kept[0]) / route_size(old, r)

    for place, r in enumerate(np.argsort(lost, kind="stable").tolist()):
        kind, count = old.kinds[r], _unplaced(old, r, &placed[0], &kept[0])
        if place >= old.n_routes - scion.layout.n_routes and lost[r] > 0.5:
            continue
        if count and idle[kind] and route_cost(data, &data.kinds[kind], &kept[0], count) < INFINITY:
            add_route(&child.layout, kind, &kept[0], count)
            idle[kind] -= 1
            for i in range(count):
                placed[kept[i]] = True
    for i in range(old.n_stops):
        if not placed[old.stops[i]]:
            add_undelivered(&child.layout, old.stops[i])
    appraise_layout(&child.layout, data)
    return child


def links(Terrain terrain, Draft draft):
    """For each node the sum of the stops before and after it: equal where two plans agree."""
    sums = np.zeros(terrain.ground.data.size, np.int32)
    cdef int[::1] linked = sums
    cdef const int* stops
    cdef int i, r
    for r in range(draft.layout.n_routes):
        stops = route_stops(&draft.layout, r)
        for i in range(route_size(&draft.layout, r) - 1):
            linked[stops[i]] += stops[i + 1] + 1
            linked[stops[i + 1]] += stops[i] + 1
    return sums


cdef int _unplaced(
    const Layout* layout, int route, const unsigned char* placed, int* stops
) noexcept:
    cdef int i, count = 0
    for i in range(route_size(layout, route)):
        stops[count] = route_stops(layout, route)[i]
        count += not placed[stops[count]]
    return count
