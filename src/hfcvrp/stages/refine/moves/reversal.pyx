"""A route that was ruined in two places turns round between them (2-opt)."""

from hfcvrp.rules.entries cimport tidied
from hfcvrp.rules.lanes cimport RouteArrays
from hfcvrp.stages.refine.moves.runs cimport append_run, rejoining
from hfcvrp.stages.refine.state.proposals cimport changed, is_lawful
from hfcvrp.stages.refine.state.working_plan cimport write_route


cdef bint reverse_between_gaps(WorkingPlan* plan, double allowance) noexcept nogil:
    """Whether it did: only if the two new legs cost under `allowance` more than the old."""
    cdef const RouteArrays* route
    cdef int* end
    cdef int i, first, last, size
    for i in range(plan.n_touched):
        route = &plan.routes[plan.touched[i]]
        first = min(plan.cut[i], plan.other_cut[i])
        last = min(max(plan.cut[i], plan.other_cut[i]), route.size)
        if first < 0 or last - first < 2 or last - first == route.size:
            continue
        if rejoining(plan, route, first, route, last, True) < allowance:
            end = append_run(plan.scratch, route, 0, first, False)
            end = append_run(end, route, first, last, True)
            end = append_run(end, route, last, route.size, False)
            size = tidied(plan.scratch, end - plan.scratch)
            if is_lawful(plan, changed(route, plan.scratch, size)):
                write_route(plan, plan.touched[i], plan.scratch, size)
                return True
    return False
