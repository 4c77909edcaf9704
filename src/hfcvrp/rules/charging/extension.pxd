"""How a label goes on: along its leg, or to a charger. Each way that it can is offered."""

from libc.math cimport INFINITY

from hfcvrp.rules.catalogue cimport Kind
from hfcvrp.rules.charging.course cimport Ahead, lay_leg, sum_rest
from hfcvrp.rules.charging.frontier cimport Frontier, offer, shortage
from hfcvrp.rules.charging.label cimport (
    Label,
    drain_by,
    duration,
    hold,
    open_charger,
    room,
    spare,
    spend,
    top_up,
)
from hfcvrp.rules.charging.limits cimport Charger
from hfcvrp.rules.energy.drain cimport then
from hfcvrp.rules.legs cimport stay_after
from hfcvrp.rules.time.spans cimport later
from hfcvrp.rules.zones.walk cimport zone_charges


cdef inline void go_on(Frontier* frontier, const Label* label) noexcept nogil:
    cdef const Kind* kind = frontier.kind
    cdef const Ahead* ahead = label.ahead
    cdef const double* windows = kind.time.windows + 2 * kind.time.n_windows * ahead.leg.head
    cdef Label arrivals[2]
    cdef Label served
    cdef Label* arrived
    cdef int i, w
    for i in range(_drive(frontier, label, ahead, arrivals)):
        arrived = &arrivals[i]
        arrived.ahead = ahead.next
        if ahead.reloads:
            _reload(frontier, arrived)
        elif ahead.last:
            if not arrived.rested:
                arrived.longest = min(arrived.longest, kind.time.unbroken)
            if hold(arrived, kind.time.end_opens, kind.time.latest):
                offer(frontier, arrived)
        else:
            for w in range(kind.time.n_windows):
                served = arrived[0]
                if hold(&served, windows[2 * w], windows[2 * w + 1]):
                    spend(&served, stay_after(&kind.time.stays, &ahead.leg))
                    offer(frontier, &served)


cdef inline void go_to_charge(
    Frontier* frontier, const Label* label, Ahead* direct, int number
) noexcept nogil:
    """`direct` is the route's own leg, which the label is on or has left for another charger."""
    cdef const Kind* kind = frontier.kind
    cdef const Charger* charger = kind.charging.chargers + number
    cdef Ahead there
    cdef Label arrivals[2]
    there.load = direct.load
    lay_leg(kind, &there, label.ahead.leg.tail, charger.node, False)
    if label.time.floor + there.minutes + charger.plug > direct.next.due:
        return
    cdef int i, count = _drive(frontier, label, &there, arrivals)
    cdef Ahead* onwards = _leg_from(frontier, direct, charger.node) if count else NULL
    cdef Label* arrived
    for i in range(count if onwards else 0):
        arrived = &arrivals[i]
        arrived.ahead = onwards
        if kind.zones.pays:
            arrived.zones |= kind.zones.inside[charger.node]
            arrived.cost += zone_charges(&kind.zones, arrived.zones & ~label.zones)
        if hold(arrived, charger.opens, min(charger.closes, onwards.due - charger.plug)):
            spend(arrived, charger.plug)
            _change_charger(frontier, arrived, charger)


cdef inline int _drive(
    const Frontier* frontier, const Label* label, const Ahead* way, Label* arrivals
) noexcept nogil:
    """Without the break, and with it. Returns how many arrive."""
    cdef const Kind* kind = frontier.kind
    arrivals[0] = label[0]
    cdef Label* driven = arrivals
    driven.cost += kind.rate * way.leg.length
    driven.in_day += way.leg.driven
    driven.in_trip += way.leg.driven
    if frontier.ranged and (driven.in_day > kind.range or driven.in_trip > kind.reach.per_trip):
        return 0
    if not drain_by(driven, &way.drain, kind.charging.battery, kind.energy.battery):
        return 0
    spend(driven, way.minutes)
    if driven.rested:
        return 1
    arrivals[1] = driven[0]  # `offer` has held it to the close of the break's window
    arrivals[1].time.floor, arrivals[1].rested = max(driven.time.floor, kind.time.break_opens), True
    spend(&arrivals[1], kind.time.break_length)
    return 2


cdef inline Ahead* _leg_from(Frontier* frontier, Ahead* direct, int node) noexcept nogil:
    """Made once for each charger, so that the labels there can be compared."""
    cdef Ahead* found = direct.other
    while found and found.leg.tail != node:
        found = found.other
    if found or frontier.n_detours == frontier.most_detours:
        return found
    found = frontier.detours + frontier.n_detours
    frontier.n_detours += 1
    found[0] = direct[0]
    lay_leg(frontier.kind, found, node, direct.leg.head, direct.leg.to_stop)
    sum_rest(frontier.kind, found)
    found.rest = then(found.drain, found.next.rest)
    found.most_used = frontier.kind.energy.battery
    found.own_detour, found.least_detour = min(direct.own_detour, 0), min(direct.least_detour, 0)
    found.from_charger, found.settled, found.n_settled = True, -1, 0
    found.other, direct.other = direct.other, found
    return found


cdef inline void _reload(Frontier* frontier, Label* arrived) noexcept nogil:
    cdef const Kind* kind = frontier.kind
    arrived.in_trip = 0
    if not hold(arrived, 0, arrived.ahead.due - kind.time.reload):
        return
    if kind.energy.charges:
        _change_charger(frontier, arrived, NULL)
        return
    cdef Label rested = arrived[0]
    if not rested.rested and hold(&rested, 0, kind.time.break_closes):
        spend(&rested, kind.time.reload)
        rested.time.floor, rested.rested = max(rested.time.floor, kind.time.break_opens), True
        spend(&rested, kind.time.break_length)
        rested.time.floor = max(rested.time.floor, rested.ahead.release)
        offer(frontier, &rested)
    spend(arrived, kind.time.reload)
    arrived.time.floor = max(arrived.time.floor, arrived.ahead.release)
    offer(frontier, arrived)


cdef inline void _change_charger(
    Frontier* frontier, Label* arrived, const Charger* charger
) noexcept nogil:
    """To this one, or to the depot's if NULL; without the break meanwhile, and with it."""
    if not (arrived.rested or hold(arrived, 0, frontier.kind.time.break_closes)):
        return
    _try_amounts(frontier, arrived, charger, False)
    if not arrived.rested:
        _try_amounts(frontier, arrived, charger, True)


cdef inline void _try_amounts(
    Frontier* frontier, const Label* arrived, const Charger* charger, bint resting
) noexcept nogil:
    """Close the open charger at each amount where its cost or its time turns a corner.

    These are: the least, what fits in a wait, the most, and what leaves the next just the time.
    """
    cdef const Kind* kind = frontier.kind
    cdef double most = min(room(arrived), max(shortage(frontier, arrived), 0.0))
    if frontier.durations:
        most = min(most, spare(arrived, 0, 0, arrived.longest) / arrived.pace)
    cdef double in_wait = (arrived.time.floor - arrived.unhurried.floor) / arrived.pace
    cdef double unpaid = in_wait
    if frontier.durations:
        unpaid = spare(arrived, 0, 0, duration(arrived, 0, 0)) / arrived.pace
    cdef double amounts[4]
    amounts[0], amounts[1], amounts[2] = 0, min(in_wait, unpaid), max(in_wait, unpaid)
    amounts[3] = most
    if charger and not arrived.at_depot and arrived.price >= charger.price:
        if arrived.pace >= charger.pace and not kind.energy.heights and not kind.energy.drains:
            amounts[3] = amounts[2]  # more is better bought at the next
    cdef double late[2]
    cdef double late_before[2]
    cdef double amount, before = -INFINITY, share
    cdef Label label
    cdef int i, j
    for i in range(4):
        amount = max(min(amounts[i], most), 0.0)
        if amount < before + 1e-9:
            continue
        _closed_at(frontier, arrived, amount, charger, resting, &label)
        _overruns(frontier, &label, late)
        _offer_open(frontier, &label, charger)
        for j in range(2 if i else 0):
            if late[j] * late_before[j] < 0:
                share = late_before[j] / (late_before[j] - late[j])
                _closed_at(
                    frontier, arrived, before + share * (amount - before), charger, resting, &label
                )
                _offer_open(frontier, &label, charger)
        before, late_before[0], late_before[1] = amount, late[0], late[1]


cdef inline void _closed_at(
    const Frontier* frontier, const Label* arrived, double amount, const Charger* charger,
    bint resting, Label* label,
) noexcept nogil:
    cdef const Kind* kind = frontier.kind
    label[0] = arrived[0]
    top_up(label, amount)
    label.at_depot = not charger
    if charger:
        open_charger(label, charger.price, charger.pace, kind.charging.ceiling)
        label.source_before, label.bought_before, label.bought = label.source, label.bought, 0
    else:
        open_charger(label, 0, kind.time.charging, 0)
        label.time = later(label.time, kind.time.reload)
    if resting:
        label.time.floor = max(label.time.floor, kind.time.break_opens)
        label.time, label.rested = later(label.time, kind.time.break_length), True
    if not charger:
        label.time.floor = max(label.time.floor, label.ahead.release)


cdef inline void _overruns(const Frontier* frontier, Label* label, double* late) noexcept nogil:
    """If it bought all that is lacking here: the minutes too late, and those that cost a wage."""
    cdef const Kind* kind = frontier.kind
    cdef const Ahead* ahead = label.ahead
    hold(label, 0, ahead.due if label.rested else min(ahead.due, kind.time.break_closes))
    cdef double minutes = (shortage(frontier, label) + 1e-9) * label.pace + 1e-9
    late[0], late[1] = minutes + label.unhurried.floor - label.unhurried_due, 0
    if frontier.durations:
        late[0] = max(
            late[0], minutes - spare(label, ahead.busy, ahead.ends, label.longest)
        )
        late[1] = minutes - spare(
            label, ahead.busy, ahead.ends, duration(label, ahead.busy, ahead.ends)
        )


cdef inline void _offer_open(
    Frontier* frontier, Label* label, const Charger* charger
) noexcept nogil:
    if charger:
        label.source = frontier.n_labels
    if not charger or label.used > label.least_used:
        offer(frontier, label)
