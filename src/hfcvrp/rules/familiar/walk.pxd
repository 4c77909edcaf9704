"""What a vehicle pays for each stop that is usually another's. Only `--like` sets a toll."""

from hfcvrp.rules.entries cimport is_stop


cdef struct FamiliarLimits:
    const int* usual  # for each node, the pool of its usual vehicle, or -1; NULL with no `--like`
    int own  # this vehicle's pool
    double toll


cdef inline double stranger_toll(const FamiliarLimits* limits, int stop) noexcept nogil:
    if limits.usual and limits.usual[stop] >= 0 and limits.usual[stop] != limits.own:
        return limits.toll
    return 0


cdef inline double stranger_tolls(
    const FamiliarLimits* limits, const int* entries, int count
) noexcept nogil:
    cdef double total = 0
    cdef int i
    for i in range(count):
        total += stranger_toll(limits, entries[i]) if is_stop(entries[i]) else 0
    return total
