"""The parts of a cost, in words."""

from math import fsum, inf
from typing import NamedTuple

from hfcvrp.formats.text.words import counted
from hfcvrp.model.fleet import HOUR
from hfcvrp.model.plan import Plan, Route
from hfcvrp.model.problem import Problem
from hfcvrp.model.under_way.day import VISITS
from hfcvrp.reports.totals import driving_time, lasting, length, minutes_late

_LABELS = {
    "distance": "distance",
    "legs": "priced legs",
    "driving": "driving time",
    "tasks": "time at stops",
    "hours": "hours",
    "overtime": "overtime",
    "lateness": "lateness",
    "fixed": "fixed costs",
    "zones": "zone charges",
    "charging": "charging",
    "couriers": "couriers",
}


class Part(NamedTuple):
    label: str
    cost: float
    bought: str = ""  # what it pays for


def cost_parts(plan: Plan) -> list[Part]:
    """Empty on a day that puts no price on time or on legs. A stated price shows even at 0."""
    problem = plan.problem
    bought = _priced_work(plan) | _priced_hours(plan)
    if not (bought and plan.routes):
        return []
    if not problem.priced or any(map(problem.rate, problem.fleet)):
        bought["distance"] = length(problem, plan.distance)
    each = [_split(problem, route) for route in plan.routes]
    costs = {name: fsum(paid.get(name, 0.0) for paid in each) for name in _LABELS}
    if costs["fixed"]:
        bought["fixed"] = counted(len(plan.routes), "vehicle")
    return _parts(costs | {"couriers": plan.outsourcing}, bought)


def parts_paid(problem: Problem, route: Route) -> list[Part]:
    """Those that are not 0."""
    return _parts(_split(problem, route), {})


def _priced_hours(plan: Plan) -> dict[str, str]:
    problem = plan.problem
    days = [route.schedule.duration for route in plan.routes if route.schedule]
    overtime = fsum(route.overtime for route in plan.routes)
    bought = {}
    if any(kind.cost_per_hour for kind in problem.fleet):
        bought["hours"] = lasting(problem, fsum(days) - overtime)
    if any(kind.overtime_per_hour is not None for kind in problem.fleet):
        bought["overtime"] = lasting(problem, overtime)
    if problem.may_be_late.any():
        late = f"{lasting(problem, minutes_late(plan))} at {counted(plan.late_stops, 'stop')}"
        bought["lateness"] = late if plan.late_stops else "no stop is late"
    return bought


def _priced_work(plan: Plan) -> dict[str, str]:
    problem, bought = plan.problem, {}
    if any(network.costs is not None for network in problem.networks):
        bought["legs"] = "from the matrix of costs"
    if any(kind.cost_per_driving_hour for kind in problem.fleet):
        paid = (route for route in plan.routes if route.type.cost_per_driving_hour)
        bought["driving"] = lasting(problem, fsum(map(driving_time, paid)))
    if any(kind.cost_per_task_hour for kind in problem.fleet):
        stays = (_time_at_stops(problem, r) for r in plan.routes if r.type.cost_per_task_hour)
        bought["tasks"] = lasting(problem, fsum(stays))
    return bought


def _split(problem: Problem, route: Route) -> dict[str, float]:
    """`Costs`, with the prices on legs, driving and stops taken out of `distance` and `hours`."""
    costs, kind = route.costs._asdict(), route.type
    if not problem.priced:
        return costs
    networks = (problem.networks_for(kind)[at] for at in route.networks or [route.network])
    if any(network.costs is not None for network in networks) and route.distance < inf:
        by_length = problem.rate(kind) * route.distance
        costs |= {"distance": by_length, "legs": route.costs.distance - by_length}
    if route.schedule and route.timed:
        costs["hours"] = kind.wages(route.schedule.duration)[0]
        costs["tasks"] = kind.cost_per_task_hour * _time_at_stops(problem, route) / HOUR
        if kind.cost_per_driving_hour:
            costs["driving"] = route.costs.hours - costs["hours"] - costs["tasks"]
    return costs


def _time_at_stops(problem: Problem, route: Route) -> float:
    if route.networks:  # a day under way has its real stays
        stays = (s for s in route.steps if s.type in (*VISITS, "handover"))
        return fsum((stay.end or 0.0) - (stay.start or 0.0) for stay in stays)
    service = problem.seen_by(route.type).service[list(route.nodes)].tolist()
    return fsum([*service, *(route.schedule.setups if route.schedule else ())])


def _parts(costs: dict[str, float], bought: dict[str, str]) -> list[Part]:
    return [
        Part(label, cost, bought.get(name, ""))
        for name, label in _LABELS.items()
        if (cost := costs.get(name, 0.0)) or name in bought
    ]
