from hfcvrp.rules.catalogue cimport Kind
from hfcvrp.rules.hours.limits cimport Terms


cdef extern from "hfcvrp/rules/hours/day.h" nogil:
    cdef enum Effort:
        ANY_TIMETABLE, GOOD_TIMETABLE, BEST_TIMETABLE

    ctypedef struct Call:
        double drive, chores, charge, opens, closes
        const double* windows
        int n_windows, gap
        bint departs
        double due, price, stay, deepest, net, from_full

    ctypedef struct Rest:
        pass

    ctypedef struct Agenda:
        Terms terms
        Call* calls
        int n_calls, most_rests
        double first_lack
        Rest* rests

    ctypedef struct Outcome:
        double cost, lateness, departure
        int n_breaks


# A visit to a charger. A route's are listed from the last to the first.
cdef struct Visit:
    int position  # of the leg that it interrupts
    int node
    double kwh


cdef bint lay_agenda(
    const Kind* kind, const int* entries, int count, const Visit* visits, int n_visits,
    bint recharges, Agenda* agenda,
) noexcept nogil
cdef Outcome timed(
    const Kind* kind, const int* entries, int count, const Visit* visits, int n_visits,
    bint recharges, Effort effort,
) noexcept nogil


cdef inline Effort usual_effort(const Kind* kind) noexcept nogil:
    return BEST_TIMETABLE if kind.hours.thorough else GOOD_TIMETABLE
