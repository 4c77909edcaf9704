"""How much longer a route may drive, in the terms of its lane TRAVEL."""

from hfcvrp.rules.driving.walk cimport DrivingLimits
from hfcvrp.rules.lanes cimport SLACK, TRAVEL, RouteArrays, lane


cdef inline void summarise_driving(
    const DrivingLimits* limits, RouteArrays* route, int stride
) noexcept nogil:
    cdef float* travel = lane(route, TRAVEL, stride)
    cdef double left = limits.most * route.vehicle.least_delay * SLACK
    cdef int i
    for i in range(route.size + 1):
        left -= travel[i]
    travel[route.size + 1] = left
