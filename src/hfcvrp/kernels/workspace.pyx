"""The memory behind a thread's table, and moving drafts into and out of it."""

from libc.math cimport INFINITY
from libc.string cimport memcpy, memset

from hfcvrp.kernels.draft cimport add_route, add_undelivered, n_routed, route_size, route_stops
from hfcvrp.kernels.instance cimport EXACT, HALF_UP, Data
from hfcvrp.kernels.scan cimport PLAIN_LANES, RULED_LANES, WIDEST, Route
from hfcvrp.kernels.table cimport (
    ABSENT,
    ELSEWHERE,
    MAX_TOUCHED,
    commit,
    nodes_of,
    set_kind,
    touch,
    write_route,
)

cdef int HEADROOM = 32  # routes that may open, and stops that a route may gain, in one job


cdef class Workspace:
    def __init__(self, Terrain terrain):
        cdef const Data* data = terrain.ground.data
        self.terrain = terrain
        self.arena = Arena()
        cdef Table* table = <Table*>self.arena.zeros(1, sizeof(Table))
        self.table = table
        table.ground = &terrain.ground
        table.idle = <int*>self.arena.zeros(data.n_kinds, sizeof(int))
        table.slot_of = <int*>self.arena.zeros(data.size, sizeof(int))
        table.members = <int*>self.arena.zeros(data.size, sizeof(int))
        table.absent = <int*>self.arena.zeros(data.size, sizeof(int))
        table.absent_at = <int*>self.arena.zeros(data.size, sizeof(int))
        table.scratch = <int*>self.arena.zeros(data.size, sizeof(int))
        memset(table.slot_of, ELSEWHERE, data.size * sizeof(int))
        table.query.touched = table.touched
        table.query.ranged, table.query.timed = terrain.ground.ranged, data.timed
        table.query.grain = 0 if data.rounding == EXACT else 1 if data.rounding == HALF_UP else 0.1
        table.query.lift = 0.5

    cdef void reserve(self, const Layout* layout) except *:
        """Make room for these routes to grow and multiply."""
        cdef Table* table = self.table
        cdef int i, longest = 0
        for i in range(layout.n_routes):
            longest = max(longest, route_size(layout, i))
        if layout.n_routes + HEADROOM <= table.max_slots and longest + HEADROOM <= table.max_size:
            return
        cdef int slots = max(table.max_slots, layout.n_routes * 5 // 4 + 2 * HEADROOM)
        table.max_slots = slots
        table.max_size = max(table.max_size, longest * 5 // 4 + 2 * HEADROOM)
        # An odd number of cache lines, so that the lanes do not all compete for the same few.
        cdef int stride = (((table.max_size + 2) // WIDEST + 2) | 1) * WIDEST
        cdef size_t block = stride * (RULED_LANES if table.ground.data.ruled else PLAIN_LANES)
        block += WIDEST * (1 - block // WIDEST % 2)
        table.query.stride, table.query.position_bits = stride, int(stride).bit_length()

        cdef Arena arena = Arena()
        self.route_arena = arena
        table.query.routes = table.routes = <Route*>arena.zeros(slots, sizeof(Route))
        table.query.room = table.room = <float*>arena.zeros(slots + WIDEST, sizeof(float))
        table.query.toll = table.toll = <float*>arena.zeros(slots + WIDEST, sizeof(float))
        table.query.opened = table.opened = <float*>arena.zeros(slots + WIDEST, sizeof(float))
        cdef float* lanes = <float*>arena.zeros((slots + MAX_TOUCHED) * block, sizeof(float))
        for i in range(slots):
            table.routes[i].lanes = lanes + i * block
        for i in range(MAX_TOUCHED):
            table.spare[i] = lanes + (slots + i) * block


cdef void load(Table* table, const Layout* layout, const int* idle) noexcept nogil:
    """Take on the layout's routes and undelivered stops, and these idle vehicles."""
    cdef int i, slot, stop
    for slot in range(table.max_slots):
        table.routes[slot].size = 0
        table.routes[slot].distance = table.routes[slot].load = 0
    for slot in range(table.max_slots + WIDEST):
        table.toll[slot] = INFINITY
    table.cost = table.n_used = table.overloaded = table.overlong = table.n_absent = 0
    table.query.slots = layout.n_routes
    for slot in range(layout.n_routes):
        touch(table, slot)
        set_kind(table, slot, layout.kinds[slot])
        write_route(table, slot, route_stops(layout, slot), route_size(layout, slot))
        commit(table)
    for i in range(n_routed(layout), layout.n_stops):
        stop = layout.stops[i]
        table.slot_of[stop], table.absent_at[stop] = ABSENT, table.n_absent
        table.absent[table.n_absent] = stop
        table.n_absent += 1
    table.n_seeds = table.n_members = layout.n_stops
    table.seeds = table.members
    memcpy(table.members, layout.stops, layout.n_stops * sizeof(int))
    memcpy(table.idle, idle, table.ground.data.n_kinds * sizeof(int))


cdef void store(const Table* table, Layout* layout) noexcept nogil:
    cdef const Route* route
    cdef int i
    layout.n_routes = layout.n_stops = 0
    for i in range(table.query.slots):
        route = &table.routes[i]
        if route.size:
            add_route(layout, route.kind, nodes_of(route) + 1, route.size)
    for i in range(table.n_absent):
        add_undelivered(layout, table.absent[i])
    layout.cost = table.cost
    layout.valid = table.overloaded == 0 and table.overlong == 0


cdef void release(Table* table) noexcept nogil:
    """Forget the stops, ready for another load."""
    cdef int i
    for i in range(table.n_members):
        table.slot_of[table.members[i]] = ELSEWHERE
