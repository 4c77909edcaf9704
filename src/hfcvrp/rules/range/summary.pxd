"""Where the roads have ferries, the part of each leg that is driven."""

from hfcvrp.rules.entries cimport place_of
from hfcvrp.rules.lanes cimport LENGTH, ON_ROAD, RouteArrays, entries_of, lane
from hfcvrp.rules.legs cimport Roads, leg, on_road


cdef inline void summarise_range(const Roads* roads, RouteArrays* route, int stride) noexcept nogil:
    cdef const int* entries = entries_of(route)
    cdef double length
    cdef int i, tail, head
    route.driven = 0
    for i in range(route.size + 1):
        length = 0
        if lane(route, LENGTH, stride)[i]:  # it is 0 at an open end, and on an empty route
            tail, head = place_of(entries[i]), place_of(entries[i + 1])
            length = on_road(roads, tail, head, leg(roads, tail, head))
        lane(route, ON_ROAD, stride)[i] = length
        route.driven += length
