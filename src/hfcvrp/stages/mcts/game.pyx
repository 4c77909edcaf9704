"""The game that the tree search plays (section 4.2.2): its states, its moves and its reward.

One vehicle is on the road at a time. Every move is checked on the real path through the parcels,
the way home included, so every state is a valid plan. A shipment is one parcel, which lies at
its pickup and is delivered at once.
"""

import numpy as np

from libc.math cimport INFINITY
from libc.string cimport memcpy

from hfcvrp.rules.catalogue cimport Kind
from hfcvrp.rules.legs cimport leg
from hfcvrp.rules.shipments.walk cimport job_of, partner_of
from hfcvrp.rules.walk cimport can_go_home, copy_walk, go_home, start_walk, visit, walk_cost

from hfcvrp.engine.tour import Tour
from hfcvrp.stages.mcts.rollout_guide import rollout_guide

cdef double GAMMA = 0.5  # γ while a parcel is undelivered
cdef double SPACING_MEMORY = 0.7  # the weight of earlier routes in `State.spacing`


cdef class Game:
    def __init__(self, Instance instance, Clusters clusters, double theta):
        cdef Setup* setup = &self.setup
        self.arena, self.instance, self.clusters = Arena(), instance, clusters
        facts = rollout_guide(instance, clusters)
        cdef int stop
        setup.data, setup.graph = &instance.data, &clusters.graph
        setup.openings[<int>FARTHEST] = <int*>self.arena.hold(facts.farthest, np.int32)
        setup.openings[<int>NEAREST] = <int*>self.arena.hold(facts.nearest, np.int32)
        setup.openings[<int>BULKIEST] = <int*>self.arena.hold(facts.bulkiest, np.int32)
        withheld = ~facts.wanted | instance.problem.follows
        setup.withheld = <uint8_t*>self.arena.hold(withheld, np.uint8)
        setup.least_leg = <double*>self.arena.hold(facts.least_leg, np.float64)
        demand = instance.problem.loaded[facts.wanted]
        setup.parcels, setup.load = len(demand), demand.sum()
        for stop in np.flatnonzero(facts.wanted).tolist():
            setup.priority += instance.data.priority[stop]
        setup.lightest = demand.min(initial=INFINITY)
        setup.alpha, setup.spacing, setup.speed = facts.alpha, facts.spacing, facts.speed
        closes = instance.problem.windows[instance.stops, :, 1]
        setup.horizon = closes.max(where=closes < INFINITY, initial=0)
        setup.theta = theta if any([kind.electric for kind in instance.kinds]) else 1
        setup.lowest_rate = min([instance.problem.rate(kind) for kind in instance.kinds])

    cdef State* new_state(self) except NULL:
        cdef State* state = <State*>self.arena.zeros(1, sizeof(State))
        cdef int nodes = self.setup.data.size
        state.setup = &self.setup
        state.remainder = <Remainder*>self.arena.zeros(len(self.clusters) + 1, sizeof(Remainder))
        state.served = <uint8_t*>self.arena.zeros(nodes, sizeof(uint8_t))
        state.idle = <int*>self.arena.zeros(self.setup.data.n_kinds, sizeof(int))
        state.stops = <int*>self.arena.zeros(nodes, sizeof(int))
        state.route_ends = <int*>self.arena.zeros(nodes, sizeof(int))
        state.route_kinds = <int*>self.arena.zeros(nodes, sizeof(int))
        return state


cdef void restart(State* state) noexcept nogil:
    """Back to the root: every vehicle at its depot."""
    cdef const Setup* setup = state.setup
    cdef int size = setup.graph.size, i
    memcpy(state.served, setup.withheld, setup.data.size)
    for i in range(size + 1):
        state.remainder[i].before = i - 1 if i else size
        state.remainder[i].after = i + 1 if i < size else 0
    for i in range(size):
        _recount(state, i)
    state.n_stops = state.n_routes = state.n_idle = 0
    state.cost = state.distance = state.ev_distance = state.idle_capacity = 0
    state.kind, state.cluster = NO_KIND, size
    state.load_left, state.priority_left, state.spacing = setup.load, setup.priority, setup.spacing
    for i in range(setup.data.n_kinds):
        state.idle[i] = setup.data.kinds[i].count
        state.n_idle = min(state.n_idle + state.idle[i], setup.data.size)
        state.idle_capacity += state.idle[i] * min(setup.data.kinds[i].capacity, setup.load)


cdef inline void _recount(State* state, int cluster) noexcept nogil:
    """Sum up what is left of a cluster. An empty one leaves the list but keeps its own links."""
    cdef const Graph* graph = state.setup.graph
    cdef Remainder* left = &state.remainder[cluster]
    cdef double demand
    cdef int i
    left.load, left.lightest, left.parcels = 0, INFINITY, 0
    for i in range(graph.first[cluster], graph.first[cluster + 1]):
        if not state.served[graph.members[i]]:
            demand = state.setup.data.demand[graph.members[i]]
            left.load += demand
            left.lightest = min(left.lightest, demand)
            left.parcels += 1
    if left.parcels == 0:
        state.remainder[left.before].after = left.after
        state.remainder[left.after].before = left.before


cdef inline bint _extends(
    const Kind* kind, const Walk* walk, int stop, Walk* further
) noexcept nogil:
    """Whether the walk can go on to the stop and still get home."""
    if walk.load + kind.demand[stop] > kind.capacity:
        return False
    copy_walk(kind, further, walk)
    cdef int delivery = partner_of(&kind.shipments, stop)
    if not visit(kind, further, stop) or (delivery >= 0 and not visit(kind, further, delivery)):
        return False
    return can_go_home(kind, further)


cdef bint is_legal(const State* state, Move move) noexcept nogil:
    """Whether the vehicle can take at least one of the cluster's parcels next."""
    cdef const Graph* graph = state.setup.graph
    cdef const Kind* kind = &state.setup.data.kinds[move.kind]
    cdef const Walk* walk = &state.walk
    cdef Walk fresh, further
    cdef int i
    if state.kind == NO_KIND:
        start_walk(kind, &fresh)
        walk = &fresh
    for i in range(graph.first[move.cluster], graph.first[move.cluster + 1]):
        if not state.served[graph.members[i]]:
            if _extends(kind, walk, graph.members[i], &further):
                return True
    return False


cdef void play(State* state, Move move) noexcept nogil:
    """Make a legal move. The vehicle takes the cluster's parcels, nearest first, while they fit."""
    cdef const Kind* kind = &state.setup.data.kinds[move.kind]
    if move.cluster == HOME:
        _finish_route(state, kind)
        return
    if state.kind == NO_KIND:
        state.kind = move.kind
        state.idle[kind.pool] -= 1
        state.n_idle -= 1
        state.idle_capacity -= min(kind.capacity, state.setup.load)
        start_walk(kind, &state.walk)
    while _take_nearest(state, kind, move.cluster):
        pass
    state.cluster = move.cluster
    _recount(state, move.cluster)


cdef inline bint _take_nearest(State* state, const Kind* kind, int cluster) noexcept nogil:
    cdef const Data* data = state.setup.data
    cdef const Graph* graph = state.setup.graph
    cdef double least = INFINITY, length
    cdef Walk further, best
    cdef int _, i, stop, nearest = -1
    for i in range(graph.first[cluster], graph.first[cluster + 1]):
        stop = graph.members[i]
        if not state.served[stop]:
            length = leg(&kind.roads, state.walk.last, stop)
            if length < least and _extends(kind, &state.walk, stop, &further):
                least, nearest = length, stop
                copy_walk(kind, &best, &further)
    if least == INFINITY:
        return False
    copy_walk(kind, &state.walk, &best)
    for _ in range(job_of(&kind.shipments, nearest, state.stops + state.n_stops)):
        stop = state.stops[state.n_stops]
        state.served[stop] = True
        state.n_stops += 1
        state.load_left -= data.demand[stop]
        state.priority_left -= data.priority[stop]
    return True


cdef void _finish_route(State* state, const Kind* kind) noexcept nogil:
    cdef int first = state.route_ends[state.n_routes - 1] if state.n_routes else 0
    cdef double spacing
    go_home(kind, &state.walk)
    state.cost += walk_cost(kind, &state.walk)
    state.distance += state.walk.distance
    state.ev_distance += state.walk.distance if kind.electric else 0
    if state.n_stops - first > 1:
        spacing = state.walk.distance - 2 * leg(&kind.roads, kind.depot, state.stops[first])
        spacing = max(spacing, 0.0) / (state.n_stops - first - 1)
        state.spacing += (1 - SPACING_MEMORY) * (spacing - state.spacing)
    state.route_ends[state.n_routes], state.route_kinds[state.n_routes] = state.n_stops, state.kind
    state.n_routes += 1
    state.kind = NO_KIND


cdef double least_cost(const State* state) noexcept nogil:
    """A lower bound on the cost of any plan that goes on from here to deliver every parcel."""
    cdef const Setup* setup = state.setup
    cdef double distance = 0, cost = state.cost
    cdef int node
    for node in range(setup.data.size):
        distance += 0 if state.served[node] else setup.least_leg[node]
    if state.kind != NO_KIND:
        cost += walk_cost(&setup.data.kinds[state.kind], &state.walk)
    return cost + setup.lowest_rate * distance


cdef Outcome outcome(const State* state) noexcept nogil:
    """The paper's reward for a state with every vehicle home, with cost in place of distance."""
    cdef const Setup* setup = state.setup
    cdef int undelivered = setup.parcels - state.n_stops
    cdef double mu = setup.alpha * undelivered / max(setup.parcels, 1)
    cdef double gamma = GAMMA if undelivered else 1
    cdef double ev_share = state.ev_distance / state.distance if state.distance else 1
    cdef double p = setup.theta + (1 - setup.theta) * ev_share
    cdef double saved = max(setup.alpha - (state.cost + mu), 0.0) / setup.alpha
    return Outcome(state.priority_left, undelivered, state.cost, saved * gamma * p)


cdef list tours_of(const State* state):
    cdef int route, first = 0
    tours = []
    for route in range(state.n_routes):
        stops = [state.stops[i] for i in range(first, state.route_ends[route])]
        tours.append(Tour(state.route_kinds[route], stops))
        first = state.route_ends[route]
    return tours
