"""Building a route from runs of other routes. Positions count from the first stop."""

from hfcvrp.rules.lanes cimport LENGTH, RouteArrays, entries_of, lane
from hfcvrp.stages.refine.scan.scan cimport Place
from hfcvrp.stages.refine.state.working_plan cimport WorkingPlan, leg_between, partner


cdef inline int* append_run(
    int* to, const RouteArrays* route, int first, int end, bint backwards
) noexcept nogil:
    """Returns where the next run goes."""
    cdef const int* stops = entries_of(route) + 1
    cdef int i
    for i in range(end - first):
        to[i] = stops[end - 1 - i] if backwards else stops[first + i]
    return to + (end - first)


cdef inline int copy_with(WorkingPlan* plan, int job, Place place) noexcept nogil:
    """Write the place's whole route into the scratch, with one more job. Returns its size."""
    cdef const RouteArrays* route = &plan.routes[place.slot]
    cdef int* end = append_run(plan.scratch, route, 0, place.position, False)
    cdef int rest = place.position
    end[0] = job
    if partner(plan, job) >= 0:
        end, rest = append_run(end + 1, route, rest, place.second, False), place.second
        end[0] = partner(plan, job)
    return append_run(end + 1, route, rest, route.size, False) - plan.scratch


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
