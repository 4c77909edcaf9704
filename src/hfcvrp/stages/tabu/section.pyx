"""2-opt with a tabu list on a section of one route, right on one-way distances."""

from libc.math cimport INFINITY

from hfcvrp.rules.legs cimport leg
from hfcvrp.rules.limits cimport ORDERED
from hfcvrp.rules.walk cimport copy_walk, go_home, last_leg, start_walk, visit

cdef long MAX_WORK = 200_000  # legs driven for one section, about 2 ms; tight windows reach it


cdef Section* new_section(Arena arena) except NULL:
    return <Section*>arena.zeros(1, sizeof(Section))


cdef void load_section(
    Section* section, const Kind* kind, int* route, int size, int first
) noexcept nogil:
    """Take up to SECTION stops of a valid route, from position `first` on."""
    cdef int count = min(size - first, SECTION), a, b
    section.kind, section.stops = kind, route + first
    section.count, section.remaining, section.work = count, size - first, 0
    start_walk(kind, &section.before)
    for a in range(first if kind.traits & ORDERED else 0):
        visit(kind, &section.before, route[a])
    for a in range(count + 2):
        b = first + a - 1
        section.nodes[a] = kind.start.place if b < 0 else route[b] if b < size else kind.depot
        section.path[a] = a
    for a in range(count + 2):
        for b in range(count + 2):
            section.legs[a][b] = leg(&kind.roads, section.nodes[a], section.nodes[b])
            section.tabu_until[a][b] = 0
        if first + count == size:
            section.legs[a][count + 1] = last_leg(kind, section.nodes[a])
    _measure(section)


cdef void _measure(Section* section) noexcept nogil:
    cdef int i
    section.length = 0
    for i in range(section.count + 1):
        section.length += section.legs[section.path[i]][section.path[i + 1]]


cdef bint _keeps_rules(Section* section, int first, int last) noexcept nogil:
    """Whether the route would be valid with positions first..last of the path reversed."""
    cdef Walk walk
    cdef int i, stop
    if not section.kind.traits & ORDERED:
        return True
    copy_walk(section.kind, &walk, &section.before)
    for i in range(1, section.remaining + 1):
        if i > section.count:
            stop = section.stops[i - 1]
        else:
            stop = section.nodes[section.path[first + last - i if first <= i <= last else i]]
        section.work += 1
        if not visit(section.kind, &walk, stop):
            return False
    return go_home(section.kind, &walk)


cdef bint start_nearest(Section* section) noexcept nogil:
    """Order the path by nearest neighbour. False if that breaks a rule."""
    cdef int* path = section.path
    cdef int i, j, nearest
    for i in range(1, section.count):
        nearest = i
        for j in range(i + 1, section.count + 1):
            if section.legs[path[i - 1]][path[j]] < section.legs[path[i - 1]][path[nearest]]:
                nearest = j
        path[i], path[nearest] = path[nearest], path[i]
    _measure(section)
    return section.length < INFINITY and _keeps_rules(section, 0, 0)


cdef Reversal best_reversal(Section* section, int move, double record) noexcept nogil:
    """The best valid reversal that is not tabu or beats the record; `first` is 0 if none is."""
    cdef const int* path = section.path
    cdef Reversal best = Reversal(0, 0, INFINITY)
    cdef double forward[PLACES]
    cdef double turned[PLACES]  # what the leg from a position gains when driven backwards
    cdef const double* from_before
    cdef const double* from_first
    cdef double inside, change
    cdef int first, last
    # Where the direction is free, turning the whole route would be a move that changes nothing.
    cdef bint mirrored = (
        section.kind.roads.symmetric
        and section.kind.end == section.kind.depot
        and section.nodes[0] == section.nodes[section.count + 1]
    )
    for first in range(section.count + 1):
        forward[first] = section.legs[path[first]][path[first + 1]]
        turned[first] = section.legs[path[first + 1]][path[first]] - forward[first]
    for first in range(1, section.count):
        from_before, from_first = section.legs[path[first - 1]], section.legs[path[first]]
        inside = -forward[first - 1]
        for last in range(first + 1, section.count + 1 - (mirrored and first == 1)):
            inside += turned[last - 1]
            change = inside + from_before[path[last]] + from_first[path[last + 1]] - forward[last]
            if change >= best.change:
                continue
            if section.length + change >= record and (
                move < section.tabu_until[path[first - 1]][path[last]]
                or move < section.tabu_until[path[first]][path[last + 1]]
            ):
                continue
            if section.work > MAX_WORK:
                return best
            if _keeps_rules(section, first, last):
                best = Reversal(first, last, change)
    return best


cdef void reverse(Section* section, Reversal reversal, int tabu_until) noexcept nogil:
    """Make the move, and bar the two edges that it removes."""
    cdef int* path = section.path
    cdef int i = reversal.first, j = reversal.last
    section.tabu_until[path[i - 1]][path[i]] = section.tabu_until[path[i]][path[i - 1]] = tabu_until
    section.tabu_until[path[j + 1]][path[j]] = section.tabu_until[path[j]][path[j + 1]] = tabu_until
    while i < j:
        path[i], path[j] = path[j], path[i]
        i, j = i + 1, j - 1
    _measure(section)


cdef void store_section(const Section* section) noexcept nogil:
    """Write the path into the route."""
    cdef int i
    for i in range(section.count):
        section.stops[i] = section.nodes[section.path[i + 1]]
