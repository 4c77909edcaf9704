"""Every parcel that fits as the plan stands gets on board. Unlike a step, this misses no place."""

from libc.math cimport INFINITY

from hfcvrp.engine.rng cimport seeded
from hfcvrp.rules.lanes cimport RouteArrays
from hfcvrp.stages.refine.moves.asking cimport ask_for, scanned
from hfcvrp.stages.refine.moves.new_trip cimport add_trip, cheapest_trip
from hfcvrp.stages.refine.moves.runs cimport copy_with
from hfcvrp.stages.refine.scan.scan cimport Place, nowhere
from hfcvrp.stages.refine.state.flat_plan cimport FlatPlan
from hfcvrp.stages.refine.state.lookups cimport Lookups
from hfcvrp.stages.refine.state.proposals cimport Proposal, changed, cost_of
from hfcvrp.stages.refine.state.working_plan cimport (
    WorkingPlan,
    commit,
    cost_change,
    idle_like,
    job_absence,
    open_slot,
    partner,
    plain_cost,
    publish,
    stops_of,
    sum_exactly,
    touch,
    undo,
    write_route,
)
from hfcvrp.stages.refine.state.workspace cimport Workspace, load, release, store

import numpy as np

cdef int STOPS_PER_POLL = 16
cdef int MAX_PAIRS_WALKED = 1000  # of places in one route, for the two ends of a shipment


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
        left = left[~problem.follows[left]]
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
    cdef double worth = job_absence(plan, stop)
    plan.n_removed = stops_of(plan, stop, plan.removed)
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
    ask_for(plan, stop, 0)
    cdef Place place = scanned(plan, worth), found = nowhere(0)
    cdef int slot, size
    cdef bint shut = False
    while place.slot >= 0:
        found = _walked_place(plan, stop, place, worth)
        if found.slot >= 0:
            size = copy_with(plan, stop, found)
            touch(plan, found.slot)
            write_route(plan, found.slot, plan.scratch, size)
            break
        plan.toll[place.slot], shut = INFINITY, True
        place = scanned(plan, worth)
    for slot in range(plan.query.slots if shut else 0):
        publish(plan, slot)
    return found.slot >= 0


cdef Place _walked_place(WorkingPlan* plan, int stop, Place likely, double worth) noexcept:
    """`likely` if that holds, or else the cheapest in its route that does."""
    cdef const RouteArrays* route = &plan.routes[likely.slot]
    cdef double cost, least = plain_cost(plan, route) + worth
    cdef Place tried, best = nowhere(0)
    cdef int first, second, apart = 0
    if _cost_with(plan, stop, likely) < least:
        return likely
    if partner(plan, stop) >= 0:
        apart = MAX_PAIRS_WALKED // (route.size + 1)
    for first in range(route.size + 1):
        for second in range(first, min(first + apart, route.size) + 1):
            tried = Place(0, likely.slot, first, second)
            cost = _cost_with(plan, stop, tried)
            if cost < least:
                best, least = tried, cost
    return best


cdef inline double _cost_with(WorkingPlan* plan, int stop, Place place) noexcept:
    cdef int size = copy_with(plan, stop, place)
    return cost_of(plan, changed(&plan.routes[place.slot], plan.scratch, size))


cdef bint _on_a_trip(WorkingPlan* plan, int stop, double worth) noexcept:
    if not plan.arrays.data.reloading:
        return False
    cdef Place trip = cheapest_trip(plan, stop, worth, plan.query.slots)
    if trip.slot >= 0:
        add_trip(plan, trip, stop)
    return trip.slot >= 0


cdef bint _alone(WorkingPlan* plan, int stop, double worth) noexcept:
    cdef int stops[2]
    cdef int kind, best = -1, size = stops_of(plan, stop, stops)
    cdef double cost
    for kind in range(plan.arrays.data.n_kinds):
        if idle_like(plan, kind)[0] > 0:
            cost = cost_of(plan, Proposal(kind, &stops[0], size, NULL, NULL))
            if cost < worth:
                best, worth = kind, cost
    cdef int slot = open_slot(plan, best) if best >= 0 else -1
    if slot >= 0:
        write_route(plan, slot, stops, size)
    return slot >= 0
