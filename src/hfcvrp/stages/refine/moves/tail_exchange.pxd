from hfcvrp.stages.refine.state.working_plan cimport WorkingPlan


cdef bint exchange_tails(WorkingPlan* plan, double allowance) noexcept nogil
