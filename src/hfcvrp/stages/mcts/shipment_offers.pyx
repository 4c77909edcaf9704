"""Offer an undelivered shipment to the routes, with any stops between its two ends."""

from libc.math cimport INFINITY

from hfcvrp.rules.shipments.walk cimport job_of
from hfcvrp.rules.walk cimport route_cost
from hfcvrp.stages.mcts.linked_routes cimport NONE

cdef long FAR_WORK = 20_000  # stops looked at for one offer, after which only near routes are tried
cdef long MOST_WORK = 200_000


cdef struct Places:
    double detour
    int route
    int behind[2]  # the stop that each end follows


cdef void place_shipment(LinkedRoutes routes, int pickup, const int[::1] near) noexcept:
    """Where it adds least: on a route, or else in an idle vehicle; or nowhere."""
    cdef int ends[2]
    cdef int i, route, last = NONE
    cdef long began = routes.work
    cdef Places best = Places(INFINITY, NONE, [NONE, pickup])
    job_of(&routes.data.shipments, pickup, ends)
    for i in range(near.shape[0] + routes.count):
        route = routes.route_of[near[i]] if i < near.shape[0] else i - near.shape[0]
        if routes.work - began > (MOST_WORK if i < near.shape[0] else FAR_WORK):
            break
        if route != NONE and route != last:
            _try_route(routes, route, ends, began + MOST_WORK, &best)
        last = route
    if best.route == NONE:
        best.route = _opened_for(routes, ends)
    if best.route != NONE:
        routes.link(best.route, ends[0], best.behind[0])
        routes.link(best.route, ends[1], best.behind[1])
        routes.settle(best.route)


cdef void _try_route(
    LinkedRoutes routes, int route, const int* ends, long give_up, Places* best
) noexcept:
    cdef int first = NONE, second
    cdef double rate = routes.routes[route].kind.rate, there, both
    while routes.work < give_up:
        there = rate * routes.detour(route, ends[0], first)
        routes.link(route, ends[0], first)
        second = ends[0] if there < best.detour else NONE
        while second != NONE and routes.work < give_up:
            both = there + rate * routes.detour(route, ends[1], second)
            routes.work += 1
            if both < best.detour:
                routes.link(route, ends[1], second)
                if routes.cost_of(route) < INFINITY:
                    best[0] = Places(both, route, [first, second])
                routes.unlink(ends[1])
            second = routes.after[second]
        routes.unlink(ends[0])
        routes.work += 1
        first = routes.routes[route].first if first == NONE else routes.after[first]
        if first == NONE:
            return


cdef int _opened_for(LinkedRoutes routes, const int* ends) noexcept:
    cdef double cost, least = INFINITY
    cdef int kind, cheapest = NONE
    for kind in range(routes.data.n_kinds):
        if routes.idle[routes.data.kinds[kind].pool]:
            cost = route_cost(&routes.data.kinds[kind], ends, 2)
            if cost < least:
                least, cheapest = cost, kind
    routes.work += routes.data.n_kinds
    return NONE if cheapest == NONE else routes.open(cheapest)


cdef void outsource_shipment(LinkedRoutes routes, int pickup) noexcept:
    """Take it off its route if that saves more than a courier asks."""
    cdef int delivery = routes.data.shipments.partner[pickup], route = routes.route_of[pickup]
    if route == NONE:
        return
    cdef int first = routes.before[pickup], second = routes.before[delivery]
    cdef double price = routes.data.outsource_cost[pickup] + routes.data.outsource_cost[delivery]
    routes.unlink(delivery)
    routes.unlink(pickup)
    if routes.cost_of(route) + price >= routes.routes[route].cost:
        routes.link(route, pickup, first)
        routes.link(route, delivery, second)
    routes.settle(route)
