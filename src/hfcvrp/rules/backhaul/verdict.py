"""A trip that collects too soon, and pickups with no delivery to follow."""

from collections.abc import Iterator

import numpy as np

from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.geometry import Flags, Nodes
from hfcvrp.model.limits import padded
from hfcvrp.model.plan import Violation
from hfcvrp.model.problem import Problem
from hfcvrp.rules.best_case import BestCase, Obstacle
from hfcvrp.rules.itinerary import Itinerary


def applies(problem: Problem, kind: VehicleType) -> bool:
    return problem.deliveries_first


def faults(route: Itinerary) -> Iterator[Violation]:
    for trip in route.trips:
        collects = _collects(route.problem, route.stops_of(trip))
        legs = [leg for leg in range(trip.start, trip.stop) if leg not in route.bought]
        if collects[0]:
            text = f"it collects at {route.place(legs[0])} before it has delivered"
            yield Violation(text, route.stop(legs[0]))
        else:
            for at in 1 + np.flatnonzero(collects[:-1] & ~collects[1:])[:1]:
                text = f"it delivers to {route.place(legs[at])} after it has collected"
                yield Violation(text, route.stop(legs[at]))


def obstacles(case: BestCase) -> Iterator[Obstacle]:
    problem = case.problem
    deliveries = problem.stops[~_collects(problem, problem.stops)]
    if not (problem.demand[deliveries] <= padded(case.kind.capacity)).any():
        yield Obstacle(
            "unreachable",
            _collects(problem, case.stops),
            lambda: "a pickup must follow a delivery, and it can make none",
            "A delivery on the same trip",
        )


def _collects(problem: Problem, stops: Nodes | list[int]) -> Flags:
    return np.asarray(np.any([measure.pickup[stops] > 0 for measure in problem.measures], axis=0))
