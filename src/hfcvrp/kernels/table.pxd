from libc.math cimport INFINITY

from hfcvrp.kernels.instance cimport Kind
from hfcvrp.kernels.rng cimport Rng
from hfcvrp.kernels.scan cimport Query, Route
from hfcvrp.kernels.terrain cimport Ground
from hfcvrp.kernels.trip cimport zone_charges


cdef enum:
    ELSEWHERE = -1  # in `slot_of`: a stop of another thread's routes
    ABSENT = -2  # ... an undelivered stop
    MAX_REMOVED = 128  # stops out at once
    MAX_TOUCHED = 48  # routes changed in one step


# The routes that one thread works on, each in a slot. A step changes copies of the routes it
# touches, then commits or undoes them. Within a step `slot_of` and `absent` stay as they were.
cdef struct Table:
    const Ground* ground
    Rng rng
    Query query
    Route* routes
    int max_slots
    int max_size  # of a route
    float* room  # these three are the query's, writable
    float* toll
    float* opened
    int* idle  # vehicles of each kind
    int* slot_of
    int* members  # all the table's stops
    int n_members
    const int* seeds  # those of them that a ruin may centre on
    int n_seeds
    int n_used  # slots that hold a route
    int* absent
    int n_absent
    int* absent_at  # each absent stop's position in `absent`
    const double* urgency  # for each node, a factor on the cost of its absence; NULL: 1
    double cost  # without penalties
    int overloaded  # routes
    int overlong
    int* scratch  # room for the stops of two routes

    # The step under way.
    int n_touched
    int touched[MAX_TOUCHED]
    int cut[MAX_TOUCHED]  # how many stops come before the gap that the ruin left
    Route saved[MAX_TOUCHED]
    float* spare[MAX_TOUCHED]  # lanes for the copies
    int n_removed
    int removed[MAX_REMOVED]
    int n_dropped
    int dropped[MAX_REMOVED]  # removed stops that found no place
    double absence_change


cdef void write_route(Table* table, int slot, const int* stops, int count) noexcept nogil
cdef void update_rules(Table* table, Route* route, int first) noexcept nogil
cdef void set_kind(Table* table, int slot, int kind) noexcept nogil
cdef bint settle(Table* table) noexcept nogil
cdef void commit(Table* table) noexcept nogil


cdef inline int* nodes_of(const Route* route) noexcept nogil:
    """Depot, stops, depot."""
    return <int*>route.lanes


cdef inline const Kind* kind_of(const Table* table, const Route* route) noexcept nogil:
    return &table.ground.data.kinds[route.kind]


cdef inline double absence_cost(const Table* table, int stop) noexcept nogil:
    return table.ground.absence_cost * (table.urgency[stop] if table.urgency else 1)


cdef inline double plain_cost(const Table* table, const Route* route) noexcept nogil:
    cdef const Kind* kind = kind_of(table, route)
    if route.size == 0:
        return 0
    cdef double charges = zone_charges(table.ground.data, kind, route.zones)
    return kind.fixed_cost + kind.rate * route.distance + charges


cdef inline double priced_cost(const Table* table, const Route* route) noexcept nogil:
    """The route's cost with what it pays for exceeding its capacity and range."""
    cdef const Kind* kind = kind_of(table, route)
    cdef double cost = plain_cost(table, route)
    cost += table.query.load_price * max(route.load - kind.capacity, 0.0)
    return cost + table.query.range_price * max(route.distance - kind.range, 0.0)


cdef inline double cost_change(const Table* table) noexcept nogil:
    """Of the step so far, penalties included."""
    cdef double change = table.absence_change
    cdef int i
    for i in range(table.n_touched):
        change += priced_cost(table, &table.routes[table.touched[i]])
        change -= priced_cost(table, &table.saved[i])
    return change


cdef inline void publish(Table* table, int slot) noexcept nogil:
    """Show the scan how much more the route can take."""
    cdef Route* route = &table.routes[slot]
    cdef const Kind* kind = kind_of(table, route)
    table.room[slot] = kind.capacity - route.load
    table.toll[slot] = 0 if 0 < route.size < table.max_size else INFINITY
    route.range_left = kind.range * (1 + 1e-6) - route.distance  # never refuse an exact fit


cdef inline bint is_touched(const Table* table, int slot) noexcept nogil:
    return table.opened[slot] != 0


cdef inline const float* touch(Table* table, int slot) noexcept nogil:
    """Save the route and give it blank lanes. Returns the old lanes."""
    cdef int i = table.n_touched
    table.touched[i] = slot
    table.saved[i] = table.routes[slot]
    table.routes[slot].lanes = table.spare[i]
    table.opened[slot] = INFINITY
    table.n_touched += 1
    return table.saved[i].lanes


cdef inline void touch_and_copy(Table* table, int slot) noexcept nogil:
    cdef const float* old = touch(table, slot)
    cdef Route* route = &table.routes[slot]
    table.ground.scanner.copy(route.lanes, old, route.size + 2, table.query.stride)


cdef inline void undo(Table* table) noexcept nogil:
    cdef int i, slot
    for i in range(table.n_touched):
        slot = table.touched[i]
        table.idle[table.routes[slot].kind] += table.routes[slot].size > 0
        table.idle[table.saved[i].kind] -= table.saved[i].size > 0
        table.routes[slot] = table.saved[i]
        table.opened[slot] = 0
        publish(table, slot)
    table.n_touched = table.n_removed = table.n_dropped = 0
    table.absence_change = 0
