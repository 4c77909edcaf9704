"""Setting the scan's query for a job: one stop, or the pickup and the delivery of a shipment."""

from libc.stdint cimport uint64_t

from hfcvrp.rules.lanes cimport Stop
from hfcvrp.stages.refine.scan.scan cimport Place, Query
from hfcvrp.stages.refine.state.lookups cimport Site
from hfcvrp.stages.refine.state.working_plan cimport ABSENT, ELSEWHERE, WorkingPlan


cdef void ask_by_rules(WorkingPlan* plan, int stop, int near) noexcept nogil


cdef inline void ask_for(WorkingPlan* plan, int stop, int near) noexcept nogil:
    """For a scan of the routes of so many neighbours; 0: of all routes."""
    cdef const Site* site = &plan.arrays.sites[stop]
    cdef Query* query = &plan.query
    locate(plan, stop, &query.stop)
    query.beyond, query.listed, query.n_listed = not near, plan.touched, plan.n_touched
    query.reach = site.reach if near else 0
    if near:
        _list_touched(plan)
        list_near(plan, stop, near)
    if plan.arrays.data.ruled:
        ask_by_rules(plan, stop, near)


cdef inline Place scanned(const WorkingPlan* plan, float bound) noexcept nogil:
    """The answer to the last question. It may be had again, with routes shut by their tolls."""
    return plan.scan(&plan.query, bound)


cdef inline void locate(const WorkingPlan* plan, int node, Stop* stop) noexcept nogil:
    stop.x, stop.y = plan.arrays.sites[node].x, plan.arrays.sites[node].y
    stop.demand, stop.offset = plan.arrays.data.demand[node], <size_t>node * plan.arrays.data.size


cdef inline void _list_touched(WorkingPlan* plan) noexcept nogil:
    cdef int i
    plan.lists += 1
    plan.listed_in[<int>ABSENT] = plan.listed_in[<int>ELSEWHERE] = plan.lists
    for i in range(plan.n_touched):
        plan.listed[i], plan.listed_in[plan.touched[i]] = plan.touched[i], plan.lists
    plan.query.listed = plan.listed


cdef inline void list_near(WorkingPlan* plan, int stop, int near) noexcept nogil:
    """Add the routes of the stop's nearest neighbours."""
    cdef const int* neighbours = plan.arrays.neighbours + <size_t>stop * plan.arrays.n_neighbours
    cdef int i, slot, count = plan.query.n_listed
    cdef uint64_t mark = plan.lists
    for i in range(near):
        plan.listed[count] = slot = plan.slot_of[neighbours[i]]
        count += plan.listed_in[slot] != mark
        plan.listed_in[slot] = mark
    plan.query.n_listed = count
