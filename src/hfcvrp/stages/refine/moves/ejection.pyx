"""A parcel that is left goes in, and one or two come out for it (Nagata and Bräysy, 2009)."""

from libc.math cimport INFINITY

from hfcvrp.engine.rng cimport below
from hfcvrp.rules.entries cimport is_stop
from hfcvrp.rules.lanes cimport RouteArrays, entries_of
from hfcvrp.stages.refine.moves.insertion cimport insert_one
from hfcvrp.stages.refine.moves.string_removal cimport cut_out, publish_ruin
from hfcvrp.stages.refine.state.working_plan cimport (
    commit,
    cost_change,
    is_required,
    job_with,
    stops_of,
    sum_exactly,
    undo,
)


cdef enum:
    MAX_SINGLES = 512
    ALONG = 48  # entries before and after a route's nearest stop


# The entries that come out of a route: two, or the same one twice.
cdef struct Ejection:
    int slot, first, last


cdef bint eject_for_one(WorkingPlan* plan, double* weights) noexcept nogil:
    """Whether a parcel got in. If it needs room, the lightest come out and it gets heavier."""
    cdef int stop = _next_parcel(plan)
    if stop < 0:
        return False
    plan.walking = True  # a rough verdict would leave few of its tries a chance
    if _inserted(plan, stop):
        commit(plan)
        return True
    undo(plan)
    cdef Ejection found = _lightest(plan, stop, weights)
    if found.slot < 0 or not _made(plan, stop, found):
        undo(plan)
        return False
    commit(plan)
    weights[stop] += 1
    return True


cdef inline int _next_parcel(WorkingPlan* plan) noexcept nogil:
    """Mostly one of the most urgent; but those may never fit. -1 if couriers take all."""
    cdef const double* worth = plan.arrays.absence_cost
    cdef bint any_will_do = below(&plan.rng, 8) == 0
    cdef int i, stop, best = -1, first = below(&plan.rng, plan.n_absent)
    for i in range(plan.n_absent):
        stop = plan.absent[(first + i) % plan.n_absent]
        if is_required(plan, stop) and (best < 0 or worth[stop] > worth[best]):
            best = stop
            if any_will_do:
                break
    return best if best < 0 else job_with(plan, best)


cdef Ejection _lightest(WorkingPlan* plan, int stop, const double* weights) noexcept nogil:
    """Single stops are tried first, since their weight rules out most pairs."""
    cdef Ejection singles[MAX_SINGLES]
    cdef int count = _nearby(plan, stop, singles)
    cdef int i, apart, first = below(&plan.rng, max(count, 1))
    cdef Ejection tried, best = Ejection(-1, 0, 0)
    cdef double weight, least = INFINITY
    cdef const int* entries
    for apart in range(plan.arrays.tuning.eject_apart + 1):
        for i in range(count):
            tried = singles[(first + i) % count]
            tried.last += apart
            if not _leaves_trips_whole(&plan.routes[tried.slot], tried):
                continue
            entries = entries_of(&plan.routes[tried.slot])
            weight = weights[job_with(plan, entries[tried.first])]
            weight += (apart > 0) * weights[job_with(plan, entries[tried.last])]
            if weight < least:
                if _made(plan, stop, tried):
                    best, least = tried, weight
                undo(plan)
    return best


cdef int _nearby(WorkingPlan* plan, int stop, Ejection* singles) noexcept nogil:
    """List the entries of the routes that pass nearest, or of a long one's part; count them."""
    cdef const int* near = plan.arrays.neighbours + <size_t>stop * plan.arrays.n_neighbours
    cdef int i, slot, at, nearest, count = 0
    plan.lists += 1
    for i in range(plan.arrays.n_neighbours):
        slot = plan.slot_of[near[i]]
        if slot < 0 or plan.listed_in[slot] == plan.lists:
            continue
        plan.listed_in[slot] = plan.lists
        nearest = plan.arrays.scanner.find(plan.routes[slot].lanes, near[i])
        for at in range(max(nearest - ALONG, 1), min(nearest + ALONG, plan.routes[slot].size) + 1):
            singles[count] = Ejection(slot, at, at)
            count += 1
            if count == min(plan.arrays.tuning.eject_among, <int>MAX_SINGLES):
                return count
    return count


cdef inline bint _leaves_trips_whole(const RouteArrays* route, Ejection ejection) noexcept nogil:
    """Whether both are stops of one trip, which has yet another."""
    cdef const int* entries = entries_of(route)
    cdef int i, first = ejection.first, last = ejection.last
    for i in range(first, last + 1):
        if i > route.size or not is_stop(entries[i]):
            return False
    if last - first > 1 or (first > 1 and is_stop(entries[first - 1])):
        return True
    return last < route.size and is_stop(entries[last + 1])


cdef bint _made(WorkingPlan* plan, int stop, Ejection ejection) noexcept nogil:
    """Whether every rule then holds. The step is the caller's to commit or undo."""
    cdef int i
    cut_out(plan, ejection.slot, ejection.last, 1)
    if ejection.first < ejection.last:
        cut_out(plan, ejection.slot, ejection.first, 1)
    publish_ruin(plan)
    for i in range(plan.n_removed):
        plan.dropped[i] = plan.removed[i]
    plan.n_dropped = plan.n_removed
    return _inserted(plan, stop)


cdef inline bint _inserted(WorkingPlan* plan, int stop) noexcept nogil:
    cdef double worth = plan.arrays.absence_cost[stop]
    plan.n_removed += stops_of(plan, stop, plan.removed + plan.n_removed)
    return insert_one(plan, stop, worth) and sum_exactly(plan) and cost_change(plan) < worth
