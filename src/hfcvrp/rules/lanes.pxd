"""The types of lanes.h, where they are documented."""

from libc.stdint cimport uint64_t


cdef extern from "hfcvrp/rules/lanes.h" nogil:
    const double SLACK

    enum:
        X, Y, LENGTH, PLAIN_LANES, TRAVEL, DUE_TIRED, HEAD_SPENT
        ON_ROAD, DRIVEN, TO_DRIVE, ON_BOARD, ENERGY
        ROOM, MOVING_LANES, FORECAST_LANES
        WINDOWS, DURATIONS, CHOICES

    ctypedef struct FloatMatrix:
        const float* rows
        const float* columns

    ctypedef struct Vehicle:
        FloatMatrix distances, times, on_road
        float pace, slowness, earliest, depot_closes, end_opens, latest, max_duration, reload, wage
        float break_length, break_opens, break_closes, unbroken
        int origin, depot, end, times_like
        bint limits_driving
        const void* roster
        float use_empty, use_per_load, energy_price
        float least_delay, usual_wage, overtime_after, overtime_extra, any_break, fault_price

    ctypedef struct RouteArrays:
        float* lanes
        int size, kind, reloads
        bint open, ferried
        double distance, load, extra_cost, driven
        float rate, range_left
        const Vehicle* vehicle
        FloatMatrix distances
        uint64_t zones
        float duration, waiting, energy_left, visit_cost, departure, forecast_miss

    ctypedef struct Visit:
        pass

    ctypedef struct Door:
        pass

    ctypedef struct DayTimes:
        double zero
        const Visit* visits
        const float* windows
        int n_windows, size, parts, forecast, roster, lanes
        const Door* doors
        bint released

    struct Need:
        int lane
        float amount

    ctypedef struct Stop:
        size_t offset
        float x, y, demand, pickup
        int node, n_needs
        Need needs[16]

    ctypedef struct Shipment:
        Stop delivery
        float length
        int measures
        float load[8]
        const double* const* loaded
        const double* const* gained


cdef inline float* lane(const RouteArrays* route, int which, int stride) noexcept nogil:
    return route.lanes + which * stride


cdef inline int* entries_of(const RouteArrays* route) noexcept nogil:
    """The place where it starts, its entries, and the place where it ends."""
    return <int*>route.lanes


cdef inline bint is_open_end(const RouteArrays* route, int leg) noexcept nogil:
    return route.open and leg == route.size
