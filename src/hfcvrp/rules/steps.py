"""Follows a scored route through its timetable, and makes its steps."""

from collections.abc import Sequence
from itertools import accumulate
from math import inf
from operator import add
from typing import Any

from hfcvrp.model.fleet import HOUR, MORNING, Start
from hfcvrp.model.geometry import Floats
from hfcvrp.model.limits import INSTANT
from hfcvrp.model.plan import Charge, Route, Trip
from hfcvrp.model.problem import Measure
from hfcvrp.model.steps import Activity, Span, Step, StepType

Load = tuple[float, ...]


def steps(
    ids: Sequence[str], service: Floats, measures: Sequence[Measure], route: Route
) -> tuple[Step, ...]:
    """Routes are pickled with these arguments, so they leave out the problem and its matrices."""
    day, schedule = _Follower(ids, route), route.schedule
    leg = served = 0
    for number, trip in enumerate(route.trips):
        nodes = list(trip.nodes)
        loads = _loads(measures, nodes, MORNING if number else route.type.start)
        if number:
            day.reload(trip, loads[0])
        day.depart(loads[0])
        for minutes, load in zip(service[nodes].tolist(), loads[1:], strict=True):
            leg = day.go(leg, service, schedule.starts[served] if schedule else None)
            served += 1
            day.serve(served, minutes, load)
        leg = day.go(leg, service, trip.end)
    day.arrive("end", day.time, day.load)
    return tuple(day.steps)


class _Follower:
    """The vehicle's state, and the steps that have led to it."""

    def __init__(self, ids: Sequence[str], route: Route) -> None:
        self.ids, self.route, self.kind, self.timed = ids, route, route.type, route.timed
        schedule = self.schedule = route.schedule
        self.time = self.set_off = self.arrival = schedule.departure if schedule else None
        self.breaks = list(schedule.breaks if schedule else ())  # those that are still to come
        listed = [rest.minutes for rest in self.kind.breaks]
        self.lengths = listed or [self.kind.break_min] * len(self.breaks)  # ... and their minutes
        self.at_wheel = 0.0  # minutes since the last
        self.node, self.trip, self.leg, self.waited = route.path[0], 0, 0, 0.0
        self.load: Load = ()
        self.at_stop = False
        self.driven = route.driven_legs
        kind, start = self.kind, self.kind.start
        self.range_left = None
        if kind.range < inf:
            self.range_left = route.range_today * (kind.start_charge / 100) - start.driven
        self.charge_left = route.levels[0].leaving if route.levels else None
        self.charges = {charge.leg: charge for charge in route.charges}
        self.spans: list[Span] = []  # since the last step started
        self.steps: list[Step] = []

    def depart(self, load: Load) -> None:
        self.load = load
        self._add("depart", self.time, load)

    def go(self, leg: int, service: Floats, until: float | None) -> int:
        """On to the next stop or the trip's end, by way of any chargers. Returns the next leg."""
        while charge := self.charges.get(leg):
            self.drive(leg, charge.start)
            self.charge(charge, float(service[charge.node]))
            leg += 1
        self.drive(leg, until)
        return leg + 1

    def charge(self, charge: Charge, plugging: float) -> None:
        """A break may begin while it charges. The vehicle leaves when both are over."""
        self.arrive("charge", charge.end, self.load, charged=charge.kwh)
        self._spend("plug", plugging)
        lasts = charge.end - charge.start - plugging
        left, level = lasts, self.charge_left
        while self.timed and lasts > 0 and self.breaks and self.breaks[0] < charge.end - INSTANT:
            before = self.breaks[0] - (charge.end - left)
            if before > INSTANT:
                self._spend("charge", before)
            if level is not None:
                self.charge_left = level + charge.kwh * max(lasts - left + before, 0.0) / lasts
            self._begin_break(on_road=False)
            self._spend("break", self.kind.break_min)
            left -= before + self.kind.break_min
        if left > INSTANT:
            self._spend("charge", left)

    def drive(self, leg: int, until: float | None) -> None:
        """A leg, and the wait at its end."""
        self.node, self.leg = self.route.path[leg + 1], leg
        self.set_off, self.waited = self.time, 0.0
        level = self.route.levels[leg] if self.route.levels else None
        self.charge_left = level.leaving if level else None
        driving = self.schedule.driving[leg] if self.schedule and self.timed else 0.0
        parts = self._parts("drive", driving, until)
        for position, (activity, lasts) in enumerate(parts):
            if activity == "break":
                self._begin_break(on_road=any(later == "drive" for later, _ in parts[position:]))
            self._spend(activity, lasts)
            if activity == "wait":
                self.waited += lasts
            elif activity == "drive":
                self.at_wheel += lasts
                share, self.arrival = lasts / driving if driving else 1.0, self.time
                if self.range_left is not None:
                    self.range_left -= self.driven[leg] * share
                if level and self.charge_left is not None:
                    self.charge_left -= (level.leaving - level.arriving) * share
        self.time, self.charge_left = until, level.arriving if level else None
        if not self.timed:
            self.arrival = until

    def serve(self, sequence: int, minutes: float, load: Load) -> None:
        schedule, setup, late = self.schedule, 0.0, 0.0
        if schedule:
            self.arrival = schedule.arrivals[sequence - 1]
            setup = schedule.setups[sequence - 1] if schedule.setups else 0.0
            late = schedule.late[sequence - 1] if schedule.late else 0.0
        parked = self.at_stop and not self.route.legs[self.leg]
        parked = parked and not (schedule and schedule.driving[self.leg])
        end = None if self.time is None else self.time + (setup + minutes)
        self.arrive("stop", end, load, sequence)
        if setup or late or parked:
            self.steps[-1] = self.steps[-1]._replace(setup=setup, same_place=parked, late=late)
        if setup:
            self._spend("setup", setup)
        self._spend("service", minutes)

    def reload(self, trip: Trip, load: Load) -> None:
        """The stay at the depot before a further trip. The battery charges throughout."""
        self.trip += 1
        self.arrive("reload", trip.departure, load, charged=trip.charged)
        due, rate = trip.charged, self.kind.charge_kw / HOUR
        if rate and self.range_left is not None:
            self.range_left = self.route.range_today
        for activity, lasts in self._parts("reload", self.kind.reload_min, trip.departure):
            if activity == "break":
                self._begin_break(on_road=False)
            gain = min(due, rate * lasts) if self.timed else due
            due -= gain
            if self.charge_left is not None:
                self.charge_left += gain
            if activity == "wait" and gain > INSTANT:
                self._spend("charge", gain / rate)
                if lasts - gain / rate > INSTANT:
                    self._spend("wait", lasts - gain / rate)
            else:
                self._spend(activity, lasts)
        self.time = trip.departure

    def arrive(
        self,
        what: StepType,
        end: float | None,
        load: Load,
        sequence: int | None = None,
        charged: float = 0.0,
    ) -> None:
        """The step that the last leg leads to."""
        way = self.route.legs[self.leg], self.set_off, self.arrival, self.waited
        self._add(what, end, load, *way, sequence, charged)
        self.at_stop = what == "stop"

    def _begin_break(self, on_road: bool) -> None:
        self.time, self.at_wheel = self.breaks.pop(0), 0.0
        self._add("break", self.time + self.lengths.pop(0), self.load)
        self.steps[-1] = self.steps[-1]._replace(on_road=on_road)

    def _add(self, what: StepType, end: float | None, load: Load, *more: Any) -> None:
        """A step that starts now. `more` are its fields from `distance` on."""
        place = what, self.node, self.ids[self.node], self.trip
        state = self.load, load, self.range_left, self.charge_left
        self.steps.append(Step(*place, self.time, end, *state, tuple(self.spans), *more))
        self.load, self.spans = load, []

    def _spend(self, activity: Activity, lasts: float) -> None:
        if self.time is not None:
            self.time += lasts
            if self.timed:
                self.spans.append((activity, self.time))

    def _parts(
        self, work: Activity, lasts: float, until: float | None
    ) -> list[tuple[Activity, float]]:
        """The work, then waiting up to `until`, cut by the breaks; each with how long it lasts."""
        if until is None or self.time is None or not self.timed:
            return [(work, lasts)]
        clock, breaks = self.time, list(zip(self.breaks, self.lengths, strict=True))
        if self.schedule and self.schedule.break_legs:
            del breaks[self.schedule.break_legs.count(self.leg) :]
        else:
            breaks = [(start, rest) for start, rest in breaks if start + rest <= until + INSTANT]
        most = HOUR * self.kind.break_after_driving_hours if work == "drive" else inf
        allowed, working = most - self.at_wheel, True
        parts: list[tuple[Activity, float]] = []
        for number, (start, rest) in enumerate([*breaks, (until, 0.0)]):
            resting = number < len(breaks)
            worked = max(min(start - clock, allowed), 0.0) if working else 0.0
            if working and (worked > lasts - INSTANT or not resting):
                worked, working = lasts, False
                parts.append((work, worked))
            elif worked > INSTANT:
                parts.append((work, worked))
            if start - clock - worked > INSTANT:
                parts.append(("wait", start - clock - worked))
            if resting:
                parts.append(("break", rest))
            clock, lasts, allowed = start + rest, lasts - worked, most
        return parts


def _loads(measures: Sequence[Measure], nodes: list[int], start: Start) -> list[Load]:
    """What is on board as a trip leaves, and after each of its stops."""
    columns = []
    for position, measure in enumerate(measures):
        to_deliver = [*accumulate(measure.loaded[nodes].tolist()[::-1], initial=0.0)][::-1]
        collected = accumulate(measure.gained[nodes].tolist(), initial=start.held(position))
        columns.append(map(add, to_deliver, collected))
    return list(zip(*columns, strict=True))
