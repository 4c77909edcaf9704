"""A route's entries and chargers as the calls of a day, and their timetable."""

from libc.math cimport INFINITY

from hfcvrp.rules.charging.limits cimport Charger
from hfcvrp.rules.energy.drain cimport Drain, even, then
from hfcvrp.rules.energy.use cimport leg_drain
from hfcvrp.rules.entries cimport is_stop
from hfcvrp.rules.hours.day cimport ANY_TIMETABLE, BEST_TIMETABLE, Call, Rest
from hfcvrp.rules.hours.departures cimport best_timetable
from hfcvrp.rules.legs cimport Leg, leg, on_road, stay_after, travel_time
from hfcvrp.rules.limits cimport NO_LIMIT
from hfcvrp.rules.memories cimport memory_of


cdef enum:
    CALLS_FOR_NODE = 8  # of the problem: its leg, a reload, and two chargers at two calls each
    SPARE_CALLS = 1024
    RESTS_FOR_CALL = 8  # breaks that are tried and kept for a while


# Where the laying out has got to.
cdef struct Cursor:
    int node
    int legs
    double load
    bint drains  # the battery matters, since the depot charges it
    Drain drain  # of this trip


cdef Outcome timed(
    const Kind* kind, const int* entries, int count, const Visit* visits, int n_visits,
    bint recharges, Effort effort,
) noexcept nogil:
    """Unless it `recharges`, no trip waits for its battery."""
    cdef Agenda agenda
    cdef Outcome outcome
    outcome.cost = INFINITY
    if lay_agenda(kind, entries, count, visits, n_visits, recharges, &agenda):
        outcome = best_timetable(&agenda, effort)
        if kind.hours.thorough and effort == ANY_TIMETABLE and outcome.cost == INFINITY:
            outcome = best_timetable(&agenda, BEST_TIMETABLE)
    return outcome


cdef bint lay_agenda(
    const Kind* kind, const int* entries, int count, const Visit* visits, int n_visits,
    bint recharges, Agenda* agenda,
) noexcept nogil:
    """In this thread's memory. False if that has no room for it."""
    cdef size_t most = CALLS_FOR_NODE * kind.roads.size + SPARE_CALLS
    if <size_t>(2 * (count + n_visits) + 1) > most:
        return False
    agenda.terms, agenda.n_calls, agenda.first_lack = kind.hours.terms, 0, 0
    agenda.most_rests = RESTS_FOR_CALL * most
    agenda.calls = <Call*>memory_of(
        kind.hours.memories, most * (sizeof(Call) + RESTS_FOR_CALL * sizeof(Rest))
    )
    agenda.rests = <Rest*>(agenda.calls + most)
    if not recharges:
        agenda.terms.full_charge = 0
    cdef Cursor at
    at.node, at.legs, at.load = kind.start.place, 0, kind.start.load[0]
    at.drains, at.drain = agenda.terms.full_charge > 0, even(kind.start.energy)
    cdef Call* departure = NULL
    cdef int i
    agenda.terms.earliest = max(agenda.terms.earliest, _load_up(kind, entries, count, &at))
    for i in range(count + 1):
        while n_visits and visits[n_visits - 1].position == i:
            n_visits -= 1
            _charge(kind, agenda, &at, visits + n_visits)
        if i < count and is_stop(entries[i]):
            _serve(kind, agenda, &at, entries[i])
            continue
        _end_trip(kind, agenda, &at, departure, i == count)
        if i < count:
            departure = _add_call(agenda, 2 * at.legs, kind.hours.depot_closes)
            at.load, at.drain = 0, even(0)
            departure.opens = _load_up(kind, entries + i + 1, count - i - 1, &at)
            departure.deepest = 0
            departure.departs, departure.chores = True, kind.time.reload
    return True


cdef inline double _load_up(
    const Kind* kind, const int* entries, int count, Cursor* at
) noexcept nogil:
    """The parcels of the trip that begins with these entries. Returns when all are there."""
    cdef double ready = 0
    cdef int i
    for i in range(count if at.drains or kind.time.release else 0):
        if not is_stop(entries[i]):
            break
        at.load += kind.demand[entries[i]]
        if kind.time.release:
            ready = max(ready, kind.time.release[entries[i]])
    return ready


cdef inline Call* _add_call(Agenda* agenda, int gap, double closes) noexcept nogil:
    """A leg's gap is twice its number and one more; that of a stay at the depot, one less."""
    cdef Call* call = agenda.calls + agenda.n_calls
    agenda.n_calls += 1
    call.drive = call.chores = call.charge = call.opens = call.price = call.stay = 0
    call.windows, call.n_windows, call.departs = NULL, 0, False
    call.gap, call.closes, call.due = gap, closes, NO_LIMIT
    return call


cdef inline Call* _drive(
    const Kind* kind, Agenda* agenda, Cursor* at, int head, bint to_stop
) noexcept nogil:
    cdef const double* window = kind.hours.windows + 2 * kind.time.n_windows * head
    cdef double length = leg(&kind.roads, at.node, head) if at.node != head else 0
    cdef Leg way = Leg(at.node, head, length, length, to_stop)
    cdef Call* call = _add_call(agenda, 2 * at.legs + 1, window[1])
    call.opens = window[0]
    call.drive = travel_time(&kind.roads, at.node, head, length)
    call.stay = stay_after(&kind.time.stays, &way) if to_stop else 0
    if at.drains:
        way.driven = on_road(&kind.roads, at.node, head, length)
        at.drain = then(at.drain, leg_drain(&kind.energy, &kind.roads, &way, at.load))
    at.node = head
    at.legs += 1
    return call


cdef inline void _serve(const Kind* kind, Agenda* agenda, Cursor* at, int stop) noexcept nogil:
    cdef Call* call = _drive(kind, agenda, at, stop, True)
    cdef int w
    if kind.time.n_windows > 1:
        call.n_windows = kind.time.n_windows
        call.windows = kind.hours.windows + 2 * call.n_windows * stop
        for w in range(call.n_windows):
            call.closes = max(call.closes, call.windows[2 * w + 1])
    call.due, call.price = kind.hours.due[stop], kind.hours.price[stop]
    if at.drains:
        at.load += kind.energy.pickup[stop] - kind.demand[stop]


cdef inline void _charge(
    const Kind* kind, Agenda* agenda, Cursor* at, const Visit* visit
) noexcept nogil:
    """One call to plug in, and one that ends when it has charged."""
    cdef const Charger* charger = kind.charging.chargers
    while charger.node != visit.node:
        charger += 1
    _drive(kind, agenda, at, visit.node, False).stay = charger.plug
    _add_call(agenda, 2 * at.legs + 1, NO_LIMIT).charge = visit.kwh * charger.pace
    at.drain = then(at.drain, Drain(-visit.kwh, 0, kind.charging.ceiling, 0))


cdef inline void _end_trip(
    const Kind* kind, Agenda* agenda, Cursor* at, Call* departure, bint last
) noexcept nogil:
    """`departure` is the trip's, or NULL on the first."""
    cdef int end = kind.depot if not last else at.node if kind.end < 0 else kind.end
    cdef Call* call = _drive(kind, agenda, at, end, False)
    call.opens = kind.time.end_opens if last else 0
    call.closes = kind.hours.latest if last else kind.hours.depot_closes
    if not at.drains:
        return
    cdef double pace = kind.time.charging, full = agenda.terms.full_charge
    if departure:
        departure.deepest = min(pace * at.drain.deepest, full)
        departure.net = min(pace * at.drain.net, full)
        departure.from_full = min(pace * at.drain.from_full, full)
    else:
        agenda.first_lack = min(pace * max(at.drain.net, at.drain.from_full), full)
