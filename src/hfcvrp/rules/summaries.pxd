"""The list of the rules that have a summary, which lets the scan judge a place in constant time."""

from libc.math cimport INFINITY

from hfcvrp.rules.backhaul.summary cimport summarise_order
from hfcvrp.rules.catalogue cimport Kind, rules_cost
from hfcvrp.rules.energy.summary cimport summarise_energy
from hfcvrp.rules.lanes cimport PLAIN_LANES, ROOM, SLACK, Clock, RouteArrays, Stop, nodes_of
from hfcvrp.rules.load.summary cimport note_needs, summarise_load
from hfcvrp.rules.range.summary cimport summarise_range
from hfcvrp.rules.time.summary cimport summarise_time


cdef inline int lanes_needed(const Kind* kind, bint ruled) noexcept nogil:
    return ROOM + 2 * kind.load.measures if ruled else PLAIN_LANES


cdef inline void note_stop(
    const Kind* any_kind, const Clock* clock, int node, Stop* stop
) noexcept nogil:
    stop.visit, stop.windows = clock.visits[node], clock.windows + 2 * clock.n_windows * node
    note_needs(&any_kind.load, node, stop)


cdef inline void note_vehicle(
    const Kind* kind, const Clock* clock, RouteArrays* route
) noexcept nogil:
    route.rate, route.open = kind.rate, kind.end < 0
    route.pace, route.wage = 1 / kind.roads.speed, kind.time.wage
    route.break_length, route.break_opens, route.break_closes = 0, -INFINITY, INFINITY
    if kind.time.break_length:
        route.break_length = kind.time.break_length
        route.break_opens = kind.time.break_opens - clock.dawn
        route.break_closes = (kind.time.break_closes - clock.dawn) * SLACK
    route.use_empty, route.use_per_load = kind.energy.use_empty, kind.energy.use_per_load
    route.energy_left, route.extra_cost = INFINITY, 0
    route.zones, route.duration = 0, 0


cdef inline void summarise(
    const Kind* kind, const Clock* clock, RouteArrays* route, int stride
) noexcept nogil:
    """Redo the lanes past the plain ones, and estimate `route.extra_cost`."""
    cdef const int* nodes = nodes_of(route)
    cdef bint drains = kind.energy.has_battery and not kind.energy.charges
    cdef int i, first = 0, end
    if kind.zones.pays:
        route.zones = 0
        for i in range(1, route.size + 1):
            route.zones |= kind.zones.inside[nodes[i]] if nodes[i] >= 0 else 0
    if kind.time.timed:
        summarise_time(&kind.time, clock, route, stride)
    if route.on_road:
        summarise_range(&kind.roads, route, stride)
    if drains:
        route.energy_left = kind.energy.battery * SLACK
    while first <= route.size and (drains or kind.load.measures):
        end = first + 1 if route.reloads else route.size + 1
        while end <= route.size and nodes[end] >= 0:
            end += 1
        summarise_load(&kind.load, route, stride, first, end)
        if kind.backhaul.pickup and kind.load.collects:
            summarise_order(&kind.backhaul, route, stride, first, end)
        if drains:
            summarise_energy(&kind.energy, route, stride, first, end)
        first = end
    route.extra_cost = rules_cost(kind, route.zones, route.duration if route.wage else 0)
