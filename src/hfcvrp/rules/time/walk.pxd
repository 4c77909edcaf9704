"""Windows, shifts, release times, the break, and the stay at the depot to reload and charge."""

from hfcvrp.rules.energy.drain cimport Drain
from hfcvrp.rules.legs cimport Leg, Roads, Stays, stay_after, travel_time
from hfcvrp.rules.time.spans cimport Days, Span, Spans, extend


cdef struct TimeLimits:
    bint timed
    bint branching  # one span cannot tell it: several windows or trips, a break, or releases
    int n_windows
    const double* windows  # for each node so many pairs, in order; the last may repeat
    Stays stays
    double delay  # a factor on driving: the least that any traffic has
    const double* release  # NULL where all parcels are there from the start
    double earliest  # departure
    double depot_closes
    double end_opens
    double latest  # end
    double max_duration
    double wage  # for a unit of time; with overtime, the lower of the two
    double reload
    double charging  # time for a unit of energy; 0 where it does not charge
    double full_charge  # time
    double break_length
    double break_opens
    double break_closes
    double unbroken  # a longer day owes the break, wherever it begins and ends


cdef struct Timetables:
    Spans spans  # of the present trip
    Days days  # before it


cdef int describe_time(TimeLimits* limits, problem, vehicle, dict shared) except -1
cdef void begin_day(const TimeLimits* limits, Timetables* timetables) noexcept nogil
cdef void begin_trip(const TimeLimits* limits, Timetables* timetables) noexcept nogil
cdef bint reach_stop(
    const TimeLimits* limits, Timetables* timetables, int stop, double travel, double stay
) noexcept nogil
cdef bint end_trip(
    const TimeLimits* limits, Timetables* timetables, double travel, Drain energy, bint last
) noexcept nogil
cdef double shortest_day(const TimeLimits* limits, const Timetables* timetables) noexcept nogil


cdef inline bint keeps_time(
    const TimeLimits* limits,
    const Roads* roads,
    Span* span,
    Timetables* timetables,
    const Leg* leg,
    Drain energy,
    bint last,
) noexcept nogil:
    """`energy` is this trip's. After the `last` leg, `span.duration` is the whole day's."""
    if not limits.timed:
        return True
    cdef double travel = travel_time(roads, leg.tail, leg.head, leg.length) * limits.delay
    cdef double stay = stay_after(&limits.stays, leg) if leg.to_stop else 0
    cdef const double* window = limits.windows + 2 * leg.head
    if limits.branching:
        if leg.to_stop:
            return reach_stop(limits, timetables, leg.head, travel, stay)
        if not end_trip(limits, timetables, travel, energy, last):
            return False
        span.duration = shortest_day(limits, timetables) if last else 0
    elif leg.to_stop:
        if not extend(span, travel, window[0], window[1], stay):
            return False
    elif not extend(span, travel, limits.end_opens, limits.latest, 0):
        return False
    return span.duration <= limits.max_duration
