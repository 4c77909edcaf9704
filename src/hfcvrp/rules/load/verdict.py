"""Where a trip is overloaded, and the parcels that are too much on their own."""

from collections.abc import Iterator
from functools import partial
from math import fsum, inf

import numpy as np

from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.limits import padded
from hfcvrp.model.plan import Violation
from hfcvrp.model.problem import Problem
from hfcvrp.rules.best_case import BestCase, Obstacle, figure, within
from hfcvrp.rules.itinerary import Itinerary


def applies(problem: Problem, kind: VehicleType) -> bool:
    return any(kind.capacity_for(measure.name) < inf for measure in problem.measures)


def faults(route: Itinerary) -> Iterator[Violation]:
    for measure in route.problem.measures:
        what, capacity = measure.name or "load", route.kind.capacity_for(measure.name)
        for trip in route.trips:
            demands = measure.loaded[route.calls_of(trip)].tolist()
            if fsum(demands) + (held := route.held(trip, measure)) > padded(capacity):
                yield from route.overrun(what, demands, "capacity", capacity, trip.start, held)
            elif measure.collects:
                loads = route.on_board(trip, measure)
                for leg in trip.start + np.flatnonzero(loads[1:] > padded(capacity))[:1]:
                    excess = f"{what} {loads.max():.12g} exceeds the capacity of {capacity:.12g}"
                    text = f"{excess}, from the pickup at {route.place(leg)}"
                    yield Violation(text, route.stop(leg), float(loads.max()) - capacity)


def obstacles(case: BestCase) -> Iterator[Obstacle]:
    for measure in case.problem.measures:
        capacity = case.kind.capacity_for(measure.name)
        for what, amounts in (("load", measure.demand), ("pickup", measure.pickup)):
            yield Obstacle(
                "too_heavy",
                ~within(amounts[case.stops], capacity),
                partial(_describe, f"{measure.name} {what}".lstrip(), capacity),
                "A larger vehicle, or splitting the order,",
                (amounts[case.stops],),
            )


def _describe(what: str, capacity: float, amount: float) -> str:
    return f"{what} {figure(amount)}, capacity {figure(capacity)}"
