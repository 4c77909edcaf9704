"""The rest of a day as the search gets it: who may take what, on which trip, and what must stay.

Trips are told apart by made-up measures of load, which the scan follows as it does the real ones.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from functools import cache
from math import inf
from typing import Any

import numpy as np

from hfcvrp.model.errors import InputError
from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.geometry import Floats
from hfcvrp.model.limits import MAX_MEASURES
from hfcvrp.model.plan import Assignment
from hfcvrp.model.problem import Problem
from hfcvrp.model.records.node_sets import SharedNodes
from hfcvrp.rules.under_way.cargo import is_from_depot
from hfcvrp.rules.under_way.rest import Rest

Routes = dict[int, list[int]]  # by a vehicle's number in the day: nodes of the rest
_MOST_PRIORITY = 1e12


class Offer:
    def __init__(
        self,
        rest: Rest,
        problem: Problem,
        vehicles: Collection[int],
        stops: Collection[int],
        ties: Mapping[int, int],
    ) -> None:
        """Of `problem`, which is the rest's with other limits, only these vehicles and stops.

        `ties` has the one vehicle that may serve a stop, besides those that are on board.
        """
        self.rest, self._problem, whole = rest, problem, rest.day.problem
        self.numbers = [number for number in rest.numbers if number in vehicles]
        self._out = [number for number in self.numbers if number in rest.anchors]
        self.on_board = {stop: number for number in self._out for stop in rest.owed(number)}
        self.required = self.on_board | {rest.anchors[number]: number for number in self._out}
        self._ties = {**ties, **self.required}
        self._stops = sorted({*stops, *self.required})
        own = (stop for stop in self._stops if stop < len(rest.new))
        self._at_depot = {
            stop
            for stop in own
            if rest.nodes[stop] not in rest.holders and is_from_depot(whole, rest.nodes[stop])
        }
        self._promised = [stop for stop in self._stops if problem.ids[stop] in rest.day.promises]
        self._measures = list(self._trip_measures())
        if len(problem.measures) + len(self._measures) > MAX_MEASURES:
            raise InputError(
                f"--now needs {len(self._measures)} of the {MAX_MEASURES} measures of load for "
                "itself, to tell the trips of the vehicles that are out apart"
            )
        self.problem = problem.replace(**self._changes())

    def assignment(self, routes: Routes) -> Assignment:
        return {at: routes[n] for at, n in enumerate(self.numbers) if routes.get(n)}

    def routes(self, assignment: Assignment) -> Routes:
        return {self.numbers[at]: list(visits) for at, visits in assignment.items()}

    def _changes(self) -> dict[str, Any]:
        problem = self._problem
        prices = problem.outsource_cost.copy()
        prices[problem.with_partners(np.array([*self._promised, *self._ties], np.intp))] = inf
        counted = {
            name: np.isin(np.arange(problem.size), stops) * 1.0
            for name, stops, *_ in self._measures
        }
        return {
            "fleet": list(self._fleet()),
            "set_aside": np.setdiff1d(problem.stops, self._stops),
            "priority": self._priorities(),
            "outsource_cost": prices,
            "demands": problem.demands | counted,
        }

    def _priorities(self) -> Floats:
        """Each tier outweighs all below it. Of two stops that are alike, the planned one stays."""
        rest, given, stops = self.rest, self._problem.priority, self._stops
        planned = {stop for log in rest.day.logs.values() for stop in log.stops_ahead}
        planned |= rest.day.locked
        priority = np.zeros(len(given))
        if rest.day.now is not None:
            priority[stops] = [rest.problem.ids[stop] in planned for stop in stops]
        steps = np.diff(np.unique(np.append(given[stops], 0.0)))
        priority[stops] += given[stops] * (priority.sum() + 1) / steps.min(initial=inf)
        tied = [stop for stop in self._ties if rest.problem.ids[stop] in planned]
        for tier in (self._promised, tied, list(self.required)):
            priority[tier] += np.delete(priority, tier).sum() + 1
        return np.asarray(priority * min(_MOST_PRIORITY / max(priority.max(), 1), 1))

    def _trip_measures(self) -> Iterator[tuple[str, list[int], set[int], bool]]:
        """Each with stops and vehicles, and whether only or never their first trip has room."""
        standings = self.rest.standings
        reloading = {n for n in self._out if standings[n].may_reload or standings[n].at_base}
        waiting = {number for number in reloading if standings[number].at_base}
        loose = set(self._stops).difference(self._at_depot, self.required)
        aboard = [stop for stop, number in self.on_board.items() if number in reloading]
        for measure in (
            ("(from the depot)", sorted(self._at_depot), reloading, False),
            ("(after the reload)", sorted(loose), waiting, False),
            ("(on board)", aboard, reloading, True),
        ):
            if measure[1] and measure[2]:
                yield measure

    def _fleet(self) -> Iterator[VehicleType]:
        rest, vehicles, own = self.rest, self._problem.vehicles, defaultdict(set)
        for stop, number in self._ties.items():
            own[number].add(stop)
        offered, free = set(self.numbers), frozenset(self._stops).difference(self._ties)
        common = cache(lambda loads: free if loads else free - self._at_depot)
        for kind, first, count in zip(
            vehicles.types, vehicles.firsts, vehicles.counts, strict=False
        ):
            numbers = [n for n in rest.numbers[first : first + count] if n in offered]
            number = numbers[0] if len(numbers) == 1 else -1
            standing = rest.standings[number] if number in rest.anchors else None
            loads = standing is None or standing.may_reload
            allowed = SharedNodes(
                common(loads), own[number] if loads else own[number] - self._at_depot
            )
            yield replace(
                self._with_room(kind, number),
                count=len(numbers),
                allowed=allowed if kind.allowed is None else frozenset(allowed) & kind.allowed,
            )

    def _with_room(self, kind: VehicleType, number: int) -> VehicleType:
        held = list(map(kind.start.held, range(len(self._problem.measures))))
        capacities = dict(kind.capacities)
        for name, stops, vehicles, first_only in self._measures:
            if number in vehicles:
                capacities[name] = 0 if first_only else len(stops)
            held.append((-len(stops) if first_only else len(stops)) * (number in vehicles))
        start = replace(kind.start, load=tuple(held) if any(held) else ())
        return replace(kind, capacities=capacities, start=start)
