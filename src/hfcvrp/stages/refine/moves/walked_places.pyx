"""Where the scan's prices are rough, walks choose among the places that it proposes."""

from libc.math cimport INFINITY

from hfcvrp.rules.catalogue cimport Kind, Walk
from hfcvrp.rules.lanes cimport LENGTH, RouteArrays, entries_of, lane
from hfcvrp.rules.limits cimport REPRICED
from hfcvrp.rules.summaries cimport learn_from
from hfcvrp.rules.walk cimport extra_cost, range_used, walk_route, walk_under
from hfcvrp.stages.refine.moves.runs cimport copy_with
from hfcvrp.stages.refine.state.working_plan cimport kind_of, plain_cost, priced_cost


cdef enum:
    MAX_WALKED = 16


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
    cdef float* hidden[MAX_WALKED]
    cdef float lengths[MAX_WALKED]
    cdef Place best = Place(bound, -1, 0)
    cdef int i, count = 0, most = min(plan.arrays.tuning.places_walked, <int>MAX_WALKED)
    cdef double cost
    while place.slot >= 0:
        cost = _true_cost(plan, place, stop, best.cost)
        if cost < best.cost:
            best = Place(cost, place.slot, place.position)
        if best.cost <= place.cost + 1e-4 * abs(place.cost) or count + 1 >= most:
            break
        hidden[count] = lane(&plan.routes[place.slot], LENGTH, plan.query.stride) + place.position
        lengths[count], hidden[count][0] = hidden[count][0], -INFINITY
        count += 1
        place = plan.arrays.scan(&plan.query, best.cost)
    for i in range(count):
        hidden[i][0] = lengths[i]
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
    copy_with(plan.scratch, route, stop, place.position)
    if not walk_under(kind, &walk, plan.scratch, route.size + 1, plain_cost(plan, route) + bound):
        return INFINITY
    cdef RouteArrays longer = route[0]
    longer.size, longer.distance, longer.load = route.size + 1, walk.distance, walk.load
    longer.driven, longer.extra_cost = range_used(kind, &walk), extra_cost(kind, &walk)
    return priced_cost(plan, &longer) - priced_cost(plan, route)
