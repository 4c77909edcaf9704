"""Where a route passes its range, and the stops that lie beyond it."""

from collections.abc import Iterator
from math import inf

import numpy as np

from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.plan import Violation
from hfcvrp.model.problem import Problem
from hfcvrp.rules.best_case import BestCase, Obstacle, figure, rounded_up, within
from hfcvrp.rules.itinerary import Itinerary


def applies(problem: Problem, kind: VehicleType) -> bool:
    return kind.range < inf


def faults(route: Itinerary) -> Iterator[Violation]:
    most = route.problem.usable(route.kind, route.problem.range_today(route.kind))
    what = "driven distance" if route.ferried else "distance"
    used = route.problem.driven_before(route.kind)
    if route.distance < inf:
        for legs in route.trips if route.kind.charge_kw else [slice(0, None)]:
            yield from route.overrun(what, route.driven[legs], "range", most, legs.start, used)


def obstacles(case: BestCase) -> Iterator[Obstacle]:
    problem, kind = case.problem, case.kind
    today, unit = problem.range_today(kind), " km" * problem.real_units
    before = 0.0 if case.recharges else problem.driven_before(kind)
    most = problem.usable(kind, today) - before
    lengths = np.add(*case.driven(one_trip=kind.charge_kw > 0))
    by_ferry = lengths < np.add(*case.trip_distances if kind.charge_kw else case.distances)
    limit = f"range {figure(most)}" + " in the cold" * (today < kind.range)
    limit += " at the start" * (before > 0)
    limit += " after the reserve" * (problem.usable(kind, today) < today)
    when_warm = most * kind.range / today if today < kind.range else most

    def describe(length: float, ferried: bool, by_cold: bool) -> str:
        way = f"{figure(length)}{unit} {case.journey}{' not counting ferries' * ferried}"
        return f"{way}, {limit}{'; the cold is the cause' * by_cold}"

    yield Obstacle(
        "out_of_range",
        ~within(lengths, most),
        describe,
        "A longer range or a nearer depot",
        (rounded_up(lengths), by_ferry, within(lengths, when_warm)),
    )
