"""Offer undelivered parcels one by one to the routes, making room by exchanges where none has it.

In a tight fleet the spare room is scattered in scraps. A parcel then takes the place of a lighter
one, which uses up a scrap, and the lighter one is offered in its turn. Where no lighter one will
do, it takes the place of a heavier one in the roomiest route, which gathers the scraps there.
"""

import numpy as np

from libc.math cimport INFINITY

from hfcvrp.engine.instance cimport Instance
from hfcvrp.rules.catalogue cimport Kind, stop_toll
from hfcvrp.rules.shipments.walk cimport first_of, partner_of
from hfcvrp.rules.walk cimport route_cost
from hfcvrp.stages.mcts.linked_routes cimport NONE, LinkedRoute, LinkedRoutes
from hfcvrp.stages.mcts.shipment_offers cimport outsource_shipment, place_shipment


cdef enum:
    MAX_CHAIN = 100  # exchanges for one parcel before they are all undone

cdef int FAR_STOPS = 1500  # stops of distant routes tried for one offer
cdef long WORK_PER_POLL = 100_000  # work counts stops looked at; this is about 2 ms
cdef long LEAST_WORK = 1_000_000  # done even after the deadline
cdef long MOST_WORK = 20_000_000
cdef long WORK_PER_STEP = 60  # about as long as a step of refinement takes


cdef struct Exchange:
    double score
    int route
    int stop  # goes in
    int behind  # ... after this stop
    int ejected  # comes out first, or NONE
    int ejected_behind


def offer_leftovers(Instance instance, tours, neighbours, budget, double steps=INFINITY):
    """Valid tours that leave fewer or less urgent parcels, and the dear ones to a courier.

    It does no more than the work of so many steps of refinement.
    """
    left = np.ones(instance.data.size, bool)
    left[[stop for tour in tours for stop in tour.entries]] = False
    stops = instance.stops[left[instance.stops]]
    cdef Offers routes = Offers(instance, tours, neighbours)
    cdef int stop
    for stop in instance.stops[np.isfinite(instance.problem.outsource_cost[instance.stops])]:
        if partner_of(&instance.data.shipments, stop) < 0:
            routes.outsource(stop)
        elif first_of(&instance.data.shipments, stop) == stop:
            outsource_shipment(routes, stop)
    stops = instance.problem.required(stops[~instance.problem.follows[stops]])
    demand = instance.problem.loaded[stops]
    # Heavy parcels are the hardest to place, but if some must stay, they are the ones to leave.
    stops = stops[np.argsort(-demand if demand.sum() <= routes.room() else demand, kind="stable")]
    stops = stops[np.argsort(-instance.problem.priority[stops], kind="stable")].tolist()
    polled = 0
    for exchanging in (False, True):
        still_left = []
        for stop in stops:
            if routes.work > steps * WORK_PER_STEP:
                return routes.tours()
            if routes.work > max(polled + WORK_PER_POLL, LEAST_WORK):
                polled = routes.work
                if routes.work > MOST_WORK or budget.seconds_left() <= 0:
                    return routes.tours()
            if partner_of(&instance.data.shipments, stop) >= 0:
                place_shipment(routes, stop, neighbours[stop])
            elif exchanging:
                if not routes.exchange_in(stop):
                    routes.displace_for(stop)
            elif not routes.place(stop):
                still_left.append(stop)
        stops = still_left
    return routes.tours()


cdef class Offers(LinkedRoutes):
    cdef const int[:, ::1] neighbours
    cdef int[::1] tried_in  # for each route, the last offer that tried it
    cdef int offers, turn

    def __init__(self, Instance instance, tours, neighbours):
        super().__init__(instance, tours)
        self.neighbours, self.tried_in = neighbours, np.zeros(self.data.size, np.int32)

    cdef double room(self) noexcept:
        cdef double total = 0
        cdef int route
        for route in range(self.count):
            total += self.room_in(route)
        self.work += self.count // 8
        return total

    cdef bint place(self, int stop) noexcept:
        """Put the stop where it costs least: on a route with room, or else in an idle vehicle."""
        cdef Exchange best = self._best_exchange(stop, False, NONE)
        cdef double least = INFINITY, cost
        cdef int kind, cheapest = NONE
        if best.route == NONE:
            for kind in range(self.data.n_kinds):
                if self.idle[self.data.kinds[kind].pool]:
                    cost = route_cost(&self.data.kinds[kind], &stop, 1)
                    if cost < least:
                        least, cheapest = cost, kind
            self.work += self.data.n_kinds
            if cheapest == NONE:
                return False
            best.route = self.open(cheapest)
        self._apply(&best)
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
                roomiest = self._roomiest_with_heavier(stop)
                if roomiest != NONE:
                    self._try_exchanges(roomiest, -1, &chain[length])
            if chain[length].route == NONE:
                break
            self._apply(&chain[length])
            stop, length = chain[length].ejected, length + 1
            if self.place(stop):
                return True
        for length in range(length - 1, -1, -1):
            self._undo(&chain[length])
        return False

    cdef void outsource(self, int stop) noexcept:
        """Take the stop off its route if that saves more than a courier asks."""
        cdef int route = self.route_of[stop], behind = self.before[stop]
        if route != NONE:
            self.unlink(stop)
            if self.cost_of(route) + self.data.outsource_cost[stop] >= self.routes[route].cost:
                self.link(route, stop, behind)
            self.settle(route)

    cdef void displace_for(self, int stop) noexcept:
        """Put the stop in place of the least urgent that will do, if it is the more urgent."""
        cdef Exchange best = Exchange(INFINITY, NONE, stop, NONE, NONE, NONE)
        cdef int other, route, behind
        cdef double least = self._urgency(stop)
        for other in range(self.data.size):
            route, behind = self.route_of[other], self.before[other]
            if route != NONE and self._urgency(other) < least:
                self.unlink(other)
                best.score = INFINITY
                if self._try_places(route, other, 0, 1, &best):
                    least = self._urgency(other)
                self.link(route, other, behind)
        self.work += self.data.size // 8
        if best.route != NONE:
            self._apply(&best)

    cdef double _urgency(self, int stop) noexcept:
        return self.data.priority[stop] if self.data.outsource_cost[stop] == INFINITY else -1

    cdef int _roomiest_with_heavier(self, int stop) noexcept:
        cdef int best = NONE, route, other
        for route in range(self.count):
            if best == NONE or self.room_in(route) > self.room_in(best):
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
        cdef long enough = self.work + FAR_STOPS
        self.offers += 1
        for i in range(near + self.count):
            if i < near:
                route = self.route_of[self.neighbours[stop, i]]
            elif self.work > enough and self.data.size > FAR_STOPS:
                break
            else:
                route = self.turn = (self.turn + 1) % self.count
            self.work += 1
            if route == NONE or route == spared or self.tried_in[route] == self.offers:
                continue
            self.tried_in[route] = self.offers
            if ejecting:
                self._try_exchanges(route, 1, &best)
            elif self.data.demand[stop] <= self.room_in(route):
                self._try_places(route, NONE, 0, 1, &best)
        return best

    cdef void _try_exchanges(self, int route, int sign, Exchange* best) noexcept:
        """Try ejecting each lighter (sign 1) or heavier (-1) stop, by cost per load shifted."""
        cdef const Kind* kind = self.routes[route].kind
        cdef int other = self.routes[route].first, behind
        cdef double gained, saving, room = self.room_in(route)
        cdef long give_up = self.work + WORK_PER_POLL  # a long route costs its length squared
        while other != NONE and self.work < give_up:
            gained = self.data.demand[best.stop] - self.data.demand[other]
            self.work += 1
            if sign * gained > 0 and gained <= room:
                behind = self.before[other]
                self.unlink(other)
                saving = self.detour(route, other, behind)
                # The ejected stop must be driven to again, so its saving counts only in part.
                if self._try_places(route, other, kind.rate * saving / 2, sign * gained, best):
                    best.ejected_behind = behind
                self.link(route, other, behind)
            other = self.after[other]

    cdef bint _try_places(
        self, int route, int ejected, double saving, double shifted, Exchange* best
    ) noexcept:
        """Try the stop at each place in the route. True if one is the best so far."""
        cdef const LinkedRoute* into = &self.routes[route]
        cdef int stop = best.stop, behind = NONE
        cdef double score, charges = stop_toll(into.kind, into.zones, NULL, 0, into.size, stop)
        cdef bint found = False
        if charges == INFINITY:
            return False
        self.work += into.size
        cdef long give_up = self.work + WORK_PER_POLL
        while True:
            score = into.kind.rate * self.detour(route, stop, behind) + charges - saving
            score = max(score, 1e-9) / shifted
            if score < best.score:
                self.link(route, stop, behind)
                if self.cost_of(route) < INFINITY:
                    best.score, best.route, best.behind = score, route, behind
                    best.ejected, found = ejected, True
                self.unlink(stop)
            behind = into.first if behind == NONE else self.after[behind]
            if behind == NONE or self.work > give_up:
                return found

    cdef void _apply(self, const Exchange* exchange) noexcept:
        if exchange.ejected != NONE:
            self.unlink(exchange.ejected)
        self.link(exchange.route, exchange.stop, exchange.behind)
        self.settle(exchange.route)

    cdef void _undo(self, const Exchange* exchange) noexcept:
        self.unlink(exchange.stop)
        self.link(exchange.route, exchange.ejected, exchange.ejected_behind)
        self.settle(exchange.route)
