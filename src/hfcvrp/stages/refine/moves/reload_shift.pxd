from hfcvrp.stages.refine.state.working_plan cimport WorkingPlan


cdef bint shift_reload(WorkingPlan* plan) noexcept nogil
