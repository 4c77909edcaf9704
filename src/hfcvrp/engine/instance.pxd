from libc.stdint cimport int64_t

from hfcvrp.engine.arena cimport Arena
from hfcvrp.rules.catalogue cimport Kind
from hfcvrp.rules.legs cimport Roads
from hfcvrp.rules.shipments.walk cimport ShipmentLimits


cdef extern from *:
    const bint CHECKED "HFCVRP_CHECKED"  # a build that verifies its own sums; see setup.py


cdef struct Data:
    int size  # nodes
    int n_kinds
    const Kind* kinds
    Roads roads  # the problem's own, which say what is near what
    const double* demand  # `Problem.loaded`
    ShipmentLimits shipments
    const double* opens  # each node's windows, taken as one
    const double* closes
    const int64_t* priority  # in whole units, so that sums are exact
    const double* outsource_cost  # infinite for a parcel that the fleet must deliver
    bint timed
    int traits  # these three hold if they do for any kind
    bint ruled
    bint reloading
    bint reversible  # a run of stops is likely to keep the rules when driven backwards


# What the undelivered stops of a plan amount to.
cdef struct Shortfall:
    int64_t priority
    int parcels  # that no courier takes
    double outsourcing


cdef class Instance:
    cdef Data data
    cdef Arena arena
    cdef dict shared
    cdef readonly object problem
    cdef readonly object stops
    cdef readonly list kinds
    cdef readonly list networks
    cdef readonly list real_networks
    cdef readonly list counts
    cdef readonly list pools
    cdef readonly double surcharge
    cdef readonly object usual
    cdef dict numbers
    cdef object nearest

    cdef void _describe(self, int number, bint has_usual) except *
    cdef bint _is_symmetric(self, object distances) except -1


cdef inline void count_absence(
    const Data* data, Shortfall* shortfall, int stop, int sign
) noexcept nogil:
    if data.outsource_cost[stop] < 1e300:
        shortfall.outsourcing += sign * data.outsource_cost[stop]
    else:
        shortfall.priority += sign * data.priority[stop]
        shortfall.parcels += sign


cdef inline int compare_shortfalls(const Shortfall* a, const Shortfall* b) noexcept nogil:
    """Negative if the first is the lesser evil, and 0 if only cost can tell."""
    if a.priority != b.priority:
        return -1 if a.priority < b.priority else 1
    return a.parcels - b.parcels
