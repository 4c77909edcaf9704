from libc.stdint cimport uint16_t

from hfcvrp.engine.arena cimport Arena
from hfcvrp.engine.instance cimport Data, Instance
from hfcvrp.rules.lanes cimport DayTimes, FloatMatrix, Vehicle
from hfcvrp.stages.refine.scan.scan cimport Scan, Scanner


cdef enum:
    MAX_ORDERS = 24


cdef struct Site:
    float x
    float y
    float heat  # a factor on the temperature of a step that starts here
    float reach  # how far from it a leg is still near; 0 where positions do not tell
    float own_trip  # the least that a trip of its own can cost
    float own_route
    float stay  # the least wage for serving it
    float detour  # about the most that it adds to a route


# The fields of `Parameters` that a step reads.
cdef struct Tuning:
    double removed, longest_string, end_strings, recalling
    double trip_exchange, reload_shift, crossing, reversal, vehicle_change
    double founding, generous, far_looking, generosity, walking, doubting
    int run, stride, apart, near, kinds_asked, routes_asked, places_walked
    int eject_every, eject_among, eject_apart
    bint counting


cdef struct LookupArrays:
    const Data* data
    const Scanner* scanner
    Scan scan  # the scanner's, for this day
    const Site* sites
    const Vehicle* vehicles  # for each kind
    FloatMatrix energy
    DayTimes day
    const int* neighbours
    int n_neighbours
    const uint16_t* orders[MAX_ORDERS]  # in which to reinsert stops: each node's rank
    int n_orders
    const double* absence_cost  # of each stop: a courier's price, or more than any route can save
    bint outsourcing
    bint ranged
    bint paid_stays
    Tuning tuning
    double gathering  # the most that `gathering_cost` adds to a route
    double per_entry  # ... and how much of the way to it each entry goes


cdef class Lookups:
    cdef LookupArrays arrays
    cdef Arena arena
    cdef dict floats
    cdef readonly Instance instance
    cdef readonly object neighbours
    cdef readonly object parameters
    cdef public object fleet  # the vehicles of each pool that a plan may use

    cdef FloatMatrix _in_floats(self, object matrix, bint symmetric) except *
    cdef FloatMatrix _less_ferries(self, object network) except *
    cdef void _set_times(self) except *
