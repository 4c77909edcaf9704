"""The cheapest way to charge along a route whose stops are fixed, by best-first labelling."""

from libc.math cimport INFINITY
from libc.stdint cimport uint64_t
from libc.string cimport memcpy

from hfcvrp.rules.charging.course cimport Ahead
from hfcvrp.rules.charging.extension cimport go_on, go_to_charge
from hfcvrp.rules.charging.frontier cimport (
    Frontier,
    Turn,
    at_least_price,
    by_outlook,
    next_turn,
    offer,
    queue,
    shortage,
    with_detour,
)
from hfcvrp.rules.charging.label cimport Label, covers, duration
from hfcvrp.rules.charging.nearby cimport LEG_BITS, Nearby
from hfcvrp.rules.charging.outlook cimport Prospect
from hfcvrp.rules.charging.preparation cimport LONG_ROUTE, chargers_near, prepared
from hfcvrp.rules.charging.variants cimport VARIANTS, vary
from hfcvrp.rules.entries cimport RELOAD, is_stop
from hfcvrp.rules.hours.day cimport Outcome
from hfcvrp.rules.hours.timing cimport timed, usual_effort
from hfcvrp.rules.limits cimport NO_LIMIT
from hfcvrp.rules.memories cimport memory_of


cdef enum:
    ROUTE_BITS = 16  # 2^bits routes are remembered, with their costs
    LABELS = 1 << 15  # for a route, and four more for each node; further ones are dropped
    DETOURS = 1 << 13
    MOST_SETTLED = 48  # labels on one leg
    TRIES = 4  # for a long route
    LEAST_ENTRIES = 64  # a shorter one gets the labels of a route of so many
    LAST_TRY_PARTS = 8  # a finished long route gets one of so many parts of the labels

# For each try: the labels for an entry, and the haste as a share of a leg's mean cost. More haste
# ends a try sooner, at a dearer answer.
cdef int[4] EFFORT = [4, 16, 24, 24]
cdef double[4] HASTE = [0, 0.1, 0.4, 3]
cdef double SAME_COST = 1e-9  # relative


cdef struct Remembered:
    uint64_t key
    double cost  # infinite if none was found
    double beyond  # with a bound that is no higher, none is found


cdef struct Memory:
    Remembered routes[1 << ROUTE_BITS]
    Nearby legs[1 << LEG_BITS]
    Ahead detours[DETOURS]
    # Then the course, the labels, their turns and the outlook, whose sizes follow the problem's.


cdef double charged_cost(
    const Kind* kind, const int* entries, int count, double bound
) noexcept nogil:
    """For its distance, its hours and its charging; it may be infinite if it passes the bound.

    The answer is the same whatever is remembered, so that threads may take turns in any order.
    """
    cdef Frontier frontier
    cdef Memory* memory = _memory(kind, &frontier)
    cdef uint64_t key = kind.charging.serial
    cdef int i
    for i in range(count):
        key = (key ^ key >> 29) * 0xBF58476D1CE4E5B9ULL
        key += entries[i] if is_stop(entries[i]) else RELOAD
    key = (key ^ key >> 29) * 0x9E3779B97F4A7C15ULL
    cdef Remembered* known = &memory.routes[key >> 64 - <int>ROUTE_BITS]
    cdef Ahead* course = <Ahead*>(memory + 1)
    cdef const Label* best
    if known.key != key or (known.cost == INFINITY and known.beyond < bound):
        known[0] = Remembered(key, NO_CHARGING, -INFINITY)
        if prepared(&frontier, entries, count, course):
            best = _cheap(&frontier, course, count, bound)
            known.cost = _cost(kind, best) if best else INFINITY
            known.beyond = frontier.highest if best else frontier.least_beyond
            if best and kind.hours.timetabled:
                known.cost = _timed_way(&frontier, best, entries, count, NULL, NULL)
                known.beyond = known.beyond if known.cost < INFINITY else INFINITY
    return known.cost if known.beyond < bound else INFINITY


cdef int best_visits(
    const Kind* kind, const int* entries, int count, Visit* visits, int most
) noexcept nogil:
    """Of the cheapest ways, the one with the shortest day. Returns how many, or -1 if none.

    It begins as the search does, so it never does worse.
    """
    cdef Frontier frontier
    cdef Ahead* course = <Ahead*>(_memory(kind, &frontier) + 1)
    if not prepared(&frontier, entries, count, course):
        return 0
    cdef const Label* best = _cheap(&frontier, course, count, INFINITY)
    cdef int found = _visits(&frontier, best, visits, most) if best else -1
    cdef double bound = INFINITY
    cdef Label first
    frontier.haste, frontier.most_labels = 0, _most_labels(kind)
    if best:
        first, bound = best[0], _cost(kind, best) * (1 + SAME_COST) + SAME_COST
        frontier.most_labels //= 1 if count < LONG_ROUTE else LAST_TRY_PARTS
    best = _labelled(&frontier, course, bound, True)
    if best and (found < 0 or _beats(kind, best, &first)):
        return _visits(&frontier, best, visits, most)
    return found


cdef int timed_visits(
    const Kind* kind, const int* entries, int count, Visit* visits
) noexcept nogil:
    """Those that `charged_cost` counts on, where a route needs a timetable. As `best_visits`."""
    cdef Frontier frontier
    cdef Ahead* course = <Ahead*>(_memory(kind, &frontier) + 1)
    cdef int found = -1
    if not prepared(&frontier, entries, count, course):
        return 0
    cdef const Label* best = _cheap(&frontier, course, count, INFINITY)
    if best:
        _timed_way(&frontier, best, entries, count, visits, &found)
    return found


cdef double _timed_way(
    Frontier* frontier, const Label* best, const int* entries, int count, Visit* visits, int* found
) noexcept nogil:
    """The cost of the best label's visits under a true timetable, or of a variant's if less.

    The search gives no `visits` to write them to, and tries fewer variants on a large day.
    """
    cdef const Kind* kind = frontier.kind
    cdef Kind varied = kind[0]
    cdef Ahead* course = <Ahead*>(_memory(kind, frontier) + 1)
    cdef Visit tried[MOST_TIMED_VISITS]
    cdef Outcome outcome, chosen
    cdef double cost = INFINITY
    cdef int variant, n_tried
    chosen.cost, chosen.lateness, frontier.kind = INFINITY, 0, &varied
    for variant in range(VARIANTS):
        if variant:
            if not vary(kind, variant, &chosen, visits != NULL or kind.hours.thorough, &varied):
                continue
            prepared(frontier, entries, count, course)
            best = _cheap(frontier, course, count, INFINITY)
        n_tried = _visits(frontier, best, tried, MOST_TIMED_VISITS) if best else MOST_TIMED_VISITS
        if n_tried == MOST_TIMED_VISITS:
            continue
        outcome = timed(kind, entries, count, tried, n_tried, True, usual_effort(kind))
        if best.cost + outcome.cost < cost:
            cost, chosen = best.cost + outcome.cost, outcome
            if visits:
                found[0] = n_tried
                memcpy(visits, tried, n_tried * sizeof(Visit))
    frontier.kind = kind
    return cost


cdef Memory* _memory(const Kind* kind, Frontier* frontier) noexcept nogil:
    cdef size_t legs = 2 * kind.roads.size + 2, labels = _most_labels(kind)
    cdef size_t size = legs * (sizeof(Ahead) + sizeof(Prospect))
    size += labels * (sizeof(Label) + sizeof(Turn))
    cdef Memory* memory = <Memory*>memory_of(kind.charging.memories, sizeof(Memory) + size)
    frontier.kind, frontier.known = kind, memory.legs
    frontier.detours, frontier.most_detours = memory.detours, DETOURS
    frontier.labels = <Label*>(<Ahead*>(memory + 1) + legs)
    frontier.turns = <Turn*>(frontier.labels + labels)
    frontier.outlook.legs = <Prospect*>(frontier.turns + labels)
    return memory


cdef inline int _most_labels(const Kind* kind) noexcept nogil:
    return LABELS + 4 * kind.roads.size


cdef const Label* _cheap(
    Frontier* frontier, Ahead* course, int count, double bound
) noexcept nogil:
    """The cheapest, if few labels prove it so. Each further try has more haste."""
    cdef const Kind* kind = frontier.kind
    cdef const Label* best
    cdef double driving = kind.rate * course.distance + kind.time.wage * course.busy
    cdef int attempt, entries = max(count, <int>LEAST_ENTRIES)
    frontier.highest = -INFINITY
    if count < LONG_ROUTE:
        frontier.haste, frontier.most_labels = 0, _most_labels(kind)
        return _labelled(frontier, course, bound, False)
    for attempt in range(TRIES):
        frontier.haste = HASTE[attempt] * driving / (count + 1)
        frontier.most_labels = min(entries * EFFORT[attempt], _most_labels(kind))
        best = _labelled(frontier, course, bound, False)
        if best or frontier.n_labels < frontier.most_labels:
            return best
    frontier.least_beyond = INFINITY  # a higher bound would run out of labels just the same
    return NULL


cdef const Label* _labelled(
    Frontier* frontier, Ahead* course, double bound, bint ties
) noexcept nogil:
    """The first to end the day under the bound, or the best of it and its `ties`. Else NULL."""
    cdef const Kind* kind = frontier.kind
    cdef Ahead* ahead = course
    while ahead:
        ahead.settled, ahead.n_settled, ahead.other = -1, 0, NULL
        ahead = ahead.next
    frontier.bound, frontier.least_beyond = bound, INFINITY
    cdef double longest = min(kind.time.max_duration, kind.time.unbroken)
    frontier.durations = ties or kind.time.wage or longest < NO_LIMIT
    frontier.ranged = min(kind.range, kind.reach.per_trip) < NO_LIMIT
    frontier.n_labels = frontier.n_turns = frontier.n_detours = 0
    cdef Label first = frontier.first, late = first
    offer(frontier, &first)
    if not late.rested:  # a short day that begins once the break's window has opened owes none
        late.longest = longest
        late.time.floor, late.rested = max(late.time.floor, kind.time.break_opens), True
        offer(frontier, &late)
    cdef const Label* best = NULL
    cdef Label* label
    cdef Turn turn
    while frontier.n_turns and frontier.n_labels < frontier.most_labels:
        turn = next_turn(frontier)
        if best and turn.bound > _cost(kind, best) * (1 + SAME_COST) + SAME_COST:
            break
        label = frontier.labels + turn.label
        if turn.nearby >= 0:
            _try_charger(frontier, course, turn)
        elif not label.ahead.next:
            if not ties:
                return label
            if not best or _beats(kind, label, best):
                best = label
        elif _settle(frontier, turn.label):
            go_on(frontier, label)
            if shortage(frontier, label) > 0:
                _queue_first_charger(frontier, turn.label)
    return best


cdef inline bint _settle(Frontier* frontier, int number) noexcept nogil:
    """Unless one that is settled on its leg is as good."""
    cdef Label* label = frontier.labels + number
    cdef Ahead* ahead = label.ahead
    cdef int other = ahead.settled
    while other >= 0:
        if covers(frontier.labels + other, label, frontier.durations, frontier.ranged):
            return False
        other = frontier.labels[other].next_settled
    if ahead.n_settled == MOST_SETTLED:
        return False
    label.next_settled, ahead.settled = ahead.settled, number
    ahead.n_settled += 1
    return True


cdef inline void _queue_first_charger(Frontier* frontier, int number) noexcept nogil:
    """Its turn may never come, so the chargers near its leg are not looked up before."""
    cdef const Label* label = frontier.labels + number
    cdef double bound = with_detour(frontier, label, label.ahead.own_detour)
    if frontier.outlook.step:
        bound = max(bound, by_outlook(frontier, label, True))
    queue(frontier, bound, label.ahead.position, number, 0)


cdef inline void _try_charger(Frontier* frontier, Ahead* course, Turn turn) noexcept nogil:
    cdef const Kind* kind = frontier.kind
    cdef const Label* label = frontier.labels + turn.label
    cdef const Nearby* chargers = chargers_near(frontier, label.ahead)
    cdef int position = label.ahead.position
    cdef double detour, bound, minutes, visit
    if turn.nearby + 1 < chargers.count:
        detour = chargers.detour[turn.nearby + 1]
        bound = max(with_detour(frontier, label, detour), turn.bound + frontier.haste * position)
        if frontier.outlook.step:
            minutes = 0 if kind.roads.times else detour / kind.roads.speed * kind.time.delay
            visit = kind.rate * detour + kind.time.wage * (minutes + kind.charging.least_plug)
            visit += frontier.outlook.legs[position].after_charger
            bound = max(bound, at_least_price(frontier, label) + visit)
        queue(frontier, bound, position, turn.label, turn.nearby + 1)
    if turn.nearby < chargers.count:
        go_to_charge(frontier, label, course + position, chargers.charger[turn.nearby])


cdef inline double _cost(const Kind* kind, const Label* label) noexcept nogil:
    return label.cost + kind.time.wage * duration(label, 0, 0)


cdef inline bint _beats(const Kind* kind, const Label* one, const Label* other) noexcept nogil:
    cdef double saving = _cost(kind, other) - _cost(kind, one)
    if abs(saving) > SAME_COST * (1 + _cost(kind, other)):
        return saving > 0
    return duration(one, 0, 0) < duration(other, 0, 0)


cdef int _visits(
    const Frontier* frontier, const Label* end, Visit* visits, int most
) noexcept nogil:
    """As many as there is room for."""
    cdef const Label* label
    cdef int count = 0, source = end.source
    cdef double kwh = end.bought
    while source >= 0 and count < most:
        label = frontier.labels + source
        visits[count] = Visit(label.ahead.position, label.ahead.leg.tail, kwh)
        count, source, kwh = count + 1, label.source_before, label.bought_before
    return count
