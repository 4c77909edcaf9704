"""What tables and maps tell of a stop's set-up and lateness."""

from collections.abc import Callable
from operator import attrgetter

from hfcvrp.model.plan import Plan
from hfcvrp.model.steps import Step


def tells_lateness(plan: Plan) -> bool:
    """Whether a stop may be late, or one is late against the rules."""
    return bool(plan.problem.may_be_late.any() or plan.late_stops)


def stop_minutes(plan: Plan) -> dict[str, Callable[[Step], float]]:
    """Those that the day has a use for, by their names. `setup_min` is the input's own column."""
    problem = plan.problem
    unit = "_min" if problem.real_units else ""
    minutes: dict[str, Callable[[Step], float]] = {}
    if any(
        each[problem.stops].any() for each in (problem.setup, *problem.setup_by_category.values())
    ):
        minutes[f"setup_spent{unit}"] = attrgetter("setup")
    if tells_lateness(plan):
        minutes[f"late{unit}"] = attrgetter("late")
    return minutes
