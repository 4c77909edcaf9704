"""The types of lanes.h, where they are documented."""

from libc.stdint cimport uint64_t


cdef extern from "hfcvrp/rules/lanes.h" nogil:
    const double SLACK

    enum:
        X, Y, LENGTH, PLAIN_LANES
        TRAVEL, LEAVES, DUE, SPENT, DEPARTS, TO_SPEND, RETURNS, TRIP_SPENT, TRIP_DUE
        LEAVES_TIRED, LEAVES_RESTED, DUE_TIRED, DUE_RESTED
        ON_ROAD, DRIVEN, TO_DRIVE, ON_BOARD, ENERGY
        ROOM

    ctypedef struct FloatMatrix:
        const float* rows
        const float* columns

    ctypedef struct RouteArrays:
        float* lanes
        int size, kind, reloads
        bint open
        double distance, load, extra_cost
        uint64_t zones
        FloatMatrix distances, times
        float rate, range_left
        float pace, duration, waiting, max_duration, wage
        float break_length, break_opens, break_closes
        float use_empty, use_per_load, energy_left
        const FloatMatrix* on_road
        double driven

    ctypedef struct Visit:
        float opens, closes, service, release

    ctypedef struct Clock:
        double dawn
        const Visit* visits
        const float* windows
        int n_windows, size
        bint by_hull, by_choice, durations, released

    struct Need:
        int lane
        float amount

    ctypedef struct Stop:
        size_t offset
        float x, y, demand, pickup
        Visit visit
        const float* windows
        int n_needs
        Need needs[16]


cdef inline float* lane(const RouteArrays* route, int which, int stride) noexcept nogil:
    return route.lanes + which * stride


cdef inline int* nodes_of(const RouteArrays* route) noexcept nogil:
    """Depot, stops and reloads, end."""
    return <int*>route.lanes


cdef inline int place_of(int entry) noexcept nogil:
    """The node of a stop, or of a reload's depot."""
    return entry ^ (entry >> 31)


cdef inline bint is_open_end(const RouteArrays* route, int leg) noexcept nogil:
    return route.open and leg == route.size
