"""2-opt with a tabu list on a stretch of one route, right on one-way distances."""

from libc.math cimport INFINITY

from hfcvrp.kernels.instance cimport leg
from hfcvrp.kernels.trip cimport go_home, start_trip, visit

cdef long MAX_WORK = 200_000  # legs driven for one stretch, about 2 ms; tight windows reach it


cdef Stretch* new_stretch(Arena arena) except NULL:
    return <Stretch*>arena.zeros(1, sizeof(Stretch))


cdef void load_stretch(
    Stretch* stretch, const Data* data, const Kind* kind, int* route, int size, int first
) noexcept nogil:
    """Take up to STRETCH stops of a valid route, from position `first` on."""
    cdef int count = min(size - first, STRETCH), a, b
    stretch.data, stretch.kind, stretch.stops = data, kind, route + first
    stretch.count, stretch.remaining, stretch.work = count, size - first, 0
    stretch.order_matters = data.timed or kind.has_battery
    start_trip(kind, &stretch.before)
    for a in range(first if stretch.order_matters else 0):
        visit(data, kind, &stretch.before, route[a])
    for a in range(count + 2):
        b = first + a - 1
        stretch.nodes[a], stretch.path[a] = (route[b] if 0 <= b < size else kind.depot), a
    for a in range(count + 2):
        for b in range(count + 2):
            stretch.legs[a][b] = leg(data, stretch.nodes[a], stretch.nodes[b])
            stretch.tabu_until[a][b] = 0
    _measure(stretch)


cdef void _measure(Stretch* stretch) noexcept nogil:
    cdef int i
    stretch.length = 0
    for i in range(stretch.count + 1):
        stretch.length += stretch.legs[stretch.path[i]][stretch.path[i + 1]]


cdef bint _keeps_rules(Stretch* stretch, int first, int last) noexcept nogil:
    """Whether the route would be valid with positions first..last of the path reversed."""
    cdef Trip trip = stretch.before
    cdef int i, stop
    if not stretch.order_matters:
        return True
    for i in range(1, stretch.remaining + 1):
        if i > stretch.count:
            stop = stretch.stops[i - 1]
        else:
            stop = stretch.nodes[stretch.path[first + last - i if first <= i <= last else i]]
        stretch.work += 1
        if not visit(stretch.data, stretch.kind, &trip, stop):
            return False
    return go_home(stretch.data, stretch.kind, &trip)


cdef bint start_nearest(Stretch* stretch) noexcept nogil:
    """Order the path by nearest neighbour. False if that breaks a rule."""
    cdef int* path = stretch.path
    cdef int i, j, nearest
    for i in range(1, stretch.count):
        nearest = i
        for j in range(i + 1, stretch.count + 1):
            if stretch.legs[path[i - 1]][path[j]] < stretch.legs[path[i - 1]][path[nearest]]:
                nearest = j
        path[i], path[nearest] = path[nearest], path[i]
    _measure(stretch)
    return stretch.length < INFINITY and _keeps_rules(stretch, 0, 0)


cdef Reversal best_reversal(Stretch* stretch, int move, double record) noexcept nogil:
    """The best valid reversal that is not tabu or beats the record; `first` is 0 if none is."""
    cdef const int* path = stretch.path
    cdef Reversal best = Reversal(0, 0, INFINITY)
    cdef double forward[PLACES]
    cdef double turned[PLACES]  # what the leg from a position gains when driven backwards
    cdef const double* from_before
    cdef const double* from_first
    cdef double inside, change
    cdef int first, last
    # Where the direction is free, turning the whole route would be a move that changes nothing.
    cdef bint mirrored = stretch.data.symmetric and (
        stretch.nodes[0] == stretch.nodes[stretch.count + 1]
    )
    for first in range(stretch.count + 1):
        forward[first] = stretch.legs[path[first]][path[first + 1]]
        turned[first] = stretch.legs[path[first + 1]][path[first]] - forward[first]
    for first in range(1, stretch.count):
        from_before, from_first = stretch.legs[path[first - 1]], stretch.legs[path[first]]
        inside = -forward[first - 1]
        for last in range(first + 1, stretch.count + 1 - (mirrored and first == 1)):
            inside += turned[last - 1]
            change = inside + from_before[path[last]] + from_first[path[last + 1]] - forward[last]
            if change >= best.change:
                continue
            if stretch.length + change >= record and (
                move < stretch.tabu_until[path[first - 1]][path[last]]
                or move < stretch.tabu_until[path[first]][path[last + 1]]
            ):
                continue
            if stretch.work > MAX_WORK:
                return best
            if _keeps_rules(stretch, first, last):
                best = Reversal(first, last, change)
    return best


cdef void reverse(Stretch* stretch, Reversal reversal, int tabu_until) noexcept nogil:
    """Make the move, and bar the two edges that it removes."""
    cdef int* path = stretch.path
    cdef int i = reversal.first, j = reversal.last
    stretch.tabu_until[path[i - 1]][path[i]] = stretch.tabu_until[path[i]][path[i - 1]] = tabu_until
    stretch.tabu_until[path[j + 1]][path[j]] = stretch.tabu_until[path[j]][path[j + 1]] = tabu_until
    while i < j:
        path[i], path[j] = path[j], path[i]
        i, j = i + 1, j - 1
    _measure(stretch)


cdef void store_stretch(const Stretch* stretch) noexcept nogil:
    """Write the path into the route."""
    cdef int i
    for i in range(stretch.count):
        stretch.stops[i] = stretch.nodes[stretch.path[i + 1]]
