"""The shipments on board: each is delivered after it is collected, and before its trip ends."""

from libc.stdint cimport uint8_t

from hfcvrp.rules.legs cimport Leg
from hfcvrp.rules.limits cimport ORDERED, address


cdef enum:
    MAX_ON_BOARD = 1024  # more are refused, which can only make the search too careful


cdef struct ShipmentLimits:
    const int* partner  # as `Problem.partner`; NULL on a day with no shipments
    const uint8_t* follows


cdef struct OnBoard:
    int count
    int deliveries[MAX_ON_BOARD]


cdef inline int describe_shipments(ShipmentLimits* limits, problem, dict shared) except -1:
    if not problem.shipments:
        return 0
    if "shipments" not in shared:
        shared["shipments"] = problem.partner.astype("int32"), problem.follows
    limits.partner = <int*>address(shared["shipments"][0])
    limits.follows = <uint8_t*>address(shared["shipments"][1])
    return ORDERED


cdef inline int partner_of(const ShipmentLimits* limits, int stop) noexcept nogil:
    """The other end of its shipment, or -1."""
    return limits.partner[stop] if limits.partner else -1


cdef inline int first_of(const ShipmentLimits* limits, int stop) noexcept nogil:
    """The stop that stands for a job: a shipment's pickup, or else the stop itself."""
    return limits.partner[stop] if limits.partner and limits.follows[stop] else stop


cdef inline int job_of(const ShipmentLimits* limits, int first, int* stops) noexcept nogil:
    """Write the one or two stops of the job, in order. Returns how many."""
    stops[0] = first
    if partner_of(limits, first) < 0:
        return 1
    stops[1] = limits.partner[first]
    return 2


cdef inline bint keeps_shipments(
    const ShipmentLimits* limits, OnBoard* on_board, const Leg* leg
) noexcept nogil:
    cdef int i
    if not limits.partner:
        return True
    if not leg.to_stop:
        return on_board.count == 0
    if limits.follows[leg.head]:
        for i in range(on_board.count - 1, -1, -1):
            if on_board.deliveries[i] == leg.head:
                on_board.count -= 1
                on_board.deliveries[i] = on_board.deliveries[on_board.count]
                return True
        return False
    if limits.partner[leg.head] >= 0:
        if on_board.count == MAX_ON_BOARD:
            return False
        on_board.deliveries[on_board.count] = limits.partner[leg.head]
        on_board.count += 1
    return True
