from hfcvrp.stages.refine.state.working_plan cimport WorkingPlan


cdef bint insert_cheapest(WorkingPlan* plan, double allowance) noexcept nogil
cdef bint insert_one(WorkingPlan* plan, int stop, float bound) noexcept nogil
