"""The time that a vehicle drives in a day, on empty roads."""

from hfcvrp.rules.legs cimport Leg, Roads, travel_time
from hfcvrp.rules.limits cimport NO_LIMIT, ORDERED, lenient


cdef struct DrivingLimits:
    bint limited
    double most


cdef inline int describe_driving(DrivingLimits* limits, vehicle) except -1:
    limits.most = lenient(vehicle.max_driving)
    limits.limited = limits.most < NO_LIMIT
    return ORDERED * limits.limited


cdef inline bint keeps_driving(
    const DrivingLimits* limits, const Roads* roads, double* driving, const Leg* leg
) noexcept nogil:
    if not limits.limited:
        return True
    driving[0] += travel_time(roads, leg.tail, leg.head, leg.length)
    return driving[0] <= limits.most
