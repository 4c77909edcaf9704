"""A route's legs, each with the least that the rest of the day takes from its start on."""

from libc.math cimport INFINITY

from hfcvrp.rules.catalogue cimport Kind
from hfcvrp.rules.energy.drain cimport Drain, even, then
from hfcvrp.rules.energy.use cimport leg_drain
from hfcvrp.rules.entries cimport is_stop
from hfcvrp.rules.legs cimport Leg, leg, on_road, stay_after, travel_time
from hfcvrp.rules.limits cimport NO_LIMIT


cdef struct Ahead:
    Leg leg
    int position  # of the leg in the route; a leg from a charger has that of the one it replaces
    bint from_charger
    bint reloads  # at its end
    bint last
    double load
    double minutes
    double release  # of the trip that this leg begins; else 0
    Drain drain
    Ahead* next  # NULL past the end of the day
    # The rest of the day, by the direct legs and with no break.
    Drain rest
    double distance
    double busy  # driving, service and reloading
    double ends  # no sooner, for the windows that have yet to open
    double due  # the latest time to set off
    double most_used  # with more kWh gone, no charger saves it
    double own_detour  # the least, from this leg to a charger
    double least_detour  # ... from any
    bint depot_charges
    # For the labelling.
    int settled  # the last of the labels that stand here, or -1
    int n_settled
    Ahead* other  # the next of the legs that lead here from a charger


cdef inline void lay_legs(
    const Kind* kind, const int* entries, int count, Ahead* course
) noexcept nogil:
    """`count + 1` legs and their drains, and a last element for the end of the day."""
    cdef int i, j, head, tail = kind.start.place
    cdef double load = kind.start.load[0]
    cdef Ahead* ahead
    for i in range(count + 1):
        ahead = course + i
        ahead.release, ahead.from_charger = 0, False
        if i == 0 or course[i - 1].reloads:
            load, j = 0 if i else load, i
            while j < count and is_stop(entries[j]):
                load += kind.energy.demand[entries[j]]
                if kind.time.release:
                    ahead.release = max(ahead.release, kind.time.release[entries[j]])
                j += 1
        ahead.position, ahead.load, ahead.next, ahead.last = i, load, ahead + 1, i == count
        ahead.reloads = i < count and not is_stop(entries[i])
        if ahead.last:
            head = tail if kind.end < 0 else kind.end
        else:
            head = kind.depot if ahead.reloads else entries[i]
        lay_leg(kind, ahead, tail, head, not (ahead.last or ahead.reloads))
        if ahead.leg.to_stop:
            load += kind.energy.pickup[head] - kind.energy.demand[head]
        tail = head
    course[count + 1].rest = even(0)
    for i in range(count, -1, -1):
        course[i].rest = then(course[i].drain, course[i + 1].rest)


cdef inline void lay_leg(
    const Kind* kind, Ahead* ahead, int tail, int head, bint to_stop
) noexcept nogil:
    cdef double length = leg(&kind.roads, tail, head) if tail != head else 0
    ahead.leg = Leg(tail, head, length, on_road(&kind.roads, tail, head, length), to_stop)
    ahead.minutes = travel_time(&kind.roads, tail, head, length) * kind.time.delay
    ahead.drain = leg_drain(&kind.energy, &kind.roads, &ahead.leg, ahead.load)


cdef inline void end_day(const Kind* kind, Ahead* end, int position) noexcept nogil:
    end.position, end.next = position, NULL
    end.most_used = kind.energy.battery
    end.distance = end.busy = end.ends = 0
    end.due, end.least_detour, end.depot_charges = kind.time.latest, INFINITY, False


cdef inline void sum_rest(const Kind* kind, Ahead* ahead) noexcept nogil:
    """From the leg itself and the sums of the next. A window counts from first to last."""
    cdef const Ahead* next = ahead.next
    cdef const double* windows
    cdef double opens = kind.time.end_opens, closes = NO_LIMIT, stay = 0
    cdef int w
    if ahead.leg.to_stop:
        windows = kind.time.windows + 2 * kind.time.n_windows * ahead.leg.head
        opens, closes, stay = windows[0], windows[1], stay_after(&kind.time.stays, &ahead.leg)
        for w in range(1, kind.time.n_windows):
            closes = max(closes, windows[2 * w + 1])
    elif ahead.reloads:
        opens, stay = next.release - kind.time.reload, kind.time.reload
    ahead.distance = ahead.leg.length + next.distance
    ahead.busy = ahead.minutes + stay + next.busy
    ahead.ends = max(next.ends, opens + stay + next.busy)
    ahead.due = min(closes, next.due - stay) - ahead.minutes
    ahead.depot_charges = next.depot_charges or (ahead.reloads and kind.energy.charges)
