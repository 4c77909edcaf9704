"""Adjacent string removal (Christiaens and Vanden Berghe, 2020)."""

from hfcvrp.kernels.instance cimport Data, leg
from hfcvrp.kernels.rng cimport below, uniform
from hfcvrp.kernels.scan cimport LENGTH, Route
from hfcvrp.kernels.table cimport ABSENT, absence_cost, is_touched, publish, touch, update_rules

cdef double MEAN_REMOVED = 10  # stops: more reach further, and are less often put back well
cdef double LONGEST = 8  # string
cdef double MAX_STRINGS = 12  # there are at least two: one alone mostly goes back as it was
cdef double SPLITTING = 0.5  # share of strings that keep a middle part
cdef double SHORT_SPLITS = 0.1  # share of those that keep a few stops, not the rest of the route
cdef double RECALLING = 0.3  # share of steps that centre on an undelivered stop, if there is one
cdef int MAX_RECALLED = 6  # undelivered stops tried in one step


cdef void remove_strings(Table* table) noexcept nogil:
    """Take a string of stops from each of a few routes that pass near a random stop."""
    cdef double routed = table.n_members - table.n_absent
    cdef double longest = min(LONGEST, max(routed / max(table.n_used, 1), 1.0))
    cdef double mean_strings = 2 * MEAN_REMOVED / (1 + longest)
    cdef int strings = <int>(2 + uniform(&table.rng) * min(2 * mean_strings - 3, MAX_STRINGS - 2))
    cdef int stop = table.seeds[below(&table.rng, table.n_seeds)]
    cdef int i, slot, recalled = 0
    if table.n_absent and uniform(&table.rng) < RECALLING:
        stop = table.absent[below(&table.rng, table.n_absent)]
        if below(&table.rng, 4) == 0:  # room may be anywhere
            _recall(table, stop)
            stop, recalled = table.members[below(&table.rng, table.n_members)], MAX_RECALLED
    cdef const int* near = table.ground.neighbours + <size_t>stop * table.ground.n_neighbours
    for i in range(table.ground.n_neighbours + 1):
        if i:
            stop = near[i - 1]
        slot = table.slot_of[stop]
        if slot >= 0 and not is_touched(table, slot):
            _remove_string(table, slot, stop, longest)
            if table.n_touched == strings:
                break
        elif slot == ABSENT and recalled < MAX_RECALLED:
            _recall(table, stop)
            recalled += 1


cdef inline void _recall(Table* table, int stop) noexcept nogil:
    table.removed[table.n_removed] = stop
    table.n_removed += 1
    table.absence_change -= absence_cost(table, stop)


cdef inline void _remove_string(Table* table, int slot, int stop, double longest) noexcept nogil:
    """A string through `stop`; sometimes a longer one, of which a middle part stays."""
    cdef Route* route = &table.routes[slot]
    cdef int size = route.size, kept = 0
    cdef int length = min(<int>(1 + uniform(&table.rng) * min(size, longest)), size)
    if 1 < length < size and uniform(&table.rng) < SPLITTING:
        kept = size - length
        if uniform(&table.rng) < SHORT_SPLITS:
            kept = 1 + below(&table.rng, min(kept, 5))
    cdef int at = table.ground.scanner.find(route.lanes, stop), span = length + kept
    cdef int lowest = max(1, at - span + 1), highest = min(at, size - span + 1)
    cdef int first = lowest + below(&table.rng, highest - lowest + 1)
    cdef int before = 1 + below(&table.rng, length - 1) if kept else length
    cdef int stride = table.query.stride

    table.cut[table.n_touched] = first - 1
    cdef const float* old = touch(table, slot)
    table.ground.scanner.copy(route.lanes, old, first, stride)
    if kept:
        table.ground.scanner.copy(route.lanes + first, old + first + before, kept, stride)
    table.ground.scanner.copy(
        route.lanes + first + kept, old + first + span, size + 2 - first - span, stride
    )
    route.size -= length
    _take_out(table, route, old, first, before, first - 1)
    if kept:
        _take_out(table, route, old, first + before + kept, length - before, first + kept - 1)
    table.idle[route.kind] += route.size == 0
    if table.ground.data.ruled:
        update_rules(table, route, 0)
    publish(table, slot)


cdef inline void _take_out(
    Table* table, Route* route, const float* old, int first, int count, int gap
) noexcept nogil:
    """Book the removal of `count` old entries from `first`, which left a gap after entry `gap`."""
    cdef const Data* data = table.ground.data
    cdef const int* nodes = <const int*>old
    cdef const float* lengths = old + LENGTH * table.query.stride
    cdef double bridge = leg(data, nodes[first - 1], nodes[first + count]) if route.size else 0
    cdef double saved = lengths[first - 1], load = 0
    cdef int i
    for i in range(count):
        table.removed[table.n_removed + i] = nodes[first + i]
        load += data.demand[nodes[first + i]]
        saved += lengths[first + i]
    table.n_removed += count
    route.lanes[LENGTH * table.query.stride + gap] = bridge
    route.distance += bridge - saved
    route.load -= load
