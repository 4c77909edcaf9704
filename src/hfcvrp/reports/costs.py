"""The parts of a cost, in words."""

from math import fsum
from typing import NamedTuple

from hfcvrp.formats.text.words import counted
from hfcvrp.model.plan import Costs, Plan
from hfcvrp.reports.totals import lasting, length, minutes_late

_LABELS = {
    "distance": "distance",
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
    """Empty on a day that puts no price on time. A price that is stated shows even at 0."""
    problem, costs = plan.problem, plan.costs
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
    if not (bought and plan.routes):
        return []
    bought["distance"] = length(problem, plan.distance)
    if costs.fixed:
        bought["fixed"] = counted(len(plan.routes), "vehicle")
    return _parts(costs, bought)


def parts_paid(costs: Costs) -> list[Part]:
    """Those that are not 0."""
    return _parts(costs, {})


def _parts(costs: Costs, bought: dict[str, str]) -> list[Part]:
    return [
        Part(label, cost, bought.get(name, ""))
        for name, label in _LABELS.items()
        if (cost := getattr(costs, name)) or name in bought
    ]
