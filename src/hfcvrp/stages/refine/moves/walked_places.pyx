"""Where the scan's prices are rough, walks choose among the places that it proposes."""

from libc.math cimport INFINITY

from hfcvrp.rules.catalogue cimport Kind, Walk
from hfcvrp.rules.lanes cimport RouteArrays, entries_of
from hfcvrp.rules.limits cimport REPRICED
from hfcvrp.rules.summaries cimport learn_from
from hfcvrp.rules.walk cimport extra_cost, range_used, walk_route, walk_under
from hfcvrp.stages.refine.moves.asking cimport scanned
from hfcvrp.stages.refine.moves.hiding cimport MAX_HIDDEN, Hidden, hide, reveal
from hfcvrp.stages.refine.moves.runs cimport copy_with
from hfcvrp.stages.refine.scan.scan cimport nowhere
from hfcvrp.stages.refine.state.working_plan cimport kind_of, plain_cost, priced_cost


cdef void price_touched(WorkingPlan* plan) noexcept nogil:
    cdef int i
    for i in range(plan.n_touched):
        reprice(plan, plan.touched[i])


cdef void reprice(WorkingPlan* plan, int slot) noexcept nogil:
    """Put a touched route's true cost in place of its estimate, if it keeps the rules."""
    cdef RouteArrays* route = &plan.routes[slot]
    cdef const Kind* kind = kind_of(plan, route)
    cdef Walk walk
    if route.size and kind.traits & REPRICED:
        if walk_route(kind, &walk, entries_of(route) + 1, route.size):
            route.extra_cost = extra_cost(kind, &walk)
            learn_from(kind, &walk, &plan.query.day, route, plan.query.stride)


cdef Place cheapest_walked(WorkingPlan* plan, Place place, int stop, float bound) noexcept nogil:
    """From the scan's first proposal on: hide each that a walk finds dearer, and scan again."""
    cdef Hidden hidden
    cdef Place best = nowhere(bound)
    cdef int most = min(plan.arrays.tuning.places_walked, <int>MAX_HIDDEN)
    cdef double cost
    hidden.count = 0
    while place.slot >= 0:
        cost = _true_cost(plan, place, stop, best.cost)
        if cost < best.cost:
            best = Place(cost, place.slot, place.position, place.second)
        if best.cost <= place.cost + 1e-4 * abs(place.cost) or hidden.count + 1 >= most:
            break
        hide(plan, place, &hidden)
        place = scanned(plan, best.cost)
    reveal(&hidden)
    return best


cdef inline double _true_cost(
    WorkingPlan* plan, Place place, int stop, double bound
) noexcept nogil:
    """It may be infinite where it would reach the bound."""
    cdef const RouteArrays* route = &plan.routes[place.slot]
    cdef const Kind* kind = kind_of(plan, route)
    cdef Walk walk
    if not kind.traits & REPRICED:
        return place.cost
    cdef int size = copy_with(plan, stop, place)
    if not walk_under(kind, &walk, plan.scratch, size, plain_cost(plan, route) + bound):
        return INFINITY
    cdef RouteArrays longer = route[0]
    longer.size, longer.distance, longer.load = size, walk.distance, walk.load
    longer.driven, longer.extra_cost = range_used(kind, &walk), extra_cost(kind, &walk)
    return priced_cost(plan, &longer) - priced_cost(plan, route)
