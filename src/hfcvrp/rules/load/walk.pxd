"""The load on every leg of a trip, in every measure."""

from hfcvrp.rules.legs cimport Leg
from hfcvrp.rules.limits cimport MAX_MEASURES, Start


cdef struct LoadLimits:
    int measures  # 0 where the day's sum of demands says it all
    bint collects
    double capacity[MAX_MEASURES]
    const double* demand[MAX_MEASURES]  # `Measure.loaded` and `Measure.gained`
    const double* pickup[MAX_MEASURES]


cdef struct LoadWalk:
    double peak[MAX_MEASURES]  # on any leg of this trip so far
    double collected[MAX_MEASURES]


cdef int describe_load(LoadLimits* limits, problem, vehicle, dict shared) except -1


cdef inline void unload(
    const LoadLimits* limits, LoadWalk* walk, const Start* start
) noexcept nogil:
    """`start` is NULL on all trips but the first."""
    cdef int m
    for m in range(limits.measures):
        walk.peak[m] = walk.collected[m] = start.load[m] if start else 0


cdef inline bint keeps_load(
    const LoadLimits* limits, LoadWalk* walk, const Leg* leg
) noexcept nogil:
    """A delivery weighs on every leg before it, and a pickup on every leg after."""
    cdef int m
    for m in range(limits.measures if leg.to_stop else 0):
        walk.collected[m] += limits.pickup[m][leg.head]
        walk.peak[m] = max(walk.peak[m] + limits.demand[m][leg.head], walk.collected[m])
        if walk.peak[m] > limits.capacity[m]:
            return False
    return True
