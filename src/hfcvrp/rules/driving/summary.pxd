"""How much longer a route may drive, in the terms of its lane TRAVEL."""

from libc.math cimport INFINITY

from hfcvrp.rules.driving.walk cimport DrivingLimits
from hfcvrp.rules.lanes cimport SLACK, TRAVEL, RouteArrays, lane


cdef inline void summarise_driving(
    const DrivingLimits* limits, RouteArrays* route, int stride
) noexcept nogil:
    cdef int i
    route.driving_left = INFINITY
    if limits.limited:
        route.driving_left = limits.most * route.vehicle.least_delay * SLACK
        for i in range(route.size + 1):
            route.driving_left -= lane(route, TRAVEL, stride)[i]
