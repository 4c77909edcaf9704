"""A ruined route gets a vehicle of another kind: an idle one, or another route's in exchange."""

from hfcvrp.kernels.instance cimport Data, Kind
from hfcvrp.kernels.rng cimport below
from hfcvrp.kernels.scan cimport Route
from hfcvrp.kernels.table cimport (
    MAX_REMOVED,
    is_touched,
    nodes_of,
    set_kind,
    touch,
    write_route,
)
from hfcvrp.kernels.trip cimport Trip, drive_route, fits

cdef int MAX_SHED = 12  # stops a route may give up to fit a smaller vehicle


cdef void change_vehicle(Table* table) noexcept nogil:
    if table.n_touched == 0 or table.n_removed + 2 * MAX_SHED > MAX_REMOVED:
        return
    cdef int which = below(&table.rng, table.n_touched), slot = table.touched[which]
    cdef const Route* route = &table.routes[slot]
    cdef int old = route.kind, kind = below(&table.rng, table.ground.data.n_kinds - 1)
    kind += kind >= old
    if route.size == 0:
        return
    cdef int partner = -1, removed = table.n_removed
    if table.idle[kind] == 0 or below(&table.rng, 4) == 0:
        partner = _route_with(table, kind)
        if partner < 0 and table.idle[kind] == 0:
            return
    cdef int* others = table.scratch + route.size
    cdef int size = _fitted(table, route, kind, table.cut[which], table.scratch), other_size = 0
    if size >= 0 and partner >= 0:
        other_size = _fitted(table, &table.routes[partner], old, _gap(table, partner), others)
    if size < 0 or other_size < 0:
        table.n_removed = removed
        return
    set_kind(table, slot, kind)
    write_route(table, slot, table.scratch, size)
    if partner >= 0:
        if not is_touched(table, partner):
            touch(table, partner)
        set_kind(table, partner, old)
        write_route(table, partner, others, other_size)


cdef inline int _route_with(Table* table, int kind) noexcept nogil:
    """A slot that a vehicle of this kind drives, mostly a ruined one if there is one; or -1."""
    cdef int _, i, slot
    if below(&table.rng, 4):
        for i in range(table.n_touched):
            slot = table.touched[i]
            if table.routes[slot].size and table.routes[slot].kind == kind:
                return slot
    slot = below(&table.rng, table.query.slots)
    for _ in range(table.query.slots):
        slot = slot + 1 if slot + 1 < table.query.slots else 0
        if table.routes[slot].size and table.routes[slot].kind == kind:
            return slot
    return -1


cdef inline int _gap(Table* table, int slot) noexcept nogil:
    cdef int i
    for i in range(table.n_touched):
        if table.touched[i] == slot:
            return table.cut[i]
    return below(&table.rng, table.routes[slot].size)


cdef inline int _fitted(
    Table* table, const Route* route, int kind, int gap, int* stops
) noexcept nogil:
    """Copy the route's stops, shedding those by the gap until the kind can drive the rest.

    Returns how many are left, or -1 if too many would have to go.
    """
    cdef const Data* data = table.ground.data
    cdef const Kind* vehicle = &data.kinds[kind]
    cdef double load = route.load
    cdef int i, size = route.size
    cdef Trip trip
    if load > vehicle.capacity * size / max(size - MAX_SHED, 1e-9):
        return -1
    for i in range(size):
        stops[i] = nodes_of(route)[i + 1]
    while size:
        if load <= vehicle.capacity:
            if drive_route(data, vehicle, &trip, stops, size) and fits(vehicle, &trip):
                break
        if route.size - size == MAX_SHED:
            return -1
        gap = max(min(gap - below(&table.rng, 2), size - 1), 0)
        table.removed[table.n_removed] = stops[gap]
        table.n_removed += 1
        load -= data.demand[stops[gap]]
        size -= 1
        for i in range(gap, size):
            stops[i] = stops[i + 1]
    return size
