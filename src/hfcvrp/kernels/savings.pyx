"""A plain start: the savings method of Clarke and Wright (1964), over near neighbours."""

import numpy as np

from hfcvrp.kernels.appraisal import made_valid
from hfcvrp.kernels.tour import Tour

PARTNERS = 40  # neighbours that a stop may be joined to


def savings_tours(instance):
    """Routes for a fleet of one kind, heeding load alone while joining; longest kept first."""
    problem, stops = instance.problem, instance.stops
    kind = instance.kinds[0]
    depot, near = problem.depot(kind), instance.neighbours(PARTNERS)[stops]
    home = problem.distance(depot, np.arange(problem.size))
    saving = np.empty(near.shape, np.float32)
    with np.errstate(invalid="ignore"):  # no road
        for j in range(near.shape[1]):
            saving[:, j] = home[stops] + home[near[:, j]] - problem.distance(stops, near[:, j])
    cdef const Py_ssize_t[::1] order = np.argsort(-saving, axis=None)
    cdef const int[::1] tails = stops, heads = near.ravel()
    cdef int[:, ::1] links = np.full((problem.size, 2), -1, np.int32)
    cdef int[::1] far_end = np.arange(problem.size, dtype=np.int32)  # of the path a stop ends
    cdef double[::1] load = problem.demand.copy()  # of that path
    cdef double capacity = kind.capacity
    cdef Py_ssize_t i, width = near.shape[1]
    cdef int a, b, end_a, end_b
    for i in range(order.shape[0]):
        a, b = tails[order[i] // width], heads[order[i]]
        if links[a, 1] < 0 and links[b, 1] < 0 and far_end[a] != b:
            if load[a] + load[b] <= capacity:
                end_a, end_b = far_end[a], far_end[b]
                load[end_a] = load[end_b] = load[a] + load[b]
                far_end[end_a], far_end[end_b] = end_b, end_a
                links[a, <int>(links[a, 0] >= 0)] = b
                links[b, <int>(links[b, 0] >= 0)] = a
    ends = [a for a in stops.tolist() if links[a, 1] < 0 and far_end[a] >= a]
    tours = made_valid(instance, [Tour(0, _path(links, a)) for a in ends])
    return sorted(tours, key=lambda tour: -len(tour.stops))[:instance.counts[0]]


cdef list _path(const int[:, ::1] links, int stop):
    cdef int previous = -1
    path = []
    while stop >= 0:
        path.append(stop)
        previous, stop = stop, links[stop, <int>(links[stop, 0] == previous)]
    return path
