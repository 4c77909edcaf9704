"""What the labelling knows of a route before its first label."""

from libc.math cimport INFINITY

from hfcvrp.rules.catalogue cimport Kind
from hfcvrp.rules.charging.course cimport Ahead, end_day, lay_legs, sum_rest
from hfcvrp.rules.charging.frontier cimport Frontier
from hfcvrp.rules.charging.label cimport Label, open_charger
from hfcvrp.rules.charging.nearby cimport Nearby, nearby
from hfcvrp.rules.charging.outlook cimport begin_outlook, look_back
from hfcvrp.rules.energy.use cimport serving
from hfcvrp.rules.entries cimport is_stop
from hfcvrp.rules.limits cimport NO_LIMIT
from hfcvrp.rules.time.spans cimport Moment


cdef enum:
    LONG_ROUTE = 12  # entries; a shorter one has too few labels to need an outlook, or haste


cdef inline bint prepared(
    Frontier* frontier, const int* entries, int count, Ahead* course
) noexcept nogil:
    """False if it needs no charging at all."""
    cdef const Kind* kind = frontier.kind
    cdef const Nearby* chargers
    cdef Ahead* ahead
    lay_legs(kind, entries, count, course)
    if max(kind.start.energy + course.rest.deepest, course.rest.worst) <= kind.energy.battery:
        return False
    end_day(kind, course + count + 1, count + 1)
    frontier.outlook.step = 0
    if count >= LONG_ROUTE and not kind.energy.charges:
        begin_outlook(kind, &frontier.outlook, course, count)
    cdef int i
    for i in range(count, -1, -1):
        ahead = course + i
        sum_rest(kind, ahead)
        if i == 0 or course[i - 1].reloads:
            ahead.due = min(ahead.due, kind.time.depot_closes)
        chargers = chargers_near(frontier, ahead)
        ahead.own_detour = chargers.detour[0] if chargers and chargers.count else INFINITY
        ahead.least_detour = min(ahead.own_detour, ahead.next.least_detour)
        ahead.most_used = _most_used(kind, ahead, chargers)
        if frontier.outlook.step:
            look_back(kind, &frontier.outlook, ahead, chargers)
    _begin(kind, entries, count, course, &frontier.first)
    return True


cdef inline double _most_used(
    const Kind* kind, const Ahead* ahead, const Nearby* chargers
) noexcept nogil:
    cdef double most = -INFINITY, battery = kind.energy.battery, later = ahead.next.most_used
    if ahead.reloads and kind.energy.charges and later >= 0:
        later = battery
    if ahead.drain.worst <= battery and ahead.drain.from_full <= later:
        most = min(battery - ahead.drain.deepest, later - ahead.drain.net) + 1e-9
    if chargers and chargers.used_after + serving(&kind.energy, &ahead.leg) <= later:
        most = max(most, battery - chargers.to_reach)
    return most


cdef inline void _begin(
    const Kind* kind, const int* entries, int count, Ahead* course, Label* first
) noexcept nogil:
    cdef int i
    first.ahead, first.cost, first.latest = course, 0, NO_LIMIT
    first.longest = kind.time.max_duration
    first.time = Moment(0, max(kind.time.earliest, course.release))
    first.used, first.bought, first.source, first.at_depot = kind.start.energy, 0, -1, False
    first.in_day, first.in_trip = 0, kind.start.driven
    first.rested, first.zones = kind.time.break_length == 0, kind.start.zones
    for i in range(count if kind.zones.pays else 0):
        first.zones |= kind.zones.inside[entries[i]] if is_stop(entries[i]) else 0
    open_charger(first, kind.charging.least_price, kind.charging.least_pace, INFINITY)


cdef inline const Nearby* chargers_near(Frontier* frontier, const Ahead* ahead) noexcept nogil:
    """NULL after the stop at which a day ends."""
    if ahead.last and frontier.kind.end < 0:
        return NULL
    return nearby(frontier.kind, frontier.known, ahead.leg.tail, ahead.leg.head)
