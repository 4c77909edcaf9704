"""A zone's charge, paid once for any number of stops in it."""

from libc.stdint cimport uint64_t


cdef struct ZoneLimits:
    bint pays
    double flat_charge  # for driving where the roads decide: see `describe_zones`
    const uint64_t* inside  # for each node, a bit for each zone that it is in
    const double* charges  # for each zone


cdef int describe_zones(ZoneLimits* limits, problem, vehicle, network, dict shared) except -1


cdef inline double zone_charges(const ZoneLimits* limits, uint64_t zones) noexcept nogil:
    cdef double total = 0
    cdef int zone = 0
    while limits.pays and zones:
        total += limits.charges[zone] if zones & 1 else 0
        zones >>= 1
        zone += 1
    return total
