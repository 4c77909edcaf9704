"""A route followed event by event: when each begins and ends, what is on board, what is left."""

from itertools import accumulate
from math import inf, isfinite
from operator import add
from typing import Literal, NamedTuple

from hfcvrp.model.fleet import HOUR
from hfcvrp.model.plan import Route, Trip
from hfcvrp.model.problem import Problem

Kind = Literal["depart", "drive", "wait", "service", "reload", "charge", "break", "end"]
_Span = tuple[Kind, float]  # and how long it lasts

_INSTANT = 1e-6  # a shorter time is the error of a sum


class Event(NamedTuple):
    """Load, range and battery are as they stand when the event is over."""

    kind: Kind
    node: int  # where it happens; on the road, where the leg leads
    start: float | None  # None where the route has no schedule
    end: float | None
    trip: int  # from 0. A stay at the depot belongs to the trip that follows it.
    leg: int  # the position in `Route.legs` of the leg last begun
    load: tuple[float, ...]  # on board, in each of `Problem.measures`
    range_left: float | None  # reserve included; None with no limit
    charge_left: float | None  # likewise
    sequence: int | None = None  # of a service, from 1 through the whole day
    distance: float = 0.0  # of a drive
    charged: float = 0.0  # energy gained; a battery also charges during a reload or a break
    on_road: bool = False  # a break that interrupts or precedes a drive


def events(problem: Problem, route: Route) -> list[Event]:
    """The day in order, with no gap and no overlap.

    Each trip has a `depart`, then a `drive` and a `service` for each stop, and a `drive` that
    closes it. Between trips comes a `reload`, then `charge` or `wait` for the rest of the stay.
    The `break` may cut any of these in two, but for a service. The last event is the `end`.
    """
    return _Follower(problem, route).day()


class _Follower:
    """The vehicle's state, and the events that have led to it."""

    def __init__(self, problem: Problem, route: Route) -> None:
        self.problem, self.route, self.kind = problem, route, route.type
        schedule = route.schedule
        self.schedule = schedule if schedule and isfinite(schedule.end) else None
        self.break_start = self.schedule.break_start if self.schedule else None
        self.time = self.schedule.departure if self.schedule else None
        self.node, self.trip, self.leg = route.path[0], 0, 0
        self.load: tuple[float, ...] = ()
        self.driven = route.driven_legs
        self.range_left = self.kind.range if self.kind.range < inf else None
        self.charge_left = self.kind.battery if route.energy is not None else None
        self.events: list[Event] = []

    def day(self) -> list[Event]:
        leg = served = 0
        for number, trip in enumerate(self.route.trips):
            loads = _loads(self.problem, trip)
            self.trip, self.load = number, loads[0]
            if number:
                self._stay(trip)
            self.leg = leg
            self._add("depart", 0.0)
            services = self.problem.service[list(trip.nodes)].tolist()
            for service, load in zip(services, loads[1:], strict=True):
                self._drive(leg, self.schedule.starts[served] if self.schedule else None)
                leg, served, self.load = leg + 1, served + 1, load
                self._add("service", service, sequence=served)
            self._drive(leg, trip.end if self.schedule else None)
            leg += 1
        self._add("end", 0.0)
        return self.events

    def _add(
        self,
        kind: Kind,
        lasts: float,
        sequence: int | None = None,
        distance: float = 0.0,
        charged: float = 0.0,
        on_road: bool = False,
    ) -> None:
        start = self.time
        self.time = None if start is None else start + lasts
        if self.charge_left is not None:
            self.charge_left += charged
        place = kind, self.node, start, self.time, self.trip, self.leg
        state = self.load, self.range_left, self.charge_left
        self.events.append(Event(*place, *state, sequence, distance, charged, on_road))

    def _drive(self, leg: int, until: float | None) -> None:
        """A leg, and the wait at its end."""
        self.node, self.leg = self.route.path[leg + 1], leg
        driving = self.schedule.driving[leg] if self.schedule else 0.0
        spans = self._spans(("drive", driving), until)
        for position, (kind, lasts) in enumerate(spans):
            if kind != "drive":
                self._add(kind, lasts, on_road=any(k == "drive" for k, _ in spans[position:]))
                continue
            share = lasts / driving if driving else 1.0
            if self.range_left is not None:
                self.range_left -= self.driven[leg] * share
            if self.charge_left is not None and self.route.energy:
                self.charge_left -= self.route.energy[leg] * share
            self._add(kind, lasts, distance=self.route.legs[leg] * share)
        self.time = until

    def _stay(self, trip: Trip) -> None:
        """The time at the depot before a further trip."""
        until, rate = trip.departure if self.schedule else None, self.kind.charge_kw / HOUR
        if rate and self.range_left is not None:
            self.range_left = self.kind.range
        due = trip.charged
        for kind, lasts in self._spans(("reload", self.kind.reload_min), until):
            gain = min(due, rate * lasts) if self.schedule else due
            due -= gain
            if kind == "wait" and gain > _INSTANT:
                self._add("charge", gain / rate, charged=gain)
                if lasts - gain / rate > _INSTANT:
                    self._add("wait", lasts - gain / rate)
            else:
                self._add(kind, lasts, charged=gain)
        self.time = until

    def _spans(self, work: _Span, until: float | None) -> list[_Span]:
        """The work, then waiting up to `until`, with the break where it falls among them."""
        if until is None or self.time is None:
            return [work]
        free, rest = until - self.time, self.kind.break_min
        before = inf if self.break_start is None else self.break_start - self.time
        rests = -_INSTANT <= before <= free - rest + _INSTANT
        idle = free - work[1] - rest * rests
        spans: list[_Span] = [work, ("wait", idle)] if idle > _INSTANT else [work]
        if not rests:
            return spans
        self.break_start = None
        for position, (kind, lasts) in enumerate(spans):
            if before < lasts - _INSTANT:
                begun = [(kind, before)] if before > _INSTANT else []
                cut: list[_Span] = [*begun, ("break", rest), (kind, lasts - before)]
                return [*spans[:position], *cut, *spans[position + 1 :]]
            before -= lasts
        return [*spans, ("break", rest)]


def _loads(problem: Problem, trip: Trip) -> list[tuple[float, ...]]:
    """What is on board as the trip leaves, and after each of its stops."""
    nodes = list(trip.nodes)
    columns = []
    for measure in problem.measures:
        to_deliver = [*accumulate(measure.demand[nodes].tolist()[::-1], initial=0.0)][::-1]
        collected = accumulate(measure.pickup[nodes].tolist(), initial=0.0)
        columns.append(map(add, to_deliver, collected))
    return list(zip(*columns, strict=True))
