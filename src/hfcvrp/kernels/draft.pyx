"""A plan, or some routes of one, in flat arrays: what refinement copies, splits and joins."""

from libc.math cimport INFINITY

from hfcvrp.kernels.instance cimport Instance, Kind, leg
from hfcvrp.kernels.trip cimport Trip, drive_route, fits, trip_cost

import numpy as np

from hfcvrp.kernels.tour import Tour


cdef class Draft:
    """Starts empty, with room for `stops` stops. Once filled, a draft is not changed."""

    def __init__(self, int stops):
        self.memory = np.empty(3 * stops + 1, np.int32)
        cdef int[::1] memory = self.memory
        self.layout.stops = &memory[0]
        self.layout.kinds = self.layout.stops + stops
        self.layout.first = self.layout.kinds + stops
        self.layout.first[0] = 0

    @property
    def cost(self):
        return self.layout.cost

    @property
    def valid(self):
        return self.layout.valid

    @property
    def routes(self):
        return self.layout.n_routes

    @property
    def size(self):
        """Stops, delivered or not."""
        return self.layout.n_stops

    @property
    def undelivered(self):
        return self.layout.n_stops - n_routed(&self.layout)

    @property
    def rank(self):
        """Lower is better."""
        return not self.layout.valid, self.undelivered, self.layout.cost

    def stops(self):
        """Route after route, then the undelivered."""
        return self.memory[:self.layout.n_stops]

    def firsts(self):
        """Where each route begins in `stops`, and where the last ends."""
        return self.memory[self.layout.first - self.layout.stops:][:self.layout.n_routes + 1]

    def left(self):
        """The undelivered stops."""
        return self.memory[n_routed(&self.layout):self.layout.n_stops]

    def tours(self):
        cdef const int* first = self.layout.first
        return [
            Tour(self.layout.kinds[r], self.memory[first[r]:first[r + 1]].tolist())
            for r in range(self.layout.n_routes)
        ]


cdef void appraise_layout(Layout* layout, const Data* data) noexcept nogil:
    """Set its cost and validity."""
    cdef const Kind* kind
    cdef Trip trip
    cdef int r
    layout.cost, layout.valid = 0, True
    for r in range(layout.n_routes):
        kind = &data.kinds[layout.kinds[r]]
        if not drive_route(data, kind, &trip, route_stops(layout, r), route_size(layout, r)):
            layout.cost, layout.valid = INFINITY, False
            return
        layout.cost += trip_cost(data, kind, &trip)
        layout.valid &= fits(kind, &trip)


def draft_of(Instance instance, tours, wanted):
    """The tours as a draft, with those of the `wanted` stops that they lack as undelivered."""
    cdef Draft draft = Draft(len(instance.stops))
    cdef const int[::1] stops
    left = np.zeros(instance.data.size, bool)
    left[wanted] = True
    for tour in tours:
        if tour.stops:
            stops = nodes = np.array(tour.stops, np.int32)
            left[nodes] = False
            add_route(&draft.layout, tour.kind, &stops[0], stops.shape[0])
    for stop in np.flatnonzero(left).tolist():
        add_undelivered(&draft.layout, stop)
    appraise_layout(&draft.layout, &instance.data)
    return draft


def mean_leg_cost(Instance instance, Draft draft):
    """Of the legs between two stops; 0 if there are none."""
    cdef const Layout* layout = &draft.layout
    cdef const int* stops
    cdef double total = 0, rate
    cdef int i, r
    for r in range(layout.n_routes):
        stops, rate = route_stops(layout, r), instance.data.kinds[layout.kinds[r]].rate
        for i in range(route_size(layout, r) - 1):
            total += rate * leg(&instance.data, stops[i], stops[i + 1])
    return total / max(n_routed(layout) - layout.n_routes, 1)
