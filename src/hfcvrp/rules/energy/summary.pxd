"""For each leg, the load on it and the distances over which a new parcel would be carried."""

from hfcvrp.rules.energy.walk cimport EnergyLimits
from hfcvrp.rules.lanes cimport (
    DRIVEN,
    ENERGY,
    LENGTH,
    ON_BOARD,
    ON_ROAD,
    TO_DRIVE,
    RouteArrays,
    is_open_end,
    lane,
    nodes_of,
    place_of,
)


cdef inline void summarise_energy(
    const EnergyLimits* limits, RouteArrays* route, int stride, int first, int end
) noexcept nogil:
    """Take what this trip uses from `route.energy_left`."""
    cdef const int* nodes = nodes_of(route)
    cdef const float* lengths = lane(route, ON_ROAD if route.on_road else LENGTH, stride)
    cdef double length, use, used = 0, driven = 0, on_board = 0
    cdef int i
    for i in range(first + 1, end):
        on_board += limits.demand[nodes[i]]
    for i in range(first, end):
        length = lengths[i]
        use = length * (route.use_empty + route.use_per_load * on_board)
        if limits.matrix and not is_open_end(route, i):
            use = limits.matrix[<size_t>place_of(nodes[i]) * limits.size + place_of(nodes[i + 1])]
        lane(route, DRIVEN, stride)[i] = driven
        lane(route, ON_BOARD, stride)[i] = on_board
        lane(route, ENERGY, stride)[i] = use
        used += use
        driven += length
        if i + 1 < end:
            on_board += limits.pickup[nodes[i + 1]] - limits.demand[nodes[i + 1]]
    for i in range(first, end):
        driven -= lengths[i]
        lane(route, TO_DRIVE, stride)[i] = driven
    route.energy_left -= used
