"""How many stops a vehicle may serve in a day."""

from collections.abc import Iterator

import numpy as np

from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.geometry import Flags
from hfcvrp.model.plan import Violation
from hfcvrp.model.problem import Problem
from hfcvrp.rules.best_case import BestCase, Obstacle
from hfcvrp.rules.itinerary import Itinerary


def applies(problem: Problem, kind: VehicleType) -> bool:
    return kind.max_stops < len(problem.stops)


def faults(route: Itinerary) -> Iterator[Violation]:
    uncounted, most = set(route.problem.uncounted), route.kind.max_stops
    stops = sum(stop not in uncounted for stop in route.stops)
    if stops > most:
        yield Violation(f"it serves {stops} stops, and max_stops is {most:g}", by=stops - most)


def quotas(problem: Problem, kind: VehicleType) -> Iterator[tuple[int, Flags | None]]:
    counted = ~np.isin(np.arange(problem.size), problem.uncounted) if problem.uncounted else None
    yield int(kind.max_stops), counted


def obstacles(case: BestCase) -> Iterator[Obstacle]:
    if case.kind.max_stops < 1:
        every = ~np.isin(case.stops, case.problem.uncounted)
        yield Obstacle("unreachable", every, lambda: "max_stops is 0", "A higher max_stops")
