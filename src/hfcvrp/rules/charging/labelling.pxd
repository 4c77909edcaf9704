from hfcvrp.rules.catalogue cimport Kind


cdef enum:
    NO_CHARGING = -1  # in place of a cost: the battery lasts the day as it is


# For the finished plan: each visit to a charger, the last one first.
cdef struct Visit:
    int position  # of the leg that it interrupts
    int node
    double kwh


cdef double charged_cost(
    const Kind* kind, const int* entries, int count, double bound
) noexcept nogil
cdef int best_visits(
    const Kind* kind, const int* entries, int count, Visit* visits, int most
) noexcept nogil
