"""The briefing that a stored plan gives: as a mere start, with locks, or as the day under way."""

from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

from hfcvrp.dispatch.briefing import Briefing
from hfcvrp.dispatch.present import Plans, present, timed_plans, wanted_places
from hfcvrp.formats.plans.fleet_index import FleetIndex
from hfcvrp.formats.plans.reader import Found, ReadPlan, find_plan, report_dropped, routes_of
from hfcvrp.formats.text.source import Source
from hfcvrp.formats.text.words import moment
from hfcvrp.formats.under_way.earlier import Stored, without_cancelled
from hfcvrp.formats.under_way.extension import extended
from hfcvrp.model.errors import InputError, listed, quoted
from hfcvrp.model.feedback import Feedback
from hfcvrp.model.notices import Notices
from hfcvrp.model.problem import Problem
from hfcvrp.model.under_way.day import Day, Log
from hfcvrp.model.under_way.events import Event
from hfcvrp.model.under_way.progress import Reports


class Recalled(NamedTuple):
    day: Day  # as it stood when the plan was made, with the stops that are cancelled since
    plans: Plans
    cancelled: Collection[str]


def from_plan(
    briefing: Briefing, source: Source, notices: Notices, feedback: Feedback, encoding: str | None
) -> Briefing:
    problem, terms = briefing.problem, briefing.terms
    lenient = replace(feedback, strict=False) if terms.now is None else feedback
    found = find_plan(source, problem, lenient, encoding)
    briefing = replace(briefing, locked=_vehicles(problem, "--lock", terms.lock))
    if terms.now is not None:
        return _under_way(briefing, found, feedback, encoding)
    read, written = routes_of(found, problem, lenient), found.written
    read.report(notices, source.label)
    if written.now is not None or written.promises:
        what = "what has been driven" if written.now is not None else "its promises"
        feedback.may_be_lost(f"{source.label}: without --now, the new plan does not keep {what}")
    day = _with_locks(problem, read, found.locked) if found.locked or terms.lock else None
    return replace(briefing, start=read.assignment, day=day)


def recall(
    stored: Stored, now: float, reports: Reports, stopped: Collection[int], feedback: Feedback
) -> Recalled:
    """A map is asked again only if a vehicle may have been at a place that the day lacks."""
    problem, label, cancelled = stored.problem, stored.found.label, set(stored.cancelled)
    ticked = [tick.stop for tick in reports.ticks if tick.stop not in problem.node_of]
    affected = {n for n, route in stored.rounds.items() if cancelled.intersection(route.ids)}
    places = stored.positions | wanted_places(problem, reports, {*stopped, *affected})
    begun = (e.id for events in stored.events.values() for e in events if e.state or e.start < now)
    untimed = any(not (stored.found.written.exact and stored.events[n]) for n in affected)
    on_roads = bool(places or ticked or untimed or cancelled.intersection(begun))
    wanted = list(dict.fromkeys([*stored.cancelled, *ticked]))
    earlier = stored.earlier(extended(problem, wanted, places, on_roads, feedback), places)
    named = [stop for route in stored.rounds.values() for stop in route.ids]
    if lost := [stop for stop in named if stop not in earlier.day.problem.node_of]:
        feedback.may_be_lost(
            f"{label}: these rows are left out or cannot be read, so neither their visits nor "
            f"the room that their parcels take is counted: {listed(lost)}"
        )
    unreal = () if on_roads or problem.streets is None else cancelled
    return Recalled(earlier.day, timed_plans(earlier, unreal), wanted)


def _with_locks(problem: Problem, read: ReadPlan, locked: frozenset[str]) -> Day:
    def event(node: int) -> Event:
        return Event("stop" if problem.is_stop[node] else "reload", problem.ids[node], 0.0)

    logs = {n: Log(ahead=tuple(map(event, nodes))) for n, nodes in read.assignment.items()}
    return Day(problem=problem, now=None, logs=logs, locked=locked)


def _under_way(
    briefing: Briefing, found: Found, feedback: Feedback, encoding: str | None
) -> Briefing:
    from hfcvrp.formats.under_way.moments import read_now  # with the vocabulary of tables
    from hfcvrp.formats.under_way.progress import read_progress

    problem, terms, written = briefing.problem, briefing.terms, found.written
    now, stored = read_now(terms.now, problem), Stored(found, problem)
    if written.now is not None and now < written.now - 1e-6:
        times = (moment(time, problem.real_units) for time in (now, written.now))
        raise InputError("--now {} is before {}, when {} was made".format(*times, found.label))
    _report_strangers(stored, feedback)
    reports = Reports()
    if terms.progress:
        reports = read_progress(terms.progress, problem, now, feedback, encoding)
    stopped = _stopped(briefing, written.out_of_service, feedback)
    earlier, plans, cancelled = recall(stored, now, reports, stopped, feedback)
    day = without_cancelled(present(earlier, plans, now, reports, stopped, cancelled), cancelled)
    gone = [stop for stop in cancelled if stop in day.problem.left_out]
    routed = {stop for log in earlier.logs.values() for stop in log.stops_ahead}
    report_dropped(found.label, [stop for stop in gone if stop in routed], problem, feedback)
    if visited := [stop for stop in cancelled if stop in routed and stop not in gone]:
        feedback.notice(f"cancelled, but visited already, so kept: {listed(visited)}")
    day = day if terms.handover is None else replace(day, handover=terms.handover)
    briefing = replace(briefing, plans=plans, left=stored.left, was_replan=written.now is not None)
    return replace(
        briefing,
        problem=day.problem,
        start=None,
        day=day,
        deleted=tuple(stored.deleted(day.problem)),
    )


def _report_strangers(stored: Stored, feedback: Feedback) -> None:
    label = stored.found.label
    for fault in stored.faults:
        if fault.stop is None:
            raise InputError(
                f"{label}: {fault.text}. A day under way needs each vehicle's row, and "
                "--out-of-service for one that stops."
            )
    if lost := [fault.stop for fault in stored.faults if fault.stop]:
        feedback.may_be_lost(
            f"{label}: the table no longer has these stops, so neither their visits nor the room "
            f"that their parcels take is counted: {listed(lost)}. Keep the row of a stop that is "
            "done, and mark one that is called off as cancelled."
        )


def _stopped(briefing: Briefing, before: Collection[str], feedback: Feedback) -> set[int]:
    problem, terms = briefing.problem, briefing.terms
    earlier = _vehicles(problem, "--start", before)
    stopped = _vehicles(problem, "--out-of-service", terms.out_of_service)
    back = _vehicles(problem, "--back-in-service", terms.back_in_service)
    for option, others in (("--back-in-service", back), ("--lock", briefing.locked)):
        for number in stopped.intersection(others):
            name = problem.vehicles.name(number)
            raise InputError(f"{name} is named by both --out-of-service and {option}")
    if idle := listed(map(problem.vehicles.name, sorted(back - earlier))):
        feedback.notice(f"--back-in-service: the plan does not have {idle} out of service")
    if still := listed(map(problem.vehicles.name, sorted(earlier - back - stopped))):
        feedback.notice(f"still out of service, until --back-in-service names it: {still}")
    return (earlier - back) | stopped


def _vehicles(problem: Problem, option: str, names: Collection[str]) -> set[int]:
    fleet, found = FleetIndex(problem), set[int]()
    for name in names:
        if (number := fleet.find(name)) is None:
            has = listed(fleet.names)
            raise InputError(f"{option}: the fleet has no vehicle {quoted(name)}. It has {has}.")
        found.add(number)
    return found
