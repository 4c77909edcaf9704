from libc.math cimport INFINITY
from libc.stdint cimport uint64_t

from hfcvrp.engine.instance cimport Shortfall
from hfcvrp.engine.rng cimport Rng
from hfcvrp.rules.catalogue cimport Kind
from hfcvrp.rules.entries cimport is_stop, place_of
from hfcvrp.rules.lanes cimport RouteArrays
from hfcvrp.rules.legs cimport leg
from hfcvrp.rules.shipments.walk cimport first_of, job_of, partner_of
from hfcvrp.stages.refine.scan.scan cimport Query, Scan
from hfcvrp.stages.refine.state.lookups cimport LookupArrays


cdef enum:
    ELSEWHERE = -1  # in `slot_of`: a stop of another thread's routes
    ABSENT = -2  # ... a stop on no route
    MAX_REMOVED = 128  # stops out at once
    MAX_TOUCHED = 48  # routes changed in one step


# The moves whose tries and gains are counted, besides the ruin and recreation of every step.
cdef enum Move:
    TRIP_EXCHANGE
    RELOAD_SHIFT
    REVERSAL
    TAIL_EXCHANGE
    VEHICLE_CHANGE
    NEW_TRIP
    MOVES


# The routes that one thread works on, each in a slot. A step changes copies of the routes it
# touches, then commits or undoes them. Within a step `slot_of` and `absent` stay as they were.
cdef struct WorkingPlan:
    const LookupArrays* arrays
    Rng rng
    Query query
    Scan scan  # that answers it
    RouteArrays* routes
    int max_slots
    int max_size  # of a route
    float* room  # these three are the query's, writable
    float* toll
    float* opened
    int* idle  # vehicles of each pool
    int* slot_of
    int* members  # all the plan's stops
    int n_members
    const int* seeds  # those of them that a ruin may centre on
    int n_seeds
    int seed  # the position among them of the last
    int run_left  # ruins that will follow on from it
    int n_used  # slots that hold a route
    int* absent
    int n_absent
    int* absent_at  # each absent stop's position in `absent`
    const double* urgency  # for each node, a factor on the cost of its absence; NULL: 1
    double recalled_from  # a ruin passes over the absent stops whose absence costs less
    double cost  # of the routes, without penalties
    Shortfall shortfall
    int overloaded  # routes
    int overlong
    int* scratch  # room for the entries of two routes
    uint64_t* spared  # for each stop, the last ruin that may take no further string through it
    uint64_t ruins
    unsigned char* is_out  # for each node; all 0 between moves
    int* listed  # the query's, where it looks only near the stop
    uint64_t* listed_in  # for each slot from ABSENT on, the last list that had it
    uint64_t lists

    # The step under way.
    int tried, made  # a bit for each `Move`, which only counting clears
    bint walking  # where summaries are rough, whole walks judge every move and place
    int n_touched
    int touched[MAX_TOUCHED]
    int cut[MAX_TOUCHED]  # how many entries come before the first gap that the ruin left
    int other_cut[MAX_TOUCHED]  # ... and before a further gap, or -1
    RouteArrays saved[MAX_TOUCHED]
    float* spare[MAX_TOUCHED]  # lanes for the copies
    int n_removed
    int removed[MAX_REMOVED]
    int n_dropped
    int dropped[MAX_REMOVED]  # removed stops that found no place
    double absence_change


cdef void write_route(WorkingPlan* plan, int slot, const int* stops, int count) noexcept nogil
cdef void update_summaries(WorkingPlan* plan, RouteArrays* route, int inserted) noexcept nogil
cdef void set_kind(WorkingPlan* plan, int slot, int kind) noexcept nogil
cdef int open_slot(WorkingPlan* plan, int kind) noexcept nogil
cdef bint sum_exactly(WorkingPlan* plan, double allowance=*) noexcept nogil
cdef void commit(WorkingPlan* plan) noexcept nogil


cdef inline const Kind* kind_of(const WorkingPlan* plan, const RouteArrays* route) noexcept nogil:
    return &plan.arrays.data.kinds[route.kind]


cdef inline bint noted(WorkingPlan* plan, Move move, bint made) noexcept nogil:
    plan.tried |= 1 << <int>move
    plan.made |= made << <int>move
    return made


cdef inline int* idle_like(const WorkingPlan* plan, int kind) noexcept nogil:
    return &plan.idle[plan.arrays.data.kinds[kind].pool]


cdef inline double leg_between(
    const WorkingPlan* plan, const RouteArrays* route, int tail, int head
) noexcept nogil:
    """From one entry to another. A leg into the depot of an open route is the caller's affair."""
    return leg(&kind_of(plan, route).roads, place_of(tail), place_of(head))


cdef inline bint has_shipments(const WorkingPlan* plan) noexcept nogil:
    return plan.arrays.data.shipments.partner != NULL


cdef inline int partner(const WorkingPlan* plan, int stop) noexcept nogil:
    return partner_of(&plan.arrays.data.shipments, stop)


cdef inline int job_with(const WorkingPlan* plan, int stop) noexcept nogil:
    """Moves know a job by its first stop."""
    return first_of(&plan.arrays.data.shipments, stop)


cdef inline int stops_of(const WorkingPlan* plan, int job, int* stops) noexcept nogil:
    return job_of(&plan.arrays.data.shipments, job, stops)


cdef inline double job_absence(const WorkingPlan* plan, int job) noexcept nogil:
    cdef int other = partner(plan, job)
    return absence_cost(plan, job) + (absence_cost(plan, other) if other >= 0 else 0)


cdef inline double absence_cost(const WorkingPlan* plan, int stop) noexcept nogil:
    return plan.arrays.absence_cost[stop] * (plan.urgency[stop] if plan.urgency else 1)


cdef inline bint is_required(const WorkingPlan* plan, int stop) noexcept nogil:
    return plan.arrays.data.outsource_cost[stop] == INFINITY


cdef inline double plain_cost(const WorkingPlan* plan, const RouteArrays* route) noexcept nogil:
    cdef const Kind* kind = kind_of(plan, route)
    return kind.fixed_cost + kind.rate * route.distance + route.extra_cost if route.size else 0


cdef inline double load_of(const WorkingPlan* plan, const int* entries, int count) noexcept nogil:
    cdef double load = 0
    cdef int i
    for i in range(count):
        load += plan.arrays.data.demand[entries[i]] if is_stop(entries[i]) else 0
    return load


cdef inline bint carries(const WorkingPlan* plan, int kind, double load) noexcept nogil:
    """By the day's sum alone, which rules out most proposals before they are built."""
    return load <= plan.arrays.data.kinds[kind].capacity


cdef inline double range_spent(const RouteArrays* route) noexcept nogil:
    return route.driven if route.ferried else route.distance


cdef inline double gathering_cost(const WorkingPlan* plan, int size) noexcept nogil:
    """Concave in a route's size, so that stops drift from short routes to long ones."""
    cdef double short_by = max(1 - size * plan.arrays.per_entry, 0.0)
    return plan.arrays.gathering * (1 - short_by * short_by)


cdef inline double gathering_toll(const WorkingPlan* plan, int size) noexcept nogil:
    if not plan.arrays.gathering:
        return 0
    return gathering_cost(plan, size + 1) - gathering_cost(plan, size)


cdef inline double priced_cost(const WorkingPlan* plan, const RouteArrays* route) noexcept nogil:
    """The route's cost with what it pays for exceeding its capacity and range."""
    cdef const Kind* kind = kind_of(plan, route)
    cdef double cost = plain_cost(plan, route)
    if plan.arrays.gathering:
        cost += gathering_cost(plan, route.size)
    cost += plan.query.load_price * max(route.load - kind.capacity, 0.0)
    return cost + plan.query.range_price * max(range_spent(route) - kind.range, 0.0)


cdef inline double cost_change(const WorkingPlan* plan) noexcept nogil:
    """Of the step so far, penalties included."""
    cdef double change = plan.absence_change
    cdef int i
    for i in range(plan.n_touched):
        change += priced_cost(plan, &plan.routes[plan.touched[i]])
        change -= priced_cost(plan, &plan.saved[i])
    return change


cdef inline void publish(WorkingPlan* plan, int slot) noexcept nogil:
    """Show the scan how much more the route can take."""
    cdef RouteArrays* route = &plan.routes[slot]
    cdef const Kind* kind = kind_of(plan, route)
    plan.room[slot] = kind.capacity - route.load
    plan.toll[slot] = gathering_toll(plan, route.size)
    if not 0 < route.size < plan.max_size:
        plan.toll[slot] = INFINITY
    route.range_left = kind.range * (1 + 1e-6) - range_spent(route)  # never refuse an exact fit


cdef inline bint is_touched(const WorkingPlan* plan, int slot) noexcept nogil:
    return plan.opened[slot] != 0


cdef inline const float* touch(WorkingPlan* plan, int slot) noexcept nogil:
    """Save the route and give it blank lanes, unless it is touched. Returns the lanes it had."""
    cdef int i = plan.n_touched
    if is_touched(plan, slot):
        return plan.routes[slot].lanes
    plan.touched[i], plan.cut[i], plan.other_cut[i] = slot, 0, -1
    plan.saved[i] = plan.routes[slot]
    plan.routes[slot].lanes = plan.spare[i]
    plan.opened[slot] = INFINITY
    plan.n_touched += 1
    return plan.saved[i].lanes


cdef inline bint touch_and_copy(WorkingPlan* plan, int slot) noexcept nogil:
    """Whether it had to copy, which leaves the route with only its plain lanes."""
    cdef const float* old = touch(plan, slot)
    cdef RouteArrays* route = &plan.routes[slot]
    if old != route.lanes:
        plan.arrays.scanner.copy(route.lanes, old, route.size + 2, plan.query.stride)
    return old != route.lanes


cdef inline void undo(WorkingPlan* plan) noexcept nogil:
    cdef int i, slot
    for i in range(plan.n_touched):
        slot = plan.touched[i]
        idle_like(plan, plan.routes[slot].kind)[0] += plan.routes[slot].size > 0
        idle_like(plan, plan.saved[i].kind)[0] -= plan.saved[i].size > 0
        plan.routes[slot] = plan.saved[i]
        plan.opened[slot] = 0
        publish(plan, slot)
    plan.n_touched = plan.n_removed = plan.n_dropped = 0
    plan.absence_change = 0
