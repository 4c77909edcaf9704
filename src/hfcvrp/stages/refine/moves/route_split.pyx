"""An idle vehicle takes over a ruined route's stops from the gap on, or between two gaps."""

from hfcvrp.engine.rng cimport below
from hfcvrp.rules.entries cimport tidied
from hfcvrp.rules.lanes cimport RouteArrays
from hfcvrp.stages.refine.moves.runs cimport append_run
from hfcvrp.stages.refine.state.proposals cimport changed, cost_of, handed_over
from hfcvrp.stages.refine.state.working_plan cimport (
    gathering_cost,
    idle_like,
    open_slot,
    priced_cost,
    write_route,
)


cdef bint split_route(WorkingPlan* plan, double allowance) noexcept nogil:
    """Only if the two routes cost under `allowance` more than the one."""
    if plan.n_touched == 0:
        return False
    cdef int which = below(&plan.rng, plan.n_touched), slot = plan.touched[which]
    cdef const RouteArrays* route = &plan.routes[slot]
    cdef int kind = route.kind, gap = plan.cut[which], other_gap = plan.other_cut[which]
    if below(&plan.rng, 2) or not idle_like(plan, kind)[0]:
        kind = below(&plan.rng, plan.arrays.data.n_kinds)
    if other_gap < 0:
        other_gap = route.size if below(&plan.rng, 2) else 0
    cdef int first = min(gap, other_gap), end = min(max(gap, other_gap), route.size)
    if not (idle_like(plan, kind)[0] and 0 < end - first < route.size):
        return False
    cdef int* given = append_run(plan.scratch, route, 0, first, False)
    given = append_run(given, route, end, route.size, False)
    cdef int n_given = tidied(given, append_run(given, route, first, end, False) - given)
    cdef int n_kept = tidied(plan.scratch, given - plan.scratch)
    allowance += priced_cost(plan, route)
    allowance -= gathering_cost(plan, n_kept) + gathering_cost(plan, n_given)
    allowance -= cost_of(plan, handed_over(route, kind, given, n_given))
    if not (allowance > 0 and cost_of(plan, changed(route, plan.scratch, n_kept)) < allowance):
        return False
    which = open_slot(plan, kind)
    if which >= 0:
        write_route(plan, slot, plan.scratch, n_kept)
        write_route(plan, which, given, n_given)
    return which >= 0
