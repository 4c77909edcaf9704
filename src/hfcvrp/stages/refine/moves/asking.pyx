"""What the scan's query says of a job on a day with rules."""

from libc.math cimport INFINITY

from hfcvrp.engine.instance cimport Data
from hfcvrp.rules.lanes cimport RouteArrays
from hfcvrp.rules.legs cimport MATRIX, leg
from hfcvrp.rules.limits cimport TOLLED
from hfcvrp.rules.summaries cimport entry_toll, note_shipment, note_stop, shipment_toll
from hfcvrp.stages.refine.state.working_plan cimport gathering_cost, kind_of, partner


cdef void ask_by_rules(WorkingPlan* plan, int stop, int near) noexcept nogil:
    cdef const Data* data = plan.arrays.data
    cdef int delivery = partner(plan, stop)
    if delivery >= 0:
        _ask_for_both(plan, stop, delivery, near)
    else:
        plan.scan = plan.arrays.scan
        note_stop(data.kinds, stop, &plan.query.stop)
    if data.traits & TOLLED:
        _set_tolls(plan, stop, delivery)


cdef inline void _ask_for_both(
    WorkingPlan* plan, int pickup, int delivery, int near
) noexcept nogil:
    cdef const Data* data = plan.arrays.data
    plan.scan = plan.arrays.scanner.cheapest_pair
    locate(plan, delivery, &plan.query.shipment.delivery)
    note_shipment(data.kinds, pickup, delivery, &plan.query.stop, &plan.query.shipment)
    if data.roads.metric != MATRIX:
        plan.query.shipment.length = leg(&data.roads, pickup, delivery)
    if near:
        list_near(plan, delivery, near)


cdef inline void _set_tolls(WorkingPlan* plan, int stop, int delivery) noexcept nogil:
    cdef const RouteArrays* route
    cdef int i, slot
    cdef double toll
    for i in range(plan.query.slots if plan.query.beyond else plan.query.n_listed):
        slot = i if plan.query.beyond else plan.query.listed[i]
        route, toll = &plan.routes[slot], INFINITY
        if 0 < route.size < plan.max_size:
            if delivery < 0:
                toll = entry_toll(kind_of(plan, route), route, stop)
            else:
                toll = shipment_toll(kind_of(plan, route), route, stop, delivery)
            if plan.arrays.gathering:
                toll += gathering_cost(plan, route.size + 1 + (delivery >= 0))
                toll -= gathering_cost(plan, route.size)
        plan.toll[slot] = toll
