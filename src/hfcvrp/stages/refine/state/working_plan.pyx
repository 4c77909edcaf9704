"""A thread's routes under change: writing them, keeping their lanes true, and committing a step."""

from libc.string cimport memcmp

from hfcvrp.engine.instance cimport count_absence
from hfcvrp.rules.catalogue cimport Walk
from hfcvrp.rules.entries cimport RELOAD, is_stop, place_of
from hfcvrp.rules.lanes cimport (
    LENGTH,
    MOVING_LANES,
    PLAIN_LANES,
    ROOM,
    X,
    Y,
    entries_of,
    is_open_end,
)
from hfcvrp.rules.limits cimport REPRICED
from hfcvrp.rules.summaries cimport (
    doubt,
    forget_walks,
    keeps_loads,
    lanes_kept,
    lanes_needed,
    learn_from,
    summarise,
)
from hfcvrp.rules.walk cimport extra_cost, range_used, walk_route, walk_under


cdef void write_route(WorkingPlan* plan, int slot, const int* stops, int count) noexcept nogil:
    """Fill the slot's lanes with these stops and reloads, between the ends of its kind."""
    cdef RouteArrays* route = &plan.routes[slot]
    cdef const Kind* kind = kind_of(plan, route)
    cdef int* nodes = entries_of(route)
    cdef int i, stride = plan.query.stride
    cdef double length, distance = 0, load = 0
    plan.idle[kind.pool] += (route.size > 0) - (count > 0)
    route.size, route.reloads = count, 0
    for i in range(count):
        nodes[i + 1] = stops[i] if is_stop(stops[i]) else RELOAD | kind.depot
        route.reloads += not is_stop(stops[i])
        load += kind.demand[stops[i]] if is_stop(stops[i]) else 0
    nodes[0], nodes[count + 1] = kind.start.place, kind.depot if route.open else kind.end
    for i in range(count + 2):
        route.lanes[X * stride + i] = plan.arrays.sites[place_of(nodes[i])].x
        route.lanes[Y * stride + i] = plan.arrays.sites[place_of(nodes[i])].y
    for i in range(count + 1):
        length = 0
        if count and not is_open_end(route, i):
            length = leg_between(plan, route, nodes[i], nodes[i + 1])
        route.lanes[LENGTH * stride + i] = length
        distance += length
    route.distance, route.load = distance, load
    if plan.arrays.data.ruled:
        update_summaries(plan, route, 0)
    publish(plan, slot)


cdef void update_summaries(WorkingPlan* plan, RouteArrays* route, int inserted) noexcept nogil:
    """See `summarise`."""
    cdef const Kind* kind = kind_of(plan, route)
    cdef int forecast = plan.query.day.forecast
    if inserted:
        _shift_up(plan, route, inserted, PLAIN_LANES, lanes_kept(&plan.query.day))
        if keeps_loads(kind):
            _shift_up(plan, route, inserted, ROOM, lanes_needed(kind, True))
        if forecast:
            _shift_up(plan, route, inserted, forecast, forecast + MOVING_LANES)
    summarise(kind, &plan.query.day, route, plan.query.stride, inserted)


cdef inline void _shift_up(
    WorkingPlan* plan, RouteArrays* route, int inserted, int lane, int end
) noexcept nogil:
    """A whole set of lanes moves at a time. Any past `end` are among those that are redone."""
    cdef int stride = plan.query.stride, count = route.size + 1 - inserted
    while lane < end:
        plan.arrays.scanner.shift_up(route.lanes + lane * stride + inserted, count, stride)
        lane += PLAIN_LANES


cdef void set_kind(WorkingPlan* plan, int slot, int kind) noexcept nogil:
    """Put another vehicle on the route. Follow with `write_route`."""
    cdef RouteArrays* route = &plan.routes[slot]
    idle_like(plan, route.kind)[0] += route.size > 0
    idle_like(plan, kind)[0] -= route.size > 0
    route.kind, route.vehicle = kind, &plan.arrays.vehicles[kind]
    route.rate, route.open = kind_of(plan, route).rate, kind_of(plan, route).end < 0
    route.distances, route.ferried = route.vehicle.distances, route.vehicle.on_road.rows != NULL
    forget_walks(kind_of(plan, route), route)


cdef int open_slot(WorkingPlan* plan, int kind) noexcept nogil:
    """A touched, empty slot with a vehicle of this kind; -1 if none is free."""
    cdef int slot = 0
    while slot < plan.query.slots and plan.routes[slot].size:
        slot += 1
    if slot == plan.max_slots:
        return -1
    plan.query.slots = max(plan.query.slots, slot + 1)
    touch(plan, slot)
    set_kind(plan, slot, kind)
    return slot


cdef inline bint _same(const RouteArrays* a, const RouteArrays* b) noexcept nogil:
    if a.size != b.size or a.kind != b.kind:
        return False
    return memcmp(a.lanes, b.lanes, (a.size + 1) * sizeof(int)) == 0


cdef bint sum_exactly(WorkingPlan* plan, double allowance=INFINITY) noexcept nogil:
    """Put exact sums in place of the step's running ones. False if it breaks a hard rule.

    It may also be false for a step that would cost more than the allowance.
    """
    cdef RouteArrays* route
    cdef const Kind* kind
    cdef Walk walk
    cdef int i
    for i in range(plan.n_touched):
        route = &plan.routes[plan.touched[i]]
        kind = kind_of(plan, route)
        if route.size == 0:
            route.distance = route.driven = route.load = 0
        elif _same(route, &plan.saved[i]):
            route.distance, route.load = plan.saved[i].distance, plan.saved[i].load
            route.driven, route.extra_cost = plan.saved[i].driven, plan.saved[i].extra_cost
        elif _walked(plan, i, allowance, &walk):
            route.distance, route.load = walk.distance, walk.load
            route.driven, route.extra_cost = range_used(kind, &walk), extra_cost(kind, &walk)
            learn_from(kind, &walk, &plan.query.day, route, plan.query.stride)
        else:
            return False
    return True


cdef inline bint _walked(
    const WorkingPlan* plan, int touched, double allowance, Walk* walk
) noexcept nogil:
    cdef const RouteArrays* route = &plan.routes[plan.touched[touched]]
    cdef const Kind* kind = kind_of(plan, route)
    if not kind.traits & REPRICED:
        return walk_route(kind, walk, entries_of(route) + 1, route.size)
    cdef double bound = plain_cost(plan, route) + allowance - cost_change(plan)
    cdef int i
    for i in range(touched + 1, plan.n_touched):
        bound += doubt(&plan.routes[plan.touched[i]])
    return walk_under(kind, walk, entries_of(route) + 1, route.size, bound)


cdef inline void _count(WorkingPlan* plan, const RouteArrays* route, int sign) noexcept nogil:
    plan.cost += sign * plain_cost(plan, route)
    plan.n_used += sign * (route.size > 0)
    plan.overloaded += sign * (route.load > kind_of(plan, route).capacity)
    plan.overlong += sign * (range_spent(route) > kind_of(plan, route).range)


cdef void commit(WorkingPlan* plan) noexcept nogil:
    """Keep a step that has been summed exactly."""
    cdef RouteArrays* route
    cdef int i, j, slot, stop
    for i in range(plan.n_removed):
        stop = plan.removed[i]
        if plan.slot_of[stop] == ABSENT:
            count_absence(plan.arrays.data, &plan.shortfall, stop, -1)
            plan.n_absent -= 1
            plan.absent[plan.absent_at[stop]] = plan.absent[plan.n_absent]
            plan.absent_at[plan.absent[plan.n_absent]] = plan.absent_at[stop]
    for i in range(plan.n_dropped):
        stop = plan.dropped[i]
        plan.slot_of[stop], plan.absent_at[stop] = ABSENT, plan.n_absent
        plan.absent[plan.n_absent] = stop
        plan.n_absent += 1
        count_absence(plan.arrays.data, &plan.shortfall, stop, 1)
    for i in range(plan.n_touched):
        slot = plan.touched[i]
        route = &plan.routes[slot]
        _count(plan, &plan.saved[i], -1)
        _count(plan, route, 1)
        for j in range(0 if _same(route, &plan.saved[i]) else route.size):
            plan.slot_of[place_of(entries_of(route)[j + 1])] = slot
        plan.spare[i] = plan.saved[i].lanes
        plan.opened[slot] = 0
        publish(plan, slot)
    plan.n_touched = plan.n_removed = plan.n_dropped = 0
    plan.absence_change = 0
