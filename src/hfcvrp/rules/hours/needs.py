"""Which days need more than the time rule's segments and spans."""

from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.problem import Problem
from hfcvrp.model.records.traffic import EMPTY_ROADS


def is_timetabled(problem: Problem, kind: VehicleType) -> bool:
    """Whether a route's times are more than `max(departure + after, floor)`, or not the shortest.

    Overtime alone is neither, but the chargers are placed for one wage.
    """
    if kind.counts_spells or problem.traffic_for(kind) != EMPTY_ROADS:
        return True
    overtime = kind.overtime_per_hour is not None and problem.chargers_for(kind)
    return bool(overtime or problem.may_be_late.any())


def is_forecast(problem: Problem) -> bool:
    """Whether segments would misprice a place, so that the scan needs a forecast of each route."""
    if problem.rostered or not problem.timed:
        return False
    if problem.has_setups:
        return True
    return any(k.overtime_per_hour is not None or is_timetabled(problem, k) for k in problem.fleet)
