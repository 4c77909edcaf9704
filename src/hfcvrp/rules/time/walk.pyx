"""Windows, shifts, release times, the break, and the stay at the depot to reload and charge."""

from libc.math cimport INFINITY

from hfcvrp.rules.limits cimport NO_LIMIT, ORDERED, UNSURE, doubles, lenient, stays_of
from hfcvrp.rules.time.spans cimport (
    Day,
    Moment,
    add_day,
    add_span,
    last_of,
    later,
    ready_by,
)

import numpy as np

from hfcvrp.model.fleet import HOUR
from hfcvrp.model.limits import padded
from hfcvrp.model.records.fields import Trait


cdef int describe_time(TimeLimits* limits, problem, vehicle, dict shared) except -1:
    if "windows" not in shared:
        windows = problem.windows.copy()
        windows[:, :, 1] = np.minimum(padded(windows[:, :, 1], 0.5), NO_LIMIT)
        shared["windows"] = windows, problem.release if problem.release.any() else None
    windows, release = shared["windows"]
    limits.timed, limits.n_windows = problem.timed, windows.shape[1]
    limits.windows, limits.release = doubles(windows), doubles(release)
    limits.stays, limits.delay = stays_of(problem), min(problem.traffic_for(vehicle).factors)
    earliest, latest = problem.hours(vehicle)
    end = problem.end(vehicle)
    limits.earliest, limits.latest = earliest, lenient(latest)
    limits.depot_closes = lenient(problem.closes[problem.depot(vehicle)])
    if "elastic" not in shared:
        shared["elastic"] = bool(problem.rules_in_use(Trait.ELASTIC))
    if limits.n_windows > 1 and not shared["elastic"]:  # to leave later only makes more timetables
        limits.depot_closes = min(limits.depot_closes, lenient(earliest))
    limits.end_opens = 0 if end is None else problem.opens[end]
    limits.max_duration, limits.wage = lenient(vehicle.max_duration), vehicle.cheapest_hour / HOUR
    limits.reload = vehicle.reload_min
    if vehicle.charge_kw and vehicle.battery < INFINITY and vehicle.max_trips > 1:
        limits.charging = HOUR / vehicle.charge_kw
        limits.full_charge = limits.charging * lenient(problem.usable(vehicle, vehicle.battery))
    limits.break_length = vehicle.break_min if problem.break_window(vehicle) else 0
    limits.break_opens, limits.break_closes = vehicle.break_open, lenient(vehicle.break_close)
    # Only a shift that leaves so long a day before the window or after it has to be held to it.
    before, after = min(latest, vehicle.break_close) - earliest, latest - vehicle.break_open
    spared = min(max(before, after), latest - earliest, vehicle.max_duration)
    limits.unbroken = NO_LIMIT
    if limits.break_length and problem.unbroken(vehicle) < spared:
        limits.unbroken = lenient(problem.unbroken(vehicle))
    limits.branching = limits.timed and (
        limits.n_windows > 1 or release is not None or vehicle.max_trips > 1
        or limits.break_length > 0 or limits.earliest > limits.depot_closes
    )
    chooses = limits.n_windows > 1 or limits.break_length > 0
    limited = min(limits.max_duration, limits.unbroken) < NO_LIMIT
    unsure = chooses and (limited or release is not None)
    return ORDERED | UNSURE * unsure if limits.timed else 0


cdef void begin_day(const TimeLimits* limits, Timetables* timetables) noexcept nogil:
    cdef Day day = Day(
        Moment(0, limits.earliest), Moment(-NO_LIMIT, -NO_LIMIT), NO_LIMIT, limits.break_length == 0
    )
    timetables.days.count = 0
    add_day(&timetables.days, &day)
    _leave(limits, timetables)


cdef void begin_trip(const TimeLimits* limits, Timetables* timetables) noexcept nogil:
    """Reload, with or without the break. The battery charges through both."""
    cdef Days arrived = timetables.days
    cdef Day day
    cdef int i
    timetables.days.count = 0
    for i in range(arrived.count):
        day = arrived.each[i]
        day.ready = later(day.ready, limits.reload)
        add_day(&timetables.days, &day)
        if not day.rested and ready_by(&day, limits.break_closes + limits.reload):
            day.ready.floor = max(day.ready.floor, limits.break_opens)
            day.ready, day.rested = later(day.ready, limits.break_length), True
            add_day(&timetables.days, &day)
    _leave(limits, timetables)


cdef inline void _leave(const TimeLimits* limits, Timetables* timetables) noexcept nogil:
    cdef double earliest = INFINITY
    cdef int i
    for i in range(timetables.days.count):
        earliest = min(earliest, timetables.days.each[i].ready.floor)
    timetables.spans.each[0] = Span(0, earliest, limits.depot_closes, False)
    timetables.spans.count = earliest <= limits.depot_closes


cdef inline void _arrivals(
    const TimeLimits* limits, const Timetables* timetables, double travel, Spans* arrivals
) noexcept nogil:
    """Each timetable at the end of a leg, and again with the break taken on it."""
    cdef Span span
    cdef bint owed = False
    cdef int i
    for i in range(timetables.days.count):
        owed |= not timetables.days.each[i].rested
    arrivals.count = timetables.spans.count
    for i in range(timetables.spans.count):
        arrivals.each[i] = timetables.spans.each[i]
        arrivals.each[i].duration += travel
    for i in range(timetables.spans.count if owed else 0):
        span = timetables.spans.each[i]
        if not span.rested and extend(&span, 0, 0, limits.break_closes, 0):
            if extend(&span, travel, limits.break_opens, NO_LIMIT, limits.break_length):
                span.rested = True
                add_span(arrivals, span)


cdef bint reach_stop(
    const TimeLimits* limits, Timetables* timetables, int stop, double travel, double stay
) noexcept nogil:
    cdef const double* windows = limits.windows + 2 * limits.n_windows * stop
    cdef double release = limits.release[stop] if limits.release else 0
    cdef Spans arrivals
    cdef Span span
    cdef int i, w
    if limits.n_windows == 1 and not limits.break_length:  # nothing branches within a trip
        span = timetables.spans.each[0]
        span.earliest = max(span.earliest, release)
        if release > span.latest or not timetables.spans.count:
            return False
        if not extend(&span, travel, windows[0], windows[1], stay):
            return False
        timetables.spans.each[0] = span
        return span.earliest + span.duration <= limits.latest
    _arrivals(limits, timetables, travel, &arrivals)
    timetables.spans.count = 0
    for i in range(arrivals.count):
        if release > arrivals.each[i].latest:
            continue
        for w in range(limits.n_windows):
            span = arrivals.each[i]
            span.earliest = max(span.earliest, release)
            if extend(&span, 0, windows[2 * w], windows[2 * w + 1], stay):
                if span.earliest + span.duration <= limits.latest:
                    add_span(&timetables.spans, span)
    return timetables.spans.count > 0


cdef bint end_trip(
    const TimeLimits* limits, Timetables* timetables, double travel, Drain energy, bint last
) noexcept nogil:
    """Join each timetable of the trip to each of the day before it.

    The trip leaves once the battery holds its energy, and any wait that it could spend on the
    road it spends at the depot, charging.
    """
    cdef double opens = limits.end_opens if last else 0
    cdef double closes = limits.latest if last else limits.depot_closes
    cdef Spans arrivals
    cdef Days joined
    cdef Span* span
    cdef Moment if_full
    cdef Day day
    cdef int i, j
    _arrivals(limits, timetables, travel, &arrivals)
    joined.count = 0
    for i in range(arrivals.count):
        span = &arrivals.each[i]
        for j in range(timetables.days.count if extend(span, 0, opens, closes, 0) else 0):
            day = timetables.days.each[j]
            day.ready = last_of(day.ready, later(day.flat, limits.charging * energy.deepest))
            day.ready.floor = max(day.ready.floor, span.earliest)
            # The floor may stand a rounding error above `latest` where the trip must wait.
            if not ready_by(&day, max(span.latest, span.earliest)):
                continue
            day.ready, day.rested = later(day.ready, span.duration), day.rested or span.rested
            if limits.charging:
                if_full = later(day.ready, -limits.full_charge)
                day.flat = last_of(
                    later(later(day.flat, span.duration), limits.charging * energy.net),
                    later(if_full, limits.charging * energy.from_full),
                )
            if day.rested or _may_go_unrested(limits, &day, last):
                add_day(&joined, &day)
    timetables.days.count = joined.count
    for i in range(joined.count):
        timetables.days.each[i] = joined.each[i]
    return joined.count > 0


cdef inline bint _may_go_unrested(const TimeLimits* limits, Day* day, bint last) noexcept nogil:
    """A short day owes none if it begins once the window has opened, or ends before it closes."""
    cdef bint begins_late = day.latest >= limits.break_opens
    if not (begins_late or ready_by(day, limits.break_closes)):
        return False
    return not last or _duration(day) <= limits.unbroken


cdef inline double _duration(const Day* day) noexcept nogil:
    return max(day.ready.after, day.ready.floor - day.latest)


cdef double shortest_day(const TimeLimits* limits, const Timetables* timetables) noexcept nogil:
    cdef double shortest = INFINITY
    cdef int i
    for i in range(timetables.days.count):
        shortest = min(shortest, _duration(&timetables.days.each[i]))
    return shortest
