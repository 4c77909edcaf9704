"""The range of each trip, for a vehicle that charges. The day's own is `Kind.range`."""

from hfcvrp.rules.legs cimport Leg, Roads, drives_apart
from hfcvrp.rules.limits cimport NO_LIMIT, ORDERED, UNSURE, lenient


cdef struct RangeLimits:
    double per_trip


# Distances driven, which leave out ferries.
cdef struct RangeWalk:
    double in_day
    double in_trip


cdef inline int describe_range(
    RangeLimits* limits, const Roads* roads, problem, vehicle
) except -1:
    """With ferries, a shorter order may use more range."""
    limits.per_trip = NO_LIMIT
    if vehicle.charge_kw and vehicle.max_trips > 1:
        limits.per_trip = lenient(problem.usable(vehicle, problem.range_today(vehicle)))
    return ORDERED * drives_apart(roads) | UNSURE * (limits.per_trip < NO_LIMIT)


cdef inline bint keeps_range(
    const RangeLimits* limits, RangeWalk* walk, const Leg* leg
) noexcept nogil:
    walk.in_day += leg.driven
    walk.in_trip += leg.driven
    return walk.in_trip <= limits.per_trip
