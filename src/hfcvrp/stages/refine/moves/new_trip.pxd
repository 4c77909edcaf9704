from hfcvrp.stages.refine.scan.scan cimport Place
from hfcvrp.stages.refine.state.working_plan cimport WorkingPlan


cdef Place cheapest_trip(WorkingPlan* plan, int stop, float bound, int routes) noexcept nogil
cdef void add_trip(WorkingPlan* plan, Place place, int stop) noexcept nogil
