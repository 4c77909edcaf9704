"""For each leg, how much more could be delivered or collected at a stop put into it."""

from hfcvrp.rules.lanes cimport ROOM, SLACK, Need, RouteArrays, Shipment, Stop, entries_of, lane
from hfcvrp.rules.limits cimport Start
from hfcvrp.rules.load.walk cimport LoadLimits


cdef inline void note_needs(const LoadLimits* limits, int node, Stop* stop) noexcept nogil:
    cdef int m
    stop.n_needs, stop.pickup = 0, limits.pickup[0][node]
    for m in range(limits.measures):
        stop.needs[stop.n_needs] = Need(ROOM + 2 * m, limits.demand[m][node])
        stop.n_needs += limits.demand[m][node] > 0
        stop.needs[stop.n_needs] = Need(ROOM + 2 * m + 1, limits.pickup[m][node])
        stop.n_needs += limits.pickup[m][node] > 0


cdef inline void note_carried(
    const LoadLimits* limits, Stop* pickup, Shipment* shipment
) noexcept nogil:
    """The ends need room only for what they get from the depot, or send to it."""
    cdef Stop* delivery = &shipment.delivery
    cdef double returned
    cdef int m
    pickup.n_needs = delivery.n_needs = 0
    shipment.measures = limits.measures
    shipment.loaded = &limits.demand[0]
    shipment.gained = &limits.pickup[0]
    for m in range(limits.measures):
        shipment.load[m] = limits.pickup[m][pickup.node]
        pickup.needs[pickup.n_needs] = Need(ROOM + 2 * m, limits.demand[m][pickup.node])
        pickup.n_needs += limits.demand[m][pickup.node] > 0
        returned = limits.pickup[m][pickup.node] + limits.pickup[m][delivery.node]
        delivery.needs[delivery.n_needs] = Need(ROOM + 2 * m + 1, returned)
        delivery.n_needs += returned > 0


cdef inline void summarise_load(
    const LoadLimits* limits, const Start* start, RouteArrays* route, int stride, int first, int end
) noexcept nogil:
    """For the trip whose legs leave entries `first` to `end` - 1."""
    cdef const int* entries = entries_of(route)
    cdef float* to_deliver
    cdef float* to_collect
    cdef double room, least
    cdef int i, m
    for m in range(limits.measures):
        to_deliver = lane(route, ROOM + 2 * m, stride)
        to_collect = to_deliver + stride
        room = limits.capacity[m] * SLACK - (0 if first else start.load[m])
        for i in range(first + 1, end):
            room -= limits.demand[m][entries[i]]
        if not limits.collects:
            for i in range(first, end):
                to_deliver[i] = room
            continue
        to_deliver[first] = to_collect[first] = least = room
        for i in range(first + 1, end):
            room += limits.demand[m][entries[i]] - limits.pickup[m][entries[i]]
            least = min(least, room)
            to_deliver[i], to_collect[i] = least, room
        for i in range(end - 2, first - 1, -1):
            to_collect[i] = min(to_collect[i], to_collect[i + 1])


cdef inline void update_load(
    const LoadLimits* limits, RouteArrays* route, int stride, int first, int end, int inserted
) noexcept nogil:
    """For a new entry in that trip. The lanes of those after it have moved up with them.

    Each leg before it has less room by what it delivers, and each after it by what it collects.
    Only on the side that loses more can another leg become the fullest, so only that is gone over.
    """
    cdef const int* entries = entries_of(route)
    cdef float* to_deliver
    cdef float* to_collect
    cdef float demand, pickup, room, before, after
    cdef int i, m
    for m in range(limits.measures):
        to_deliver = lane(route, ROOM + 2 * m, stride)
        to_collect = to_deliver + stride
        demand, pickup = limits.demand[m][entries[inserted]], limits.pickup[m][entries[inserted]]
        to_deliver[inserted] = to_deliver[inserted - 1]
        if not limits.collects:
            for i in range(first, end):
                to_deliver[i] -= demand
            continue
        to_collect[inserted] = to_collect[inserted - 1]
        before, after = to_deliver[inserted] - demand, to_collect[inserted] - pickup
        for i in range(first, inserted):
            to_deliver[i] -= demand
        for i in range(inserted, end):
            to_collect[i] -= pickup
        if demand >= pickup:
            for i in range(inserted, end):
                to_deliver[i] = min(before, to_deliver[i] - pickup)
            to_collect[first] = room = to_deliver[first]
            for i in range(first + 1, inserted):
                room += <float>(limits.demand[m][entries[i]] - limits.pickup[m][entries[i]])
                to_collect[i] = room
            for i in range(inserted - 1, first - 1, -1):
                to_collect[i] = after = min(after, to_collect[i])
        else:
            for i in range(first, inserted):
                to_collect[i] = min(after, to_collect[i] - demand)
            to_deliver[end - 1] = room = to_collect[end - 1]
            for i in range(end - 1, inserted, -1):
                room -= <float>(limits.demand[m][entries[i]] - limits.pickup[m][entries[i]])
                to_deliver[i - 1] = room
            for i in range(inserted, end):
                to_deliver[i] = before = min(before, to_deliver[i])
