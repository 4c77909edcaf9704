"""The types of day.h, where they are documented."""


cdef extern from "hfcvrp/rules/hours/day.h" nogil:
    ctypedef struct Traffic:
        int count
        const double* starts
        const double* factors

    ctypedef struct Terms:
        Traffic traffic
        double earliest, leaves_by, max_duration, wage, overtime_after, overtime_wage
        double break_length, work_spell, driving_spell, break_opens, break_closes, unbroken
        double worked, at_wheel, full_charge
        bint windowed

    cdef enum Effort:
        NO_TIMETABLE, ANY_TIMETABLE, GOOD_TIMETABLE, BEST_TIMETABLE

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

    double wages(const Terms* terms, double duration)
