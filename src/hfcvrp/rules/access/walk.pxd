"""Which stops a vehicle may serve: by name, by skill, and by the zones that ban it."""

from libc.stdint cimport uint8_t


cdef struct AccessLimits:
    const uint8_t* allowed  # for each node; NULL where all are


cdef int describe_access(AccessLimits* limits, problem, vehicle, dict shared) except -1


cdef inline bint may_serve(const AccessLimits* limits, int stop) noexcept nogil:
    return not limits.allowed or limits.allowed[stop]
