"""Two ruined routes trade ends at their gaps (2-opt*), which no run of insertions could do."""

from hfcvrp.kernels.instance cimport Data
from hfcvrp.kernels.rng cimport below
from hfcvrp.kernels.scan cimport Route
from hfcvrp.kernels.table cimport kind_of, nodes_of, write_route
from hfcvrp.kernels.trip cimport Trip, drive_route


cdef void cross_tails(Table* table) noexcept nogil:
    """Join head to tail, or head to head and tail to tail, if both new routes are lawful."""
    if table.n_touched < 2:
        return
    cdef const Data* data = table.ground.data
    cdef int other = 1 + below(&table.rng, table.n_touched - 1)
    cdef int slot_a = table.touched[0], slot_b = table.touched[other]
    cdef const Route* a = &table.routes[slot_a]
    cdef const Route* b = &table.routes[slot_b]
    if a.size == 0 or b.size == 0:
        return
    cdef int cut_a = table.cut[0], cut_b = table.cut[other]
    cdef double head_a = _load(data, a, cut_a), head_b = _load(data, b, cut_b)
    cdef bint straight = _carried(table, a, b, head_a + b.load - head_b)
    cdef bint reversing = not data.timed and _carried(table, a, b, head_a + head_b)
    if straight and reversing:
        straight = below(&table.rng, 2)
    elif not (straight or reversing):
        return

    cdef int* new_a = table.scratch
    cdef int* new_b = _append(new_a, a, 0, cut_a, False)
    cdef int* end
    if straight:
        new_b = _append(new_b, b, cut_b, b.size, False)
        end = _append(_append(new_b, b, 0, cut_b, False), a, cut_a, a.size, False)
    else:
        new_b = _append(new_b, b, 0, cut_b, True)
        end = _append(_append(new_b, a, cut_a, a.size, True), b, cut_b, b.size, False)
    cdef int size_a = new_b - new_a, size_b = end - new_b
    if _lawful(table, a, new_a, size_a) and _lawful(table, b, new_b, size_b):
        write_route(table, slot_a, new_a, size_a)
        write_route(table, slot_b, new_b, size_b)
        table.cut[other] = cut_b if straight else size_b - (b.size - cut_b)


cdef inline double _load(const Data* data, const Route* route, int stops) noexcept nogil:
    cdef double load = 0
    cdef int i
    for i in range(stops):
        load += data.demand[nodes_of(route)[i + 1]]
    return load


cdef inline bint _carried(
    const Table* table, const Route* a, const Route* b, double load_a
) noexcept nogil:
    """Whether the two vehicles can carry their loads if the first takes `load_a`."""
    cdef double load_b = a.load + b.load - load_a
    return load_a <= kind_of(table, a).capacity and load_b <= kind_of(table, b).capacity


cdef inline int* _append(
    int* to, const Route* route, int first, int end, bint backwards
) noexcept nogil:
    cdef const int* stops = nodes_of(route) + 1
    cdef int i
    for i in range(end - first):
        to[i] = stops[end - 1 - i] if backwards else stops[first + i]
    return to + (end - first)


cdef inline bint _lawful(
    const Table* table, const Route* route, const int* stops, int count
) noexcept nogil:
    cdef Trip trip
    if count > table.max_size:
        return False
    if count == 0 or not table.ground.data.ruled:
        return True
    return drive_route(table.ground.data, kind_of(table, route), &trip, stops, count)
