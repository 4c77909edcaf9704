"""What every rule needs to lay its limits out for the search."""

from libc.math cimport fabs
from libc.stdint cimport uint64_t

from hfcvrp.rules.legs cimport Stays


cdef extern from *:
    const double NO_LIMIT "1e30"  # finite, so that a leg with no road exceeds it; fits in a float


# What a rule means for the search. Its `describe_` function returns these, or 0 if it is idle.
cdef enum:
    ORDERED = 1  # the order of the stops matters
    TOLLED = 2  # it makes a stop dearer, or bars it, wherever in a route it is
    UNSURE = 4  # the summaries follow it so loosely that their word needs a walk
    REPRICED = 8  # ... and a walk may also find a higher cost than they do


cdef enum:
    MAX_MEASURES = 8


# How a vehicle stands when the plan begins; see `model.fleet.Start`. The rest is in the limits.
cdef struct Start:
    int place
    double driven
    double energy
    double load[MAX_MEASURES]
    uint64_t zones


cdef inline void describe_start(Start* start, problem, vehicle) except *:
    given = vehicle.start
    start.place = problem.origin_of(vehicle)
    start.driven, start.energy = problem.driven_before(vehicle), problem.used_before(vehicle)
    start.load = [given.held(m) for m in range(MAX_MEASURES)]
    start.zones = sum([<object>1 << zone for zone in set(given.zones)])


cdef inline Stays stays_of(problem) except *:
    return Stays(
        doubles(problem.service),
        doubles(problem.setup if problem.has_setups else None),
        <unsigned char*>address(problem.is_stop),
        <int*>address(problem.sites),
    )


cdef inline double lenient(double limit) noexcept nogil:
    """With half the verdict's tolerance, so that a plain <= decides and the verdict agrees."""
    return min(limit + 0.5 * (fabs(limit) * 1e-12 + 1e-9), NO_LIMIT)


cdef inline void* address(object array) except? NULL:
    """Of a contiguous array that the caller keeps alive. None gives NULL."""
    return NULL if array is None else <void*><size_t>array.ctypes.data


cdef inline double* doubles(object array) except? NULL:
    """The same, for an array that must not be read as doubles unless it holds them."""
    if array is not None and not (array.dtype == "float64" and array.flags.c_contiguous):
        raise TypeError(f"expected a contiguous array of float64, and got one of {array.dtype}")
    return <double*>address(array)
