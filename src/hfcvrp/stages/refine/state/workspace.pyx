"""The memory behind a thread's working plan, and moving flat plans into and out of it."""

from libc.math cimport INFINITY
from libc.stdint cimport uint64_t
from libc.string cimport memcpy, memset

from hfcvrp.engine.instance cimport Data, Shortfall, count_absence
from hfcvrp.rules.entries cimport is_stop
from hfcvrp.rules.lanes cimport RouteArrays, entries_of
from hfcvrp.rules.legs cimport EXACT, HALF_UP, Rounding
from hfcvrp.stages.refine.scan.scan cimport (
    ALL_SURVEY_LANES, TO_TENTHS, TO_WHOLE, UNROUNDED, WIDEST, Stretch,
)
from hfcvrp.stages.refine.state.flat_plan cimport (
    add_route,
    add_undelivered,
    n_routed,
    route_size,
    route_stops,
)
from hfcvrp.stages.refine.state.working_plan cimport (
    ABSENT,
    ELSEWHERE,
    MAX_TOUCHED,
    commit,
    set_kind,
    sum_exactly,
    touch,
    write_route,
)

cdef int HEADROOM = 32  # routes that may open, and stops that a route may gain, in one anneal


cdef class Workspace:
    def __init__(self, Lookups lookups):
        cdef const Data* data = lookups.arrays.data
        self.lookups = lookups
        self.arena = Arena()
        cdef WorkingPlan* plan = <WorkingPlan*>self.arena.zeros(1, sizeof(WorkingPlan))
        self.plan = plan
        plan.arrays, plan.scan = &lookups.arrays, lookups.arrays.scan
        plan.idle = <int*>self.arena.zeros(data.n_kinds, sizeof(int))
        plan.slot_of = <int*>self.arena.zeros(data.size, sizeof(int))
        plan.members = <int*>self.arena.zeros(data.size, sizeof(int))
        plan.absent = <int*>self.arena.zeros(data.size, sizeof(int))
        plan.absent_at = <int*>self.arena.zeros(data.size, sizeof(int))
        plan.scratch = <int*>self.arena.zeros(4 * data.size + 8, sizeof(int))
        plan.spared = <uint64_t*>self.arena.zeros(data.size, sizeof(uint64_t))
        plan.is_out = <unsigned char*>self.arena.zeros(data.size, 1)
        memset(plan.slot_of, ELSEWHERE, data.size * sizeof(int))
        plan.query.ranged, plan.query.day = lookups.arrays.ranged, lookups.arrays.day
        plan.query.energy = lookups.arrays.energy
        cdef Rounding rounding = data.roads.rounding
        plan.query.rounding = TO_WHOLE if rounding == HALF_UP else TO_TENTHS
        if rounding == EXACT:
            plan.query.rounding = UNROUNDED

    cdef void reserve(self, const FlatRoutes* flat) except *:
        """Make room for these routes to grow and multiply."""
        cdef WorkingPlan* plan = self.plan
        cdef int i, longest = 0
        for i in range(flat.n_routes):
            longest = max(longest, route_size(flat, i))
        if flat.n_routes + HEADROOM <= plan.max_slots and longest + HEADROOM <= plan.max_size:
            return
        cdef int slots = max(plan.max_slots, flat.n_routes * 5 // 4 + 2 * HEADROOM)
        plan.max_slots = slots
        plan.max_size = max(plan.max_size, longest * 5 // 4 + 2 * HEADROOM)
        # A shipment may pass `max_size` by one.
        # An odd number of cache lines, so that the lanes do not all compete for the same few.
        cdef int stride = (((plan.max_size + 3) // WIDEST + 2) | 1) * WIDEST
        cdef size_t block = stride * plan.query.day.lanes
        block += WIDEST * (1 - block // WIDEST % 2)
        plan.query.stride, plan.query.position_bits = stride, int(stride).bit_length()

        cdef Arena arena = Arena()
        self.route_arena = arena
        plan.query.routes = plan.routes = <RouteArrays*>arena.zeros(slots, sizeof(RouteArrays))
        plan.query.room = plan.room = <float*>arena.zeros(slots + WIDEST, sizeof(float))
        plan.query.toll = plan.toll = <float*>arena.zeros(slots + WIDEST, sizeof(float))
        plan.query.opened = plan.opened = <float*>arena.zeros(slots + WIDEST, sizeof(float))
        plan.query.stretches = <Stretch*>arena.zeros(slots * (stride // 3), sizeof(Stretch))
        plan.query.surveys = <float*>arena.zeros(ALL_SURVEY_LANES * stride, sizeof(float))
        plan.listed = <int*>arena.zeros(slots + 1, sizeof(int))
        plan.listed_in = <uint64_t*>arena.zeros(slots - ABSENT, sizeof(uint64_t)) - <int>ABSENT
        cdef float* lanes = <float*>arena.zeros((slots + MAX_TOUCHED) * block, sizeof(float))
        for i in range(slots):
            plan.routes[i].lanes = lanes + i * block
        for i in range(MAX_TOUCHED):
            plan.spare[i] = lanes + (slots + i) * block


cdef void load(WorkingPlan* plan, const FlatRoutes* flat, const int* idle) noexcept nogil:
    """Take on these routes and undelivered stops, and these idle vehicles."""
    cdef int i, slot, stop
    for slot in range(plan.max_slots):
        plan.routes[slot].size = 0
        plan.routes[slot].distance = plan.routes[slot].driven = plan.routes[slot].load = 0
    for slot in range(plan.max_slots + WIDEST):
        plan.toll[slot] = INFINITY
    plan.cost = plan.n_used = plan.overloaded = plan.overlong = plan.n_absent = 0
    plan.query.slots = flat.n_routes
    for slot in range(flat.n_routes):
        touch(plan, slot)
        set_kind(plan, slot, flat.kinds[slot])
        write_route(plan, slot, route_stops(flat, slot), route_size(flat, slot))
        if plan.arrays.data.ruled:
            sum_exactly(plan)
        commit(plan)
    plan.shortfall = Shortfall(0, 0, 0)
    for i in range(n_routed(flat), flat.n_entries):
        stop = flat.entries[i]
        plan.slot_of[stop], plan.absent_at[stop] = ABSENT, plan.n_absent
        plan.absent[plan.n_absent] = stop
        plan.n_absent += 1
        count_absence(plan.arrays.data, &plan.shortfall, stop, 1)
    plan.n_members = 0
    for i in range(flat.n_entries):
        plan.members[plan.n_members] = flat.entries[i]
        plan.n_members += is_stop(flat.entries[i])
    plan.seeds, plan.n_seeds, plan.run_left = plan.members, plan.n_members, 0
    memcpy(plan.idle, idle, plan.arrays.data.n_kinds * sizeof(int))


cdef void store(const WorkingPlan* plan, FlatRoutes* flat) noexcept nogil:
    cdef const RouteArrays* route
    cdef int i
    flat.n_routes = flat.n_entries = flat.n_reloads = 0
    for i in range(plan.query.slots):
        route = &plan.routes[i]
        if route.size:
            add_route(flat, route.kind, entries_of(route) + 1, route.size)
    for i in range(plan.n_absent):
        add_undelivered(flat, plan.absent[i])
    flat.cost, flat.shortfall = plan.cost + plan.shortfall.outsourcing, plan.shortfall
    flat.valid = plan.overloaded == 0 and plan.overlong == 0


cdef void release(WorkingPlan* plan) noexcept nogil:
    """Forget the stops, ready for another load."""
    cdef int i
    for i in range(plan.n_members):
        plan.slot_of[plan.members[i]] = ELSEWHERE
