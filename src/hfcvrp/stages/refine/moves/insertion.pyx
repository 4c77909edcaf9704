"""Greedy insertion in a drawn order (Christiaens and Vanden Berghe, 2020).

A shipment goes in whole, and `stop` is then its pickup.
"""

from libc.math cimport INFINITY
from libc.stdint cimport uint16_t, uint64_t

from hfcvrp.engine.instance cimport Data
from hfcvrp.engine.rng cimport below, random_bits, uniform
from hfcvrp.rules.lanes cimport LENGTH, X, Y, RouteArrays, entries_of, is_open_end, lane
from hfcvrp.rules.limits cimport UNSURE
from hfcvrp.rules.summaries cimport paid_ahead
from hfcvrp.stages.refine.moves.asking cimport ask_for, scanned
from hfcvrp.stages.refine.moves.hiding cimport Hidden, hide, reveal
from hfcvrp.stages.refine.moves.new_trip cimport add_trip, cheapest_trip
from hfcvrp.stages.refine.moves.runs cimport copy_with
from hfcvrp.stages.refine.moves.walked_places cimport cheapest_walked, price_touched, reprice
from hfcvrp.stages.refine.scan.scan cimport Place, nowhere
from hfcvrp.stages.refine.state.lookups cimport Site, Tuning
from hfcvrp.stages.refine.state.proposals cimport Proposal, changed, cost_of, is_lawful
from hfcvrp.stages.refine.state.working_plan cimport (
    MAX_REMOVED,
    MAX_TOUCHED,
    NEW_TRIP,
    cost_change,
    gathering_cost,
    has_shipments,
    idle_like,
    is_required,
    job_absence,
    job_with,
    kind_of,
    leg_between,
    noted,
    open_slot,
    partner,
    priced_cost,
    publish,
    stops_of,
    touch_and_copy,
    update_summaries,
    write_route,
)


cdef enum:
    MAX_REFUSED = 4  # places that the scan may propose in vain for one stop


cdef bint insert_cheapest(WorkingPlan* plan, double allowance) noexcept nogil:
    """Put each removed job in its cheapest place. False once the step costs over `allowance`."""
    cdef int stops[MAX_REMOVED]
    cdef int i, stop, kind, jobs
    cdef double absence, alone, before, bound, generosity = 1, stays = 0
    cdef const Site* site
    cdef Place place, trip
    cdef const Tuning* tuning = &plan.arrays.tuning
    cdef bint founding = uniform(&plan.rng) < tuning.founding and not plan.shortfall.parcels
    cdef bint reloading = plan.arrays.data.reloading and not (founding and below(&plan.rng, 2))
    if (plan.arrays.outsourcing or plan.urgency) and uniform(&plan.rng) < tuning.generous:
        generosity += (tuning.generosity - 1) * uniform(&plan.rng)
    if plan.walking:
        price_touched(plan)
    allowance -= cost_change(plan)
    jobs = _sort(plan, stops)
    cdef int near = tuning.near
    if near and uniform(&plan.rng) < tuning.far_looking:
        near = 0
    for i in range(jobs if plan.arrays.paid_stays else 0):
        stays += _least_stay(plan, stops[i])
    for i in range(jobs):
        stop, bound = stops[i], allowance
        site, absence = &plan.arrays.sites[stop], job_absence(plan, stop)
        if plan.arrays.paid_stays:
            stays -= _least_stay(plan, stop)
            bound -= _unpaid(plan, stays)
        if founding and i == 0:
            place = nowhere(bound)
        else:
            place = _cheapest_place(plan, stop, min(absence * generosity, bound), near)
            if near and place.slot < 0 and absence < bound and is_required(plan, stop):
                place = _cheapest_place(plan, stop, absence, 0)
        trip, kind = nowhere(place.cost), -1
        if reloading and site.own_trip < place.cost:
            trip = cheapest_trip(plan, stop, place.cost, tuning.routes_asked)
            noted(plan, NEW_TRIP, False)
        if site.own_route < trip.cost:
            alone = trip.cost
            kind = _vehicle_for(plan, stop, &alone)
        if plan.n_touched == MAX_TOUCHED:
            return False
        if kind >= 0 and _open_route(plan, kind, stop):
            allowance -= alone
        elif trip.slot >= 0:
            add_trip(plan, trip, stop)
            noted(plan, NEW_TRIP, True)
            allowance -= trip.cost
        elif place.slot >= 0:
            before = priced_cost(plan, &plan.routes[place.slot]) if plan.query.day.forecast else 0
            _insert(plan, place, stop)
            if plan.walking:
                reprice(plan, place.slot)
            if plan.query.day.forecast:  # the new one knows more than the scan did
                place.cost = priced_cost(plan, &plan.routes[place.slot]) - before
            allowance -= place.cost
        elif absence < bound:
            plan.n_dropped += stops_of(plan, stop, plan.dropped + plan.n_dropped)
            plan.absence_change += absence
            allowance -= absence
        else:
            return False
    return True


cdef inline double _least_stay(const WorkingPlan* plan, int stop) noexcept nogil:
    return min(plan.arrays.sites[stop].stay, job_absence(plan, stop))


cdef inline double _unpaid(const WorkingPlan* plan, double stays) noexcept nogil:
    """Of the wages for the stops still to come, what the step must yet find the allowance for."""
    cdef int i
    for i in range(plan.n_touched):
        stays -= paid_ahead(&plan.routes[plan.touched[i]])
    return max(stays, 0.0)


cdef inline int _sort(WorkingPlan* plan, int* stops) noexcept nogil:
    """The removed jobs in a drawn order, and how many. Counting ranks has no branch to miss."""
    cdef const uint16_t* ranks = plan.arrays.orders[below(&plan.rng, plan.arrays.n_orders)]
    cdef int keys[MAX_REMOVED + 4]
    cdef int places[MAX_REMOVED + 4]
    cdef int i, j, k, count = plan.n_removed
    cdef uint64_t noise = random_bits(&plan.rng)
    for i in range(count):
        noise = noise * 6364136223846793005ULL + 1
        keys[i] = <int>ranks[plan.removed[i]] << 16 | <int>(noise >> 55) << 7 | i
    for i in range(count, count + 4):
        keys[i] = 0
    for i in range(0, count, 4):
        for k in range(4):
            places[i + k] = 0
        for j in range(count):
            for k in range(4):
                places[i + k] += keys[j] < keys[i + k]
    for i in range(count):
        stops[places[i]] = plan.removed[i]
    if not has_shipments(plan):
        return count
    k = 0
    for i in range(count):
        stops[k] = stops[i]
        k += stops[i] == job_with(plan, stops[i])
    return k


cdef inline Place _cheapest_place(
    WorkingPlan* plan, int stop, float bound, int near
) noexcept nogil:
    ask_for(plan, stop, near)
    # Only while parcels are left is a doubtful place worth a walk before the step's end.
    cdef bint doubting = plan.arrays.data.traits & UNSURE and plan.shortfall.parcels
    if doubting and _trusts_forecast(plan):
        return _likely_place(plan, stop, bound)
    cdef Place place = scanned(plan, bound)
    if plan.walking:
        return cheapest_walked(plan, place, stop, bound)
    if doubting and not _holds(plan, place, stop):
        return _next_best(plan, place, stop, bound)
    return place


cdef inline bint _trusts_forecast(WorkingPlan* plan) noexcept nogil:
    """Timing each place would take most of a step."""
    if not plan.query.day.forecast or plan.walking:
        return False
    return uniform(&plan.rng) >= plan.arrays.tuning.doubting


cdef Place _likely_place(WorkingPlan* plan, int stop, float bound) noexcept nogil:
    """A place that costs more than any detour does so by breaking a limit, most likely."""
    cdef Place place = scanned(plan, min(plan.arrays.sites[stop].detour, bound))
    if place.slot < 0:
        place.cost = bound
    return place


cdef bint insert_one(WorkingPlan* plan, int stop, float bound) noexcept nogil:
    """At the scan's cheapest place under `bound`: in the touched routes, if there are any."""
    ask_for(plan, stop, plan.n_touched > 0)
    plan.query.n_listed, plan.query.reach = plan.n_touched, 0
    cdef Place place = scanned(plan, bound)
    if plan.arrays.data.traits & UNSURE and not _holds(plan, place, stop):
        place = _next_best(plan, place, stop, bound)
    if place.slot >= 0:
        _insert(plan, place, stop)
    return place.slot >= 0


cdef Place _next_best(WorkingPlan* plan, Place place, int stop, float bound) noexcept nogil:
    """Hide each place that a walk refuses, and scan again."""
    cdef Hidden hidden
    cdef int slot = -1
    hidden.count = 0
    while hidden.count < MAX_REFUSED:
        hide(plan, place, &hidden)
        if slot == place.slot:  # twice running, so the fault is likely the whole route's
            plan.toll[slot] = INFINITY
        slot = place.slot
        place = scanned(plan, bound)
        if _holds(plan, place, stop):
            break
    else:
        place = nowhere(bound)
    for slot in range(plan.query.slots if hidden.count > 1 else 0):
        publish(plan, slot)
    reveal(&hidden)
    return place


cdef inline bint _holds(WorkingPlan* plan, Place place, int stop) noexcept nogil:
    if place.slot < 0 or not kind_of(plan, &plan.routes[place.slot]).traits & UNSURE:
        return True
    cdef const RouteArrays* route = &plan.routes[place.slot]
    return is_lawful(plan, changed(route, plan.scratch, copy_with(plan, stop, place)))


cdef inline int _vehicle_for(WorkingPlan* plan, int stop, double* cost) noexcept nogil:
    """An idle kind that serves the stop alone for under `cost`, which it then lowers; or -1.

    The cheapest for one stop is often too small for a good route, so half the time any will do.
    """
    cdef const Data* data = plan.arrays.data
    cdef int _, best = -1, offers = 0, kind = below(&plan.rng, data.n_kinds)
    cdef bint any_will_do = below(&plan.rng, 2)
    cdef int stops[2]
    cdef int size = stops_of(plan, stop, stops)
    cdef double offer
    for _ in range(data.n_kinds):
        kind = kind + 1 if kind + 1 < data.n_kinds else 0
        if idle_like(plan, kind)[0] > 0:
            offer = cost_of(plan, Proposal(kind, &stops[0], size, NULL, NULL))
            offer += gathering_cost(plan, size)
            offers += offer < INFINITY
            if offer < cost[0]:
                best, cost[0] = kind, offer
            if offers == plan.arrays.tuning.kinds_asked or (any_will_do and best >= 0):
                break
    return best


cdef inline bint _open_route(WorkingPlan* plan, int kind, int stop) noexcept nogil:
    cdef int slot = open_slot(plan, kind)
    if slot >= 0:
        write_route(plan, slot, plan.scratch, stops_of(plan, stop, plan.scratch))
    return slot >= 0


cdef inline void _insert(WorkingPlan* plan, Place place, int stop) noexcept nogil:
    cdef RouteArrays* route = &plan.routes[place.slot]
    cdef bint summarised = not touch_and_copy(plan, place.slot)
    cdef double onwards
    if partner(plan, stop) >= 0:
        onwards, summarised = _add_delivery(plan, route, place, stop), False
    else:
        onwards = _leg_onwards(plan, route, place.position, stop)
    _add_entry(plan, route, place.position, stop, onwards)
    if plan.arrays.data.ruled:
        update_summaries(plan, route, place.position + 1 if summarised else 0)
    publish(plan, place.slot)


cdef double _add_delivery(
    WorkingPlan* plan, RouteArrays* route, Place place, int pickup
) noexcept nogil:
    """Returns the leg on from the pickup. The one that it will split may have no road."""
    cdef int delivery = partner(plan, pickup), after = place.second
    cdef float* length = lane(route, LENGTH, plan.query.stride) + after
    cdef double onwards = _leg_onwards(plan, route, after, delivery), there = 0
    if after > place.position:
        there = leg_between(plan, route, entries_of(route)[after], delivery)
    route.distance += there + onwards - length[0]
    _open_entry(plan, route, after + 1, delivery, onwards)
    length[0] = there
    return leg_between(plan, route, pickup, entries_of(route)[place.position + 1])


cdef inline double _leg_onwards(
    const WorkingPlan* plan, const RouteArrays* route, int after, int stop
) noexcept nogil:
    if is_open_end(route, after):
        return 0
    return leg_between(plan, route, stop, entries_of(route)[after + 1])


cdef inline void _add_entry(
    WorkingPlan* plan, RouteArrays* route, int after, int stop, double onwards
) noexcept nogil:
    cdef float* length = lane(route, LENGTH, plan.query.stride) + after
    cdef double there = leg_between(plan, route, entries_of(route)[after], stop)
    route.distance += there + onwards - length[0]
    _open_entry(plan, route, after + 1, stop, onwards)
    length[0] = there


cdef inline void _open_entry(
    WorkingPlan* plan, RouteArrays* route, int at, int stop, float onwards
) noexcept nogil:
    cdef int stride = plan.query.stride
    cdef float* entry = route.lanes + at
    plan.arrays.scanner.shift_up(entry, route.size + 2 - at, stride)
    entries_of(route)[at], entry[LENGTH * stride] = stop, onwards
    entry[X * stride], entry[Y * stride] = plan.arrays.sites[stop].x, plan.arrays.sites[stop].y
    route.size += 1
    route.load += plan.arrays.data.demand[stop]
