from hfcvrp.stages.refine.state.working_plan cimport WorkingPlan


cdef bint exchange_trips(WorkingPlan* plan) noexcept nogil
