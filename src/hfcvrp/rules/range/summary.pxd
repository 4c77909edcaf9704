"""Where the roads have ferries or prices, the distance that is driven on each leg."""

from hfcvrp.rules.entries cimport place_of
from hfcvrp.rules.lanes cimport ON_ROAD, RouteArrays, entries_of, is_open_end, lane
from hfcvrp.rules.legs cimport Roads, leg, on_road


cdef inline void summarise_range(const Roads* roads, RouteArrays* route, int stride) noexcept nogil:
    cdef const int* entries = entries_of(route)
    cdef double length
    cdef int i, tail, head
    route.driven = 0
    for i in range(route.size + 1):
        length = 0
        if route.size and not is_open_end(route, i):
            tail, head = place_of(entries[i]), place_of(entries[i + 1])
            length = on_road(roads, tail, head, leg(roads, tail, head))
        lane(route, ON_ROAD, stride)[i] = length
        route.driven += length
