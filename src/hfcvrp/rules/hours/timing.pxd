from hfcvrp.rules.catalogue cimport Kind
from hfcvrp.rules.hours.day cimport BEST_TIMETABLE, GOOD_TIMETABLE, Agenda, Effort, Outcome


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
