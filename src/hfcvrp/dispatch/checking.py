"""For `check`: scores a plan that was made during the day, and sets progress beside any plan."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate
from math import inf

from hfcvrp.dispatch.present import ticks_by_vehicle
from hfcvrp.dispatch.reading import recall
from hfcvrp.dispatch.terms import Terms
from hfcvrp.formats.plans.reader import Found, report_dropped
from hfcvrp.formats.under_way.earlier import Stored, settled, without_cancelled
from hfcvrp.formats.under_way.moments import read_now
from hfcvrp.formats.under_way.progress import read_progress
from hfcvrp.model.feedback import Feedback
from hfcvrp.model.plan import Plan, Violation
from hfcvrp.model.problem import Problem
from hfcvrp.model.steps import Step
from hfcvrp.model.under_way.day import VISITS, Day, Log
from hfcvrp.model.under_way.events import event_of
from hfcvrp.model.under_way.progress import Reports, RouteProgress, StopProgress
from hfcvrp.rules.under_way.advancing import ahead_of
from hfcvrp.rules.under_way.cargo import with_loading
from hfcvrp.rules.under_way.legs import Roads
from hfcvrp.rules.under_way.reported import as_reported
from hfcvrp.rules.under_way.rest import Rest
from hfcvrp.rules.under_way.trace import Trace
from hfcvrp.rules.under_way.verdict import score_day
from hfcvrp.rules.under_way.whole_route import Promises, minutes_late


def score_replan(
    found: Found, problem: Problem, feedback: Feedback
) -> tuple[Plan, list[Violation]]:
    """With a fault for each stop or vehicle that has no place in the problem."""
    stored = Stored(found, problem)
    day, _, cancelled = recall(stored, found.written.now or 0.0, Reports(), (), feedback)
    ahead = [stop for log in day.logs.values() for stop in log.stops_ahead if stop in cancelled]
    report_dropped(found.label, ahead, problem, feedback)
    return score_day(Rest(without_cancelled(day, cancelled))), stored.faults


def score_again(plan: Plan, day: Day) -> Plan:
    """A replan of this day, as it was made."""
    assert plan.under_way
    stopped, logs = plan.under_way.out_of_service, dict[int, Log]()
    for number, log in day.logs.items():
        logs[number] = Log(
            readings=log.readings, out_of_service=day.problem.vehicles.name(number) in stopped
        )
    for route in plan.routes:
        log = logs.get(route.number, Log())
        events = with_loading(day.problem, list(map(event_of, route.steps)))
        fixed = settled(day.problem, route.number, [event for event in events if event.state])
        ahead = ahead_of([event for event in events if not event.state], ())
        logs[route.number] = replace(log, fixed=tuple(fixed), ahead=ahead, ends=events[-1].start)
    return score_day(Rest(replace(day, logs=logs)))


def progress_of(
    found: Found, problem: Problem, terms: Terms, feedback: Feedback, encoding: str | None
) -> tuple[RouteProgress, ...]:
    """Only what has been reported counts as driven, now or in an earlier replan."""
    now = None if terms.now is None else read_now(terms.now, problem)
    reports = read_progress(terms.progress, problem, now, feedback, encoding)
    day, plans, _ = recall(Stored(found, problem), inf, Reports(reports.ticks), (), feedback)
    ticks, each = ticks_by_vehicle(day.problem, plans, reports), []
    for number in sorted(plans.keys() | ticks.keys()):
        roads, plan = Roads(day.problem, number), plans.get(number, [])
        events = as_reported(roads, plan, ticks.get(number, []), None, inf, stopped=True)
        driven = Trace(roads, [event for event in events if event.state == "done"], ())
        planned = Trace(roads, plan, ()).steps
        name = day.problem.vehicles.name(number)
        each.append(_compared(day.problem, name, planned, driven.steps, day.promises))
    return tuple(each)


def _compared(
    problem: Problem, name: str, planned: Sequence[Step], driven: Sequence[Step], promises: Promises
) -> RouteProgress:
    meant, made = list(_visits(planned)), list(_visits(driven))
    leaves = {step.id: step.end for step, _ in meant}
    order = {stop: at for at, stop in enumerate(leaves)}
    stops, furthest = [], -1
    for step, _ in made:
        at, late = order.get(step.id, furthest), minutes_late(problem, step, promises)
        row = StopProgress(step.id, "done", leaves.get(step.id), step.end, late, at >= furthest)
        stops.append(row._replace(status="failed") if step.type == "failed" else row)
        furthest = max(furthest, at)
    last = stops[-1] if stops else None
    behind = None if not last or last.planned is None else (last.actual or 0.0) - last.planned
    seen = {row.stop for row in stops}
    stops += (
        StopProgress(stop, "open", left, None) for stop, left in leaves.items() if stop not in seen
    )
    distances = (each[: len(made)][-1][1] if each and made else 0.0 for each in (made, meant))
    return RouteProgress(name, tuple(stops), behind, *distances)


def _visits(steps: Sequence[Step]) -> Iterator[tuple[Step, float]]:
    """Each with the distance up to it."""
    so_far = accumulate(step.distance or 0.0 for step in steps)
    return (pair for pair in zip(steps, so_far, strict=True) if pair[0].type in VISITS)
