from hfcvrp.stages.refine.state.working_plan cimport WorkingPlan


cdef bint change_vehicle(WorkingPlan* plan) noexcept nogil
