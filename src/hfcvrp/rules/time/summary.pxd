"""A route's times as segments. They are documented in segment.h and summary.h."""

from libc.math cimport INFINITY

from hfcvrp.rules.entries cimport place_of
from hfcvrp.rules.lanes cimport (
    LENGTH,
    SLACK,
    TRAVEL,
    DayTimes,
    RouteArrays,
    Vehicle,
    entries_of,
    lane,
)
from hfcvrp.rules.roster.times cimport summarise_roster
from hfcvrp.rules.time.walk cimport TimeLimits


cdef extern from "hfcvrp/rules/time/summary.h" nogil:
    ctypedef struct Segment:
        float overdue

    Segment head "head_of_one"(const float* at, int stride)
    Segment tail "tail_of_one"(const float* at, int stride)
    float ready_at(const DayTimes* day, const int* entries, int count)
    Segment day_start(const Vehicle* vehicle, float ready)
    Segment day_end(const Vehicle* vehicle)
    Segment appended(
        const DayTimes* day, const Vehicle* vehicle, Segment head, float travel,
        const int* entries, int count, int parts,
    )
    bint makes_a_day(
        const DayTimes* day, const Vehicle* vehicle, Segment head, float travel, Segment tail
    )
    void summarise_segments(const DayTimes* day, RouteArrays* route, int stride, int inserted)


cdef inline void note_hours(const TimeLimits* limits, double zero, Vehicle* vehicle) noexcept nogil:
    vehicle.earliest, vehicle.latest = limits.earliest - zero, (limits.latest - zero) * SLACK
    vehicle.depot_closes = (limits.depot_closes - zero) * SLACK
    vehicle.end_opens, vehicle.max_duration = limits.end_opens - zero, limits.max_duration * SLACK
    vehicle.reload, vehicle.wage = limits.reload, limits.wage
    vehicle.unbroken, vehicle.least_delay = limits.unbroken * SLACK, limits.delay
    vehicle.break_length, vehicle.break_opens, vehicle.break_closes = 0, -INFINITY, INFINITY
    if limits.break_length:
        vehicle.break_length, vehicle.break_opens = limits.break_length, limits.break_opens - zero
        vehicle.break_closes = (limits.break_closes - zero) * SLACK


cdef inline void summarise_time(
    const DayTimes* day, RouteArrays* route, int stride, int inserted
) noexcept nogil:
    cdef const int* entries = entries_of(route)
    cdef const float* lengths = lane(route, LENGTH, stride)
    cdef const float* times = route.vehicle.times.rows
    cdef float* travel = lane(route, TRAVEL, stride)
    cdef float pace = route.vehicle.pace, slowness = route.vehicle.slowness
    cdef int i, first = max(inserted - 1, 0), last = inserted or route.size
    if times:
        for i in range(first, last + 1):
            travel[i] = times[<size_t>place_of(entries[i]) * day.size + place_of(entries[i + 1])]
            travel[i] *= slowness
        if route.open:
            travel[route.size] = 0
    else:
        for i in range(first, last + 1):
            travel[i] = lengths[i] * pace
    if day.roster:
        summarise_roster(day, route, stride, inserted)
    else:
        summarise_segments(day, route, stride, inserted)
