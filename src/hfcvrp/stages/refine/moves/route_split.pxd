from hfcvrp.stages.refine.state.working_plan cimport WorkingPlan


cdef bint split_route(WorkingPlan* plan, double allowance) noexcept nogil
