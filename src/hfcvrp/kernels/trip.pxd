"""Route evaluation for every stage: a trip grows by a stop at a time, in constant time.

Times join as segments (Vidal et al., 2013), so the best departure needs no second pass. After a
call that returns False the trip is spoilt: try a stop on a copy.
"""

from libc.math cimport INFINITY
from libc.stdint cimport uint64_t

from hfcvrp.kernels.instance cimport Data, Kind, leg


cdef struct Trip:
    double distance
    double load
    double energy
    double duration  # the least time from leaving the depot to leaving `last`
    double earliest  # the span of departures that achieve it
    double latest
    uint64_t zones
    int last


cdef inline void start_trip(const Kind* kind, Trip* trip) noexcept nogil:
    trip.distance = trip.load = trip.energy = trip.duration = 0
    trip.earliest, trip.latest = kind.earliest, kind.latest
    trip.zones = 0
    trip.last = kind.depot


cdef inline double travel_time(
    const Data* data, const Kind* kind, int tail, int head, double length
) noexcept nogil:
    return data.times[<size_t>tail * data.size + head] if data.times else length / kind.speed


cdef inline bint _keeps_rules(
    const Data* data, const Kind* kind, Trip* trip, int node, double length, bint home
) noexcept nogil:
    cdef double elapsed, wait, opens, closes
    if not home:
        if kind.allowed and not kind.allowed[node]:
            return False
        trip.zones |= data.zones[node]
    if kind.has_battery:
        if data.energy:
            trip.energy += data.energy[<size_t>trip.last * data.size + node]
        else:  # each parcel adds to the use on all the way from the depot to its stop
            trip.energy += kind.use_empty * length
            trip.energy += 0 if home else kind.use_per_load * data.demand[node] * trip.distance
        if not trip.energy <= kind.battery:
            return False
    if not data.timed:
        return True
    opens = kind.earliest if home else data.opens[node]
    closes = kind.latest if home else data.closes[node]
    elapsed = trip.duration + travel_time(data, kind, trip.last, node, length)
    if trip.earliest + elapsed > closes:
        return False
    wait = max(opens - elapsed - trip.latest, 0.0)
    trip.duration = elapsed + wait + (0 if home else data.service[node])
    trip.earliest = max(opens - elapsed, trip.earliest) - wait
    trip.latest = min(closes - elapsed, trip.latest)
    return trip.duration <= kind.max_duration


cdef inline bint drive(
    const Data* data, const Kind* kind, Trip* trip, int node, bint home
) noexcept nogil:
    """Go on to a stop, or home. Checks every rule but load and range, which `fits` does."""
    cdef double length = leg(data, trip.last, node)
    trip.distance += length
    trip.load += 0 if home else data.demand[node]
    if data.ruled and not _keeps_rules(data, kind, trip, node, length, home):
        return False
    trip.last = node
    return length < INFINITY


cdef inline bint fits(const Kind* kind, const Trip* trip) noexcept nogil:
    return trip.load <= kind.capacity and trip.distance <= kind.range


cdef inline bint visit(const Data* data, const Kind* kind, Trip* trip, int stop) noexcept nogil:
    """Go on to a stop; False if that breaks a rule. The way home is not yet checked."""
    return drive(data, kind, trip, stop, False) and fits(kind, trip)


cdef inline bint go_home(const Data* data, const Kind* kind, Trip* trip) noexcept nogil:
    return drive(data, kind, trip, kind.depot, True) and fits(kind, trip)


cdef inline bint drive_route(
    const Data* data, const Kind* kind, Trip* trip, const int* stops, int count
) noexcept nogil:
    """A whole route, out and home. Checks every rule but load and range."""
    cdef int i
    start_trip(kind, trip)
    for i in range(count):
        if not drive(data, kind, trip, stops[i], False):
            return False
    return drive(data, kind, trip, kind.depot, True)


cdef inline double zone_charges(const Data* data, const Kind* kind, uint64_t zones) noexcept nogil:
    cdef double total = 0
    cdef int zone = 0
    while kind.pays and zones:
        total += data.charges[zone] if zones & 1 else 0
        zones >>= 1
        zone += 1
    return total


cdef inline double trip_cost(const Data* data, const Kind* kind, const Trip* trip) noexcept nogil:
    return kind.fixed_cost + kind.rate * trip.distance + zone_charges(data, kind, trip.zones)


cdef inline double route_cost(
    const Data* data, const Kind* kind, const int* stops, int count
) noexcept nogil:
    """What a route costs, or infinity if it breaks a rule."""
    cdef Trip trip
    if count == 0:
        return 0
    if drive_route(data, kind, &trip, stops, count) and fits(kind, &trip):
        return trip_cost(data, kind, &trip)
    return INFINITY
