from libc.stdint cimport uint16_t

from hfcvrp.kernels.arena cimport Arena
from hfcvrp.kernels.instance cimport Data, Instance
from hfcvrp.kernels.scan cimport Scanner


cdef enum:
    MAX_ORDERS = 8


cdef struct Site:
    float x
    float y
    float opens  # times count from `Ground.dawn`
    float closes
    float service
    float heat  # a factor on the temperature: stops far apart need more
    float from_depot  # the least that a route of its own can cost


# A matrix in floats, by rows and by columns; NULL where the problem has none.
cdef struct Grid:
    const float* rows
    const float* columns


cdef struct Ground:
    const Data* data
    const Scanner* scanner
    const Site* sites
    Grid distances
    Grid times
    Grid energy
    const int* neighbours
    int n_neighbours
    const uint16_t* ranks[MAX_ORDERS]  # orders in which to reinsert stops: each node's rank
    int n_orders
    double dawn  # the earliest departure
    double absence_cost  # of an undelivered stop: more than any one route can save
    bint ranged
    bint tolled  # some stops cost more, or are barred, on some vehicles


cdef class Terrain:
    cdef Ground ground
    cdef Arena arena
    cdef readonly Instance instance
    cdef readonly object neighbours

    cdef Grid _grid(self, object matrix, bint symmetric) except *
