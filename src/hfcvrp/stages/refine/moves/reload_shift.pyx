"""A ruined route reloads at its gap, drops the reload nearest to it, or both."""

from hfcvrp.engine.rng cimport below
from hfcvrp.rules.entries cimport RELOAD, is_reload, tidied
from hfcvrp.rules.lanes cimport RouteArrays, entries_of
from hfcvrp.stages.refine.state.proposals cimport changed, is_lawful
from hfcvrp.stages.refine.state.working_plan cimport write_route


cdef bint shift_reload(WorkingPlan* plan) noexcept nogil:
    if plan.n_touched == 0:
        return False
    cdef const RouteArrays* route = &plan.routes[plan.touched[0]]
    cdef const int* stops = entries_of(route) + 1
    cdef int choice = below(&plan.rng, 3), gap = plan.cut[0], dropped = -1, size = 0, i
    for i in range(route.size if choice else 0):
        if is_reload(stops[i]) and (dropped < 0 or i - gap < gap - dropped):
            dropped = i
    for i in range(route.size):
        if i == gap and choice != 1:
            plan.scratch[size] = RELOAD
            size += 1
        plan.scratch[size] = stops[i]
        size += i != dropped
    size = tidied(plan.scratch, size)
    if not (size and is_lawful(plan, changed(route, plan.scratch, size))):
        return False
    write_route(plan, plan.touched[0], plan.scratch, size)
    return True
