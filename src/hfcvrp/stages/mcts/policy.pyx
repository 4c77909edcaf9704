"""The guided policy: which moves are worth making. A score is a distance, and lower is better."""

from libc.math cimport INFINITY
from libc.stdint cimport uint64_t

from hfcvrp.engine.clusters cimport OUT_DEGREE, Graph
from hfcvrp.engine.instance cimport Data
from hfcvrp.engine.rng cimport below, seeded, uniform
from hfcvrp.rules.catalogue cimport Kind, stop_toll
from hfcvrp.rules.legs cimport MATRIX, leg, on_road, travel_time
from hfcvrp.rules.walk cimport earliest_leaving
from hfcvrp.stages.mcts.game cimport FARTHEST, HOME, NO_KIND, OPENINGS, Remainder, is_legal, play

cdef int SCAN = 128  # clusters tried on each side along the curve when no edge will do
cdef int MAX_SCANS = 4_000_000  # ... fewer, down to a quarter, if a rollout could exceed this
cdef int KINDS_COMPARED = 32  # for one route, in a fleet of more kinds than this
cdef long MAX_REFUSALS = 2_000_000  # by kinds in one rollout; after that only a few are asked
cdef double WASTE_PENALTY = 20  # on a vehicle whose range would leave it emptier than is safe


cdef Style first_style() noexcept nogil:
    return Style(
        opening=FARTHEST, outward=0.5, homeward=0.3, compact=0.2, heavy=0.3, snug=3, waste=1,
        detour=1, caution=1, patience=0.5, urgency=0.1, noise=0,
    )


cdef Style varied(Style style, Rng* rng) noexcept nogil:
    if below(rng, 8) == 0:
        style.opening = <Opening>below(rng, OPENINGS)
    style.outward = _nudged(style.outward, 1.2, rng)
    style.homeward = _nudged(style.homeward, 1.5, rng)
    style.compact = _nudged(style.compact, 1, rng)
    style.heavy = _nudged(style.heavy, 3, rng)
    style.snug = _nudged(style.snug, 20, rng)
    style.waste = _nudged(style.waste, 3, rng)
    style.detour = _nudged(style.detour, 3, rng)
    style.caution = _nudged(style.caution, 3, rng)
    style.patience = _nudged(style.patience, 1.5, rng)
    style.urgency = _nudged(style.urgency, 0.5, rng)
    style.noise = _nudged(style.noise, 1, rng)
    return style


cdef inline double _nudged(double weight, double most, Rng* rng) noexcept nogil:
    """Mostly a small step, within 0..most."""
    cdef double step = 2 * uniform(rng) - 1
    return min(abs(weight + 0.4 * most * step * step * step), most)


cdef void roll_guided(State* state, const Style* style, Rng* rng) noexcept nogil:
    """Play on until every vehicle is home and none can take another parcel."""
    cdef const int* opening = state.setup.openings[<int>style.opening]
    cdef Shortlist best
    cdef long refusals = 0
    cdef int at = 0
    best.wanted = 1
    while True:
        best.count = 0
        if state.kind != NO_KIND:
            _list_clusters(state, style, rng, &best)
            if best.count == 0 or not _worth_going(state, style, best.moves[0].cluster):
                best.moves[0] = Move(state.kind, HOME)
        elif at == state.setup.graph.size or state.n_idle == 0:
            return
        else:
            if state.remainder[opening[at]].parcels:
                refusals += _list_kinds(
                    state, style, rng, opening[at], refusals < MAX_REFUSALS, &best
                )
            if best.count == 0:
                at += 1
                continue
        play(state, best.moves[0])


cdef Shortlist branches(const State* state, const Style* style, int first_kind) noexcept nogil:
    """The moves that the tree tries from a state. `first_kind`, if any, must be the next to go."""
    cdef const int* opening = state.setup.openings[<int>style.opening]
    cdef int size = state.setup.graph.size, at, i
    cdef long refusals = 0
    cdef Rng rng = seeded(0, state.n_stops)
    cdef Shortlist moves, kinds
    moves.wanted, moves.count = BRANCHES - 1, 0
    if state.kind != NO_KIND:
        _list_clusters(state, style, &rng, &moves)
        moves.moves[moves.count] = Move(state.kind, HOME)
        moves.count += 1
        return moves
    moves.wanted = BRANCHES
    for i in range(min(size, BRANCHES) if first_kind != NO_KIND else 0):
        _consider(state, Move(first_kind, opening[i * size // min(size, BRANCHES)]), 0, &moves)
    for at in range(size if state.n_idle and moves.count == 0 else 0):
        kinds.wanted, kinds.count = min(BRANCHES // 2, BRANCHES - moves.count), 0
        if kinds.wanted and state.remainder[opening[at]].parcels:
            refusals += _list_kinds(
                state, style, &rng, opening[at], refusals < MAX_REFUSALS, &kinds
            )
        for i in range(kinds.count):
            _consider(state, kinds.moves[i], at, &moves)
    return moves


cdef inline bint _consider(
    const State* state, Move move, double score, Shortlist* best
) noexcept nogil:
    """Put the move on the list if it is good enough. False if it was, but is not legal."""
    cdef int at = min(best.count, best.wanted - 1)
    if best.count == best.wanted and not score < best.scores[at]:
        return True
    if not is_legal(state, move):
        return False
    best.count = at + 1
    while at and best.scores[at - 1] > score:
        best.moves[at], best.scores[at] = best.moves[at - 1], best.scores[at - 1]
        at -= 1
    best.moves[at], best.scores[at] = move, score
    return True


cdef inline double _spare_room(
    const State* state, const Style* style, const Kind* kind, double room
) noexcept nogil:
    """How much of its capacity a vehicle can leave empty if the rest are to carry all the load."""
    cdef double spare = state.idle_capacity + min(room, state.setup.load) - state.load_left
    return style.waste * max(spare, 0.0) / (1 + state.load_left / kind.capacity)


cdef int _list_kinds(
    const State* state, const Style* style, Rng* rng, int cluster, bint ask_all, Shortlist* best
) noexcept nogil:
    """List idle vehicles for a route that opens at the cluster. Returns how many cannot go."""
    cdef const Data* data = state.setup.data
    cdef int start = below(rng, data.n_kinds), compared = 0, refusals = 0, i, kind
    cdef const Kind* vehicle
    cdef double score
    for i in range(data.n_kinds if ask_all else min(data.n_kinds, KINDS_COMPARED)):
        kind = start + i if start + i < data.n_kinds else start + i - data.n_kinds
        vehicle = &data.kinds[kind]
        if state.idle[vehicle.pool] and state.remainder[cluster].lightest <= vehicle.capacity:
            score = _cost_per_parcel(state, style, vehicle, cluster)
            score *= 1 + 0.5 * style.noise * uniform(rng)
            if _consider(state, Move(kind, cluster), score, best):
                compared += 1
                if compared == KINDS_COMPARED:
                    break
                continue
        refusals += 1
    return refusals


cdef double _cost_per_parcel(
    const State* state, const Style* style, const Kind* kind, int cluster
) noexcept nogil:
    """An estimate for a route that opens at the cluster and goes on until a limit stops it."""
    cdef int centre = state.setup.graph.centre[cluster]
    cdef double there = leg(&kind.roads, kind.depot, centre)
    cdef double back = leg(&kind.roads, centre, kind.depot), length = there + back
    cdef double parcels = state.setup.parcels - state.n_stops, reach = kind.range
    cdef double demand = state.load_left / parcels, spacing = style.caution * state.spacing
    cdef double score = 1, in_range, driven
    if length == INFINITY:  # another of its parcels may have a road
        return INFINITY
    if demand > 0:
        parcels = max(min(parcels, kind.capacity / demand), 1.0)
    if kind.energy.has_battery and kind.energy.use_empty > 0:
        reach = min(reach, kind.energy.battery / kind.energy.use_empty)
    driven = on_road(&kind.roads, kind.depot, centre, there)
    driven += on_road(&kind.roads, centre, kind.depot, back)
    if driven + spacing * (parcels - 1) > reach:
        in_range = 1 + (reach - driven) / spacing if reach > driven else 1
        if (parcels - in_range) * demand > _spare_room(state, style, kind, 0):
            score += WASTE_PENALTY * (1 - in_range / parcels)
        parcels = in_range
    if kind.electric:
        score *= (1 + state.setup.theta) / 2
    return score / parcels * (
        kind.fixed_cost + kind.rate * (length + spacing * (parcels - 1))
        + _charges(kind, 0, centre)
    )


cdef void _list_clusters(
    const State* state, const Style* style, Rng* rng, Shortlist* best
) noexcept nogil:
    """List the clusters to go on to: along the graph's edges, and farther if none will do."""
    cdef const Data* data = state.setup.data
    cdef const Graph* graph = state.setup.graph
    cdef const Kind* kind = &data.kinds[state.kind]
    cdef const Remainder* left = state.remainder
    cdef double room = kind.capacity - state.walk.load
    cdef double spare = _spare_room(state, style, kind, room), score
    cdef int edge = state.cluster * OUT_DEGREE, cluster, side, _
    cdef int scan = min(max(MAX_SCANS // graph.size, SCAN // 4), SCAN)
    # With windows the nearest clusters are seldom the ones that are due, so the edges mislead.
    cdef int degree = 0 if state.setup.horizon else graph.degree[state.cluster]
    cdef double now = earliest_leaving(kind, &state.walk)
    if room < state.setup.lightest:
        return
    for edge in range(edge, edge + degree):
        cluster = graph.heads[edge]
        if left[cluster].lightest <= room:
            score = _score(state, style, rng, cluster, graph.lengths[edge], spare)
            _consider(state, Move(state.kind, cluster), score, best)
    if best.count and not _strands_room(state, best.moves[0].cluster, room, spare):
        return
    best.count = 0
    for side in range(2):
        cluster = state.cluster
        for _ in range(graph.size if data.roads.metric == MATRIX else scan):
            cluster = left[cluster].after if side else left[cluster].before
            if cluster == graph.size:
                break
            if left[cluster].lightest <= room and now <= data.closes[graph.centre[cluster]]:
                score = leg(&kind.roads, state.walk.last, graph.centre[cluster])
                score = _score(state, style, rng, cluster, score, spare)
                _consider(state, Move(state.kind, cluster), score, best)


cdef inline bint _strands_room(
    const State* state, int cluster, double room, double spare
) noexcept nogil:
    """Whether taking the cluster leaves more room than is spare, yet too little for a parcel."""
    return spare < room - state.remainder[cluster].load < state.setup.lightest


cdef inline double _score(
    const State* state, const Style* style, Rng* rng, int cluster, double length, double spare
) noexcept nogil:
    cdef const Data* data = state.setup.data
    cdef const Kind* kind = &data.kinds[state.kind]
    cdef const Remainder* left = &state.remainder[cluster]
    cdef int centre = state.setup.graph.centre[cluster]
    cdef int opener = state.stops[state.route_ends[state.n_routes - 1] if state.n_routes else 0]
    cdef double room = kind.capacity - state.walk.load, spacing = state.setup.spacing
    cdef double outward = style.outward - style.homeward * state.walk.load / kind.capacity
    cdef double score = length * (1 + style.noise * uniform(rng)), arrival
    score += (
        style.compact * leg(&kind.roads, opener, centre)
        - outward * leg(&kind.roads, centre, kind.depot)
    )
    score += _new_charges(state, centre)
    if state.setup.load:
        score -= (
            style.heavy * spacing * left.load / left.parcels * state.setup.parcels
            / state.setup.load
        )
    if _strands_room(state, cluster, room, spare):
        score += style.snug * spacing * (1 + 4 * (room - left.load) / state.setup.lightest)
    if data.timed:
        arrival = earliest_leaving(kind, &state.walk)
        arrival += travel_time(&kind.roads, state.walk.last, centre, length)
        score += (state.setup.speed if kind.roads.times else kind.roads.speed) * (
            style.patience * max(data.opens[centre] - arrival, 0.0)
            + style.urgency * (min(data.closes[centre], state.setup.horizon) - arrival)
        )
    return score if -INFINITY < score < INFINITY else INFINITY  # a leg above had no road


cdef inline double _new_charges(const State* state, int stop) noexcept nogil:
    """What the vehicle would pay to enter the stop's zones, as a distance."""
    cdef const Kind* kind = &state.setup.data.kinds[state.kind]
    return _charges(kind, state.walk.zones, stop) / (kind.rate or 1)


cdef inline double _charges(const Kind* kind, uint64_t zones, int stop) noexcept nogil:
    """0 for a barred stop, since another of its cluster may be open."""
    cdef double toll = stop_toll(kind, zones, NULL, 0, 0, stop) if kind.ruled else 0
    return toll if toll < INFINITY else 0


cdef bint _worth_going(const State* state, const Style* style, int cluster) noexcept nogil:
    """Whether the room left must be filled, or is worth more than the detour to the cluster."""
    cdef const Data* data = state.setup.data
    cdef const Kind* kind = &data.kinds[state.kind]
    cdef int last = state.walk.last, centre = state.setup.graph.centre[cluster]
    cdef double room = kind.capacity - state.walk.load, home = leg(&kind.roads, last, kind.depot)
    if state.n_idle == 0 or room > _spare_room(state, style, kind, room):
        return True
    cdef double detour = leg(&kind.roads, last, centre) + leg(&kind.roads, centre, kind.depot)
    cdef double route = state.walk.distance + home + kind.fixed_cost / (kind.rate or 1)
    detour += _new_charges(state, centre) - home
    return detour <= style.detour * route * room / kind.capacity
