"""A ruined trip moves to another time or vehicle, or trades places with another trip."""

from hfcvrp.engine.rng cimport below
from hfcvrp.rules.entries cimport RELOAD, is_stop, tidied
from hfcvrp.rules.lanes cimport RouteArrays, entries_of
from hfcvrp.stages.refine.moves.runs cimport append_run
from hfcvrp.stages.refine.state.proposals cimport changed, is_lawful
from hfcvrp.stages.refine.state.working_plan cimport idle_like, open_slot, touch, write_route


cdef struct Trip:
    const RouteArrays* route
    int first
    int end


cdef bint exchange_trips(WorkingPlan* plan) noexcept nogil:
    if plan.n_touched == 0 or plan.routes[plan.touched[0]].size == 0:
        return False
    cdef int slot = plan.touched[0], other = _partner(plan)
    cdef Trip own = _trip_at(&plan.routes[slot], plan.cut[0])
    if other < 0:
        return False
    cdef const RouteArrays* partner = &plan.routes[other]
    cdef Trip theirs = _trip_at(partner, below(&plan.rng, partner.size + 1))
    cdef int choice = below(&plan.rng, 4)
    if choice == 0:  # take no trip in return
        theirs.end = theirs.first
    elif choice == 1:
        theirs.first = theirs.end
    cdef bint backwards = below(&plan.rng, 4) == 0
    if other == slot:
        return _reorder(plan, slot, own, theirs, backwards)
    cdef int size = _spliced(own, theirs, False, plan.scratch)
    cdef int* others = plan.scratch + size
    cdef int other_size = _spliced(theirs, own, backwards, others)
    if not is_lawful(plan, changed(partner, others, other_size)):
        return False
    if not is_lawful(plan, changed(own.route, plan.scratch, size)):
        return False
    touch(plan, other)
    write_route(plan, slot, plan.scratch, size)
    write_route(plan, other, others, other_size)
    return True


cdef inline int _partner(WorkingPlan* plan) noexcept nogil:
    """A ruined route, any route, or an idle vehicle's empty one; or -1."""
    cdef int choice = below(&plan.rng, 8), kind, slot
    if choice == 0:
        kind = below(&plan.rng, plan.arrays.data.n_kinds)
        slot = open_slot(plan, kind) if idle_like(plan, kind)[0] else -1
        if slot >= 0:
            write_route(plan, slot, NULL, 0)
        return slot
    if choice < 4:
        slot = plan.touched[below(&plan.rng, plan.n_touched)]
    else:
        slot = below(&plan.rng, plan.query.slots)
    return slot if plan.routes[slot].size else -1


cdef inline Trip _trip_at(const RouteArrays* route, int position) noexcept nogil:
    cdef const int* stops = entries_of(route) + 1
    cdef Trip trip = Trip(route, min(position, route.size), min(position, route.size))
    while trip.first and is_stop(stops[trip.first - 1]):
        trip.first -= 1
    while trip.end < route.size and is_stop(stops[trip.end]):
        trip.end += 1
    return trip


cdef inline int* _append_trip(int* to, Trip trip, bint backwards) noexcept nogil:
    to[0] = RELOAD
    to = append_run(to + 1, trip.route, trip.first, trip.end, backwards)
    to[0] = RELOAD
    return to + 1


cdef inline int _spliced(Trip old, Trip new, bint backwards, int* stops) noexcept nogil:
    """The route of `old`, with `new` in its place."""
    cdef int* end = _append_trip(append_run(stops, old.route, 0, old.first, False), new, backwards)
    return tidied(stops, append_run(end, old.route, old.end, old.route.size, False) - stops)


cdef inline bint _reorder(
    WorkingPlan* plan, int slot, Trip own, Trip theirs, bint backwards
) noexcept nogil:
    """Two trips of one route trade places. A trip that meets itself turns round."""
    cdef const RouteArrays* route = own.route
    cdef int* end = plan.scratch
    cdef int size
    if theirs.first <= own.end and own.first <= theirs.end:
        size = _spliced(own, own, True, end)
    else:
        if theirs.first < own.first:
            own, theirs = theirs, own
        end = _append_trip(append_run(end, route, 0, own.first, False), theirs, backwards)
        end = _append_trip(append_run(end, route, own.end, theirs.first, False), own, False)
        end = append_run(end, route, theirs.end, route.size, False)
        size = tidied(plan.scratch, end - plan.scratch)
    if not is_lawful(plan, changed(route, plan.scratch, size)):
        return False
    write_route(plan, slot, plan.scratch, size)
    return True
