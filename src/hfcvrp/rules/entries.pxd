"""A route in the search is a list of entries. Each has a type and a place, packed in one int.

A stop's entry is its node. A reload gets its place in a route's lanes, from its vehicle.
"""

cdef extern from "hfcvrp/rules/lanes.h" nogil:
    enum:
        PLACE_BITS
        RELOAD


cdef inline int type_of(int entry) noexcept nogil:
    return entry & ~PLACE_BITS


cdef inline int place_of(int entry) noexcept nogil:
    return entry & PLACE_BITS


cdef inline bint is_stop(int entry) noexcept nogil:
    return entry <= PLACE_BITS


cdef inline bint is_reload(int entry) noexcept nogil:
    return type_of(entry) == RELOAD


cdef inline int tidied(int* entries, int count) noexcept nogil:
    """Drop each reload that would leave a trip with no stop. Returns how many entries remain."""
    cdef int i, kept = 0
    for i in range(count):
        if is_stop(entries[i]) or (kept and is_stop(entries[kept - 1])):
            entries[kept] = entries[i]
            kept += 1
    return kept - (kept > 0 and is_reload(entries[kept - 1]))
