"""Adjacent string removal (Christiaens and Vanden Berghe, 2020)."""

from hfcvrp.engine.rng cimport below, uniform
from hfcvrp.rules.entries cimport is_stop, tidied
from hfcvrp.rules.lanes cimport LENGTH, RouteArrays, entries_of, is_open_end
from hfcvrp.stages.refine.state.lookups cimport Tuning
from hfcvrp.stages.refine.state.working_plan cimport (
    ABSENT,
    has_shipments,
    idle_like,
    job_absence,
    job_with,
    leg_between,
    partner,
    publish,
    stops_of,
    touch,
    update_summaries,
    write_route,
)

cdef double MAX_STRINGS = 12  # there are at least two: one alone mostly goes back as it was
cdef int MAX_RECALLED = 6  # undelivered stops tried in one step
cdef int MAX_PAIRED = 40  # stops out before the last string, where each may bring its partner


cdef void remove_strings(WorkingPlan* plan) noexcept nogil:
    """Take a string wherever a trip passes near a random stop, until there are a few."""
    cdef const Tuning* tuning = &plan.arrays.tuning
    cdef double routed = plan.n_members - plan.n_absent
    cdef double longest = min(tuning.longest_string, max(routed / max(plan.n_used, 1), 1.0))
    cdef double mean_strings = 2 * tuning.removed / (1 + longest)
    cdef int strings = <int>(2 + uniform(&plan.rng) * min(2 * mean_strings - 3, MAX_STRINGS - 2))
    cdef int stop = _next_seed(plan)
    cdef int i, slot, recalled = 0
    plan.ruins += 1
    if plan.n_absent and uniform(&plan.rng) < tuning.recalling:
        stop = plan.absent[below(&plan.rng, plan.n_absent)]
        if below(&plan.rng, 4) == 0 and _is_wanted(plan, stop):  # room may be anywhere
            _recall(plan, stop)
            stop, recalled = plan.members[below(&plan.rng, plan.n_members)], MAX_RECALLED
    cdef const int* near = plan.arrays.neighbours + <size_t>stop * plan.arrays.n_neighbours
    for i in range(plan.arrays.n_neighbours + 1):
        if i:
            stop = near[i - 1]
        slot = plan.slot_of[stop]
        if slot >= 0 and plan.spared[stop] != plan.ruins:
            _remove_string(plan, slot, stop, longest)
            strings -= 1
            if strings == 0 or (plan.n_removed > MAX_PAIRED and has_shipments(plan)):
                break
        elif slot == ABSENT and recalled < MAX_RECALLED and _is_wanted(plan, stop):
            _recall(plan, stop)
            recalled += 1
    publish_ruin(plan)


cdef inline int _next_seed(WorkingPlan* plan) noexcept nogil:
    """Ruins come in runs along a route, so that what they look up stays in the cache."""
    if plan.run_left == 0:
        plan.run_left, plan.seed = plan.arrays.tuning.run, below(&plan.rng, plan.n_seeds)
    else:
        plan.seed += below(&plan.rng, plan.arrays.tuning.stride)
        plan.seed = plan.seed if plan.seed < plan.n_seeds else 0
    plan.run_left -= 1
    return plan.seeds[plan.seed]


cdef inline bint _is_wanted(const WorkingPlan* plan, int stop) noexcept nogil:
    if partner(plan, stop) >= 0 and plan.spared[job_with(plan, stop)] == plan.ruins:
        return False  # it was recalled by its other end
    return plan.arrays.absence_cost[stop] >= plan.recalled_from


cdef inline void _recall(WorkingPlan* plan, int stop) noexcept nogil:
    stop = job_with(plan, stop)
    plan.spared[stop] = plan.ruins
    plan.n_removed += stops_of(plan, stop, plan.removed + plan.n_removed)
    plan.absence_change -= job_absence(plan, stop)


cdef inline void _remove_string(
    WorkingPlan* plan, int slot, int stop, double longest
) noexcept nogil:
    """A string through `stop`; or its trip's two ends, where stops change vans most cheaply."""
    cdef RouteArrays* route = &plan.routes[slot]
    cdef const int* nodes = entries_of(route)
    cdef int at = plan.arrays.scanner.find(route.lanes, stop), low = 1, high = route.size, i
    if route.reloads:  # keep to its trip
        low = high = at
        while low > 1 and is_stop(nodes[low - 1]):
            low -= 1
        while high < route.size and is_stop(nodes[high + 1]):
            high += 1
    cdef int size = high - low + 1, kept = 0, apart = plan.arrays.tuning.apart
    cdef int length = min(<int>(1 + uniform(&plan.rng) * min(size, longest)), size)
    if 1 < length < size and uniform(&plan.rng) < plan.arrays.tuning.end_strings:
        kept = size - length
    cdef int span = length + kept
    cdef int lowest = max(low, at - span + 1), highest = min(at, high - span + 1)
    cdef int first = lowest + below(&plan.rng, highest - lowest + 1)
    cdef int before = 1 + below(&plan.rng, length - 1) if kept else length
    for i in range(max(low, at - apart), min(high, at + apart) + 1):
        plan.spared[nodes[i]] = plan.ruins
    if length == size and route.reloads:  # the trip goes, and one reload with it
        first -= first > 1
        before += 1

    cut_out(plan, slot, first, before)
    if kept:
        cut_out(plan, slot, first + kept, length - before)


cdef void publish_ruin(WorkingPlan* plan) noexcept nogil:
    """The other ends of the shipments that are out come out too."""
    cdef int i, cut = plan.n_removed if has_shipments(plan) else 0
    for i in range(cut):
        plan.is_out[plan.removed[i]] = True
    for i in range(plan.n_touched):
        if cut and _lost_partners(plan, i):
            continue
        if plan.arrays.data.ruled:
            update_summaries(plan, &plan.routes[plan.touched[i]], 0)
        publish(plan, plan.touched[i])
    for i in range(cut):
        plan.is_out[plan.removed[i]] = False


cdef bint _lost_partners(WorkingPlan* plan, int which) noexcept nogil:
    """Whether the touched route had any. It is then written anew without them."""
    cdef const RouteArrays* route = &plan.routes[plan.touched[which]]
    cdef const int* entries = entries_of(route) + 1
    cdef int i, size = 0
    for i in range(route.size):
        if is_stop(entries[i]) and partner(plan, entries[i]) >= 0:
            if plan.is_out[partner(plan, entries[i])]:
                plan.removed[plan.n_removed] = entries[i]
                plan.n_removed += 1
                plan.cut[which] -= size < plan.cut[which]
                plan.other_cut[which] -= size < plan.other_cut[which]
                continue
        plan.scratch[size] = entries[i]
        size += 1
    if size == route.size:
        return False
    write_route(plan, plan.touched[which], plan.scratch, tidied(plan.scratch, size))
    return True


cdef void cut_out(WorkingPlan* plan, int slot, int first, int count) noexcept nogil:
    """Remove entries, the first stop being entry 1. Follow the last with `publish_ruin`."""
    cdef RouteArrays* route = &plan.routes[slot]
    cdef const float* old = touch(plan, slot)
    cdef const int* nodes = <const int*>old
    cdef int i, stride = plan.query.stride
    cdef const float* lengths = old + LENGTH * stride
    cdef double saved = lengths[first - 1], load = 0, bridge = 0
    for i in range(first, first + count):
        saved += lengths[i]
        if not is_stop(nodes[i]):
            route.reloads -= 1
        else:
            plan.removed[plan.n_removed], plan.spared[nodes[i]] = nodes[i], plan.ruins
            plan.n_removed += 1
            load += plan.arrays.data.demand[nodes[i]]
    route.size -= count
    if route.size and not is_open_end(route, first - 1):
        bridge = leg_between(plan, route, nodes[first - 1], nodes[first + count])
    if old != route.lanes:
        plan.arrays.scanner.copy(route.lanes, old, first, stride)
        plan.cut[plan.n_touched - 1] = first - 1
    else:
        _note_further_gap(plan, slot, first - 1, count)
    plan.arrays.scanner.copy(
        route.lanes + first, old + first + count, route.size + 2 - first, stride
    )
    route.lanes[LENGTH * stride + first - 1] = bridge
    route.distance += bridge - saved
    route.load -= load
    idle_like(plan, route.kind)[0] += route.size == 0


cdef inline void _note_further_gap(WorkingPlan* plan, int slot, int gap, int count) noexcept nogil:
    cdef int which = plan.n_touched - 1
    while plan.touched[which] != slot:
        which -= 1
    plan.other_cut[which] = gap
    if gap < plan.cut[which]:
        plan.cut[which] = max(plan.cut[which] - count, gap)
