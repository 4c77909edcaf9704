"""For each leg, the load on it and the distances over which a new parcel would be carried."""

from hfcvrp.rules.energy.walk cimport EnergyLimits
from hfcvrp.rules.entries cimport place_of
from hfcvrp.rules.lanes cimport (
    DRIVEN,
    ENERGY,
    LENGTH,
    ON_BOARD,
    ON_ROAD,
    TO_DRIVE,
    RouteArrays,
    entries_of,
    is_open_end,
    lane,
)
from hfcvrp.rules.limits cimport Start


cdef inline void summarise_energy(
    const EnergyLimits* limits, const Start* start, RouteArrays* route, int stride, int first,
    int end,
) noexcept nogil:
    """Take what this trip uses from `route.energy_left`."""
    cdef const int* entries = entries_of(route)
    cdef const float* lengths = lane(route, ON_ROAD if route.ferried else LENGTH, stride)
    cdef double length, use, used = 0, driven = 0, on_board = 0 if first else start.load[0]
    cdef int i, tail
    for i in range(first + 1, end):
        on_board += limits.demand[entries[i]]
    for i in range(first, end):
        length = lengths[i]
        use = length * (limits.use_empty + limits.use_per_load * on_board)
        if limits.matrix and not is_open_end(route, i):
            tail = place_of(entries[i])
            use = limits.matrix[<size_t>tail * limits.size + place_of(entries[i + 1])]
        lane(route, DRIVEN, stride)[i] = driven
        lane(route, ON_BOARD, stride)[i] = on_board
        lane(route, ENERGY, stride)[i] = use
        used += use
        driven += length
        if i + 1 < end:
            on_board += limits.pickup[entries[i + 1]] - limits.demand[entries[i + 1]]
    for i in range(first, end):
        driven -= lengths[i]
        lane(route, TO_DRIVE, stride)[i] = driven
    route.energy_left -= used
