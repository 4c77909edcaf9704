"""The steps of the capacitated k-median. A clustering is each node's centre; -1 for a depot."""

import numpy as np

from libc.math cimport INFINITY, sqrt
from libc.stdint cimport uint8_t, uint64_t

from hfcvrp.engine.instance cimport Data, Instance
from hfcvrp.rules.legs cimport leg

from hfcvrp.stages.clustering.centres import Links

cdef int MAX_MEMBERS = 16  # the work on a cluster grows with the square of this
cdef int MEDOID_SAMPLE = 32  # members that stand for a larger part


cdef inline double apart(const Data* data, int a, int b) noexcept nogil:
    cdef double there = leg(&data.roads, a, b)
    return there if data.roads.symmetric else max(there, leg(&data.roads, b, a))


def links_between(Instance instance, const int[:, ::1] neighbours, singular):
    """Link each stop to its neighbours with the same zones, window and allowed vehicles."""
    cdef const Data* data = &instance.data
    cdef const uint64_t[::1] served_by = _served_by(instance)
    cdef uint8_t[::1] joins = np.zeros(data.size, np.uint8)
    np.asarray(joins)[instance.stops] = ~singular
    cdef Py_ssize_t count = 0, most = neighbours.shape[0] * neighbours.shape[1]
    cdef int[::1] tails = np.empty(most, np.int32), heads = np.empty(most, np.int32)
    cdef double[::1] lengths = np.empty(most)
    cdef int a, b, i
    for a in range(data.size):
        for i in range(neighbours.shape[1] if joins[a] else 0):
            b = neighbours[a, i]
            if not joins[b] or served_by[a] != served_by[b]:
                continue
            if data.timed and (data.opens[a] != data.opens[b] or data.closes[a] != data.closes[b]):
                continue
            tails[count], heads[count], lengths[count] = a, b, apart(data, a, b)
            count += lengths[count] < INFINITY
    order = np.argsort(np.asarray(lengths)[:count], kind="stable")
    return Links(np.asarray(tails)[order], np.asarray(heads)[order])


cdef _served_by(Instance instance):
    """For each node a hash of its zones and of the kinds that may serve it."""
    cdef uint64_t[::1] hashes = np.zeros(instance.data.size, np.uint64)
    cdef const uint8_t* allowed
    cdef int kind, node
    for node in range(instance.data.size if instance.data.n_kinds else 0):
        hashes[node] = instance.data.kinds[0].zones.inside[node]
    for kind in range(instance.data.n_kinds):
        allowed = instance.data.kinds[kind].access.allowed
        for node in range(instance.data.size if allowed else 0):
            hashes[node] = hashes[node] * 0x9E3779B97F4A7C15ULL + allowed[node]
    return hashes


def spanning_parts(int size, links, int edges):
    """The minimum spanning forest less its longest edges, so many remaining: Kruskal, cut short.

    Returns the lowest node of each node's part.
    """
    cdef const int[::1] tails = links.tails, heads = links.heads
    cdef int[::1] parent = np.arange(size, dtype=np.int32)
    cdef int i, a, b
    for i in range(tails.shape[0]):
        a, b = _root(&parent[0], tails[i]), _root(&parent[0], heads[i])
        if a != b and edges > 0:
            parent[max(a, b)] = min(a, b)
            edges -= 1
    for i in range(size):
        parent[i] = _root(&parent[0], i)
    return np.asarray(parent)


cdef inline int _root(int* parent, int node) noexcept:
    while parent[node] != node:
        parent[node] = parent[parent[node]]
        node = parent[node]
    return node


def medoids(Instance instance, const int[::1] part_of):
    """The stop of each part that is nearest to the part's other stops, in sum."""
    cdef const Data* data = &instance.data
    cdef const int[::1] stops = instance.stops
    parts = np.asarray(part_of)[instance.stops]
    cdef const int[::1] order = np.argsort(parts, kind="stable").astype(np.int32)
    cdef int[::1] found = np.empty(stops.shape[0], np.int32)
    cdef int count = 0, first = 0, end, step, i, j
    cdef double least, total
    while first < stops.shape[0]:
        end = first + 1
        while end < stops.shape[0] and part_of[stops[order[end]]] == part_of[stops[order[first]]]:
            end += 1
        step = 1 + (end - first - 1) // MEDOID_SAMPLE
        found[count], least, i = stops[order[first]], INFINITY, first
        while i < end:
            total, j = 0, first
            while j < end:
                total += apart(data, stops[order[i]], stops[order[j]]) if i != j else 0
                j += step
            if total < least:
                found[count], least = stops[order[i]], total
            i += step
        count, first = count + 1, end
    return np.sort(np.asarray(found)[:count])


def assign_nearest(Instance instance, links, const int[::1] centres, double capacity):
    """Give each stop to its nearest centre with room; at a centre the nearest has priority.

    A stop that finds no room among its neighbours becomes a centre itself.
    """
    cdef const int[::1] tails = links.tails, heads = links.heads, stops = instance.stops
    cdef const double* demand = instance.data.demand
    cdef int[::1] centre_of = np.full(instance.data.size, -1, np.int32)
    cdef int[::1] members = np.ones(instance.data.size, np.int32)
    cdef double[::1] load = instance.problem.loaded.copy()
    cdef Py_ssize_t i
    cdef int stop, centre, founding
    for i in range(centres.shape[0]):
        centre_of[centres[i]] = centres[i]
    for founding in range(2):
        for i in range(tails.shape[0]):
            stop, centre = tails[i], heads[i]
            if centre_of[stop] >= 0:
                continue
            if centre_of[centre] != centre and not (founding and centre_of[centre] < 0):
                continue
            if load[centre] + demand[stop] <= capacity and members[centre] < MAX_MEMBERS:
                centre_of[stop] = centre_of[centre] = centre
                load[centre] += demand[stop]
                members[centre] += 1
    for i in range(stops.shape[0]):
        if centre_of[stops[i]] < 0:
            centre_of[stops[i]] = stops[i]
    return np.asarray(centre_of)


def too_long(Instance instance, centre_of, double limit):
    """The stops of each cluster whose tour estimate exceeds the limit."""
    members = instance.stops[np.argsort(centre_of[instance.stops], kind="stable")]
    cdef const int[::1] stops = members, centre = centre_of
    cdef int first = 0, end
    found = []
    for end in range(1, stops.shape[0] + 1):
        if end == stops.shape[0] or centre[stops[end]] != centre[stops[first]]:
            if _tour_estimate(&instance.data, &stops[first], end - first) > limit:
                found.append(members[first:end].tolist())
            first = end
    return found


def tour_estimate(Instance instance, stops):
    """sqrt(n x area), and no less than the way between the two farthest stops and back."""
    cdef const int[::1] nodes = np.array(stops, np.int32)
    return _tour_estimate(&instance.data, &nodes[0], nodes.shape[0])


cdef double _tour_estimate(const Data* data, const int* stops, int count) noexcept nogil:
    # The area is that of a rectangle along the diameter. It comes from distances alone, so it
    # serves for a road matrix too.
    cdef double diameter = 0, height = 0, to_a, to_b, along
    cdef int a = 0, b = 0, i, j
    for i in range(count):
        for j in range(i):
            if apart(data, stops[i], stops[j]) > diameter:
                diameter, a, b = apart(data, stops[i], stops[j]), i, j
    if diameter == 0 or diameter == INFINITY:
        return diameter
    for i in range(count):
        if i != a and i != b:
            to_a, to_b = apart(data, stops[i], stops[a]), apart(data, stops[i], stops[b])
            along = (to_a * to_a - to_b * to_b + diameter * diameter) / (2 * diameter)
            height = max(height, sqrt(max(to_a * to_a - along * along, 0.0)))
    return max(sqrt(count * diameter * 2 * height), 2 * diameter)
