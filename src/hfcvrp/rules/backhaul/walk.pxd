"""Deliveries come first, and no trip has pickups alone."""

from hfcvrp.rules.legs cimport Leg
from hfcvrp.rules.limits cimport ORDERED, doubles


cdef enum Phase:
    LEAVING
    DELIVERING
    COLLECTING


cdef struct BackhaulLimits:
    const double* pickup  # NULL where any order will do


cdef inline int describe_backhaul(BackhaulLimits* limits, problem) except -1:
    if problem.deliveries_first:
        limits.pickup = doubles(problem.pickup)
    return ORDERED if limits.pickup else 0


cdef inline bint keeps_order(
    const BackhaulLimits* limits, Phase* phase, const Leg* leg
) noexcept nogil:
    cdef Phase before = phase[0]
    if not limits.pickup or not leg.to_stop:
        return True
    phase[0] = COLLECTING if limits.pickup[leg.head] > 0 else DELIVERING
    return before != (LEAVING if phase[0] == COLLECTING else COLLECTING)
