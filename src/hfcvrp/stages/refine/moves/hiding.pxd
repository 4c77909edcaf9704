"""Keeping the scan from a place that it has proposed in vain, so that it proposes another."""

from libc.math cimport INFINITY

from hfcvrp.rules.lanes cimport LENGTH, lane
from hfcvrp.stages.refine.scan.scan cimport Place
from hfcvrp.stages.refine.state.working_plan cimport WorkingPlan


cdef enum:
    MAX_HIDDEN = 16


cdef struct Hidden:
    int count
    float* legs[MAX_HIDDEN]
    float lengths[MAX_HIDDEN]


cdef inline void hide(WorkingPlan* plan, Place place, Hidden* hidden) noexcept nogil:
    """Any detour from the leg is then endless. For a shipment, that is the pickup's leg."""
    cdef float* leg = lane(&plan.routes[place.slot], LENGTH, plan.query.stride) + place.position
    hidden.legs[hidden.count], hidden.lengths[hidden.count] = leg, leg[0]
    hidden.count += 1
    leg[0] = -INFINITY


cdef inline void reveal(Hidden* hidden) noexcept nogil:
    while hidden.count:
        hidden.count -= 1
        hidden.legs[hidden.count][0] = hidden.lengths[hidden.count]
