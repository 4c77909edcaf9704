"""Cutting a plan into groups of neighbouring routes, which threads can work on apart."""

from hfcvrp.engine.instance cimport Data
from hfcvrp.rules.legs cimport leg
from hfcvrp.rules.shipments.walk cimport ShipmentLimits, first_of, job_of
from hfcvrp.stages.refine.state.flat_plan cimport (
    FlatPlan,
    FlatRoutes,
    add_undelivered,
    appraise_flat,
    copy_route,
    n_routed,
    route_size,
    stop_at,
)
from hfcvrp.stages.refine.state.lookups cimport Lookups

import numpy as np

cdef int SAMPLES = 4  # stops that stand for a route's position
cdef double FAR = 1e30  # for a missing road


def split(Lookups lookups, FlatPlan plan, int parts, rng):
    """Up to `parts` plans of about equal size. Each call cuts along other lines."""
    cdef const FlatRoutes* whole = &plan.flat
    sizes = np.diff(plan.firsts())
    groups = _bisected(lookups, plan, np.arange(whole.n_routes), sizes, parts, rng)
    cdef int[::1] group_of = np.full(lookups.arrays.data.size, -1, np.int32)
    cdef const ShipmentLimits* shipments = &lookups.arrays.data.shipments
    cdef int job[2]
    cdef int i, g, r, stop
    left = [[] for _ in groups]
    if len(plan.left()):
        for g in range(len(groups)):
            for r in groups[g].tolist():
                for i in range(route_size(whole, r)):
                    group_of[stop_at(whole, r, i)] = g
        for stop in plan.left().tolist():
            if stop == first_of(shipments, stop):
                g = _group_near(lookups, group_of, stop)
                g = g if g >= 0 else rng.integers(len(groups))
                for i in range(job_of(shipments, stop, job)):
                    left[g].append(job[i])
    return [
        _part(lookups, plan, routes.tolist(), stops, sizes[routes].sum())
        for routes, stops in zip(groups, left)
    ]


def join(plans):
    cdef FlatPlan part, whole = FlatPlan(sum([each.size for each in plans]))
    cdef int i
    whole.flat.valid = True
    for part in plans:
        for i in range(part.flat.n_routes):
            copy_route(&whole.flat, &part.flat, i)
        whole.flat.cost += part.flat.cost
        whole.flat.shortfall.priority += part.flat.shortfall.priority
        whole.flat.shortfall.parcels += part.flat.shortfall.parcels
        whole.flat.shortfall.outsourcing += part.flat.shortfall.outsourcing
        whole.flat.valid &= part.flat.valid
    for part in plans:
        for i in range(n_routed(&part.flat), part.flat.n_entries):
            add_undelivered(&whole.flat, part.flat.entries[i])
    return whole


def around(Lookups lookups, FlatPlan plan, int stop, int size):
    """The routes nearest the stop, with `size` stops or just over."""
    sizes = np.diff(plan.firsts())
    order = np.argsort(_remoteness(lookups, plan, np.arange(plan.routes), stop), kind="stable")
    near = order[:np.searchsorted(np.cumsum(sizes[order]), size) + 1]
    return _part(lookups, plan, near.tolist(), [], sizes[near].sum())


def without(Lookups lookups, FlatPlan plan, FlatPlan part):
    """The plan less those of its routes that make up `part`."""
    own = set(part.stops().tolist())
    routes = [r for r in range(plan.flat.n_routes) if stop_at(&plan.flat, r, 0) not in own]
    left = plan.left().tolist()
    return _part(lookups, plan, routes, left, plan.size - part.size - len(left))


def _remoteness(Lookups lookups, FlatPlan plan, const Py_ssize_t[::1] routes, int stop):
    """The mean distance from each of these routes to the stop."""
    cdef const Data* data = lookups.arrays.data
    cdef int i, k, size, sample
    distances = np.zeros(routes.shape[0])
    cdef double[::1] mean = distances
    for i in range(routes.shape[0]):
        size = route_size(&plan.flat, routes[i])
        for k in range(SAMPLES):
            sample = stop_at(&plan.flat, routes[i], (2 * k + 1) * size // (2 * SAMPLES))
            mean[i] += min(leg(&data.roads, sample, stop), FAR)
        mean[i] /= SAMPLES
    return distances


cdef list _bisected(Lookups lookups, FlatPlan plan, routes, sizes, int parts, rng):
    """Halve by which of two random stops a route is nearer to, so that a matrix will do."""
    if parts < 2 or len(routes) < 2:
        return [routes]
    first = int(rng.random() * len(routes))
    second = (first + 1 + int(rng.random() * (len(routes) - 1))) % len(routes)
    side = _remoteness(lookups, plan, routes, _any_stop(plan, routes[first], rng)) ** 2
    side -= _remoteness(lookups, plan, routes, _any_stop(plan, routes[second], rng)) ** 2
    routes = routes[side.argsort(kind="stable")]
    total = sizes[routes].cumsum()
    cut = abs(total[:len(routes) - 1] - total.max() * (parts // 2) / parts).argmin() + 1
    near = _bisected(lookups, plan, routes[:cut], sizes, parts // 2, rng)
    return near + _bisected(lookups, plan, routes[cut:], sizes, parts - parts // 2, rng)


cdef int _any_stop(FlatPlan plan, int route, rng) except -1:
    return stop_at(&plan.flat, route, <int>(rng.random() * route_size(&plan.flat, route)))


cdef int _group_near(Lookups lookups, const int[::1] group_of, int stop) noexcept:
    cdef const int* near = lookups.arrays.neighbours + <size_t>stop * lookups.arrays.n_neighbours
    cdef int i
    for i in range(lookups.arrays.n_neighbours):
        if group_of[near[i]] >= 0:
            return group_of[near[i]]
    return -1


cdef FlatPlan _part(Lookups lookups, FlatPlan plan, list routes, list left, int routed):
    cdef FlatPlan part = FlatPlan(routed + len(left))
    cdef int i
    for i in routes:
        copy_route(&part.flat, &plan.flat, i)
    for i in left:
        add_undelivered(&part.flat, i)
    appraise_flat(&part.flat, lookups.arrays.data)
    return part
