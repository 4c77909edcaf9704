"""Cutting a draft into groups of neighbouring routes, which threads can work on apart."""

from hfcvrp.kernels.draft cimport (
    Draft,
    Layout,
    add_undelivered,
    appraise_layout,
    copy_route,
    n_routed,
    route_size,
    route_stops,
)
from hfcvrp.kernels.instance cimport Data, leg
from hfcvrp.kernels.terrain cimport Terrain

import numpy as np

cdef int SAMPLES = 4  # stops that stand for a route's position
cdef double FAR = 1e30  # for a missing road


def split(Terrain terrain, Draft draft, int parts, rng):
    """Up to `parts` drafts of about equal size. Each call cuts along other lines."""
    cdef const Layout* whole = &draft.layout
    sizes = np.diff(draft.firsts())
    groups = _bisected(terrain, draft, np.arange(whole.n_routes), sizes, parts, rng)
    cdef int[::1] group_of = np.full(terrain.ground.data.size, -1, np.int32)
    cdef int i, g, r, stop
    left = [[] for _ in groups]
    if draft.undelivered:
        for g in range(len(groups)):
            for r in groups[g].tolist():
                for i in range(route_size(whole, r)):
                    group_of[route_stops(whole, r)[i]] = g
        for stop in draft.left().tolist():
            g = _group_near(terrain, group_of, stop)
            left[g if g >= 0 else rng.integers(len(groups))].append(stop)
    return [
        _part(terrain, draft, routes.tolist(), stops, sizes[routes].sum())
        for routes, stops in zip(groups, left)
    ]


def join(drafts):
    cdef Draft part, whole = Draft(sum([each.size for each in drafts]))
    cdef int i
    whole.layout.valid = True
    for part in drafts:
        for i in range(part.layout.n_routes):
            copy_route(&whole.layout, &part.layout, i)
        whole.layout.cost += part.layout.cost
        whole.layout.valid &= part.layout.valid
    for part in drafts:
        for i in range(n_routed(&part.layout), part.layout.n_stops):
            add_undelivered(&whole.layout, part.layout.stops[i])
    return whole


def around(Terrain terrain, Draft draft, int stop, int size):
    """The routes nearest the stop, with `size` stops or just over."""
    sizes = np.diff(draft.firsts())
    order = np.argsort(_remoteness(terrain, draft, np.arange(draft.routes), stop), kind="stable")
    near = order[:np.searchsorted(np.cumsum(sizes[order]), size) + 1]
    return _part(terrain, draft, near.tolist(), [], sizes[near].sum())


def _remoteness(Terrain terrain, Draft draft, const Py_ssize_t[::1] routes, int stop):
    """The mean distance from each of these routes to the stop."""
    cdef const Data* data = terrain.ground.data
    cdef const int* stops
    cdef int i, k, size
    distances = np.zeros(routes.shape[0])
    cdef double[::1] mean = distances
    for i in range(routes.shape[0]):
        stops, size = route_stops(&draft.layout, routes[i]), route_size(&draft.layout, routes[i])
        for k in range(SAMPLES):
            mean[i] += min(leg(data, stops[(2 * k + 1) * size // (2 * SAMPLES)], stop), FAR)
        mean[i] /= SAMPLES
    return distances


cdef list _bisected(Terrain terrain, Draft draft, routes, sizes, int parts, rng):
    """Halve by which of two random stops a route is nearer to, so that a matrix will do."""
    if parts < 2 or len(routes) < 2:
        return [routes]
    first = int(rng.random() * len(routes))
    second = (first + 1 + int(rng.random() * (len(routes) - 1))) % len(routes)
    side = _remoteness(terrain, draft, routes, _any_stop(draft, routes[first], rng)) ** 2
    side -= _remoteness(terrain, draft, routes, _any_stop(draft, routes[second], rng)) ** 2
    routes = routes[side.argsort(kind="stable")]
    total = sizes[routes].cumsum()
    cut = abs(total[:len(routes) - 1] - total.max() * (parts // 2) / parts).argmin() + 1
    near = _bisected(terrain, draft, routes[:cut], sizes, parts // 2, rng)
    return near + _bisected(terrain, draft, routes[cut:], sizes, parts - parts // 2, rng)


cdef int _any_stop(Draft draft, int route, rng) except -1:
    return route_stops(&draft.layout, route)[<int>(rng.random() * route_size(&draft.layout, route))]


cdef int _group_near(Terrain terrain, const int[::1] group_of, int stop) noexcept:
    cdef const int* near = terrain.ground.neighbours + <size_t>stop * terrain.ground.n_neighbours
    cdef int i
    for i in range(terrain.ground.n_neighbours):
        if group_of[near[i]] >= 0:
            return group_of[near[i]]
    return -1


cdef Draft _part(Terrain terrain, Draft draft, list routes, list left, int routed):
    cdef Draft part = Draft(routed + len(left))
    cdef int i
    for i in routes:
        copy_route(&part.layout, &draft.layout, i)
    for i in left:
        add_undelivered(&part.layout, i)
    appraise_layout(&part.layout, terrain.ground.data)
    return part
