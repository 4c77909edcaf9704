"""The labels that wait their turn, cheapest first, with a bound on what each will cost in all."""

from libc.math cimport INFINITY

from hfcvrp.rules.catalogue cimport Kind
from hfcvrp.rules.charging.course cimport Ahead
from hfcvrp.rules.charging.label cimport Label, duration, hold, room, spare
from hfcvrp.rules.charging.nearby cimport Nearby
from hfcvrp.rules.charging.outlook cimport Outlook, Prospect, excess_ahead


cdef struct Turn:
    double bound
    int label
    int nearby  # the charger near its leg that it is to try; -1: it has yet to be settled


cdef struct Frontier:
    const Kind* kind
    double bound  # no dearer way is wanted
    double least_beyond  # of the bounds that passed it
    double highest  # of the bounds whose turn has come
    double haste  # what a label gains in its turn for each leg that it has come
    bint durations  # the day's length matters
    bint ranged
    Label first
    Label* labels
    int n_labels
    int most_labels  # for this try
    Turn* turns  # a heap, with room for as many
    int n_turns
    Ahead* detours  # legs from chargers
    int n_detours
    int most_detours
    Nearby* known
    Outlook outlook


cdef inline double shortage(const Frontier* frontier, const Label* label) noexcept nogil:
    """The charge that the rest of the day lacks."""
    cdef const Ahead* ahead = label.ahead
    return max(label.used + ahead.rest.deepest, ahead.rest.worst) - frontier.kind.energy.battery


cdef inline void offer(Frontier* frontier, Label* label) noexcept nogil:
    """Keep a copy, if it may yet lead to a day that is valid and cheap enough."""
    cdef const Kind* kind = frontier.kind
    cdef const Ahead* ahead = label.ahead
    if label.least_used > ahead.most_used:
        return
    if not hold(label, 0, ahead.due if label.rested else min(ahead.due, kind.time.break_closes)):
        return
    cdef double day = duration(label, ahead.busy, ahead.ends), lacks = shortage(frontier, label)
    if day > label.longest or frontier.n_labels == frontier.most_labels:
        return
    cdef double more, bound = label.cost + kind.rate * ahead.distance + kind.time.wage * day
    if lacks > 0 and not ahead.depot_charges:
        more = INFINITY
        if lacks <= room(label) and ahead.rest.worst <= kind.energy.battery:
            more = max(lacks * label.pace - spare(label, ahead.busy, ahead.ends, day), 0.0)
            more = bound + lacks * label.price + kind.time.wage * more
        bound = min(more, with_detour(frontier, label, ahead.least_detour))
        if frontier.outlook.step:
            bound = max(bound, by_outlook(frontier, label, False))
    if queue(frontier, bound, ahead.position, frontier.n_labels, -1):
        frontier.labels[frontier.n_labels] = label[0]
    frontier.n_labels += 1  # either way, so that a bound can end the search but never change it


cdef inline double by_outlook(
    const Frontier* frontier, const Label* label, bint by_charger
) noexcept nogil:
    """About the least that the day can cost: in any way, or with a charger on this leg."""
    cdef const Kind* kind = frontier.kind
    cdef Prospect* here = frontier.outlook.legs + label.ahead.position
    cdef double state = label.used + label.ahead.drain.net - here[1].drawn
    cdef double paid = label.price + kind.time.wage * label.pace
    cdef const float* costs = here.any_way
    if by_charger:
        costs = here.by_charger
    cdef double excess = excess_ahead(
        &frontier.outlook, costs, state, room(label), max(paid - kind.charging.least_paid, 0.0)
    )
    if label.ahead.from_charger:  # the next one may lie on its way, wherever that is from the leg
        excess = min(excess, kind.time.wage * kind.charging.least_plug + here.after_charger)
    return at_least_price(frontier, label) + excess


cdef inline double at_least_price(const Frontier* frontier, const Label* label) noexcept nogil:
    """The day's cost if it had no wait, and what it lacks came from the cheapest charger's tap."""
    cdef const Kind* kind = frontier.kind
    cdef double cost = label.cost + kind.rate * label.ahead.distance
    cost += kind.time.wage * (label.unhurried.after + label.ahead.busy)
    return cost + kind.charging.least_paid * shortage(frontier, label)


cdef inline double break_owed(const Kind* kind, const Label* label) noexcept nogil:
    """The minutes of a break that the label has yet to take, wherever it charges."""
    if label.rested or label.time.floor + label.ahead.busy <= kind.time.break_closes:
        return 0
    return kind.time.break_length


cdef inline double with_detour(
    const Frontier* frontier, const Label* label, double detour
) noexcept nogil:
    """The least that the day can cost if a further charger lies so far off the way."""
    cdef const Kind* kind = frontier.kind
    cdef const Ahead* ahead = label.ahead
    if detour == INFINITY:
        return INFINITY
    cdef double lacks = 0 if ahead.depot_charges else max(shortage(frontier, label), 0.0)
    cdef double busy = ahead.busy + kind.charging.least_plug
    busy += max(lacks * min(label.pace, kind.charging.least_pace), break_owed(kind, label))
    busy += 0 if kind.roads.times else detour / kind.roads.speed * kind.time.delay
    cdef double day = max(duration(label, ahead.busy, ahead.ends), label.unhurried.after + busy)
    if day > label.longest or label.unhurried.floor + busy > kind.time.latest:
        return INFINITY
    cdef double cost = label.cost + lacks * min(label.price, kind.charging.least_price)
    return cost + kind.rate * (ahead.distance + detour) + kind.time.wage * day


cdef inline bint queue(
    Frontier* frontier, double bound, int position, int label, int nearby
) noexcept nogil:
    """Of two that cost the same, the one that has come further goes first."""
    bound = (bound + 1) * (1 - 1e-14 * position) - 1 - frontier.haste * position
    if not bound < frontier.bound:
        frontier.least_beyond = min(frontier.least_beyond, bound)
        return False
    cdef Turn* turns = frontier.turns
    cdef Turn turn = Turn(bound, label, nearby)
    cdef int at = frontier.n_turns
    frontier.n_turns += 1
    while at and _is_before(&turn, &turns[(at - 1) >> 1]):
        turns[at] = turns[(at - 1) >> 1]
        at = (at - 1) >> 1
    turns[at] = turn
    return True


cdef inline Turn next_turn(Frontier* frontier) noexcept nogil:
    cdef Turn* turns = frontier.turns
    frontier.n_turns -= 1
    cdef Turn first = turns[0], moved = turns[frontier.n_turns]
    cdef int child = 1, at = 0
    while child < frontier.n_turns:
        child += child + 1 < frontier.n_turns and _is_before(&turns[child + 1], &turns[child])
        if not _is_before(&turns[child], &moved):
            break
        turns[at] = turns[child]
        at, child = child, 2 * child + 1
    turns[at], frontier.highest = moved, max(frontier.highest, first.bound)
    return first


cdef inline bint _is_before(const Turn* one, const Turn* other) noexcept nogil:
    return (one.bound < other.bound) | ((one.bound == other.bound) & (one.label > other.label))
