"""For each leg, the load on it and the distances over which a new parcel would be carried."""

from hfcvrp.rules.energy.drain cimport Drain, even, then
from hfcvrp.rules.energy.use cimport EnergyLimits, leg_drain
from hfcvrp.rules.entries cimport is_stop, place_of
from hfcvrp.rules.lanes cimport (
    DRIVEN,
    ENERGY,
    LENGTH,
    ON_BOARD,
    ON_ROAD,
    TO_DRIVE,
    RouteArrays,
    Vehicle,
    entries_of,
    is_open_end,
    lane,
)
from hfcvrp.rules.legs cimport Leg, Roads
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


cdef inline Drain summed_drain(
    const EnergyLimits* limits, const Roads* roads, const Start* start, const RouteArrays* route,
    int stride,
) noexcept nogil:
    """Of a whole day with a detailed use, from the lanes that `summarise_energy` has filled."""
    cdef const int* entries = entries_of(route)
    cdef const float* lengths = lane(route, LENGTH, stride)
    cdef const float* driven = lane(route, ON_ROAD if route.ferried else LENGTH, stride)
    cdef const float* on_board = lane(route, ON_BOARD, stride)
    cdef Drain drain = even(start.energy)
    cdef Leg leg
    cdef int i
    for i in range(route.size + (not route.open)):
        leg = Leg(
            place_of(entries[i]), place_of(entries[i + 1]), lengths[i], driven[i],
            i < route.size and is_stop(entries[i + 1]),
        )
        drain = then(drain, leg_drain(limits, roads, &leg, on_board[i]))
    return drain


cdef inline void note_use(
    const EnergyLimits* limits, const Roads* roads, bint hopeful, Vehicle* vehicle
) noexcept nogil:
    """The scan takes every detour to be flat. If `hopeful`, it takes it to lie on a descent."""
    vehicle.use_empty, vehicle.use_per_load = limits.use_empty, limits.use_per_load
    if hopeful and (limits.heights or limits.drains):
        vehicle.use_empty *= limits.regen
        vehicle.use_per_load *= limits.regen
    elif limits.detailed and not roads.times:
        vehicle.use_empty += limits.standing / roads.speed
        vehicle.use_empty += limits.per_speed * max(roads.speed**2 - limits.town_speed, 0.0)
