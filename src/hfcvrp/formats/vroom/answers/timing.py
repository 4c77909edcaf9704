"""The times of a route whose order is known, in whole ticks."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import inf
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hfcvrp.formats.vroom.request import ANY_TIME, Window
from hfcvrp.model.geometry import Floats
from hfcvrp.rules.time.work import start_in

# Ticks outside windows + 1j * the day's length. NumPy ranks by the first and then the second.
Badness = NDArray[np.complex128]

_BLOCK_CELLS = 1 << 20  # held at a time for a leg with breaks


class Call(NamedTuple):
    """A step. A break may interrupt the drive that leads to the next call that is no break."""

    drive: int
    stay: int
    windows: Sequence[Window]
    is_break: bool = False
    limits: Window = ANY_TIME  # hard, where the windows are soft


def arrivals(calls: Sequence[Call], starts: Sequence[float]) -> Iterator[float]:
    """As much of a drive as there is time for comes before a break."""
    yield starts[0]
    left = 0.0
    for at in range(1, len(calls)):
        if not calls[at - 1].is_break:
            left = next(call.drive for call in calls[at:] if not call.is_break)
        free = starts[at - 1] + calls[at - 1].stay
        driven = min(left, starts[at] - free)
        left -= driven
        yield free + driven


def within_windows(calls: Sequence[Call]) -> list[float] | None:
    """When each call starts, to end soonest and leave as late as that allows. None: one is late."""
    soonest = _forward(calls, calls[0].windows[0][0])
    if soonest[-1] == inf:
        return None
    start, sets_off = soonest[-1], soonest[-1] - calls[-1].drive
    for call in reversed(calls[:-1]):
        by = (start if call.is_break else min(start, sets_off)) - call.stay
        start = max(min(by, closes) for opens, closes in call.windows if opens <= by)
        sets_off = sets_off - call.stay if call.is_break else start - call.drive
    return _forward(calls, start)


def _forward(calls: Sequence[Call], departure: float) -> list[float]:
    starts, free, unbroken = [departure], departure, departure  # the last has no waits for breaks
    for call in calls[1:]:
        ready = free if call.is_break else max(free, unbroken + call.drive)
        starts.append(start_in(call.windows, ready))
        free = starts[-1] + call.stay
        unbroken = unbroken + call.stay if call.is_break else free
    return starts


def horizon(calls: Sequence[Call]) -> float:
    """The time before which VROOM's plan mode lets no route start.

    It looks back from the first opening, a call at a time, until the lead times alone would be
    worse than a day with no waiting. If that takes it past time 0, it does not look back at all.
    """
    opening = [None if call.windows == [ANY_TIME] else call.windows[0][0] for call in calls[:-1]]
    opening[0] = None if calls[0].windows == calls[-1].windows else calls[0].windows[0][0]
    first = min((opens for opens in opening if opens is not None), default=0)
    offsets = _offsets(calls).tolist()
    if not 0 < first < offsets[-1] or calls[0].limits[0]:
        return 0
    deadlines = (call.limits[1] - offset for call, offset in zip(calls, offsets, strict=True))
    shift, unhurried = min(first if opening[0] is None else opening[0], *deadlines), 0.0
    for call, offset in zip(calls, offsets, strict=True):
        shift = max(shift, call.limits[0] - offset)
        unhurried += float(_outside(call.windows, np.array(shift + offset)))
    early, lead = 0, 0.0  # the calls so far that have windows, and their lead times at offset 0
    for opens, offset in zip([*opening, None], offsets, strict=True):
        if offset > first:
            return first
        if opens is not None:
            early, lead = early + 1, lead + opens - first - offset
        if lead + early * offset > unhurried:
            break
    return 0


def _offsets(calls: Sequence[Call]) -> Floats:
    return np.cumsum([0.0, *(a.stay + b.drive for a, b in pairwise(calls))])


def _outside(windows: Sequence[Window], starts: Floats) -> Floats:
    """How far each start is from the nearest window."""
    opens, closes = np.array([(-inf, -inf), *windows, (inf, inf)]).T
    later = np.searchsorted(closes, starts)
    return np.asarray(np.minimum(np.maximum(opens[later] - starts, 0), starts - closes[later - 1]))


def size_of(calls: Sequence[Call]) -> int:
    """The most numbers that `least_violating` keeps, or works through for one break."""
    shifts = len(_Chain(calls).shifts)
    return shifts * max(len(calls), shifts * any(call.is_break for call in calls))


def least_violating(calls: Sequence[Call]) -> list[float] | None:
    """When each call starts: least outside its windows in sum, then the shortest day, then soonest.

    None if the limits cannot be kept.
    """
    chain = _Chain(calls)
    shifts = chain.shifts
    stops = [at for at, call in enumerate(calls) if not call.is_break]
    legs = list(pairwise(stops))
    best, sources = chain.badness(0, shifts) - 1j * shifts, []
    for tail, head in legs:
        best, source = _running_best(best) if head == tail + 1 else chain.rested(best, tail, head)
        best = best + chain.badness(head, shifts)
        sources.append(source)
    best += 1j * shifts
    if best[chosen := int(best.argmin())].real == inf:
        return None
    found = np.empty(len(calls))
    found[-1] = shifts[chosen]
    for (tail, head), source in zip(reversed(legs), reversed(sources), strict=True):
        found[tail] = shifts[chosen := source[chosen]]
        found[tail + 1 : head] = chain.breaks_between(tail, head, found[tail], found[head])
    return list(map(float, found + chain.offsets))


def _running_best(badness: Badness) -> tuple[Badness, NDArray[np.int32]]:
    """The least so far, and where that first came."""
    best = np.minimum.accumulate(badness)
    news = np.flatnonzero(best[1:] != best[:-1]) + 1
    source = np.zeros(len(best), np.int32)
    source[news] = news
    return best, np.maximum.accumulate(source)


class _Chain:
    """A call's *shift* is its start less its offset: its start on a day from 0 with no waiting.

    Shifts never fall from stop to stop. Those of a leg's breaks never fall either, and lie between
    the tail's shift and the head's plus the drive. Some best timetable has only shifts at which a
    call touches an end of a window or limit, so that only those are tried.
    """

    def __init__(self, calls: Sequence[Call]) -> None:
        self.calls, self.offsets = calls, _offsets(calls)
        touching, drive = [np.zeros(1)], 0
        for call, offset in zip(calls[::-1], self.offsets[::-1], strict=True):
            ends = np.ravel([*call.windows, call.limits]) - offset
            touching += [ends, ends - drive] if call.is_break else [ends]
            drive = drive if call.is_break else call.drive
        every = np.unique(np.concatenate(touching))
        self.shifts = every[(every >= 0) & (every < inf)]

    def badness(self, at: int, shifts: Floats) -> Badness:
        call, starts = self.calls[at], shifts + self.offsets[at]
        allowed = (starts >= call.limits[0]) & (starts <= call.limits[1])
        return np.where(allowed, _outside(call.windows, starts), inf).astype(np.complex128)

    def rested(self, best: Badness, tail: int, head: int) -> tuple[Badness, NDArray[np.int32]]:
        """Like `_running_best`, with the breaks on the leg."""
        shifts, tried = self.shifts, self._tried(head)
        of_breaks = [self.badness(at, tried).real for at in range(tail + 1, head)]
        latest = np.searchsorted(tried, shifts + self.calls[head].drive)
        after, source = np.full(len(shifts), complex(inf)), np.zeros(len(shifts), np.int32)
        block = max(_BLOCK_CELLS // len(tried), 1)
        for first in range(0, len(shifts), block):
            leaving = shifts[first : first + block, None]
            outside = np.where(tried >= leaving, 0.0, inf)
            for each in of_breaks:
                outside = np.minimum.accumulate(outside + each, axis=1)
            total = np.where(leaving <= shifts, outside[:, latest], inf)
            total = total + best[first : first + block, None]
            better = (least := total.min(axis=0)) < after
            after[better], source[better] = least[better], first + total.argmin(axis=0)[better]
        return after, source

    def breaks_between(self, tail: int, head: int, leaving: float, coming: float) -> list[float]:
        if head == tail + 1:
            return []
        tried, sources = self._tried(head), []
        tried = tried[(tried >= leaving) & (tried <= coming + self.calls[head].drive)]
        best = np.zeros(len(tried), np.complex128)
        for at in range(tail + 1, head):
            best, source = _running_best(best + self.badness(at, tried))
            sources.append(source)
        chosen = len(tried) - 1
        return [tried[chosen := source[chosen]] for source in reversed(sources)][::-1]

    def _tried(self, head: int) -> Floats:
        """The shifts of the breaks on the leg to this call."""
        return np.union1d(self.shifts, self.shifts + self.calls[head].drive)
