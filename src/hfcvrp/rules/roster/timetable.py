"""The timetable of a rostered route: it ends as soon as it can, and leaves as late as that allows.

A break may interrupt a drive, so all that matters is which breaks lie on which leg. For each
number of breaks taken, the soonest that the vehicle is free is carried from call to call.
"""

from collections.abc import Callable, Sequence
from math import inf

from hfcvrp.model.limits import padded
from hfcvrp.model.records.breaks import Break
from hfcvrp.rules.time.timetable import Timetable
from hfcvrp.rules.time.work import Call, Driven, Windows, Work, start_in

MayRest = Callable[[int, Break], bool]  # whether the load on a leg allows the break


def timetable(work: Work, may_rest: MayRest) -> Timetable:
    """If none is valid, one that breaks little: the shift, else a break's load, else windows."""
    calls, breaks = work.runs[0].calls, work.kind.breaks
    for allowed in (may_rest, _any_load):
        end, legs = _soonest(calls, breaks, allowed, work.earliest)
        if end < inf:
            latest = min(_latest_departure(calls, breaks, allowed, end), work.depot_closes)
            if (later := _soonest(calls, breaks, allowed, latest))[0] > padded(end):
                latest, later = work.earliest, (end, legs)  # by the error of a sum
            return _followed(work, max(latest, work.earliest), later[1])
    return _followed(work, work.earliest, _when_due(calls, breaks, work.earliest))


def _any_load(leg: int, rest: Break) -> bool:
    return True


def _soonest(
    calls: Sequence[Call], breaks: Sequence[Break], may_rest: MayRest, departure: float
) -> tuple[float, tuple[int, ...]]:
    """The end, and the leg of each break."""
    ways: dict[int, tuple[float, tuple[int, ...]]] = {0: (departure, ())}
    for leg, (driving, windows, stay) in enumerate(calls):
        before, ways = ways, {}
        for free, legs in before.values():
            arrival = free + driving
            while free < inf:
                leaves, taken = start_in(windows, max(free, arrival)) + stay, len(legs)
                if leaves < ways.get(taken, (inf,))[0]:
                    ways[taken] = leaves, legs
                if taken == len(breaks) or not may_rest(leg, rest := breaks[taken]):
                    break
                free = start_in(rest.windows, free) + rest.minutes
                arrival, legs = arrival + rest.minutes, (*legs, leg)
    return ways.get(len(breaks), (inf, ()))


def _latest_departure(
    calls: Sequence[Call], breaks: Sequence[Break], may_rest: MayRest, end: float
) -> float:
    leaves_by = {len(breaks): end}  # for each number of breaks taken by then
    for leg, (driving, windows, stay) in reversed(list(enumerate(calls))):
        after, leaves_by = leaves_by, {}
        for taken, left in after.items():
            free = _last_start(windows, left - stay)
            sets_off = free - driving
            for still in range(taken, -1, -1):
                leaves_by[still] = max(min(free, sets_off), leaves_by.get(still, -inf))
                if not still or not may_rest(leg, rest := breaks[still - 1]):
                    break
                free = _last_start(rest.windows, free - rest.minutes)
                sets_off -= rest.minutes
    return leaves_by.get(0, -inf)


def _last_start(windows: Windows, by: float) -> float:
    possible = (min(by, closes) for opens, closes in windows if by > -inf and opens <= padded(by))
    return max(possible, default=-inf)


def _when_due(calls: Sequence[Call], breaks: Sequence[Break], clock: float) -> list[int]:
    """Each break on the first leg whose call would end after its window opens."""
    legs: list[int] = []
    for leg, (driving, windows, stay) in enumerate(calls):
        clock = _start(windows, clock + driving) + stay
        while len(legs) < len(breaks) and breaks[len(legs)].windows[0][0] < clock:
            clock += breaks[len(legs)].minutes
            legs.append(leg)
    return legs + [len(calls) - 1] * (len(breaks) - len(legs))


def _start(windows: Windows, arrival: float) -> float:
    """What is reached too late starts at once."""
    start = start_in(windows, arrival)
    return start if start < inf else arrival


def _followed(work: Work, departure: float, legs: Sequence[int]) -> Timetable:
    trip, clock = Driven(departure, [], []), departure
    for leg, (driving, windows, stay) in enumerate(work.runs[0].calls):
        arrival = clock + driving
        for rest in (rest for rest, on in zip(work.kind.breaks, legs, strict=True) if on == leg):
            trip.breaks.append(start := _start(rest.windows, clock))
            arrival += rest.minutes * (padded(start) < arrival)
            clock = start + rest.minutes
        trip.arrivals.append(arrival)
        trip.starts.append(_start(windows, max(clock, arrival)))
        clock = trip.starts[-1] + stay
    return Timetable(work, [trip], break_legs=tuple(legs))
