"""The quotas of a vehicle, as the rules' `quotas` give them."""

from libc.stdint cimport uint8_t

from hfcvrp.rules.entries cimport is_stop
from hfcvrp.rules.limits cimport TOLLED, address


cdef enum:
    MAX_QUOTAS = 8


cdef struct QuotaLimits:
    int count
    int most[MAX_QUOTAS]
    const uint8_t* counted[MAX_QUOTAS]  # for each node; NULL where every stop counts


cdef inline int describe_quotas(QuotaLimits* limits, list quotas, dict shared) except -1:
    if len(quotas) > MAX_QUOTAS:
        raise ValueError(f"the search keeps at most {MAX_QUOTAS} quotas for a vehicle")
    for most, counted in quotas:
        if counted is not None:
            counted = shared.setdefault(counted.tobytes(), counted.copy())
        limits.most[limits.count], limits.counted[limits.count] = most, <uint8_t*>address(counted)
        limits.count += 1
    return TOLLED if quotas else 0


cdef inline bint keeps_quotas(const QuotaLimits* limits, int* served, int stop) noexcept nogil:
    cdef int q
    for q in range(limits.count):
        served[q] += limits.counted[q][stop] if limits.counted[q] else 1
        if served[q] > limits.most[q]:
            return False
    return True


cdef inline bint takes_another(
    const QuotaLimits* limits, const int* entries, int count, int stops, int stop
) noexcept nogil:
    """Whether a route of these entries, so many of them stops, may serve this one too."""
    cdef const uint8_t* counted
    cdef int q, i, served
    for q in range(limits.count):
        counted, served = limits.counted[q], 0 if limits.counted[q] else stops
        if counted and not counted[stop]:
            continue
        for i in range(count if counted else 0):
            served += is_stop(entries[i]) and counted[entries[i]] != 0
        if served >= limits.most[q]:
            return False
    return True
