"""Building a route from runs of other routes. Positions count from the first stop."""

from hfcvrp.rules.lanes cimport LENGTH, RouteArrays, entries_of, lane
from hfcvrp.stages.refine.state.working_plan cimport WorkingPlan, leg_between


cdef inline int* append_run(
    int* to, const RouteArrays* route, int first, int end, bint backwards
) noexcept nogil:
    """Returns where the next run goes."""
    cdef const int* stops = entries_of(route) + 1
    cdef int i
    for i in range(end - first):
        to[i] = stops[end - 1 - i] if backwards else stops[first + i]
    return to + (end - first)


cdef inline void copy_with(int* to, const RouteArrays* route, int stop, int at) noexcept nogil:
    """The whole route, with one more stop."""
    append_run(to, route, 0, at, False)[0] = stop
    append_run(to + at + 1, route, at, route.size, False)


cdef inline double rejoining(
    const WorkingPlan* plan, const RouteArrays* a, int cut_a, const RouteArrays* b, int cut_b,
    bint head_to_head,
) noexcept nogil:
    """About what it adds to cut two legs and join their ends the other way."""
    cdef const int* at_a = entries_of(a) + cut_a
    cdef const int* at_b = entries_of(b) + cut_b
    cdef double more = leg_between(plan, a, at_a[0], at_b[0] if head_to_head else at_b[1])
    if head_to_head:
        more += leg_between(plan, b, at_a[1], at_b[1])
    else:
        more += leg_between(plan, b, at_b[0], at_a[1])
    more -= lane(a, LENGTH, plan.query.stride)[cut_a] + lane(b, LENGTH, plan.query.stride)[cut_b]
    return more * min(a.rate, b.rate)
