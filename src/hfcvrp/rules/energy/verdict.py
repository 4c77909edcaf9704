"""Where a battery runs flat, and the stops that a full one does not reach."""

from collections.abc import Iterator
from itertools import pairwise
from math import fsum, inf

import numpy as np

from hfcvrp.model.fleet import HOUR, VehicleType
from hfcvrp.model.plan import Violation
from hfcvrp.model.problem import Problem
from hfcvrp.rules.best_case import BestCase, Obstacle, figure, rounded_up, within
from hfcvrp.rules.itinerary import Itinerary


def applies(problem: Problem, kind: VehicleType) -> bool:
    return kind.battery < inf


def faults(route: Itinerary) -> Iterator[Violation]:
    """The timetable stays at the depot until the charge suffices, so trips are judged apart."""
    most = route.problem.usable(route.kind, route.kind.battery)
    if route.energy is not None and route.distance < inf:
        for legs in route.trips if route.kind.charge_kw else [slice(0, None)]:
            uses, used = route.energy[legs], route.kind.start.energy
            yield from route.overrun("energy", uses, "battery", most, legs.start, used)


def charged(route: Itinerary) -> list[float]:
    """The energy gained in the stay before each trip."""
    table = route.timetable
    if not (route.energy and route.kind.charge_kw and table and table.end < inf):
        return [0.0] * len(route.trips)
    gains, spent = [0.0], route.kind.start.energy
    for legs, (trip, following) in zip(route.trips, pairwise(table.trips), strict=False):
        spent += fsum(route.energy[legs]) - gains[-1]
        stay = following.departure - trip.starts[-1]
        gains.append(min(spent, route.kind.charge_kw * stay / HOUR))
    return gains


def obstacles(case: BestCase) -> Iterator[Obstacle]:
    problem, kind, stops = case.problem, case.kind, case.stops
    if problem.energy is not None:
        energy = np.add(*case.there_and_back(problem.energy, one_trip=kind.charge_kw > 0))
    else:
        there, back = (np.where(case.has_road, way, 0.0) for way in case.driven(one_trip=True))
        to_end = back if kind.charge_kw else case.driven(one_trip=False)[1]
        whole = there + np.where(case.has_road, to_end, 0.0)
        carried = problem.demand[stops] * there + problem.pickup[stops] * back
        if kind.use_per_load < 0:  # other parcels would then save energy
            carried = kind.capacity * whole
        energy = kind.use_empty * whole + kind.use_per_load * carried
    most, unit = problem.usable(kind, kind.battery), " kWh" if problem.real_units else " energy"
    limit = f"battery {figure(most)}" + " after the reserve" * (most < kind.battery)
    yield Obstacle(
        "out_of_range",
        ~within(energy, most),
        lambda used: f"{figure(used)}{unit} {case.journey}, {limit}",
        "A larger battery or a nearer depot",
        (rounded_up(energy),),
    )
