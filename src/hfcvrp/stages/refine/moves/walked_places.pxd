from hfcvrp.stages.refine.scan.scan cimport Place
from hfcvrp.stages.refine.state.working_plan cimport WorkingPlan


cdef void price_touched(WorkingPlan* plan) noexcept nogil
cdef void reprice(WorkingPlan* plan, int slot) noexcept nogil
cdef Place cheapest_walked(WorkingPlan* plan, Place place, int stop, float bound) noexcept nogil
