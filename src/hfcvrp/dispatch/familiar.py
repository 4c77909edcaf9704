"""`--like`: a plan that keeps drivers on the streets that they know."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from hfcvrp.hfcvrp import run
from hfcvrp.model.plan import Assignment, Plan
from hfcvrp.model.problem import Problem
from hfcvrp.model.settings import Like, Listener, Settings


def run_familiar(
    problem: Problem,
    settings: Settings,
    usual: Mapping[int, int],
    percent: float,
    *,
    start: Assignment | None = None,
    began: float | None = None,
    listener: Listener | None = None,
    interrupted: Callable[[], bool] | None = None,
    sunk_cost: float = 0.0,
) -> Plan:
    """As `run`, with as many stops as can be on their `usual` vehicle: node -> vehicle's number.

    The plan delivers as much as the cheapest that was found. It costs at most `percent` more,
    where both count the `sunk_cost`.
    """
    today = {
        node: vehicle
        for node, vehicle in usual.items()
        if problem.is_stop[node] and 0 <= vehicle < len(problem.vehicles)
    }
    like = Like(today, percent, sunk_cost)
    plan = run(
        problem, settings, start=start, began=began, listener=listener, interrupted=interrupted,
        like=like,
    )  # fmt: skip
    return replace(plan, familiar_ratio=familiar_ratio(plan, usual))


def familiar_ratio(plan: Plan, usual: Mapping[int, int]) -> float:
    """Of the delivered stops that have a usual vehicle, the share that is on it; 0 if none has."""
    on_it = [usual[n] == route.number for route in plan.routes for n in route.nodes if n in usual]
    return sum(on_it) / max(len(on_it), 1)
