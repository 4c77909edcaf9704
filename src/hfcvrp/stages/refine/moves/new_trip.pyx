"""A job gets a trip of its own, before, between or after the trips of a route."""

from libc.math cimport INFINITY

from hfcvrp.engine.rng cimport below
from hfcvrp.rules.catalogue cimport Kind
from hfcvrp.rules.entries cimport RELOAD, is_reload, tidied
from hfcvrp.rules.lanes cimport RouteArrays, entries_of
from hfcvrp.rules.summaries cimport entry_toll
from hfcvrp.stages.refine.moves.runs cimport append_run
from hfcvrp.stages.refine.scan.scan cimport nowhere
from hfcvrp.stages.refine.state.proposals cimport changed, cost_of
from hfcvrp.stages.refine.state.working_plan cimport (
    gathering_cost,
    kind_of,
    leg_between,
    partner,
    priced_cost,
    stops_of,
    touch,
    write_route,
)


cdef Place cheapest_trip(WorkingPlan* plan, int stop, float bound, int routes) noexcept nogil:
    """On so many routes that may make another trip. The position counts the entries before it."""
    cdef Place best = nowhere(bound)
    cdef const RouteArrays* route
    cdef int _, at, count, asked = 0, slot = below(&plan.rng, plan.query.slots)
    cdef double cost, least
    for _ in range(plan.query.slots):
        slot = slot + 1 if slot + 1 < plan.query.slots else 0
        route = &plan.routes[slot]
        if not 0 < route.size < plan.max_size - 1:
            continue
        if entry_toll(kind_of(plan, route), route, RELOAD) == INFINITY:
            continue
        least = _least_cost(plan, route, stop)
        if least >= best.cost:
            continue
        for at in range(route.size + 1):
            if best.cost < least * (1 + 1e-9):
                break
            if at == 0 or at == route.size or is_reload(entries_of(route)[at]):
                count = _with_trip(plan, route, at, stop)
                cost = cost_of(plan, changed(route, plan.scratch, count))
                cost += gathering_cost(plan, count) - priced_cost(plan, route)
                if cost < best.cost:
                    best = Place(cost, slot, at, at)
        asked += 1
        if asked == routes:
            break
    return best


cdef inline double _least_cost(
    const WorkingPlan* plan, const RouteArrays* route, int stop
) noexcept nogil:
    """No trip of this route for the stop costs less. It spares most walks."""
    cdef const Kind* kind = kind_of(plan, route)
    cdef double cost = gathering_cost(plan, route.size + 2) - gathering_cost(plan, route.size)
    cost += entry_toll(kind, route, stop)
    if partner(plan, stop) >= 0 or not kind.start.place == kind.depot == kind.end:
        return cost
    cdef double there = leg_between(plan, route, kind.depot, stop)
    return cost + kind.rate * (there + leg_between(plan, route, stop, kind.depot))


cdef void add_trip(WorkingPlan* plan, Place place, int stop) noexcept nogil:
    cdef int count = _with_trip(plan, &plan.routes[place.slot], place.position, stop)
    touch(plan, place.slot)
    write_route(plan, place.slot, plan.scratch, count)


cdef inline int _with_trip(
    WorkingPlan* plan, const RouteArrays* route, int at, int stop
) noexcept nogil:
    cdef int* end = append_run(plan.scratch, route, 0, at, False)
    end[0] = RELOAD
    end += 1 + stops_of(plan, stop, end + 1)
    end[0] = RELOAD
    return tidied(plan.scratch, append_run(end + 1, route, at, route.size, False) - plan.scratch)
