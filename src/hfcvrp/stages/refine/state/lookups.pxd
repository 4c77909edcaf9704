from libc.stdint cimport uint16_t

from hfcvrp.engine.arena cimport Arena
from hfcvrp.engine.instance cimport Data, Instance
from hfcvrp.rules.lanes cimport Clock, FloatMatrix
from hfcvrp.stages.refine.scan.scan cimport Scanner


cdef enum:
    MAX_ORDERS = 8


cdef struct Site:
    float x
    float y
    float heat  # a factor on the temperature: stops far apart need more
    float reach  # how far from it a leg is still near; 0 where positions do not tell
    float own_trip  # the least that a trip of its own can cost
    float own_route


cdef struct LookupArrays:
    const Data* data
    const Scanner* scanner
    const Site* sites
    const FloatMatrix* distances  # for each kind
    const FloatMatrix* times
    const FloatMatrix* on_road  # the distances less their ferries, where those matter
    FloatMatrix energy
    Clock clock
    const int* neighbours
    int n_neighbours
    const uint16_t* ranks[MAX_ORDERS]  # orders in which to reinsert stops: each node's rank
    int n_orders
    const double* absence_cost  # of each stop: a courier's price, or more than any route can save
    bint outsourcing
    bint ranged
    double removed  # these and the rest are of `Tuning`
    double end_strings
    double retiming
    double crossing
    double splitting
    double changing
    int near
    double gathering  # the most that `gathering_cost` adds to a route
    double per_entry  # ... and how much of the way to it each entry goes


cdef class Lookups:
    cdef LookupArrays arrays
    cdef Arena arena
    cdef dict floats
    cdef readonly Instance instance
    cdef readonly object neighbours

    cdef FloatMatrix _in_floats(self, object matrix, bint symmetric) except *
    cdef FloatMatrix _less_ferries(self, object network) except *
    cdef void _set_clock(self) except *
