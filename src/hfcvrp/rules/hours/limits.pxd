"""The terms of a driver's day, for the timetables of departures.h."""

from hfcvrp.rules.hours.day cimport Terms
from hfcvrp.rules.memories cimport Memories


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
