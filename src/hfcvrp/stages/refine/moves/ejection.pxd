from hfcvrp.stages.refine.state.working_plan cimport WorkingPlan


cdef bint eject_for_one(WorkingPlan* plan, double* weights) noexcept nogil
