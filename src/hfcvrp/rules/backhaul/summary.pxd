"""No room for a delivery after a pickup, nor for a pickup before the last delivery."""

from hfcvrp.rules.backhaul.walk cimport BackhaulLimits
from hfcvrp.rules.lanes cimport ROOM, RouteArrays, entries_of, lane


cdef inline void summarise_order(
    const BackhaulLimits* limits, RouteArrays* route, int stride, int first, int end
) noexcept nogil:
    """Follows the load's summary of the same trip."""
    cdef int i, turn = first  # the last delivery
    while turn + 1 < end and limits.pickup[entries_of(route)[turn + 1]] == 0:
        turn += 1
    for i in range(first, turn):
        lane(route, ROOM + 1, stride)[i] = -1
    for i in range(turn + 1, end):
        lane(route, ROOM, stride)[i] = -1
