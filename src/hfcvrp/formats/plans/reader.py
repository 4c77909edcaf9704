"""Reads someone's plan for a problem: a .sol file, a JSON result or a route sheet."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from hfcvrp.formats.plans.finding import counted_ids, find_stops
from hfcvrp.formats.plans.fleet_index import FleetIndex
from hfcvrp.formats.plans.json_reader import read_json_plan
from hfcvrp.formats.plans.sol_reader import ROUTE, read_sol
from hfcvrp.formats.plans.written import Stated, WrittenPlan
from hfcvrp.formats.text.source import Source, decode, is_workbook
from hfcvrp.formats.vroom.answers.reader import read_answer
from hfcvrp.model.errors import InputError, listed
from hfcvrp.model.feedback import Feedback
from hfcvrp.model.notices import Notices
from hfcvrp.model.plan import Assignment, Violation
from hfcvrp.model.problem import Problem

NO_VEHICLE = Violation("the fleet has no such vehicle", rule="unknown_vehicle")


@dataclass(frozen=True)
class ReadPlan:
    assignment: Assignment
    unknown: list[Violation]  # each stop or vehicle that has no place in the problem
    stated: dict[int, Stated] = field(default_factory=dict, compare=False)  # by vehicle

    def report(self, notices: Notices, label: str) -> None:
        """For a plan to start from, where these are no faults."""
        for fault in self.unknown:
            kind = "unknown vehicle" if fault.stop is None else "unknown stop"
            notices.add(f"{label}: {fault.text}", kind)


@dataclass(frozen=True)
class Round:
    """A route of the file, whether or not the fleet has its vehicle."""

    name: str
    vehicle: int | None
    nodes: list[int]  # a depot among them is a reload
    stated: Stated = field(default_factory=Stated)
    ids: Sequence[str] = ()  # of the nodes, and of the rows among them that are left out today

    def stamped(self, fault: Violation, problem: Problem) -> Violation:
        """The text names the route as its file does, and `vehicle` as the fleet does."""
        vehicle = self.name if self.vehicle is None else problem.vehicles.name(self.vehicle)
        return fault.on_route(self.name)._replace(vehicle=vehicle)


@dataclass(frozen=True)
class Found:
    """A file's plan, with its names looked up."""

    label: str
    rounds: list[Round]
    unknown: list[Violation]  # for each stop that the problem lacks
    written: WrittenPlan = field(default_factory=lambda: WrittenPlan([]))
    today: Mapping[str, str] = field(default_factory=dict)  # the file's ids -> today's

    @property
    def promises(self) -> dict[str, tuple[float, float]]:
        """By today's ids, as `locked` is."""
        given = self.written.promises.items()
        return {self.today[stop]: window for stop, window in given if stop in self.today}

    @property
    def locked(self) -> frozenset[str]:
        return frozenset(self.today[stop] for stop in self.written.locked if stop in self.today)


def read_plan(
    path: str | Path | Source,
    problem: Problem,
    feedback: Feedback | None = None,
    encoding: str | None = None,
) -> ReadPlan:
    """The routes that fit the problem. Whether they keep its rules is for the scorer to say."""
    feedback = feedback or Feedback()
    return routes_of(find_plan(Source.open(path), problem, feedback, encoding), problem, feedback)


def routes_of(found: Found, problem: Problem, feedback: Feedback) -> ReadPlan:
    rounds, unknown = _with_stops(found, problem, feedback), list(found.unknown)
    driven = by_vehicle(rounds, problem, unknown)
    assignment = {vehicle: route.nodes for vehicle, route in driven.items()}
    return ReadPlan(assignment, unknown, {vehicle: r.stated for vehicle, r in driven.items()})


def by_vehicle(rounds: list[Round], problem: Problem, unknown: list[Violation]) -> dict[int, Round]:
    """A round that has no vehicle of its own joins the faults."""
    driven: dict[int, Round] = {}
    for route in rounds:
        if route.vehicle is None:
            unknown.append(NO_VEHICLE.on_route(route.name))
        elif driven.setdefault(route.vehicle, route) is not route:
            fault = Violation("the vehicle has a route already", rule="repeated_vehicle")
            unknown.append(route.stamped(fault, problem))
    return driven


def read_rounds(
    source: Source, problem: Problem, feedback: Feedback, encoding: str | None
) -> tuple[list[Round], list[Violation]]:
    """The routes with a stop on them, and a fault for each stop that the problem lacks."""
    found = find_plan(source, problem, feedback, encoding)
    return _with_stops(found, problem, feedback), found.unknown


def find_plan(source: Source, problem: Problem, feedback: Feedback, encoding: str | None) -> Found:
    text = "" if is_workbook(source) else decode(source, encoding)
    if not text.strip() and not is_workbook(source):
        raise InputError(f"{source.label}: the file is empty")
    if source.suffix == ".json" or text.lstrip().startswith("{"):
        routes = read_answer(source.label, text, problem)
        plan = (
            read_json_plan(source.label, text, feedback) if routes is None else WrittenPlan(routes)
        )
        return _by_name(source.label, plan, problem, FleetIndex(problem), feedback)
    if source.suffix == ".sol" or ROUTE.search(text) or text.lstrip()[:5].lower() == "cost ":
        return _by_position(source.label, read_sol(source.label, text), problem)
    from hfcvrp.formats.plans.route_sheet_reader import read_sheet_plan

    fleet = FleetIndex(problem)
    plan = read_sheet_plan(source, encoding, fleet.spelling, feedback, problem.columns)
    return _by_name(source.label, plan, problem, fleet, feedback)


def _with_stops(found: Found, problem: Problem, feedback: Feedback) -> list[Round]:
    dropped = [s for route in found.rounds for s in route.ids if s not in problem.node_of]
    report_dropped(found.label, dropped, problem, feedback)
    chargers = set(problem.chargers)  # charging is placed anew
    rounds = [replace(r, nodes=[n for n in r.nodes if n not in chargers]) for r in found.rounds]
    tidy = (replace(route, nodes=_without_empty_trips(route, problem)) for route in rounds)
    return [route for route in tidy if route.nodes]


def _without_empty_trips(route: Round, problem: Problem) -> list[int]:
    """Some solvers write a route's ends, and a planner may take every stop off a trip."""
    homes, end = problem.depots, None
    if route.vehicle is not None:
        kind = problem.vehicles.type(route.vehicle)
        homes, end = (problem.depot(kind),), problem.end(kind)
    nodes: list[int] = []
    for node in route.nodes:
        if node not in homes or (nodes and nodes[-1] not in homes):
            nodes.append(node)
    while nodes and nodes[-1] in (*homes, end):
        nodes.pop()
    return nodes


def _by_position(label: str, routes: dict[int, list[int]], problem: Problem) -> Found:
    counted, found = counted_ids(problem), Found(label, [], [])
    for number, places in routes.items():
        vehicle = number if number < len(problem.vehicles) else None
        stops = [counted[place] for place in places if place < len(counted)]
        found.rounds.append(route := _round(str(number + 1), vehicle, stops, Stated(), problem))
        hint = f"nodes count from 0 to {len(counted) - 1}"
        strays = (_no_stop(str(at), f"{at}; {hint}") for at in places if at >= len(counted))
        found.unknown.extend(route.stamped(fault, problem) for fault in strays)
    return found


def _round(name: str, vehicle: int | None, ids: list[str], said: Stated, problem: Problem) -> Round:
    nodes = [problem.node_of[stop] for stop in ids if stop in problem.node_of]
    return Round(name, vehicle, nodes, said, ids)


def _no_stop(stop: str, in_words: str) -> Violation:
    return Violation(f"there is no stop {in_words}", stop, rule="unknown_stop")


def report_dropped(label: str, stops: list[str], problem: Problem, feedback: Feedback) -> None:
    if stops:
        shown = listed(f"{stop} ({problem.left_out.get(stop, 'removed')})" for stop in stops)
        feedback.notice(f"{label}: not planned today, so taken off its route: {shown}")


def _by_name(
    label: str, plan: WrittenPlan, problem: Problem, fleet: FleetIndex, feedback: Feedback
) -> Found:
    stops = [stop for route in plan.routes for trip in route.trips for stop in trip]
    today = find_stops(problem, stops, lambda text: feedback.notice(f"{label}: {text}"))
    left = find_stops(problem, [*stops, *plan.left], Feedback().notice) if plan.left else {}
    found = Found(label, [], [], plan, {stop.id: name for stop, name in (left | today).items()})
    vehicles = fleet.find_all([route.vehicle for route in plan.routes], label, feedback)
    for (name, trips, stated), vehicle in zip(plan.routes, vehicles, strict=True):
        kind = problem.fleet[0] if vehicle is None else problem.vehicles.type(vehicle)
        depot = problem.ids[problem.depot(kind)]
        ids = [each for trip in trips for each in (*filter(None, map(today.get, trip)), depot)]
        found.rounds.append(route := _round(name, vehicle, ids, stated, problem))
        lost = (stop for trip in trips for stop in trip if stop not in today)
        found.unknown.extend(route.stamped(_no_stop(s.id, str(s)), problem) for s in lost)
    return found
