"""Routes as linked lists, for trying a stop in a place and taking it out again."""

import numpy as np

from hfcvrp.rules.legs cimport leg
from hfcvrp.rules.walk cimport last_leg, route_cost

from hfcvrp.engine.tour import Tour

cdef int CHARGING_WORK = 50  # what a stop counts for where chargers are placed


cdef class LinkedRoutes:
    def __init__(self, Instance instance, tours):
        cdef int route, stop, behind
        self.instance, self.data, self.arena = instance, &instance.data, Arena()
        arrays = np.full((4, self.data.size), NONE, np.int32)
        self.before, self.after, self.route_of, self.listed = arrays
        self.idle = np.array(instance.counts, np.int32)
        self.routes = <LinkedRoute*>self.arena.zeros(self.data.size, sizeof(LinkedRoute))
        for tour in tours:
            route, behind = self.open(tour.kind), NONE
            for stop in tour.entries:
                self.link(route, stop, behind)
                behind = stop
            self.settle(route)

    cdef int open(self, int kind) noexcept:
        """Start an empty route for an idle vehicle, and return its number."""
        self.routes[self.count].kind, self.routes[self.count].first = &self.data.kinds[kind], NONE
        self.idle[self.data.kinds[kind].pool] -= 1
        self.count += 1
        return self.count - 1

    cdef void link(self, int route, int stop, int behind) noexcept:
        cdef int* link = &self.routes[route].first if behind == NONE else &self.after[behind]
        self.before[stop], self.after[stop], self.route_of[stop] = behind, link[0], route
        if link[0] != NONE:
            self.before[link[0]] = stop
        link[0] = stop
        self.routes[route].size += 1

    cdef void unlink(self, int stop) noexcept:
        cdef LinkedRoute* route = &self.routes[self.route_of[stop]]
        cdef int behind = self.before[stop], ahead = self.after[stop]
        cdef int* link = &route.first if behind == NONE else &self.after[behind]
        link[0] = ahead
        if ahead != NONE:
            self.before[ahead] = behind
        self.route_of[stop] = NONE
        route.size -= 1

    cdef double cost_of(self, int route) noexcept:
        """Infinite if the route breaks a rule."""
        cdef int count = 0, stop = self.routes[route].first
        while stop != NONE:
            self.listed[count], stop = stop, self.after[stop]
            count += 1
        self.work += count * (CHARGING_WORK if self.routes[route].kind.charging.count else 1)
        return route_cost(self.routes[route].kind, &self.listed[0], count)

    cdef void settle(self, int route) noexcept:
        cdef LinkedRoute* settled = &self.routes[route]
        cdef int i
        settled.cost, settled.load, settled.zones = self.cost_of(route), 0, settled.kind.start.zones
        for i in range(settled.size):
            settled.load += self.data.demand[self.listed[i]]
            settled.zones |= settled.kind.zones.inside[self.listed[i]]

    cdef double detour(self, int route, int stop, int behind) noexcept:
        cdef const Kind* kind = self.routes[route].kind
        cdef int head = self.routes[route].first if behind == NONE else self.after[behind]
        cdef int tail = kind.start.place if behind == NONE else behind
        cdef double there = leg(&kind.roads, tail, stop)
        if head == NONE:
            return there + last_leg(kind, stop) - last_leg(kind, tail)
        return there + leg(&kind.roads, stop, head) - leg(&kind.roads, tail, head)

    cdef double room_in(self, int route) noexcept:
        return self.routes[route].kind.capacity - self.routes[route].load

    cdef list tours(self):
        cdef int route, stop
        tours = []
        for route in range(self.count):
            stops, stop = [], self.routes[route].first
            while stop != NONE:
                stops.append(stop)
                stop = self.after[stop]
            if stops:
                tours.append(Tour(self.routes[route].kind - self.data.kinds, stops))
        return tours
