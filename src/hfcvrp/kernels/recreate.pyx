"""Greedy insertion with blinks (Christiaens and Vanden Berghe, 2020)."""

from libc.math cimport INFINITY
from libc.stdint cimport uint16_t, uint64_t

from hfcvrp.kernels.instance cimport Data, Kind, leg
from hfcvrp.kernels.rng cimport below, random_bits, uniform
from hfcvrp.kernels.scan cimport LENGTH, X, Y, Cross, Place, Query, Route
from hfcvrp.kernels.table cimport (
    MAX_REMOVED,
    MAX_TOUCHED,
    absence_cost,
    cost_change,
    is_touched,
    kind_of,
    nodes_of,
    publish,
    set_kind,
    touch,
    touch_and_copy,
    update_rules,
    write_route,
)
from hfcvrp.kernels.terrain cimport Grid, Site
from hfcvrp.kernels.trip cimport route_cost, zone_charges

# How often each order of `Terrain` is drawn: random, heavy first, far first, near first, and
# with time windows also narrow first, early first, late first.
cdef int[17] ORDERS = [0, 0, 1, 1, 1, 2, 2, 2, 2, 2, 3, 0, 2, 2, 4, 5, 6]
cdef int PLAIN_DRAWS = 11, TIMED_DRAWS = 17
cdef double BLINKING = 0.01  # share of insertions that overlook the best place
cdef double FOUNDING = 0.03  # share of steps that open a route, which no one stop would pay for
cdef int MAX_OFFERS = 16  # kinds asked for a new route's price


cdef bint insert_cheapest(Table* table, double allowance) noexcept nogil:
    """Put each removed stop in its cheapest place. False once the step costs over `allowance`."""
    cdef int stops[MAX_REMOVED]
    cdef int i, stop, kind
    cdef double bound, alone
    cdef Place place
    cdef bint founding = uniform(&table.rng) < FOUNDING and not table.n_absent
    allowance -= cost_change(table)
    _sort(table, stops)
    for i in range(table.n_removed):
        stop = stops[i]
        bound = min(absence_cost(table, stop), allowance)
        place = Place(bound, -1, 0) if founding and i == 0 else _cheapest_place(table, stop, bound)
        kind = -1
        if table.ground.sites[stop].from_depot < place.cost:
            alone = place.cost
            kind = _vehicle_for(table, stop, &alone)
        if table.n_touched == MAX_TOUCHED:
            return False
        if kind >= 0 and _open_route(table, kind, stop):
            allowance -= alone
        elif place.slot >= 0:
            _insert(table, place.slot, place.position, stop)
            allowance -= place.cost
        elif bound < allowance:
            table.dropped[table.n_dropped] = stop
            table.n_dropped += 1
            table.absence_change += bound
            allowance -= bound
        else:
            return False
    return True


cdef inline void _sort(Table* table, int* stops) noexcept nogil:
    """The removed stops in a drawn order, ties at random. Counting ranks has no branch to miss."""
    cdef int draws = TIMED_DRAWS if table.ground.data.timed else PLAIN_DRAWS
    cdef const uint16_t* ranks = table.ground.ranks[ORDERS[below(&table.rng, draws)]]
    cdef int keys[MAX_REMOVED + 4]
    cdef int places[MAX_REMOVED + 4]
    cdef int i, j, k, count = table.n_removed
    cdef uint64_t noise = random_bits(&table.rng)
    for i in range(count):
        noise = noise * 6364136223846793005ULL + 1
        keys[i] = <int>ranks[table.removed[i]] << 16 | <int>(noise >> 55) << 7 | i
    for i in range(count, count + 4):
        keys[i] = 0
    for i in range(0, count, 4):
        for k in range(4):
            places[i + k] = 0
        for j in range(count):
            for k in range(4):
                places[i + k] += keys[j] < keys[i + k]
    for i in range(count):
        stops[places[i]] = table.removed[i]


cdef inline void _cross(Cross* cross, const Grid* grid, size_t offset) noexcept nogil:
    if grid.rows:
        cross.to, cross.back = grid.columns + offset, grid.rows + offset


cdef inline Place _cheapest_place(Table* table, int stop, float bound) noexcept nogil:
    cdef const Data* data = table.ground.data
    cdef const Site* site = &table.ground.sites[stop]
    cdef Query* query = &table.query
    cdef size_t offset = <size_t>stop * data.size
    query.x, query.y, query.demand = site.x, site.y, data.demand[stop]
    query.n_touched = table.n_touched
    _cross(&query.distances, &table.ground.distances, offset)
    if data.ruled:
        query.opens, query.closes, query.service = site.opens, site.closes, site.service
        _cross(&query.times, &table.ground.times, offset)
        _cross(&query.energy, &table.ground.energy, offset)
        if table.ground.tolled:
            _set_tolls(table, stop)
    cdef Place place = _scan(table, bound)
    if place.slot < 0 or uniform(&table.rng) >= BLINKING:
        return place
    # A blink: hide the best place. To overlook any other would change nothing.
    cdef float* hidden = table.routes[place.slot].lanes + LENGTH * query.stride + place.position
    cdef float length = hidden[0]
    hidden[0] = -INFINITY
    place = _scan(table, bound)
    hidden[0] = length
    return place


cdef inline Place _scan(const Table* table, float bound) noexcept nogil:
    if table.ground.data.ruled:
        return table.ground.scanner.cheapest_ruled(&table.query, bound)
    return table.ground.scanner.cheapest_plain(&table.query, bound)


cdef inline void _set_tolls(Table* table, int stop) noexcept nogil:
    """What each route would newly pay in zone charges, or infinity if it may not serve the stop."""
    cdef const Data* data = table.ground.data
    cdef const Route* route
    cdef const Kind* kind
    cdef int slot
    for slot in range(table.query.slots):
        route = &table.routes[slot]
        kind = kind_of(table, route)
        if not 0 < route.size < table.max_size or (kind.allowed and not kind.allowed[stop]):
            table.toll[slot] = INFINITY
        else:
            table.toll[slot] = zone_charges(data, kind, data.zones[stop] & ~route.zones)


cdef inline int _vehicle_for(Table* table, int stop, double* cost) noexcept nogil:
    """An idle kind that serves the stop alone for under `cost`, which it then lowers; or -1.

    The cheapest for one stop is often too small for a good route, so half the time any will do.
    """
    cdef const Data* data = table.ground.data
    cdef int _, best = -1, offers = 0, kind = below(&table.rng, data.n_kinds)
    cdef bint any_will_do = below(&table.rng, 2)
    cdef double offer
    for _ in range(data.n_kinds):
        kind = kind + 1 if kind + 1 < data.n_kinds else 0
        if table.idle[kind] > 0:
            offer = route_cost(data, &data.kinds[kind], &stop, 1)
            offers += offer < INFINITY
            if offer < cost[0]:
                best, cost[0] = kind, offer
            if offers == MAX_OFFERS or (any_will_do and best >= 0):
                break
    return best


cdef inline bint _open_route(Table* table, int kind, int stop) noexcept nogil:
    cdef int slot = 0
    while slot < table.query.slots and table.routes[slot].size:
        slot += 1
    if slot == table.max_slots:
        return False
    table.query.slots = max(table.query.slots, slot + 1)
    if not is_touched(table, slot):
        touch(table, slot)
    set_kind(table, slot, kind)
    write_route(table, slot, &stop, 1)
    return True


cdef inline void _insert(Table* table, int slot, int after, int stop) noexcept nogil:
    cdef const Data* data = table.ground.data
    cdef Route* route = &table.routes[slot]
    cdef int stride = table.query.stride, stale = after + 1
    cdef double there = leg(data, nodes_of(route)[after], stop)
    cdef double onwards = leg(data, stop, nodes_of(route)[after + 1])
    if not is_touched(table, slot):
        touch_and_copy(table, slot)
        stale = 0
    cdef float* entry = route.lanes + after + 1
    route.distance += there + onwards - entry[LENGTH * stride - 1]
    table.ground.scanner.shift_up(entry, route.size + 1 - after, stride)
    nodes_of(route)[after + 1] = stop
    entry[X * stride], entry[Y * stride] = table.query.x, table.query.y
    entry[LENGTH * stride - 1], entry[LENGTH * stride] = there, onwards
    route.size += 1
    route.load += data.demand[stop]
    if data.ruled:
        update_rules(table, route, stale)
    publish(table, slot)
