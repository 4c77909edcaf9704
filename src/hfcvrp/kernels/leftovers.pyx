"""Offer undelivered parcels one by one to the routes, making room by exchanges where none has it.

In a tight fleet the spare room is scattered in scraps. A parcel then takes the place of a lighter
one, which uses up a scrap, and the lighter one is offered in its turn. Where no lighter one will
do, it takes the place of a heavier one in the roomiest route, which gathers the scraps there.
"""

import numpy as np

from libc.math cimport INFINITY

from hfcvrp.kernels.instance cimport Data, Instance, Kind, leg
from hfcvrp.kernels.trip cimport Trip, go_home, route_cost, start_trip, visit, zone_charges

from hfcvrp.kernels.tour import Tour


cdef enum:
    NONE = -1  # in place of a stop: the depot, or no stop at all
    MAX_CHAIN = 100  # exchanges for one parcel before they are all undone

cdef int FAR_STOPS = 1500  # stops of distant routes tried for one offer
cdef long WORK_PER_POLL = 100_000  # work counts stops looked at; this is about 2 ms
cdef long LEAST_WORK = 1_000_000  # done even after the deadline
cdef long MOST_WORK = 20_000_000


cdef struct Route:
    const Kind* kind
    int first
    int size
    long seen  # the last offer that tried it
    Trip trip  # the whole route, out and home


cdef struct Exchange:
    double score
    int route
    int stop  # goes in
    int behind  # ... after this stop
    int ejected  # comes out first, or NONE
    int ejected_behind


def offer_leftovers(Instance instance, tours, neighbours, clock):
    """Valid tours that deliver all that these do in number, and more if they can."""
    left = np.ones(instance.data.size, bool)
    left[[stop for tour in tours for stop in tour.stops]] = False
    stops = instance.stops[left[instance.stops]]
    if len(stops) == 0:
        return tours
    cdef Routes routes = Routes(instance, tours, neighbours)
    demand = instance.problem.demand[stops]
    # Heavy parcels are the hardest to place, but if some must stay, they are the ones to leave.
    stops = stops[np.argsort(-demand if demand.sum() <= routes.room() else demand, kind="stable")]
    stops, polled = stops.tolist(), 0
    for exchanging in (False, True):
        still_left = []
        for stop in stops:
            if routes.work > max(polled + WORK_PER_POLL, LEAST_WORK):
                polled = routes.work
                if routes.work > MOST_WORK or clock.seconds_left() <= 0:
                    return routes.tours()
            if not (routes.exchange_in(stop) if exchanging else routes.place(stop)):
                still_left.append(stop)
        stops = still_left
    return routes.tours()


cdef class Routes:
    """Valid routes as linked lists."""

    cdef Instance instance
    cdef const Data* data
    cdef const int[:, ::1] neighbours
    cdef int[::1] before, after, route_of, idle
    cdef object memory
    cdef Route* routes
    cdef int count, turn
    cdef long work, offers

    def __init__(self, Instance instance, tours, neighbours):
        cdef int stop, behind
        self.instance, self.data, self.neighbours = instance, &instance.data, neighbours
        self.before, self.after, self.route_of = np.full((3, self.data.size), NONE, np.int32)
        self.idle = np.array(instance.counts, np.int32)
        self.memory = np.zeros(self.data.size * sizeof(Route), np.uint8)
        self.routes = <Route*><size_t>self.memory.ctypes.data
        for tour in tours:
            self._open(tour.kind)
            behind = NONE
            for stop in tour.stops:
                self._link(self.count - 1, stop, behind)
                behind = stop
            self._drive(self.count - 1, &self.routes[self.count - 1].trip)

    cdef list tours(self):
        cdef int route, stop
        tours = []
        for route in range(self.count):
            stops, stop = [], self.routes[route].first
            while stop != NONE:
                stops.append(stop)
                stop = self.after[stop]
            tours.append(Tour(self.routes[route].kind - self.data.kinds, stops))
        return tours

    cdef double room(self) noexcept:
        cdef double total = 0
        cdef int route
        for route in range(self.count):
            total += self._room_in(route)
        self.work += self.count // 8
        return total

    cdef bint place(self, int stop) noexcept:
        """Put the stop where it costs least: on a route with room, or else in an idle vehicle."""
        cdef Exchange best = self._best_exchange(stop, False, NONE)
        cdef double least = INFINITY, cost
        cdef int kind, cheapest = NONE
        if best.route == NONE:
            for kind in range(self.data.n_kinds):
                if self.idle[kind]:
                    cost = route_cost(self.data, &self.data.kinds[kind], &stop, 1)
                    if cost < least:
                        least, cheapest = cost, kind
            self.work += self.data.n_kinds
            if cheapest == NONE:
                return False
            self._open(cheapest)
            best.route = self.count - 1
        self._apply(&best)
        self._drive(best.route, &self.routes[best.route].trip)
        return True

    cdef bint exchange_in(self, int stop) noexcept:
        """Deliver one parcel more by a chain of exchanges, or change nothing."""
        cdef Exchange chain[MAX_CHAIN]
        cdef int length = 0, roomiest = NONE
        cdef long give_up = self.work + 10 * WORK_PER_POLL
        if self.data.demand[stop] > self.room():
            return False
        while length < MAX_CHAIN and self.work < give_up:
            chain[length] = self._best_exchange(stop, True, roomiest)
            if chain[length].route == NONE:
                roomiest = self._roomiest_with_heavier(stop, roomiest)
                if roomiest != NONE:
                    self._try_exchanges(roomiest, -1, &chain[length])
            if chain[length].route == NONE:
                break
            self._apply(&chain[length])
            self._drive(chain[length].route, &self.routes[chain[length].route].trip)
            stop, length = chain[length].ejected, length + 1
            if self.place(stop):
                return True
        for length in range(length - 1, -1, -1):
            self._undo(&chain[length])
            self._drive(chain[length].route, &self.routes[chain[length].route].trip)
        return False

    cdef int _roomiest_with_heavier(self, int stop, int so_far) noexcept:
        cdef int best = NONE, route, other
        for route in range(self.count):
            if best == NONE or self._room_in(route) > self._room_in(best):
                other = self.routes[route].first
                while other != NONE and self.data.demand[other] <= self.data.demand[stop]:
                    other = self.after[other]
                self.work += self.routes[route].size
                best = best if other == NONE else route
        return best

    cdef Exchange _best_exchange(self, int stop, bint ejecting, int spared) noexcept:
        """The best way in, on the neighbours' routes and as many others as there is time for."""
        cdef Exchange best = Exchange(INFINITY, NONE, stop, NONE, NONE, NONE)
        cdef int near = self.neighbours.shape[1], i, route
        cdef long enough = self.work + FAR_STOPS * (2 if self.data.size <= FAR_STOPS else 1)
        self.offers += 1
        for i in range(near + self.count):
            if i < near:
                route = self.route_of[self.neighbours[stop, i]]
            elif self.work > enough and self.data.size > FAR_STOPS:
                break
            else:
                route = self.turn = (self.turn + 1) % self.count
            self.work += 1
            if route == NONE or route == spared or self.routes[route].seen == self.offers:
                continue
            self.routes[route].seen = self.offers
            if ejecting:
                self._try_exchanges(route, 1, &best)
            elif self.data.demand[stop] <= self._room_in(route):
                self._try_places(route, NONE, 0, 1, &best)
        return best

    cdef void _try_exchanges(self, int route, int sign, Exchange* best) noexcept:
        """Try ejecting each lighter (sign 1) or heavier (-1) stop, by cost per load shifted."""
        cdef const Kind* kind = self.routes[route].kind
        cdef int other = self.routes[route].first, behind
        cdef double gained, saving, room = self._room_in(route)
        while other != NONE:
            gained = self.data.demand[best.stop] - self.data.demand[other]
            self.work += 1
            if sign * gained > 0 and gained <= room:
                behind = self.before[other]
                self._unlink(other)
                saving = self._detour(route, other, behind)
                # The ejected stop must be driven to again, so its saving counts only in part.
                if self._try_places(route, other, kind.rate * saving / 2, sign * gained, best):
                    best.ejected_behind = behind
                self._link(route, other, behind)
            other = self.after[other]

    cdef bint _try_places(
        self, int route, int ejected, double saving, double shifted, Exchange* best
    ) noexcept:
        """Try the stop at each place in the route. True if one is the best so far."""
        cdef const Route* into = &self.routes[route]
        cdef int stop = best.stop, behind = NONE
        cdef double score, charges = zone_charges(
            self.data, into.kind, self.data.zones[stop] & ~into.trip.zones
        )
        cdef Trip trip
        cdef bint found = False
        if into.kind.allowed and not into.kind.allowed[stop]:
            return False
        self.work += into.size
        while True:
            score = into.kind.rate * self._detour(route, stop, behind) + charges - saving
            score = max(score, 1e-9) / shifted
            if score < best.score:
                self._link(route, stop, behind)
                if self._drive(route, &trip):
                    best.score, best.route, best.behind = score, route, behind
                    best.ejected, found = ejected, True
                self._unlink(stop)
            behind = into.first if behind == NONE else self.after[behind]
            if behind == NONE:
                return found

    cdef inline double _detour(self, int route, int stop, int behind) noexcept:
        cdef int depot = self.routes[route].kind.depot
        cdef int ahead = self.routes[route].first if behind == NONE else self.after[behind]
        cdef int tail = depot if behind == NONE else behind, head = depot if ahead == NONE else ahead
        return leg(self.data, tail, stop) + leg(self.data, stop, head) - leg(self.data, tail, head)

    cdef inline double _room_in(self, int route) noexcept:
        return self.routes[route].kind.capacity - self.routes[route].trip.load

    cdef bint _drive(self, int route, Trip* trip) noexcept:
        """Whether the route keeps every rule."""
        cdef const Kind* kind = self.routes[route].kind
        cdef int stop = self.routes[route].first
        start_trip(kind, trip)
        while stop != NONE:
            self.work += 1
            if not visit(self.data, kind, trip, stop):
                return False
            stop = self.after[stop]
        return go_home(self.data, kind, trip)

    cdef void _apply(self, const Exchange* exchange) noexcept:
        if exchange.ejected != NONE:
            self._unlink(exchange.ejected)
        self._link(exchange.route, exchange.stop, exchange.behind)

    cdef void _undo(self, const Exchange* exchange) noexcept:
        self._unlink(exchange.stop)
        self._link(exchange.route, exchange.ejected, exchange.ejected_behind)

    cdef void _open(self, int kind) noexcept:
        self.routes[self.count].kind, self.routes[self.count].first = &self.data.kinds[kind], NONE
        self.idle[kind] -= 1
        self.count += 1

    cdef void _link(self, int route, int stop, int behind) noexcept:
        cdef int* link = &self.routes[route].first if behind == NONE else &self.after[behind]
        self.before[stop], self.after[stop], self.route_of[stop] = behind, link[0], route
        if link[0] != NONE:
            self.before[link[0]] = stop
        link[0] = stop
        self.routes[route].size += 1

    cdef void _unlink(self, int stop) noexcept:
        cdef Route* route = &self.routes[self.route_of[stop]]
        cdef int behind = self.before[stop], ahead = self.after[stop]
        cdef int* link = &route.first if behind == NONE else &self.after[behind]
        link[0] = ahead
        if ahead != NONE:
            self.before[ahead] = behind
        self.route_of[stop] = NONE
        route.size -= 1
