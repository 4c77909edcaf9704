"""A finished route's charge and height, point by point along its way."""

from typing import NamedTuple

import numpy as np

from hfcvrp.model.energy import Stretches
from hfcvrp.model.geometry import Floats
from hfcvrp.model.plan import Route
from hfcvrp.model.problem import Problem
from hfcvrp.rules.energy.drains import on_stretches


class Trace(NamedTuple):
    """Where the vehicle stands and its charge changes, two points have one distance."""

    distance: Floats  # from the start of the day
    charge: Floats  # kWh, with the reserve
    height: Floats | None  # None where no heights are known
    arrivals: list[int]  # for each leg of the route's path, the point at which it ends


def trace(problem: Problem, route: Route) -> Trace:
    """Of a route that has a battery, and a road for every leg."""
    networks, legs = problem.networks_for(route.type), list[Stretches]()
    for at, path in route.runs if problem.energy is None else ():
        legs += relief.stretches(path) if (relief := networks[at].relief) else []
    loads = [step.load_in[0] for step in route.steps if step.distance is not None]
    use, start, heights = problem.consumption(route.type), 0.0, problem.elevation
    columns: list[tuple[Floats, Floats, Floats]] = []
    for leg, (level, length) in enumerate(zip(route.levels, route.legs, strict=True)):
        if legs and len(legs[leg].lengths):
            drawn = np.append(0, on_stretches(use, legs[leg], loads[leg]).cumsum())
            charge = level.leaving - drawn
            charge -= np.maximum.accumulate(np.maximum(charge - route.type.battery, 0))
            way, height = np.append(0, legs[leg].lengths.cumsum()), legs[leg].heights
        else:
            way, charge = np.array([0, length]), np.array([level.leaving, level.arriving])
            height = np.zeros(2) if heights is None else heights[list(route.path[leg : leg + 2])]
        columns.append((start + way, charge, height))
        start += length
    distance, charge, height = map(np.concatenate, zip(*columns, strict=True))
    arrivals = np.cumsum([len(way) for way, _, _ in columns]) - 1
    return Trace(distance, charge, None if heights is None else height, arrivals.tolist())
