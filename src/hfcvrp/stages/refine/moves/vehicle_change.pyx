"""A ruined route gets a vehicle of another kind: an idle one, or another route's in exchange."""

from hfcvrp.engine.rng cimport below
from hfcvrp.rules.entries cimport is_stop, tidied
from hfcvrp.rules.lanes cimport RouteArrays, entries_of
from hfcvrp.stages.refine.state.proposals cimport Proposal, is_within_limits
from hfcvrp.stages.refine.state.working_plan cimport (
    MAX_REMOVED,
    carries,
    idle_like,
    job_with,
    load_of,
    set_kind,
    stops_of,
    touch,
    write_route,
)

cdef int MAX_SHED = 12  # stops a route may give up to fit a smaller vehicle


cdef bint change_vehicle(WorkingPlan* plan) noexcept nogil:
    if plan.n_touched == 0 or plan.n_removed + 2 * MAX_SHED > MAX_REMOVED:
        return False
    cdef int which = below(&plan.rng, plan.n_touched), slot = plan.touched[which]
    cdef const RouteArrays* route = &plan.routes[slot]
    cdef int old = route.kind, kind = below(&plan.rng, plan.arrays.data.n_kinds - 1)
    kind += kind >= old
    if route.size == 0:
        return False
    cdef int other_slot = -1, removed = plan.n_removed
    cdef bint free = idle_like(plan, kind)[0] or idle_like(plan, kind) == idle_like(plan, old)
    if not free or below(&plan.rng, 4) == 0:
        other_slot = _route_with(plan, kind)
        if other_slot < 0 and not free:
            return False
    cdef int* others = plan.scratch + route.size
    cdef int size = _fitted(plan, route, kind, plan.cut[which], plan.scratch), other_size = 0
    if size >= 0 and other_slot >= 0:
        other_size = _fitted(plan, &plan.routes[other_slot], old, _gap(plan, other_slot), others)
    if size < 0 or other_size < 0:
        plan.n_removed = removed
        return False
    set_kind(plan, slot, kind)
    write_route(plan, slot, plan.scratch, size)
    if other_slot >= 0:
        touch(plan, other_slot)
        set_kind(plan, other_slot, old)
        write_route(plan, other_slot, others, other_size)
    return True


cdef inline int _route_with(WorkingPlan* plan, int kind) noexcept nogil:
    """A slot that a vehicle of this kind drives, mostly a ruined one if there is one; or -1."""
    cdef int _, i, slot
    if below(&plan.rng, 4):
        for i in range(plan.n_touched):
            slot = plan.touched[i]
            if plan.routes[slot].size and plan.routes[slot].kind == kind:
                return slot
    slot = below(&plan.rng, plan.query.slots)
    for _ in range(plan.query.slots):
        slot = slot + 1 if slot + 1 < plan.query.slots else 0
        if plan.routes[slot].size and plan.routes[slot].kind == kind:
            return slot
    return -1


cdef inline int _gap(WorkingPlan* plan, int slot) noexcept nogil:
    cdef int i
    for i in range(plan.n_touched):
        if plan.touched[i] == slot:
            return plan.cut[i]
    return below(&plan.rng, plan.routes[slot].size)


cdef inline int _fitted(
    WorkingPlan* plan, const RouteArrays* route, int kind, int gap, int* stops
) noexcept nogil:
    """Copy the route's stops, shedding those by the gap until the kind can drive the rest.

    Returns how many are left, or -1 if too many would have to go.
    """
    cdef double load = route.load
    cdef int shed_now[2]
    cdef int i, ends, size = route.size, shed = 0
    if not carries(plan, kind, load * max(size - MAX_SHED, 0) / size):
        return -1
    for i in range(size):
        stops[i] = entries_of(route)[i + 1]
    while size:
        if carries(plan, kind, load):
            if is_within_limits(plan, Proposal(kind, stops, size, route, route)):
                break
        gap = max(min(gap - below(&plan.rng, 2), size - 1), 0)
        gap += not is_stop(stops[gap])
        ends = stops_of(plan, job_with(plan, stops[gap]), shed_now)
        shed += ends
        if shed > MAX_SHED:
            return -1
        for i in range(ends):
            plan.removed[plan.n_removed] = shed_now[i]
            plan.n_removed += 1
            load -= load_of(plan, shed_now + i, 1)
            size = _without(stops, size, shed_now[i])
        if route.reloads:
            size = tidied(stops, size)
    return size


cdef inline int _without(int* stops, int size, int stop) noexcept nogil:
    cdef int i, kept = 0
    for i in range(size):
        stops[kept] = stops[i]
        kept += stops[i] != stop
    return kept
