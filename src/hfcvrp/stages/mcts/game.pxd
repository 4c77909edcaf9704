from libc.stdint cimport int64_t, uint8_t

from hfcvrp.engine.arena cimport Arena
from hfcvrp.engine.clusters cimport Clusters, Graph
from hfcvrp.engine.instance cimport Data, Instance
from hfcvrp.rules.catalogue cimport Walk


cdef enum:
    HOME = -1  # in place of a cluster
    NO_KIND = -1


# The orders in which a rollout can pick the first cluster of each route.
cdef enum Opening:
    FARTHEST
    NEAREST
    BULKIEST
    OPENINGS


# What never changes during a search.
cdef struct Setup:
    const Data* data
    const Graph* graph
    const int* openings[<int>OPENINGS]  # every cluster, in that order
    const uint8_t* withheld  # for each node: a depot, a parcel with no room, or a shipment's end
    const double* least_leg  # for each node, a lower bound on the leg that reaches it
    int parcels  # the stops that rollouts try to serve
    int64_t priority  # ... their priority
    double load  # ... and their demand
    double lightest
    double alpha  # α
    double theta  # θ
    double lowest_rate
    double spacing  # a first guess at the distance between two stops of a route
    double speed  # turns a time into a distance where times are given
    double horizon  # when the last of the stops' windows closes; 0 if none does


cdef struct Move:
    int kind
    int cluster  # or HOME


# What is left of a cluster. Those with parcels left form a list, in order of number.
cdef struct Remainder:
    double load
    double lightest
    int parcels
    int before
    int after


cdef struct State:
    const Setup* setup
    Remainder* remainder  # for each cluster, then one that closes the list
    uint8_t* served  # for each node
    int* idle  # vehicles of each pool
    int* stops  # served so far, route after route
    int* route_ends
    int* route_kinds
    int n_stops
    int n_routes
    int n_idle
    int kind  # of the vehicle on the road, or NO_KIND
    int cluster  # where it is
    Walk walk
    double cost  # of the finished routes
    double distance
    double ev_distance
    double load_left
    int64_t priority_left
    double idle_capacity
    double spacing  # as in the latest routes


cdef struct Outcome:
    int64_t priority  # of the undelivered
    int undelivered
    double cost
    double reward


cdef class Game:
    cdef Setup setup
    cdef Arena arena
    cdef Instance instance
    cdef Clusters clusters

    cdef State* new_state(self) except NULL


cdef void restart(State* state) noexcept nogil
cdef bint is_legal(const State* state, Move move) noexcept nogil
cdef void play(State* state, Move move) noexcept nogil
cdef double least_cost(const State* state) noexcept nogil
cdef Outcome outcome(const State* state) noexcept nogil
cdef list tours_of(const State* state)
