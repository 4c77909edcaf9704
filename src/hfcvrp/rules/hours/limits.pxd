"""The terms of a driver's day, for the timetables of departures.h. day.h documents the types."""

from hfcvrp.rules.memories cimport Memories


cdef extern from "hfcvrp/rules/hours/day.h" nogil:
    ctypedef struct Traffic:
        int count
        const double* starts
        const double* factors

    ctypedef struct Terms:
        Traffic traffic
        double earliest, leaves_by, max_duration, wage, overtime_after, overtime_wage
        double break_length, work_spell, driving_spell, break_opens, break_closes, unbroken
        double full_charge
        bint windowed

    ctypedef struct Period:
        double factor

    Period periods_of(const Traffic* traffic)
    double arrival_at(Period* period, double time, double free)
    double wages(const Terms* terms, double duration)


cdef struct HoursLimits:
    bint timetabled  # the time rule's walk is only hopeful, and a whole route needs a timetable
    bint thorough  # ... the very best, which only a small day has the time for
    Terms terms
    const double* windows  # as the time rule's, with no tolerance
    const double* punctual  # ... with it, and closing when a stop is due; for the chargers
    const double* due
    const double* price  # of a minute late; 0 where it is free, or not allowed
    double depot_closes, latest
    double most_delay  # the greatest of the traffic's factors
    Memories* memories


cdef int describe_hours(HoursLimits* limits, problem, vehicle, dict shared) except -1
