from hfcvrp.rules.catalogue cimport Kind
from hfcvrp.rules.hours.timing cimport Visit


cdef enum:
    NO_CHARGING = -1  # in place of a cost: the battery lasts the day as it is
    MOST_TIMED_VISITS = 128  # on a route that needs a timetable; it must have fewer


cdef double charged_cost(
    const Kind* kind, const int* entries, int count, double bound
) noexcept nogil
cdef int best_visits(
    const Kind* kind, const int* entries, int count, Visit* visits, int most
) noexcept nogil
cdef int timed_visits(const Kind* kind, const int* entries, int count, Visit* visits) noexcept nogil
