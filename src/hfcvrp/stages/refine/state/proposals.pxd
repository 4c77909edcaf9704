from hfcvrp.rules.lanes cimport RouteArrays
from hfcvrp.stages.refine.state.working_plan cimport WorkingPlan


# A route that a move would make. It may begin as `first` does and end as `last` does, whose
# segments then spare joining those entries one by one. Either may be NULL.
cdef struct Proposal:
    int kind
    const int* entries
    int count
    const RouteArrays* first
    const RouteArrays* last


cdef bint is_joined_in_time(const WorkingPlan* plan, const Proposal* route) noexcept nogil
cdef bint is_lawful(const WorkingPlan* plan, Proposal route) noexcept nogil
cdef bint is_within_limits(const WorkingPlan* plan, Proposal route) noexcept nogil
cdef double cost_of(const WorkingPlan* plan, Proposal route) noexcept nogil


cdef inline Proposal changed(
    const RouteArrays* route, const int* entries, int count
) noexcept nogil:
    return Proposal(route.kind, entries, count, route, route)
