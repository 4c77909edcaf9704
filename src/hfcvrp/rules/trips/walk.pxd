"""How often a vehicle may leave its depot."""

from hfcvrp.rules.limits cimport ORDERED


cdef struct TripLimits:
    int most


cdef struct TripWalk:
    int begun
    bint serves  # the present trip has a stop


cdef inline int describe_trips(TripLimits* limits, problem, vehicle) except -1:
    limits.most = max(min(vehicle.max_trips - vehicle.start.trips, len(problem.stops)), 1)
    return ORDERED if limits.most > 1 else 0


cdef inline bint may_reload(const TripLimits* limits, const TripWalk* walk) noexcept nogil:
    return walk.serves and walk.begun < limits.most
