"""A thread's routes under change: writing them, keeping their lanes true, and committing a step."""

from libc.string cimport memcmp

from hfcvrp.kernels.instance cimport Data, leg
from hfcvrp.kernels.scan cimport (
    DEPARTS,
    DRIVEN,
    DUE,
    ENERGY,
    LEAVES,
    LENGTH,
    ON_BOARD,
    RETURNS,
    SLACK,
    SPENT,
    TO_SPEND,
    X,
    Y,
)
from hfcvrp.kernels.terrain cimport Site
from hfcvrp.kernels.trip cimport Trip, drive_route


cdef void write_route(Table* table, int slot, const int* stops, int count) noexcept nogil:
    """Fill the slot's lanes with these stops, between the depots of its kind."""
    cdef const Data* data = table.ground.data
    cdef Route* route = &table.routes[slot]
    cdef int* nodes = nodes_of(route)
    cdef int i, stride = table.query.stride
    cdef double length
    table.idle[route.kind] += (route.size > 0) - (count > 0)
    for i in range(count):
        nodes[i + 1] = stops[i]
    nodes[0] = nodes[count + 1] = kind_of(table, route).depot
    route.size, route.distance, route.load = count, 0, 0
    for i in range(count + 2):
        route.lanes[X * stride + i] = table.ground.sites[nodes[i]].x
        route.lanes[Y * stride + i] = table.ground.sites[nodes[i]].y
    for i in range(count + 1):
        length = leg(data, nodes[i], nodes[i + 1]) if count else 0
        route.lanes[LENGTH * stride + i] = length
        route.distance += length
        route.load += data.demand[nodes[i]] if i else 0
    if data.ruled:
        update_rules(table, route, 0)
    publish(table, slot)


cdef void set_kind(Table* table, int slot, int kind) noexcept nogil:
    """Put another vehicle on the route. Follow with `write_route`."""
    cdef Route* route = &table.routes[slot]
    cdef const Kind* vehicle = &table.ground.data.kinds[kind]
    table.idle[route.kind] += route.size > 0
    table.idle[kind] -= route.size > 0
    route.kind = kind
    route.rate = vehicle.rate
    route.pace = 1 / vehicle.speed
    route.use_empty, route.use_per_load = vehicle.use_empty, vehicle.use_per_load
    route.energy_left = INFINITY


cdef void update_rules(Table* table, Route* route, int first) noexcept nogil:
    """Redo the lanes past the plain ones. Times from the depot still hold before entry `first`."""
    cdef const Data* data = table.ground.data
    cdef const Kind* kind = kind_of(table, route)
    cdef int i
    if table.ground.tolled:
        route.zones = 0
        for i in range(route.size):
            route.zones |= data.zones[nodes_of(route)[i + 1]]
    if data.timed:
        _time_forwards(table, route, first)
        _time_backwards(table, route)
    if kind.has_battery:
        _sum_energy(table, route)


cdef inline float _travel(const Table* table, const Route* route, int entry) noexcept nogil:
    cdef const int* nodes = nodes_of(route) + entry
    if table.ground.times.rows:
        return table.ground.times.rows[<size_t>nodes[0] * table.ground.data.size + nodes[1]]
    return route.lanes[LENGTH * table.query.stride + entry] * route.pace


cdef inline void _time_forwards(const Table* table, Route* route, int first) noexcept nogil:
    cdef const Kind* kind = kind_of(table, route)
    cdef float* lanes = route.lanes
    cdef const Site* site
    cdef int i, stride = table.query.stride
    cdef float travel
    if first == 0:
        lanes[SPENT * stride] = 0
        lanes[LEAVES * stride] = kind.earliest - table.ground.dawn
        lanes[DEPARTS * stride] = (kind.latest - table.ground.dawn) * SLACK
        first = 1
    cdef float spent = lanes[SPENT * stride + first - 1]
    cdef float leaves = lanes[LEAVES * stride + first - 1]
    cdef float departs = lanes[DEPARTS * stride + first - 1]
    for i in range(first, route.size + 1):
        site, travel = &table.ground.sites[nodes_of(route)[i]], _travel(table, route, i - 1)
        departs = min(departs, site.closes - spent - travel)
        spent += travel + site.service
        leaves = max(leaves + (travel + site.service), site.opens + site.service)
        lanes[SPENT * stride + i] = spent
        lanes[LEAVES * stride + i] = leaves
        lanes[DEPARTS * stride + i] = departs
    route.max_duration = kind.max_duration * SLACK + leaves * (SLACK - 1)


cdef inline void _time_backwards(const Table* table, Route* route) noexcept nogil:
    cdef float* lanes = route.lanes
    cdef const Site* site
    cdef int i, stride = table.query.stride
    cdef float step, to_spend = 0, returns = 0
    cdef float due = (kind_of(table, route).latest - table.ground.dawn) * SLACK
    for i in range(route.size + 1, 0, -1):
        if i <= route.size:
            site = &table.ground.sites[nodes_of(route)[i]]
            step = site.service + _travel(table, route, i)
            to_spend += step
            due = min(due - step, site.closes)
            returns = max(returns, site.opens + to_spend)
        lanes[TO_SPEND * stride + i] = to_spend
        lanes[DUE * stride + i] = due
        lanes[RETURNS * stride + i] = returns


cdef inline void _sum_energy(const Table* table, Route* route) noexcept nogil:
    cdef const Data* data = table.ground.data
    cdef const int* nodes = nodes_of(route)
    cdef float* lanes = route.lanes
    cdef int i, stride = table.query.stride
    cdef double length, use, energy = 0, driven = 0, on_board = route.load
    for i in range(route.size + 1):
        length = lanes[LENGTH * stride + i]
        if data.energy:
            use = data.energy[<size_t>nodes[i] * data.size + nodes[i + 1]]
        else:
            use = length * (route.use_empty + route.use_per_load * on_board)
        lanes[DRIVEN * stride + i] = driven
        lanes[ON_BOARD * stride + i] = on_board
        lanes[ENERGY * stride + i] = use
        energy += use
        driven += length
        on_board -= data.demand[nodes[i + 1]]
    route.energy_left = kind_of(table, route).battery * SLACK - energy


cdef inline bint _same(const Route* a, const Route* b) noexcept nogil:
    if a.size != b.size or a.kind != b.kind:
        return False
    return memcmp(a.lanes, b.lanes, (a.size + 1) * sizeof(int)) == 0


cdef bint settle(Table* table) noexcept nogil:
    """Put exact sums in place of the step's running ones. False if it breaks a hard rule."""
    cdef Route* route
    cdef Trip trip
    cdef int i
    for i in range(table.n_touched):
        route = &table.routes[table.touched[i]]
        if route.size == 0:
            route.distance = route.load = 0
        elif _same(route, &table.saved[i]):
            route.distance, route.load = table.saved[i].distance, table.saved[i].load
        elif drive_route(
            table.ground.data, kind_of(table, route), &trip, nodes_of(route) + 1, route.size
        ):
            route.distance, route.load, route.zones = trip.distance, trip.load, trip.zones
        else:
            return False
    return True


cdef inline void _count(Table* table, const Route* route, int sign) noexcept nogil:
    table.cost += sign * plain_cost(table, route)
    table.n_used += sign * (route.size > 0)
    table.overloaded += sign * (route.load > kind_of(table, route).capacity)
    table.overlong += sign * (route.distance > kind_of(table, route).range)


cdef void commit(Table* table) noexcept nogil:
    """Keep a settled step."""
    cdef Route* route
    cdef int i, j, slot, stop
    for i in range(table.n_removed):
        stop = table.removed[i]
        if table.slot_of[stop] == ABSENT:
            table.n_absent -= 1
            table.absent[table.absent_at[stop]] = table.absent[table.n_absent]
            table.absent_at[table.absent[table.n_absent]] = table.absent_at[stop]
    for i in range(table.n_dropped):
        stop = table.dropped[i]
        table.slot_of[stop], table.absent_at[stop] = ABSENT, table.n_absent
        table.absent[table.n_absent] = stop
        table.n_absent += 1
    for i in range(table.n_touched):
        slot = table.touched[i]
        route = &table.routes[slot]
        _count(table, &table.saved[i], -1)
        _count(table, route, 1)
        for j in range(route.size):
            table.slot_of[nodes_of(route)[j + 1]] = slot
        table.spare[i] = table.saved[i].lanes
        table.opened[slot] = 0
        publish(table, slot)
    table.n_touched = table.n_removed = table.n_dropped = 0
    table.absence_change = 0
