"""Follows a vehicle's events at their stated times, for its steps and for how it then stands."""

from collections.abc import Sequence
from math import inf
from typing import Any

import numpy as np

from hfcvrp.model.energy import Drain
from hfcvrp.model.fleet import HOUR
from hfcvrp.model.limits import INSTANT
from hfcvrp.model.network import on_networks
from hfcvrp.model.plan import Level
from hfcvrp.model.steps import Activity, Span, Step
from hfcvrp.model.under_way.day import VISITS
from hfcvrp.model.under_way.events import Event
from hfcvrp.model.under_way.progress import Reading
from hfcvrp.rules.energy.drains import on_legs
from hfcvrp.rules.under_way.cargo import Cargo, strays
from hfcvrp.rules.under_way.gauges import Gauges
from hfcvrp.rules.under_way.legs import Leg, Roads

_NO_LEG = ("depart", "break")


class Trace:
    """It judges nothing: what has happened need not have kept the rules, or the table's pace."""

    def __init__(self, roads: Roads, events: Sequence[Event], readings: Sequence[Reading]) -> None:
        self.roads, self.problem, self.kind = roads, roads.problem, roads.kind
        self.events = roads.completed(events)
        self.gauges = Gauges(self.problem, self.kind, readings)
        held = map(self.kind.start.held, range(len(self.problem.measures)))
        self.cargo = Cargo(self.problem, list(held))
        self.legs: list[Leg] = []
        self.steps: list[Step] = []
        self.levels: list[Level] = []  # these three for each leg
        self.energy: list[float] = []
        self.driving: list[float] = []
        self.node, self.trip = roads.origin, 0
        self.clock = self.rested_at = events[0].start if events else 0.0
        self.at_wheel = 0.0  # minutes since the last break
        self._loads = [self._load()]  # before each event, and after the last
        self._spans: list[Span] = []
        self._breaks = [e for e in reversed(self.events) if e.type == "break"]  # still to come
        self._follow(self._measured())

    @property
    def path(self) -> list[int]:
        return [self.roads.origin, *(leg.head for leg in self.legs)]

    @property
    def zones(self) -> list[int]:
        """The positions in `Problem.zones` of those that it has entered."""
        problem, entered = self.problem, set[int]()
        if not problem.zones_by_line:
            visited = [step.node for step in self.steps if step.type in (*VISITS, "charge")]
            return [at for at, zone in enumerate(problem.zones) if zone.inside[visited].any()]
        for at, path in on_networks([leg.network for leg in self.legs], self.path):
            if len(set(path)) == 1:
                continue
            network = self.roads.networks[at]
            if problem.streets is None:
                entered |= set(range(len(problem.zones))) - network.closed
            else:
                entered |= problem.streets.zones_entered(network, path)
        return sorted(entered)

    def _load(self) -> tuple[float, ...]:
        return tuple(np.round(self.cargo.load, 9).tolist())

    def _measured(self) -> list[Drain]:
        """Finds the legs and the loads. Returns what each leg takes from a battery."""
        at, carried = self.roads.origin, []
        for event in self.events:
            if event.type not in _NO_LEG:
                self.legs.append(self.roads.leg(at, event))
                carried.append(self.cargo.load[0])
                at = self.legs[-1].head
            self.cargo.follow(event)
            self._loads.append(self._load())
        drains: list[Drain] = []
        if self.kind.battery == inf:
            return [Drain()] * len(self.legs)
        for network, path in on_networks([leg.network for leg in self.legs], self.path):
            part = slice(len(drains), len(drains) + len(path) - 1)
            driven = [leg.distance - leg.ferried for leg in self.legs[part]]
            on = self.roads.networks[network], np.array(path), np.array(carried[part]), driven
            drains += on_legs(self.problem, self.kind, *on)
        return drains

    def _follow(self, drains: Sequence[Drain]) -> None:
        legs, extra, served = zip(self.legs, drains, strict=True), strays(self.events), 0
        self.gauges.read_until(self.clock if self.events else inf)
        for at, event in enumerate(self.events):
            if event.type == "depart":
                self._pass([], event.start, at, on_road=False)
                self._add(event, self._loads[at + 1], self._loads[at + 1], parcels=extra[at])
            elif event.type != "break":
                leg, drain = next(legs)
                way = self._drive(leg, drain, event, at)
                served += event.type == "stop"
                self.trip += event.type == "reload"
                if event.type in VISITS:
                    way["setup"] = min(self.roads.setup(leg), event.over - event.start)
                    way["same_place"] = not (leg.distance or leg.minutes) and self._at_stop()
                    way["sequence"] = served if event.type == "stop" else None
                self._add(event, self._loads[at], self._loads[at + 1], **way)
                self._stay(event, at + 1)
        self._pass([], self._breaks[0].over if self._breaks else self.clock, -1, on_road=False)
        self.gauges.read_until(inf)

    def _at_stop(self) -> bool:
        return next(step.type for step in reversed(self.steps) if step.type != "break") in VISITS

    def _drive(self, leg: Leg, drain: Drain, event: Event, at: int) -> dict[str, Any]:
        """Returns the fields of the step that tell of it."""
        self.node, set_off = leg.head, self.clock
        spans = self._pass([("drive", leg.minutes)], event.start, at, on_road=True)
        drives = [(since, until) for what, since, until in spans if what == "drive"]
        arrival = drives[-1][1] if drives else set_off
        self.driving.append(sum(until - since for since, until in drives))
        level, drawn = self.gauges.drive(leg.distance - leg.ferried, drain, set_off, arrival)
        self.gauges.read_until(event.start)
        self.levels.append(level)
        self.energy.append(drawn)
        waited = sum(until - since for what, since, until in spans if what == "wait")
        return {"distance": leg.distance, "set_off": set_off, "arrival": arrival, "waited": waited}

    def _stay(self, event: Event, at: int) -> None:
        position, lasts, gained = len(self.steps) - 1, event.over - event.start, 0.0
        works: list[tuple[Activity, float]] = []
        if event.type == "charge":
            works = [("plug", float(self.problem.service[self.node])), ("charge", inf)]
            gained = self.gauges.charge(event.charged)
        elif event.type == "reload":
            gained = self.gauges.stay_at_depot(lasts)
            charging = gained and gained * HOUR / self.kind.charge_kw - self.kind.reload_min
            works = [("reload", self.kind.reload_min), ("charge", max(charging, 0.0))]
        elif event.type in (*VISITS, "handover"):
            works = [("setup", self.steps[-1].setup), ("service", inf)]
            self.energy[-1] += self.gauges.serve(lasts)
        self.steps[position] = self.steps[position]._replace(charged=gained)
        self._pass(works, event.over, at, on_road=False)
        self.gauges.read_until(event.over)

    def _pass(
        self, works: list[tuple[Activity, float]], until: float, at: int, on_road: bool
    ) -> list[tuple[Activity, float, float]]:
        """The works, cut short by `until` and cut up by the breaks, and then waiting.

        `at` is the position of the load on board. Returns each activity, with when it lasted.
        """
        spans: list[tuple[Activity, float, float]] = []

        def spend(activity: Activity, end: float) -> None:
            if end > self.clock + INSTANT:
                spans.append((activity, self.clock, end))
                self._spans.append((activity, end))
            self.clock = max(self.clock, end)

        while True:
            rests = bool(self._breaks) and (
                self._breaks[-1].start < until - INSTANT
                or (on_road and self._breaks[-1].over < until + INSTANT)
            )
            halt = self._breaks[-1].start if rests else until
            for position, (activity, left) in enumerate(works):
                end, left = self._work(activity, left, halt, rests)
                spend(activity, end)
                works[position] = activity, left
            spend("wait", halt)
            if not rests:
                return spans
            rest = self._breaks.pop()
            self._add(rest, self._loads[at], self._loads[at], on_road=on_road)
            spend("break", rest.over)
            self.rested_at, self.at_wheel = rest.over, 0.0

    def _work(self, what: Activity, left: float, halt: float, rests: bool) -> tuple[float, float]:
        """When it stops, and how much of it is then left."""
        if what != "drive":
            spent = max(min(left, halt - self.clock), 0.0)
            return self.clock + spent, left - spent
        if rests:
            spell = HOUR * self.kind.break_after_driving_hours
            halt = min(halt, self.clock + spell - self.at_wheel)
        end, left = self.roads.traffic.drive(self.clock, left, halt) if left < inf else (halt, left)
        self.at_wheel += end - self.clock
        return end, left

    def _add(
        self, event: Event, load_in: tuple[float, ...], load_out: tuple[float, ...], **more: Any
    ) -> None:
        own: dict[str, Any] = event._asdict() | {
            "id": self.problem.ids[self.node],
            "spans": tuple(self._spans),
        }
        left = {"range_left": self.gauges.range_left, "charge_left": self.gauges.charge_left}
        loads = {"load_in": load_in, "load_out": load_out}
        own.update(left | loads | more)
        self.steps.append(Step(node=self.node, trip=self.trip, **own))
        self._spans = []
