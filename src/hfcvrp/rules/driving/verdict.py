"""A route that drives for too long, and the stops that are too far on their own."""

from collections.abc import Iterator
from math import inf

import numpy as np

from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.plan import Violation
from hfcvrp.model.problem import Problem
from hfcvrp.rules.best_case import BestCase, Obstacle, figure, rounded_up, within
from hfcvrp.rules.itinerary import Itinerary


def applies(problem: Problem, kind: VehicleType) -> bool:
    return kind.max_driving < inf


def faults(route: Itinerary) -> Iterator[Violation]:
    if inf not in route.driving:
        yield from route.overrun("driving", route.driving, "limit", route.kind.max_driving, 0, 0)


def obstacles(case: BestCase) -> Iterator[Obstacle]:
    minutes, most = np.add(*case.driving()), case.kind.max_driving
    unit = " min" * case.problem.real_units
    yield Obstacle(
        "out_of_range",
        ~within(minutes, most) & (minutes < inf),
        lambda time: f"drives {figure(time)}{unit} {case.journey}, and may for {figure(most)}",
        "A higher limit on driving",
        (rounded_up(minutes),),
    )
