"""One way through a route so far. The last charger stays open: what it gave can still grow.

A time is `max(first departure + after, floor)`, as in the time rule. Open chargers are after
Desaulniers et al. (2016) and Froger et al. (2019).
"""

from libc.stdint cimport uint64_t

from hfcvrp.rules.charging.course cimport Ahead
from hfcvrp.rules.energy.drain cimport Drain
from hfcvrp.rules.limits cimport NO_LIMIT
from hfcvrp.rules.time.spans cimport Moment, last_of, later


cdef struct Label:
    Ahead* ahead
    double cost  # so far, but for the wage
    Moment time
    double latest  # first departure
    double longest  # that the day may last
    Moment unhurried  # the time, had nothing made it wait since the charger
    double unhurried_due  # the latest that this may be
    double used  # kWh short of full
    double least_used  # ... if the charger gave all that it can
    double bought  # there
    double price
    double pace
    double in_day  # distance driven
    double in_trip
    uint64_t zones
    bint rested  # or owes no break
    int source  # the label that stood at the last charger on the road, or -1
    int source_before  # ... and in that label, the one before it
    double bought_before
    bint at_depot  # the open charger is the depot's
    int next_settled


cdef inline void spend(Label* label, double minutes) noexcept nogil:
    label.time, label.unhurried = later(label.time, minutes), later(label.unhurried, minutes)
    label.unhurried_due += minutes


cdef inline bint hold(Label* label, double opens, double closes) noexcept nogil:
    """Wait for a window, if it can be kept."""
    label.latest = min(label.latest, closes - label.time.after)
    label.unhurried_due = min(label.unhurried_due, closes)
    label.time.floor = max(label.time.floor, opens)
    return label.time.floor <= closes


cdef inline void open_charger(
    Label* label, double price, double pace, double ceiling
) noexcept nogil:
    label.price, label.pace, label.least_used = price, pace, min(label.used, ceiling)
    label.unhurried, label.unhurried_due = label.time, NO_LIMIT


cdef inline void top_up(Label* label, double kwh) noexcept nogil:
    label.used -= kwh
    label.bought += 0 if label.at_depot else kwh
    label.cost += label.price * kwh
    label.unhurried = later(label.unhurried, label.pace * kwh)
    label.latest = min(label.latest, label.unhurried_due - label.unhurried.after)
    label.time = last_of(label.time, label.unhurried)


cdef inline double room(const Label* label) noexcept nogil:
    """The most that `top_up` may add."""
    cdef double in_time = (label.unhurried_due - label.unhurried.floor) / label.pace
    return max(min(label.used - label.least_used, in_time), 0.0)


cdef inline bint drain_by(
    Label* label, const Drain* drain, double battery, double lenient
) noexcept nogil:
    """With no more charge than it takes."""
    if label.used + drain.deepest > lenient:
        top_up(label, min(label.used + drain.deepest - battery, room(label)))
    if max(label.used + drain.deepest, drain.worst) > lenient:
        return False
    label.used = max(label.used + drain.net, drain.from_full)
    label.least_used = max(label.least_used + drain.net, drain.from_full)
    return True


cdef inline double duration(const Label* label, double busy, double ends) noexcept nogil:
    """Of a day that is then so busy, and ends no sooner."""
    return max(label.time.after + busy, max(label.time.floor + busy, ends) - label.latest)


cdef inline double spare(const Label* label, double busy, double ends, double most) noexcept nogil:
    """How many more minutes at the charger keep that `duration` to the `most`."""
    cdef double unhurried = max(label.unhurried.after, label.unhurried.floor - label.latest) + busy
    cdef double squeezed = label.unhurried_due - label.unhurried.after  # the latest departure
    return most - max(unhurried, max(label.time.floor + busy, ends) - squeezed)


cdef inline bint covers(
    const Label* one, const Label* other, bint durations, bint ranged
) noexcept nogil:
    """Whether the one can match each charge of the other, as cheaply and as soon."""
    if one.cost > other.cost + 1e-9 or one.time.floor > other.time.floor + 1e-10:
        return False
    if one.rested < other.rested or one.longest < other.longest or other.zones & ~one.zones:
        return False
    if ranged and (one.in_day > other.in_day or one.in_trip > other.in_trip):
        return False
    cdef double most = room(other)
    if one.used - room(one) > other.used - most + 1e-10:
        return False
    if not (_matches(one, other, 0, durations) and _matches(one, other, most, durations)):
        return False
    # The other's figures bend only after so many minutes at its charger, and the one's are convex.
    cdef double bends[3]
    bends[0] = other.time.floor - other.unhurried.floor
    bends[1] = other.time.after - other.unhurried.after
    bends[2] = other.unhurried_due - other.unhurried.after - other.latest
    cdef int i
    for i in range(3 if durations else 1):
        if 0 < bends[i] < most * other.pace:
            if not _matches(one, other, bends[i] / other.pace, durations):
                return False
    return True


cdef inline bint _matches(
    const Label* one, const Label* other, double kwh, bint durations
) noexcept nogil:
    cdef double own = max(one.used - other.used + kwh, 0.0)
    cdef Moment a = later(one.unhurried, own * one.pace)
    cdef Moment b = later(other.unhurried, kwh * other.pace)
    if one.cost + own * one.price > other.cost + kwh * other.price + 1e-9:
        return False
    if a.floor > max(b.floor, other.time.floor) + 1e-10:
        return False
    return not durations or (
        max(a.after, one.time.after) <= max(b.after, other.time.after) + 1e-10
        and min(one.latest, one.unhurried_due - a.after)
        >= min(other.latest, other.unhurried_due - b.after) - 1e-10
    )
