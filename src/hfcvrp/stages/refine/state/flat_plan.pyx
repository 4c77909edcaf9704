"""A plan, or some routes of one, in flat arrays: what refinement copies, splits and joins."""

from libc.math cimport INFINITY

from hfcvrp.engine.instance cimport Instance, count_absence
from hfcvrp.rules.catalogue cimport Kind, Walk
from hfcvrp.rules.entries cimport is_stop
from hfcvrp.rules.legs cimport leg, travel_time
from hfcvrp.rules.walk cimport fits, walk_cost, walk_route

import numpy as np

from hfcvrp.engine.tour import RELOAD, Tour


cdef class FlatPlan:
    """Starts empty, with room for `stops` stops. Once filled, a plan is not changed."""

    def __init__(self, int stops):
        self.memory = np.empty(4 * stops + 1, np.int32)
        cdef int[::1] memory = self.memory
        self.flat.entries = &memory[0]
        self.flat.kinds = self.flat.entries + 2 * stops  # a reload may follow each stop
        self.flat.first = self.flat.kinds + stops
        self.flat.first[0] = 0

    @property
    def cost(self):
        return self.flat.cost

    @property
    def valid(self):
        return self.flat.valid

    @property
    def routes(self):
        return self.flat.n_routes

    @property
    def size(self):
        """Stops, delivered or not."""
        return self.flat.n_entries - self.flat.n_reloads

    @property
    def undelivered(self):
        """Outsourced parcels do not count."""
        return self.flat.shortfall.parcels

    @property
    def shortfall(self):
        """The priority of the undelivered, then their number."""
        return self.flat.shortfall.priority, self.flat.shortfall.parcels

    @property
    def rank(self):
        """Lower is better."""
        return not self.flat.valid, self.shortfall, self.flat.cost

    def stops(self):
        """Route after route, then the undelivered."""
        entries = self.memory[:self.flat.n_entries]
        return entries[entries < RELOAD] if self.flat.n_reloads else entries

    def firsts(self):
        """Where each route begins among the entries, and where the last ends."""
        return self.memory[self.flat.first - self.flat.entries:][:self.flat.n_routes + 1]

    def left(self):
        """The stops on no route, outsourced or not."""
        return self.memory[n_routed(&self.flat):self.flat.n_entries]

    def tours(self):
        cdef const int* first = self.flat.first
        entries = np.minimum(self.memory[:n_routed(&self.flat)], RELOAD)
        return [
            Tour(self.flat.kinds[r], entries[first[r]:first[r + 1]].tolist())
            for r in range(self.flat.n_routes)
        ]


cdef void appraise_flat(FlatRoutes* flat, const Data* data) noexcept nogil:
    """Set its cost, shortfall and validity."""
    cdef const Kind* kind
    cdef Walk walk
    cdef int r
    flat.shortfall = Shortfall(0, 0, 0)
    for r in range(n_routed(flat), flat.n_entries):
        count_absence(data, &flat.shortfall, flat.entries[r], 1)
    flat.cost, flat.valid = flat.shortfall.outsourcing, True
    for r in range(flat.n_routes):
        kind = &data.kinds[flat.kinds[r]]
        if not walk_route(kind, &walk, route_stops(flat, r), route_size(flat, r)):
            flat.cost, flat.valid = INFINITY, False
            return
        flat.cost += walk_cost(kind, &walk)
        flat.valid &= fits(kind, &walk)


def flatten(Instance instance, tours, wanted):
    """The tours as a plan, with those of the `wanted` stops that they lack as undelivered."""
    cdef FlatPlan plan = FlatPlan(len(instance.stops))
    cdef const int[::1] stops
    left = np.zeros(instance.data.size, bool)
    left[wanted] = True
    for tour in tours:
        if tour.entries:
            stops = nodes = np.array(tour.entries, np.int32)
            left[nodes[nodes < RELOAD]] = False
            add_route(&plan.flat, tour.kind, &stops[0], stops.shape[0])
    for stop in np.flatnonzero(left).tolist():
        add_undelivered(&plan.flat, stop)
    appraise_flat(&plan.flat, &instance.data)
    return plan


def mean_leg_cost(Instance instance, FlatPlan plan):
    """Of the legs between two stops, with the wage for driving them; 0 if there are none.

    The parcels of a door that has a set-up time stay together, so the legs between them are none.
    """
    cdef const FlatRoutes* flat = &plan.flat
    cdef const Kind* kind
    cdef const int* stops
    cdef double total = 0, length
    cdef int i, r, legs = 0
    for r in range(flat.n_routes):
        stops, kind = route_stops(flat, r), &instance.data.kinds[flat.kinds[r]]
        for i in range(route_size(flat, r) - 1):
            if is_stop(stops[i]) and is_stop(stops[i + 1]):
                length = leg(&kind.roads, stops[i], stops[i + 1])
                if kind.time.stays.setup and not length:
                    continue
                total += kind.rate * length
                if kind.time.wage:
                    length = travel_time(&kind.roads, stops[i], stops[i + 1], length)
                    total += kind.time.wage * length * _usual_delay(kind)
                legs += 1
    return total / max(legs, 1)


cdef inline double _usual_delay(const Kind* kind) noexcept:
    return (kind.time.delay + max(kind.hours.most_delay, kind.time.delay)) / 2
