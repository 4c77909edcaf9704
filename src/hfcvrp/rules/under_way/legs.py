"""The legs between a vehicle's events, and how long its events take where they do not say."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from hfcvrp.model.fleet import HOUR
from hfcvrp.model.problem import Problem
from hfcvrp.model.under_way.day import VISITS
from hfcvrp.model.under_way.events import Event


class Leg(NamedTuple):
    tail: int
    head: int
    network: int
    distance: float = 0.0
    ferried: float = 0.0
    minutes: float = 0.0  # on empty roads
    price: float = 0.0  # of `Network.costs`


class Roads:
    """Those of one vehicle."""

    def __init__(self, problem: Problem, number: int) -> None:
        self.kind = problem.vehicles.type(number)
        self.problem = problem.seen_by(self.kind)
        self.networks = problem.networks_for(self.kind)
        self.traffic = problem.traffic_for(self.kind)
        self.origin = problem.origin_of(self.kind)

    @cached_property
    def avoided(self) -> list[tuple[str, ...] | None]:
        """For each network, the `avoids` of an event that it leads to."""
        if len(self.networks) == 1:
            return [None]
        zones = self.problem.zones
        return [tuple(zones[at].name for at in sorted(each.closed)) for each in self.networks]

    def leg(self, tail: int, event: Event) -> Leg:
        """On the network that the event names, or else on the first that has a road."""
        head, order = self.problem.node_of[event.id], range(len(self.networks))
        for at in sorted(order, key=lambda at: self.avoided[at] != event.avoids):
            if (leg := self._on(at, tail, head)).distance < np.inf:
                break
        return leg

    def drive(self, clock: float, leg: Leg) -> float:
        """The arrival."""
        return self.traffic.drive(clock, leg.minutes)[0]

    def setup(self, leg: Leg) -> float:
        if not self.problem.has_setups:
            return 0.0
        ends = np.array([leg.tail]), np.array([leg.head])
        return float(self.problem.setups(*ends, np.array([leg.distance]))[0])

    def stay(self, leg: Leg, event: Event) -> float:
        """The least that the table allows for it, at the end of this leg."""
        problem, kind = self.problem, self.kind
        if event.type in VISITS:
            return self.setup(leg) + float(problem.service[leg.head])
        if event.type == "charge":
            power = min(float(problem.charge_kw[leg.head]), kind.fast_charge_kw)
            return float(problem.service[leg.head]) + (power and event.charged * HOUR / power)
        return kind.reload_min if event.type == "reload" else event.over - event.start

    def completed(self, events: Sequence[Event]) -> list[Event]:
        """Each with its end. A reload lasts until the next departure, if there is one."""
        listed, at, rests = list(events), self.origin, iter(self.kind.breaks)
        for position, event in enumerate(events):
            if event.type == "break":
                lasts = rest.minutes if (rest := next(rests, None)) else self.kind.break_min
            else:
                lasts = self.stay(self.leg(at, event), event) if event.end is None else 0.0
                at = self.problem.node_of[event.id]
            if event.type == "reload":
                leaves = (later.start for later in events[position:] if later.type == "depart")
                listed[position] = event._replace(end=next(leaves, event.start))
            elif event.end is None:
                listed[position] = event._replace(end=event.start + lasts)
        return listed

    def _on(self, at: int, tail: int, head: int) -> Leg:
        if tail == head:
            return Leg(tail, head, at)
        network, kind = self.networks[at], self.kind
        distance = float(self.problem.distance(tail, head, network))
        minutes = distance / kind.speed if network.times is None else network.times[tail, head]
        ferried, price = (
            0.0 if matrix is None else float(matrix[tail, head])
            for matrix in (network.ferried, network.costs)
        )
        return Leg(tail, head, at, distance, ferried, float(minutes) / kind.speed_factor, price)
