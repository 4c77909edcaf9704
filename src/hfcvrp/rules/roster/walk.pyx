"""Whether a whole route has room for each break that its vehicle lists."""

from libc.math cimport INFINITY
from libc.stdint cimport uint64_t

from hfcvrp.rules.legs cimport leg, travel_time
from hfcvrp.rules.limits cimport MAX_MEASURES, NO_LIMIT, ORDERED, REPRICED, UNSURE, address, doubles
from hfcvrp.rules.roster.times cimport (
    EVERY_BREAK,
    MAX_BREAKS,
    ListedBreak,
    Task,
    begin_times,
    last_task,
    task_at,
    times_after,
)

import numpy as np

from hfcvrp.model.limits import padded
from hfcvrp.rules.roster.stays import least_stays


cdef int describe_roster(
    RosterLimits* roster, const TimeLimits* time, problem, vehicle, dict shared
) except -1:
    """Follows `describe_time`."""
    if not (problem.rostered and problem.timed):
        return 0
    if ("stays", vehicle.category) not in shared:
        shared["stays", vehicle.category] = least_stays(problem)
    roster.least_stay = doubles(shared["stays", vehicle.category])
    roster.windows, roster.n_windows = time.windows, time.n_windows
    roster.service, roster.setup = time.stays.service, time.stays.setup
    roster.sites, roster.is_stop = time.stays.sites, time.stays.is_stop
    roster.earliest, roster.end = time.earliest, [time.end_opens, time.latest]
    key = "breaks", vehicle.breaks, len(problem.measures)
    if key not in shared:
        shared[key] = _laid_out(vehicle.breaks)
    roster.n_breaks, roster.breaks = len(vehicle.breaks), <ListedBreak*>address(shared[key][0])
    roster.limits_load = any([np.isfinite(rest.max_load).any() for rest in vehicle.breaks])
    return ORDERED | (UNSURE | REPRICED) * roster.limits_load


cdef list _laid_out(breaks):
    """The memory of a `ListedBreak` for each, then the arrays that those point to."""
    arrays = [np.zeros((len(breaks) + 1) * sizeof(ListedBreak), np.uint8)]
    cdef ListedBreak* listed = <ListedBreak*>address(arrays[0])
    cdef int i
    for i, rest in enumerate(breaks):
        windows, loads = np.array(rest.windows, float), np.full(MAX_MEASURES, np.inf)
        windows[:, 1] = np.minimum(padded(windows[:, 1], 0.5), NO_LIMIT)
        given = rest.max_load[:MAX_MEASURES]
        loads[:len(given)] = padded(np.array(given, float), 0.5)
        arrays += [windows, loads]
        listed[i].task = Task(doubles(windows), len(windows), rest.minutes)
        listed[i].closes, listed[i].max_load = windows[:, 1].max(), doubles(loads)
    return arrays


cdef bint keeps_roster(
    const RosterLimits* roster, const Roads* roads, const LoadLimits* load, const Start* start,
    int end, const int* stops, int count,
) noexcept nogil:
    cdef double times[2][<int>MAX_BREAKS + 1]
    cdef double on_board[MAX_MEASURES]
    cdef int measures = max(load.measures, 1) if roster.limits_load else 0
    cdef int i, m, head, tail = start.place
    cdef double length
    for m in range(measures):
        on_board[m] = start.load[m]
        for i in range(count):
            on_board[m] += load.demand[m][stops[i]]
    begin_times(roster, times[0])
    for i in range(count + 1):
        head = stops[i] if i < count else tail if end < 0 else end
        length = leg(roads, tail, head) if tail != head else 0
        if INFINITY == times_after(
            roster, times[i & 1], travel_time(roads, tail, head, length),
            _allowed(roster, on_board, measures) if measures else EVERY_BREAK,
            task_at(roster, tail, head, length) if i < count else last_task(roster),
            times[~i & 1],
        ):
            return False
        for m in range(measures):
            on_board[m] += load.pickup[m][head] - load.demand[m][head]
        tail = head
    return times[~count & 1][roster.n_breaks] < INFINITY


cdef inline uint64_t _allowed(
    const RosterLimits* roster, const double* on_board, int measures
) noexcept nogil:
    cdef uint64_t allowed = EVERY_BREAK
    cdef int i, m
    for i in range(roster.n_breaks):
        for m in range(measures):
            allowed &= ~(<uint64_t>(on_board[m] > roster.breaks[i].max_load[m]) << i)
    return allowed
