"""The plan that DistanceRatio compares with."""

from dataclasses import replace
from itertools import groupby
from math import fsum
from typing import get_args

import numpy as np

from hfcvrp.formats.plans.reader import NO_VEHICLE, Round, read_rounds
from hfcvrp.formats.plans.sol_reader import stated_cost
from hfcvrp.formats.text.source import Source, decode
from hfcvrp.model import geometry
from hfcvrp.model.errors import InputError
from hfcvrp.model.feedback import Feedback
from hfcvrp.model.fleet import SIZE_FIELDS, VehicleType
from hfcvrp.model.geometry import Rounding
from hfcvrp.model.plan import Plan
from hfcvrp.model.problem import Problem
from hfcvrp.rules.scoring import score

_COST_SCALES = (1, 10, 100, 1000, 0.01)  # costs are published in whole numbers, or in hundreds


def score_reference(source: Source, problem: Problem, feedback: Feedback) -> Plan:
    """The routes, driven by vehicles with no limits: the fleet at hand may not be the plan's."""
    rounds, unknown = read_rounds(source, problem, feedback, None)
    if len({problem.depot(kind) for kind in problem.fleet}) > 1:
        unknown += (NO_VEHICLE.on_route(route.name) for route in rounds if route.vehicle is None)
    kinds = [
        problem.fleet[0] if route.vehicle is None else problem.vehicles.type(route.vehicle)
        for route in rounds
    ]
    kept = ("depot", "end_at", "profile", *SIZE_FIELDS)  # what decides its roads
    ways = groupby({name: getattr(kind, name) for name in kept} for kind in kinds)
    unlimited = VehicleType(count=0, max_trips=problem.size, zone_exempt=True)
    fleet = [replace(unlimited, count=len(list(run)), **way) for way, run in ways]
    lifted = {name for name in problem.rules_in_use() if name in vars(problem.jobs)}
    free = problem.replace(
        **dict.fromkeys(lifted - {"demand", "outsource_cost"}),
        fleet=fleet or [unlimited],
        times=None,
        traffic=(),
        sites=None,
        networks=[
            replace(net, times=None, costs=None) for net in problem.networks if not net.closed
        ],
        zones=(),
    )
    plan = score(free, dict(enumerate(route.nodes for route in rounds)))
    for fault in (*unknown, *plan.violations):
        raise InputError(f"{source.label}: this plan does not fit the instance: {fault.text}")
    if problem.chargers:
        return _with_charging(rounds, problem) or plan
    if source.suffix == ".sol" and problem.distances is None and not problem.real_units:
        _compare_roundings(source, plan, kinds, feedback)
    return plan


def _with_charging(rounds: list[Round], problem: Problem) -> Plan | None:
    """Where the fleet can drive the routes, the ways to its chargers are part of their distance."""
    routes = {route.vehicle: route.nodes for route in rounds if route.vehicle is not None}
    if len(routes) < len(rounds):
        return None
    plan = score(problem, routes)
    return None if plan.faults else plan


def _compare_roundings(
    source: Source, plan: Plan, kinds: list[VehicleType], feedback: Feedback
) -> None:
    """Say so if the file's `Cost` was reckoned with another rounding than the problem's."""
    stated, problem = stated_cost(decode(source)), plan.problem
    if stated is None or plan.missed or not plan.routes:
        return
    paths = [problem.points[list(route.path)] for route in plan.routes]
    legs = [geometry.straight(path[:-1], path[1:]) for path in paths]
    last_digit = 10.0 ** -len(stated.partition(".")[2])
    rates = np.array([1.0 if kind.rate is None else kind.rate for kind in kinds])
    fixed = fsum(kind.fixed_cost for kind in kinds)

    def error(rounding: Rounding) -> float:
        """Under 1, the stated cost is this rounding's."""
        lengths = np.array([geometry.rounded(route, rounding).sum() for route in legs])
        costs = (lengths.sum() + plan.outsourcing, lengths @ rates + fixed + plan.outsourcing)
        # Scaled, exact legs were rounded one by one, and their errors add up like a random walk.
        drift = sum(map(len, legs)) ** 0.5 if rounding == "exact" else 0.0
        return min(
            float(abs(cost * scale - float(stated)) / (last_digit + slack))
            for cost in costs
            for scale in _COST_SCALES
            for slack in [drift * (scale > 10) + 1e-6 * cost * scale]
        )

    if error(problem.rounding) >= 1 and error(best := min(get_args(Rounding), key=error)) < 1:
        feedback.notice(
            f"{source.label}: its Cost of {stated} fits another rounding than {problem.rounding}. "
            f"Give --rounding {best} for figures that compare with it."
        )
