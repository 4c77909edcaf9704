"""Setting the scan's query for a job: one stop, or the pickup and the delivery of a shipment."""

from libc.math cimport INFINITY
from libc.stdint cimport uint64_t

from hfcvrp.engine.instance cimport Data
from hfcvrp.rules.lanes cimport RouteArrays, Stop
from hfcvrp.rules.legs cimport MATRIX, leg
from hfcvrp.rules.limits cimport TOLLED
from hfcvrp.rules.summaries cimport entry_toll, note_shipment, note_stop, shipment_toll
from hfcvrp.stages.refine.scan.scan cimport Place, Query
from hfcvrp.stages.refine.state.working_plan cimport (
    ABSENT,
    ELSEWHERE,
    WorkingPlan,
    gathering_cost,
    kind_of,
    partner,
)


cdef inline void ask_for(WorkingPlan* plan, int stop, int near) noexcept nogil:
    """For a scan of the routes of so many neighbours; 0: of all routes."""
    cdef const Data* data = plan.arrays.data
    cdef Query* query = &plan.query
    cdef int delivery = partner(plan, stop)
    _locate(plan, stop, &query.stop)
    query.beyond, query.listed, query.n_listed = not near, plan.touched, plan.n_touched
    query.reach = plan.arrays.sites[stop].reach if near else 0
    if near:
        _list_touched(plan)
        _list_near(plan, stop, near)
    plan.scan = plan.arrays.scan
    if delivery >= 0:
        _ask_for_both(plan, stop, delivery, near)
    elif data.ruled:
        note_stop(data.kinds, stop, &query.stop)
    if data.traits & TOLLED:
        _set_tolls(plan, stop, delivery)


cdef inline Place scanned(const WorkingPlan* plan, float bound) noexcept nogil:
    """The answer to the last question. It may be had again, with routes shut by their tolls."""
    return plan.scan(&plan.query, bound)


cdef inline void _locate(const WorkingPlan* plan, int node, Stop* stop) noexcept nogil:
    stop.x, stop.y = plan.arrays.sites[node].x, plan.arrays.sites[node].y
    stop.demand, stop.offset = plan.arrays.data.demand[node], <size_t>node * plan.arrays.data.size


cdef inline void _ask_for_both(
    WorkingPlan* plan, int pickup, int delivery, int near
) noexcept nogil:
    cdef const Data* data = plan.arrays.data
    plan.scan = plan.arrays.scanner.cheapest_pair
    _locate(plan, delivery, &plan.query.shipment.delivery)
    note_shipment(data.kinds, pickup, delivery, &plan.query.stop, &plan.query.shipment)
    if data.roads.metric != MATRIX:
        plan.query.shipment.length = leg(&data.roads, pickup, delivery)
    if near:
        _list_near(plan, delivery, near)


cdef inline void _list_touched(WorkingPlan* plan) noexcept nogil:
    cdef int i
    plan.lists += 1
    plan.listed_in[<int>ABSENT] = plan.listed_in[<int>ELSEWHERE] = plan.lists
    for i in range(plan.n_touched):
        plan.listed[i], plan.listed_in[plan.touched[i]] = plan.touched[i], plan.lists
    plan.query.listed = plan.listed


cdef inline void _list_near(WorkingPlan* plan, int stop, int near) noexcept nogil:
    """Add the routes of the stop's nearest neighbours."""
    cdef const int* neighbours = plan.arrays.neighbours + <size_t>stop * plan.arrays.n_neighbours
    cdef int i, slot, count = plan.query.n_listed
    cdef uint64_t mark = plan.lists
    for i in range(near):
        plan.listed[count] = slot = plan.slot_of[neighbours[i]]
        count += plan.listed_in[slot] != mark
        plan.listed_in[slot] = mark
    plan.query.n_listed = count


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
