"""A route as the verdicts see it: its path on one network, and the figures that they share."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import chain, pairwise
from math import fsum, inf
from operator import sub

import numpy as np

from hfcvrp.model.energy import Drain
from hfcvrp.model.fleet import HOUR, VehicleType
from hfcvrp.model.geometry import Floats, Nodes
from hfcvrp.model.limits import padded
from hfcvrp.model.network import Network
from hfcvrp.model.plan import Violation
from hfcvrp.model.problem import Measure, Problem
from hfcvrp.model.records.breaks import Break
from hfcvrp.rules.energy.drains import even, is_detailed, on_legs
from hfcvrp.rules.hours.following import Timing, followed
from hfcvrp.rules.roster import timetable as roster
from hfcvrp.rules.time.timetable import Timetable, timetable
from hfcvrp.rules.time.work import Work


class Itinerary:
    """Leg i ends at `path[i + 1]`, and `trips` are slices of the legs.

    `bought` has the kWh for each leg that ends at a charger. A type that `is_timetabled` needs
    a `timing`.
    """

    def __init__(
        self,
        problem: Problem,
        kind: VehicleType,
        network: Network,
        number: int,
        nodes: Nodes,
        legs: Floats,
        timing: Timing | None = None,
        bought: Mapping[int, float] | None = None,
    ) -> None:
        self.problem, self.kind, self.network, self.number = problem, kind, network, number
        self.depot, self.end = problem.depot(kind), problem.end(kind)
        self._nodes, self.timing = nodes, timing
        self.path: list[int] = nodes.tolist()
        self.stops, self.trips = self.path[1:-1], [slice(0, len(legs))]
        if kind.max_trips > 1:
            reloads = [leg for leg, node in enumerate(self.stops, 1) if node == self.depot]
            self.trips = [slice(*ends) for ends in pairwise([0, *reloads, len(legs)])]
            self.stops = [node for node in self.stops if node != self.depot]
        self.bought = bought or {}
        self._chargers = {self.path[leg + 1] for leg in self.bought}
        if self.bought:
            self.stops = [node for node in self.stops if node not in self._chargers]
        self.legs = self._listed(legs)
        self.distance = fsum(self.legs)
        self.ferried = self._ferried()  # of each leg; empty with no ferry
        self.driven = list(map(sub, self.legs, self.ferried)) if self.ferried else self.legs
        self.setups: list[float] = []  # at the end of each leg; empty on a day with none
        stays = problem.service[nodes[1:]]
        if problem.has_setups:
            setups = problem.setups(nodes[:-1], nodes[1:], np.array(self.legs))
            self.setups, stays = setups.tolist(), stays + setups
        self.priced = 0.0 if network.costs is None else fsum(self._along(network.costs))
        self.serving = [0.0] * len(legs)  # kWh, at the end of each leg
        self.drains = self._drains(stays) if kind.battery < inf else None  # on each
        self.zones = self._zones() if problem.zones else []
        self.driving: list[float] = []  # the time of each leg on empty roads, if it has a timetable
        self.timetable: Timetable | None = None
        if problem.scheduled:
            times = (
                legs / kind.speed if network.times is None else network.times[nodes[:-1], nodes[1:]]
            )
            self.driving = self._listed(times / kind.speed_factor)
            self.timetable = self._timetable(stays.tolist())

    def stops_of(self, trip: slice) -> list[int]:
        calls = self.calls_of(trip)
        return [node for node in calls if node not in self._chargers] if self.bought else calls

    def calls_of(self, trip: slice) -> list[int]:
        """Its stops and chargers."""
        return self.path[trip.start + 1 : trip.stop]

    def pace(self, charger: int) -> float:
        """The minutes that a kWh takes there."""
        return HOUR / min(float(self.problem.charge_kw[charger]), self.kind.fast_charge_kw)

    def drains_up_to(self, legs: slice) -> list[Drain]:
        """From the first of these legs to the end of each, with what is done there."""
        assert self.drains is not None
        whole, each = even(0.0 if legs.start else self.problem.used_before(self.kind)), []
        for leg in range(legs.start, legs.stop):
            whole = whole.then(self.drains[leg])
            if self.serving[leg]:
                whole = whole.then(even(self.serving[leg]))
            if leg in self.bought:
                whole = whole.then(Drain(net=-self.bought[leg], from_full=self.kind.uncharged))
            each.append(whole)
        return each

    def place(self, leg: int) -> str:
        """Where a leg ends, in words."""
        node = self.path[leg + 1]
        if node == self.depot:
            return "the depot"
        what = "its end" if node == self.end else "charger" if leg in self.bought else "stop"
        return f"{what} {self.problem.ids[node]}"

    def stop(self, leg: int) -> str | None:
        """The id of the stop where a leg ends, if it ends at one."""
        node = self.path[leg + 1]
        return (
            None if node in (self.depot, self.end) or leg in self.bought else self.problem.ids[node]
        )

    def on_board(self, trip: slice, measure: Measure) -> Floats:
        """The load on each leg of a trip."""
        stops = self._nodes[trip.start + 1 : trip.stop]
        load = np.zeros(len(stops) + 1)
        load[:-1] = measure.loaded[stops[::-1]].cumsum()[::-1]
        if measure.collects:
            load[1:] += measure.gained[stops].cumsum()
        return load + self.held(trip, measure)

    def excess_at_break(self, leg: int, rest: Break) -> float:
        """By how much the load on a leg of its one trip passes the break's `max_load`, or 0."""
        pairs = zip(rest.max_load, self._loads, strict=False)
        return max(
            (load[leg] - most for most, load in pairs if load[leg] > padded(most)), default=0
        )

    @cached_property
    def _loads(self) -> list[list[float]]:
        return [self.on_board(self.trips[0], each).tolist() for each in self.problem.measures]

    def held(self, trip: slice, measure: Measure) -> float:
        """What the vehicle had on board at its start, and has not yet brought to the depot."""
        return 0.0 if trip.start else self.kind.start.held(self.problem.measures.index(measure))

    def overrun(
        self,
        what: str,
        steps: Sequence[float],
        limit: str,
        most: float,
        first_leg: int,
        used: float,
    ) -> Iterator[Violation]:
        """The fault, if amounts for one leg after another add up to more than `most`."""
        used = 0.0 if first_leg else used  # before the plan began
        total = fsum(steps) + used
        if total > padded(most):
            within = int(np.searchsorted(np.cumsum(steps) + used, padded(most), "right"))
            leg = first_leg + min(within, len(steps) - 1)
            excess = f"{what} {total:.12g} exceeds the {limit} of {most:.12g}"
            yield Violation(f"{excess}, from {self.place(leg)}", self.stop(leg), total - most)

    def _timetable(self, stays: list[float]) -> Timetable:
        problem, kind = self.problem, self.kind
        charging = {leg: kwh * self.pace(self.path[leg + 1]) for leg, kwh in self.bought.items()}
        trips = self.trips if self.drains and kind.charge_kw else []
        drains = [self.drains_up_to(trip)[-1] for trip in trips]
        work = Work(problem, kind, self._nodes, self.trips, self.driving, stays, drains, charging)
        if problem.rostered:
            return roster.timetable(work, lambda leg, rest: not self.excess_at_break(leg, rest))
        if self.timing is None:
            return timetable(work)
        at_once = max(work.earliest, work.runs[0].release)
        departure, breaks = self.timing(self.path, self.bought) or (at_once, [])
        return followed(work, problem.traffic_for(kind), departure, breaks)

    def _ferried(self) -> list[float]:
        aboard = [] if self.network.ferried is None else self._along(self.network.ferried)
        return aboard if any(aboard) else []

    def _drains(self, stays: Floats) -> list[Drain]:
        problem, kind, first = self.problem, self.kind, self.problem.measures[0]
        loads = np.concatenate([self.on_board(trip, first) for trip in self.trips])
        if is_detailed(problem, kind, self.network):
            serving = problem.consumption(kind).standing * stays
            serving[[*self.bought, *(trip.stop - 1 for trip in self.trips)]] = 0.0
            self.serving = serving.tolist()
        return on_legs(problem, kind, self.network, self._nodes, loads, self.driven)

    def _zones(self) -> list[int]:
        """The positions in `Problem.zones` of those that it enters, or is taken to."""
        problem = self.problem
        if not problem.zones_by_line or self.distance == inf:
            stops = np.array([*self.stops, *self._chargers])
            return [at for at, zone in enumerate(problem.zones) if zone.inside[stops].any()]
        if problem.streets is None:
            return sorted(set(range(len(problem.zones))) - self.network.closed)
        return sorted(problem.streets.zones_entered(self.network, self.path))

    def _along(self, matrix: Floats) -> list[float]:
        return self._listed(matrix[self._nodes[:-1], self._nodes[1:]])

    def _listed(self, legs: Floats) -> list[float]:
        listed: list[float] = legs.tolist()
        if self.end is None:
            listed[-1] = 0.0  # whatever a matrix has on its diagonal
        return listed


def itineraries(
    problem: Problem,
    kind: VehicleType,
    network: Network,
    routes: Mapping[int, list[int]],
    timing: Timing | None,
) -> Iterator[Itinerary]:
    """For vehicles of one type, from their stops and reloads. All legs are measured at once."""
    origin, end = problem.origin_of(kind), problem.end(kind)
    paths = [[origin, *visits, visits[-1] if end is None else end] for visits in routes.values()]
    nodes, start = np.fromiter(chain.from_iterable(paths), np.intp), 0
    legs = problem.distance(nodes[:-1], nodes[1:], network)
    for number, path in zip(routes, paths, strict=True):
        stop = start + len(path)
        own = nodes[start:stop], legs[start : stop - 1]
        yield Itinerary(problem, kind, network, number, *own, timing)
        start = stop
