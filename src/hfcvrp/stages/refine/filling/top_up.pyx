"""Every parcel that fits as the plan stands gets on board. Unlike a step, this misses no place."""

from libc.math cimport INFINITY

from hfcvrp.engine.rng cimport seeded
from hfcvrp.rules.lanes cimport RouteArrays
from hfcvrp.stages.refine.moves.insertion cimport hopeful_place
from hfcvrp.stages.refine.moves.new_trip cimport add_trip, cheapest_trip
from hfcvrp.stages.refine.moves.runs cimport copy_with
from hfcvrp.stages.refine.scan.scan cimport Place
from hfcvrp.stages.refine.state.flat_plan cimport FlatPlan
from hfcvrp.stages.refine.state.lookups cimport Lookups
from hfcvrp.stages.refine.state.proposals cimport Proposal, changed, cost_of
from hfcvrp.stages.refine.state.working_plan cimport (
    WorkingPlan,
    absence_cost,
    commit,
    cost_change,
    idle_like,
    open_slot,
    plain_cost,
    publish,
    sum_exactly,
    touch,
    undo,
    write_route,
)
from hfcvrp.stages.refine.state.workspace cimport Workspace, load, release, store

import numpy as np

cdef int STOPS_PER_POLL = 16


def topped_up(Lookups lookups, FlatPlan start, in_time):
    """The urgent go first, and then the light. It ends early once `in_time()` is false."""
    cdef Workspace workspace = Workspace(lookups)
    cdef WorkingPlan* plan = workspace.plan
    cdef const int[::1] idle
    cdef int i, stop, placed = 1
    problem = lookups.instance.problem
    plan.rng = seeded(0, 0)
    plan.query.load_price = plan.query.range_price = 1e22
    while placed and len(left := start.left()) and in_time():
        workspace.reserve(&start.flat)
        idle, placed = lookups.idle_vehicles(start), 0
        load(plan, &start.flat, &idle[0])
        keys = problem.demand[left], problem.outsource_cost[left] < np.inf, -problem.priority[left]
        for i, stop in enumerate(left[np.lexsort(keys)].tolist(), 1):
            placed += _place(plan, stop)
            if i % STOPS_PER_POLL == 0 and not in_time():
                break
        if placed:
            start = FlatPlan(start.size)
            store(plan, &start.flat)
        release(plan)
    return start


cdef bint _place(WorkingPlan* plan, int stop) noexcept:
    cdef double worth = absence_cost(plan, stop)
    plan.removed[0], plan.n_removed = stop, 1
    cdef bint found = (
        _in_a_route(plan, stop, worth) or _on_a_trip(plan, stop, worth) or _alone(plan, stop, worth)
    )
    if found and sum_exactly(plan) and cost_change(plan) < worth:
        commit(plan)
        return True
    undo(plan)
    return False


cdef bint _in_a_route(WorkingPlan* plan, int stop, double worth) noexcept:
    """The scan is hopeful, so a route whose place fails is walked with the stop at every other."""
    cdef Place place = hopeful_place(plan, stop, worth)
    cdef int slot, at = -1
    cdef bint shut = False
    while place.slot >= 0:
        at = _position(plan, &plan.routes[place.slot], stop, place.position, worth)
        if at >= 0:
            copy_with(plan.scratch, &plan.routes[place.slot], stop, at)
            touch(plan, place.slot)
            write_route(plan, place.slot, plan.scratch, plan.routes[place.slot].size + 1)
            break
        plan.toll[place.slot], shut = INFINITY, True
        place = plan.arrays.scan(&plan.query, worth)
    for slot in range(plan.query.slots if shut else 0):
        publish(plan, slot)
    return at >= 0


cdef int _position(
    WorkingPlan* plan, const RouteArrays* route, int stop, int likely, double worth
) noexcept:
    """`likely` if that holds, or else the cheapest that does; or -1."""
    cdef double cost, least = plain_cost(plan, route) + worth
    cdef int at, best = -1
    if _cost_with(plan, route, stop, likely) < least:
        return likely
    for at in range(route.size + 1):
        cost = _cost_with(plan, route, stop, at)
        if cost < least:
            best, least = at, cost
    return best


cdef inline double _cost_with(
    WorkingPlan* plan, const RouteArrays* route, int stop, int at
) noexcept:
    copy_with(plan.scratch, route, stop, at)
    return cost_of(plan, changed(route, plan.scratch, route.size + 1))


cdef bint _on_a_trip(WorkingPlan* plan, int stop, double worth) noexcept:
    if not plan.arrays.data.reloading:
        return False
    cdef Place trip = cheapest_trip(plan, stop, worth, plan.query.slots)
    if trip.slot >= 0:
        add_trip(plan, trip, stop)
    return trip.slot >= 0


cdef bint _alone(WorkingPlan* plan, int stop, double worth) noexcept:
    cdef int kind, best = -1
    cdef double cost
    for kind in range(plan.arrays.data.n_kinds):
        if idle_like(plan, kind)[0] > 0:
            cost = cost_of(plan, Proposal(kind, &stop, 1, NULL, NULL))
            if cost < worth:
                best, worth = kind, cost
    cdef int slot = open_slot(plan, best) if best >= 0 else -1
    if slot >= 0:
        write_route(plan, slot, &stop, 1)
    return slot >= 0
