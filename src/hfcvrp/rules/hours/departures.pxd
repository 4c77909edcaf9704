"""The functions of departures.h."""

from hfcvrp.rules.hours.day cimport Agenda, Effort, Outcome


cdef extern from "hfcvrp/rules/hours/departures.h" nogil:
    Outcome best_timetable(const Agenda* agenda, Effort effort)
    void list_breaks(const Agenda* agenda, Outcome outcome, int* gaps, double* starts)
