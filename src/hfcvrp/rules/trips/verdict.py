"""A route that leaves its depot too often."""

from collections.abc import Iterator

from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.plan import Violation
from hfcvrp.model.problem import Problem
from hfcvrp.rules.best_case import BestCase, Obstacle
from hfcvrp.rules.itinerary import Itinerary


def applies(problem: Problem, kind: VehicleType) -> bool:
    """To a vehicle with one trip a depot is no reload, and `score` refuses it as a stop."""
    return kind.max_trips > 1


def faults(route: Itinerary) -> Iterator[Violation]:
    trips, most = route.kind.start.trips + len(route.trips), route.kind.max_trips
    if trips > most:
        yield Violation(f"it makes {trips} trips, and may make {most}", by=trips - most)


def obstacles(case: BestCase) -> Iterator[Obstacle]:
    """One trip is enough for any stop."""
    yield from ()
