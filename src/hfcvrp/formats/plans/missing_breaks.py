"""Scores a plan that was read. One with no `steps` may be older than the break on a long day."""

from collections.abc import Callable
from dataclasses import replace
from math import inf

from hfcvrp.formats.plans.reader import ReadPlan
from hfcvrp.formats.plans.written import Stated
from hfcvrp.formats.text.words import amount, moment
from hfcvrp.model.fleet import HOUR
from hfcvrp.model.limits import padded
from hfcvrp.model.plan import Plan, Route
from hfcvrp.model.problem import Problem
from hfcvrp.rules.scoring import score


def score_as_read(problem: Problem, read: ReadPlan, notice: Callable[[str], None]) -> Plan:
    """A long day that only its late start or early end spared the break is a notice, no fault."""
    plan = score(problem, read.assignment)
    stated = {route.number: read.stated.get(route.number, Stated()) for route in plan.routes}
    doubtful = [r for r in plan.routes if not stated[r.number].rest and _is_long(problem, r)]
    if doubtful and not any(each.steps for each in read.stated.values()):
        older = score(problem.replace(unbroken_min=inf), read.assignment)
        before = {route.number: route for route in older.routes}
        kept = {}
        for route in doubtful:
            old = before[route.number]
            fits = _rests(route) and _faults(plan, route) <= _faults(older, old)
            if _is_spared(problem, old) and (stated[route.number].times or not fits):
                kept[route.number] = old
                notice(_missing(problem, old, fits))
        plan = _with_routes(plan, older, kept)
    for route in plan.routes:
        said = stated[route.number]
        if said.times and not said.rest and route.schedule and route.schedule.breaks:
            at = moment(route.schedule.breaks[0], problem.real_units)
            notice(f"route {route.vehicle}: the plan states no break, and one is added at {at}")
    return plan


def _is_long(problem: Problem, route: Route) -> bool:
    """Whether its length alone makes it owe the break in a window."""
    if not (route.schedule and route.timed and problem.break_window(route.type)):
        return False
    return route.schedule.duration > padded(problem.unbroken_min)


def _rests(route: Route) -> bool:
    """Whether a break starts in the window."""
    opens, closes = route.type.break_open, route.type.break_close
    starts = route.schedule.breaks if route.schedule else ()
    return any(opens <= padded(start) and start <= padded(closes) for start in starts)


def _is_spared(problem: Problem, route: Route) -> bool:
    """A day that spans the whole window has always owed the break."""
    if not route.schedule or not _is_long(problem, route) or _rests(route):
        return False
    day, kind = route.schedule, route.type
    return padded(day.departure) >= kind.break_open or day.end <= padded(kind.break_close)


def _faults(plan: Plan, route: Route) -> int:
    return sum(fault.vehicle == route.vehicle for fault in plan.violations)


def _missing(problem: Problem, route: Route, fits: bool) -> str:
    assert route.schedule
    kind, day = route.type, route.schedule
    leaves, ends, opens, closes = (
        moment(time, problem.real_units)
        for time in (day.departure, day.end, kind.break_open, kind.break_close)
    )
    remedy = "has room for it" if fits else "has no room for it"
    return (
        f"route {route.vehicle}: it works from {leaves} to {ends} without its break of "
        f"{amount(kind.break_min)} min, which a day of over {amount(problem.unbroken_min / HOUR)} "
        f"hours owes between {opens} and {closes}. The route {remedy}; to plan the break, "
        "solve again with this plan as --start."
    )


def _with_routes(plan: Plan, other: Plan, routes: dict[int, Route]) -> Plan:
    """The plan with these routes of the other, and with their faults."""
    numbers = {route.vehicle: route.number for route in plan.routes}
    names = {route.vehicle for route in routes.values()}
    faults = [fault for fault in plan.violations if fault.vehicle not in names]
    faults += [fault for fault in other.violations if fault.vehicle in names]
    faults.sort(key=lambda fault: numbers.get(fault.vehicle, inf))
    return replace(
        plan,
        routes=tuple(routes.get(route.number, route) for route in plan.routes),
        faults=tuple(fault.text for fault in faults),
        violations=tuple(faults),
    )
