from collections.abc import Callable

from hfcvrp.model.plan import Assignment, Plan
from hfcvrp.model.problem import Problem
from hfcvrp.model.settings import Like, Listener, Settings, Staying

def run(
    problem: Problem,
    settings: Settings,
    *,
    start: Assignment | None = None,
    began: float | None = None,
    listener: Listener | None = None,
    interrupted: Callable[[], bool] | None = None,
    like: Like | None = None,
    staying: Staying | None = None,
) -> Plan: ...
