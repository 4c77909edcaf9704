"""The length and time of a leg, on the roads of one kind of vehicle."""

from libc.math cimport asin, sqrt
from libc.stdint cimport int64_t


cdef enum Metric:
    PLANE
    SPHERE
    MATRIX


cdef enum Rounding:
    EXACT
    HALF_UP
    ONE_DECIMAL


cdef struct Roads:
    Metric metric
    Rounding rounding
    int size  # nodes
    bint symmetric  # distances are the same both ways
    const double* points  # x, y for each node on a plane; x, y, z on the sphere
    const double* distances  # matrices, row = from, inf = no road; NULL where not given
    const double* times
    const double* ferried  # the part of each distance that is aboard ferries
    const double* lengths  # where `distances` are prices, and range or energy needs the real ones
    double sphere_diameter  # times the detour factor
    double speed
    double slowness  # a factor on `times`


# What is done at the stops.
cdef struct Stays:
    const double* service
    const double* setup  # NULL where no stop has any
    const unsigned char* is_stop
    const int* sites  # NULL where the length of a leg tells whether the van has moved


cdef struct Leg:
    int tail
    int head  # the same as the tail where a route ends at its last stop
    double length
    double driven  # of the length: what uses range and energy
    bint to_stop  # else it ends a trip


cdef inline double leg(const Roads* roads, int tail, int head) noexcept nogil:
    """The distance from tail to head, exactly as `Problem.distance` gives it."""
    cdef const double* a
    cdef const double* b
    cdef double length
    if roads.metric == PLANE:
        a, b = roads.points + 2 * tail, roads.points + 2 * head
        length = sqrt((a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1]))
    elif roads.metric == MATRIX:
        return roads.distances[<size_t>tail * roads.size + head]
    else:
        a, b = roads.points + 3 * tail, roads.points + 3 * head
        length = (a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1])
        length = sqrt(length + (a[2] - b[2]) * (a[2] - b[2]))
        length = roads.sphere_diameter * asin(min(length / 2, 1.0))
    if roads.rounding == HALF_UP:
        return <double><int64_t>(length + 0.5)
    if roads.rounding == ONE_DECIMAL:
        return <double><int64_t>(length * 10) / 10
    return length


cdef inline bint drives_apart(const Roads* roads) noexcept nogil:
    """Whether what uses range and energy is not simply a leg's length."""
    return roads.ferried != NULL or roads.lengths != NULL


cdef inline double real_length(
    const Roads* roads, int tail, int head, double length
) noexcept nogil:
    if roads.lengths and tail != head:
        return roads.lengths[<size_t>tail * roads.size + head]
    return length


cdef inline double on_road(const Roads* roads, int tail, int head, double length) noexcept nogil:
    """The part of a leg that is not aboard a ferry."""
    length = real_length(roads, tail, head, length)
    if roads.ferried and length:
        return length - roads.ferried[<size_t>tail * roads.size + head]
    return length


cdef inline double travel_time(
    const Roads* roads, int tail, int head, double length
) noexcept nogil:
    if roads.times and tail != head:
        return roads.times[<size_t>tail * roads.size + head] * roads.slowness
    return length / roads.speed


cdef inline double stay_after(const Stays* stays, const Leg* leg) noexcept nogil:
    """At the stop where the leg ends: its service, and its set-up unless the van has parked."""
    if stays.setup and _has_moved(stays, leg):
        return stays.setup[leg.head] + stays.service[leg.head]
    return stays.service[leg.head]


cdef inline bint _has_moved(const Stays* stays, const Leg* leg) noexcept nogil:
    if stays.sites:
        return stays.sites[leg.tail] != stays.sites[leg.head]
    return leg.length > 0 or not stays.is_stop[leg.tail]
