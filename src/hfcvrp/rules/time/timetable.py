"""The best timetable of a route, found exactly.

With a window chosen at each stop and a place for the break, every later time is
`max(first departure + after, floor)`, and the first departure has a latest value. So the choices
that no other beats in all of these figures are few, and are carried from call to call.
"""

from collections.abc import Iterator, Sequence
from math import inf
from operator import le
from typing import NamedTuple

from hfcvrp.model.limits import padded
from hfcvrp.rules.time.work import Driven, Run, Work, drive, drive_with_break


class Timetable(NamedTuple):
    work: Work
    trips: list[Driven]
    driving_spells: Sequence[float] = ()  # between its breaks, where they are counted
    break_legs: tuple[int, ...] = ()  # for each break that the vehicle lists

    @property
    def departure(self) -> float:
        return self.trips[0].departure

    @property
    def end(self) -> float:
        return self.trips[-1].starts[-1]

    @property
    def breaks(self) -> list[float]:
        return [start for trip in self.trips for start in trip.breaks]


class _Time(NamedTuple):
    """A time as it depends on the first departure."""

    after: float
    floor: float

    def plus(self, span: float) -> "_Time":
        return _Time(self.after + span, self.floor + span)

    def at_least(self, floor: float, after: float = -inf) -> "_Time":
        return _Time(max(self.after, after), max(self.floor, floor))

    def given(self, departure: float) -> float:
        return max(departure + self.after, self.floor)


class _Way(NamedTuple):
    """A trip that leaves between `earliest` and `latest` takes `duration`; sooner, it waits."""

    duration: float
    earliest: float
    latest: float
    rests: bool


class _Day(NamedTuple):
    """The trips so far."""

    back: _Time
    full: _Time  # when the battery would be full, if the vehicle stayed
    latest: float  # first departure
    rested: bool
    trips: tuple[tuple[_Time, bool, bool], ...]  # departure; the break before it; the break on it


def timetable(work: Work) -> Timetable:
    """The cheapest valid one, then the shortest but for the break, then the first to leave.

    If none is valid, one that breaks little: the shift, else the break, else windows.
    """
    kind = work.kind
    if work.one_window and len(work.runs) == 1 and not kind.break_min:
        return Timetable(work, [_plain(work)])
    days = _days(work)
    best = (
        _best(work, days, work.latest, kind.max_duration)
        or _best(work, days, inf, inf)
        or _best(work, days, inf, inf, excused=True)
    )
    return Timetable(work, _driven(work, *best) if best else _hurried(work))


def _plain(work: Work) -> Driven:
    """Leave as much later as only saves waiting."""
    calls, release, *_ = work.runs[0]
    clock = departure = max(work.earliest, release)
    waited, slack = 0.0, work.depot_closes - departure
    arrivals, starts = [], []
    for leg, ((opens, closes),), service in calls:
        clock += leg
        arrivals.append(clock)
        if clock < opens:
            waited, clock = waited + (opens - clock), opens
        if waited + closes - clock < slack:
            slack = waited + closes - clock
        starts.append(clock)
        clock += service
    delay = min(slack, waited)
    return drive(calls, departure + delay) if delay > 0 else Driven(departure, arrivals, starts)


def _ways(work: Work, run: Run) -> Iterator[_Way]:
    """How a trip can keep its windows, without the break and with it."""
    kind, busy = work.kind, 0.0  # driving and service so far
    rest, first = kind.break_min, max(work.earliest, run.release)
    rests_by = padded(kind.break_close) if rest else -inf
    # Pairs of the soonest that the vehicle is free, and the latest that it may have left.
    unrested = [(first, work.depot_closes)] if first <= padded(work.depot_closes) else []
    rested: dict[float, list[tuple[float, float]]] = {rest: []}  # by what the break adds to the day
    for position, (leg, windows, service) in enumerate(run.calls):
        for pairs in rested.values():
            pairs[:] = [(free + leg, latest) for free, latest in pairs]
        rested[rest] += [
            (max(free + leg, kind.break_open) + rest, min(latest, kind.break_close - busy))
            for free, latest in unrested
            if free <= rests_by
        ]
        if rest and (charging := run.charging.get(position)):  # the break may begin meanwhile
            rested.setdefault(max(rest - charging, 0.0), []).extend(
                (
                    max(free, max(free - charging, kind.break_open) + rest) + leg,
                    min(latest, kind.break_close - (busy - charging)),
                )
                for free, latest in unrested
                if free - charging <= rests_by
            )
        unrested = [(free + leg, latest) for free, latest in unrested]
        busy += leg
        for added, pairs in ((0.0, unrested), *rested.items()):
            spent = busy + added
            served = [
                (max(arrival, opens) + service, min(latest, closes - spent))
                for arrival, latest in pairs
                for opens, closes in windows
                if arrival < closes or arrival <= padded(closes) < inf
            ]
            pairs[:] = _merged(served, spent + service) if len(served) > 1 else served
        busy += service
    for added, pairs in ((0.0, unrested), *rested.items()):
        spent, rests = busy + added, pairs is not unrested
        for back, latest in pairs:
            leaves = max(first, min(back - spent, latest))
            yield _Way(max(spent, back - leaves), leaves, latest, rests)


def _merged(pairs: list[tuple[float, float]], busy: float) -> list[tuple[float, float]]:
    """Drop the pairs that another beats, and join those whose departures without a wait touch."""
    kept: list[tuple[float, float]] = []
    for free, latest in sorted(pairs):
        if kept and (free <= kept[-1][0] or free - busy <= kept[-1][1]):
            kept[-1] = kept[-1][0], max(latest, kept[-1][1])
        elif not kept or latest > kept[-1][1]:
            kept.append((free, latest))
    return kept


def _days(work: Work) -> list[_Day]:
    """Every way through all the trips that no other beats."""
    days = [_Day(_Time(0.0, work.earliest), _Time(-inf, -inf), inf, False, ())]
    for run in work.runs:
        ways = list(_ways(work, run))
        longer = [
            after
            for day in days
            for ready, latest, rests in _stays(work, day, run)
            for way in ways
            if (after := _with_trip(day, ready, latest, rests, way, run))
        ]
        days = _unbeaten(longer)
    return days


def _stays(work: Work, day: _Day, run: Run) -> Iterator[tuple[_Time, float, bool]]:
    """When the next trip can leave, the latest first departure, and whether the break is here."""
    kind = work.kind
    if not day.trips:
        yield day.back, day.latest, False
        return
    charged = day.full.plus(run.recharge.deepest - work.full_charge)
    loaded = day.back.plus(kind.reload_min)
    yield loaded.at_least(charged.floor, charged.after), day.latest, False
    if kind.break_min and not day.rested and day.back.floor <= padded(kind.break_close):
        ready = loaded.at_least(kind.break_open).plus(kind.break_min)
        latest = min(day.latest, kind.break_close - day.back.after)
        yield ready.at_least(charged.floor, charged.after), latest, True


def _with_trip(
    day: _Day, ready: _Time, latest: float, rests: bool, way: _Way, run: Run
) -> _Day | None:
    """The wait that a trip can avoid is spent at the depot, where it charges the battery."""
    leaves = ready.at_least(way.earliest)
    back = leaves.plus(way.duration)
    if day.rested + rests + way.rests > 1 or back.floor > padded(way.latest + way.duration):
        return None
    if_full = leaves.plus(way.duration + run.recharge.from_full)  # as it leaves
    return _Day(
        back,
        day.full.plus(way.duration + run.recharge.net).at_least(if_full.floor, if_full.after),
        min(latest, way.latest - leaves.after),
        day.rested or rests or way.rests,
        (*day.trips, (leaves, rests, way.rests)),
    )


def _unbeaten(days: list[_Day]) -> list[_Day]:
    kept: dict[tuple[float, ...], _Day] = {}
    figured = [((d.rested, -d.rested, *d.back, *d.full, -d.latest), d) for d in days]
    for figures, day in sorted(figured, key=lambda pair: pair[0]):
        if not any(all(map(le, other, figures)) for other in kept):
            kept[figures] = day
    return list(kept.values())


def _best(
    work: Work, days: list[_Day], latest_end: float, longest: float, excused: bool = False
) -> tuple[_Day, float] | None:
    """A day and its first departure. If `excused`, it may go without a break that is owed."""
    kind = work.kind
    options = []
    for day in days:
        after, floor = day.back
        leaves = max(day.trips[0][0].floor, min(floor - after, day.latest))
        if not (day.rested or excused) and work.owes_break(leaves, floor):
            leaves = max(leaves, kind.break_open)
            if leaves + after > padded(day.latest + after):
                continue
            if work.owes_break(leaves, day.back.given(leaves)):
                continue
        end = day.back.given(leaves)
        if end <= padded(min(latest_end, leaves + longest)):
            paid = sum(kind.wages(end - leaves))
            worked = end - leaves - day.rested * kind.break_min
            rank = round(paid, 9), round(worked, 9), round(leaves, 9), day.rested
            options.append((rank, day, leaves, end))
    options.sort(key=lambda option: option[0])
    for _, day, leaves, end in options:
        # A break that is not owed is left out: the same times are valid without it.
        if not day.rested or work.owes_break(leaves, end):
            return day, leaves
    return options[0][1:3] if options else None


def _driven(work: Work, day: _Day, first: float) -> list[Driven]:
    trips: list[Driven] = []
    for run, (leaves, rests_before, rests) in zip(work.runs, day.trips, strict=True):
        departure = leaves.given(first)
        trip = drive_with_break(run, departure, work.kind) if rests else drive(run.calls, departure)
        if rests_before:
            trip.breaks = [max(trips[-1].starts[-1], work.kind.break_open)]
        trips.append(trip)
    return trips


def _hurried(work: Work) -> list[Driven]:
    """Each trip as soon as it can leave, however late that is."""
    trips, ready, full = [], work.earliest, -inf
    for run in work.runs:
        departure = max(ready, run.release, full + run.recharge.deepest - work.full_charge)
        trips.append(drive(run.calls, departure))
        back = trips[-1].starts[-1]
        ready = back + work.kind.reload_min
        full = back + max(full - departure + run.recharge.net, run.recharge.from_full)
    return trips
