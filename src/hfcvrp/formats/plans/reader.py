"""Reads someone's plan for a problem: a .sol file, a JSON result or a route sheet."""

from dataclasses import dataclass, field, replace
from pathlib import Path

from hfcvrp.formats.plans.finding import counted_ids, find_stops
from hfcvrp.formats.plans.fleet_index import FleetIndex
from hfcvrp.formats.plans.json_reader import read_json
from hfcvrp.formats.plans.sol_reader import ROUTE, read_sol
from hfcvrp.formats.plans.written import Stated, WrittenRoute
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

    def stamped(self, fault: Violation, problem: Problem) -> Violation:
        """The text names the route as its file does, and `vehicle` as the fleet does."""
        vehicle = self.name if self.vehicle is None else problem.vehicles.name(self.vehicle)
        return fault.on_route(self.name)._replace(vehicle=vehicle)


def read_plan(
    path: str | Path | Source,
    problem: Problem,
    feedback: Feedback | None = None,
    encoding: str | None = None,
) -> ReadPlan:
    """The routes that fit the problem. Whether they keep its rules is for the scorer to say."""
    rounds, unknown = read_rounds(Source.open(path), problem, feedback or Feedback(), encoding)
    assignment: dict[int, list[int]] = {}
    stated = {}
    for route in rounds:
        if route.vehicle is None:
            unknown.append(NO_VEHICLE.on_route(route.name))
        elif route.vehicle in assignment:
            fault = Violation("the vehicle has a route already", rule="repeated_vehicle")
            unknown.append(route.stamped(fault, problem))
        else:
            assignment[route.vehicle], stated[route.vehicle] = route.nodes, route.stated
    return ReadPlan(assignment, unknown, stated)


def read_rounds(
    source: Source, problem: Problem, feedback: Feedback, encoding: str | None
) -> tuple[list[Round], list[Violation]]:
    """The routes with a stop on them, and a fault for each stop that the problem lacks."""
    text = "" if is_workbook(source) else decode(source, encoding)
    if not text.strip() and not is_workbook(source):
        raise InputError(f"{source.label}: the file is empty")
    if source.suffix == ".json" or text.lstrip().startswith("{"):
        routes = read_answer(source.label, text, problem)
        routes = read_json(source.label, text, feedback) if routes is None else routes
        rounds, unknown = _by_name(source.label, routes, problem, FleetIndex(problem), feedback)
    elif source.suffix == ".sol" or ROUTE.search(text) or text.lstrip()[:5].lower() == "cost ":
        rounds, unknown = _by_position(
            source.label, read_sol(source.label, text), problem, feedback
        )
    else:
        from hfcvrp.formats.plans.route_sheet_reader import read_sheet

        fleet = FleetIndex(problem)
        routes = read_sheet(source, encoding, fleet.spelling, feedback)
        rounds, unknown = _by_name(source.label, routes, problem, fleet, feedback)
    chargers = set(problem.chargers)  # charging is placed anew
    rounds = [replace(r, nodes=[n for n in r.nodes if n not in chargers]) for r in rounds]
    tidy = (replace(route, nodes=_without_empty_trips(route, problem)) for route in rounds)
    return [route for route in tidy if route.nodes], unknown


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


def _by_position(
    label: str, routes: dict[int, list[int]], problem: Problem, feedback: Feedback
) -> tuple[list[Round], list[Violation]]:
    counted, node_of = counted_ids(problem), {name: node for node, name in enumerate(problem.ids)}
    rounds = []
    unknown: list[Violation] = []
    dropped: list[str] = []
    for number, places in routes.items():
        vehicle = number if number < len(problem.vehicles) else None
        stops = [counted[place] for place in places if place < len(counted)]
        rounds.append(Round(str(number + 1), vehicle, [node_of[s] for s in stops if s in node_of]))
        dropped += (stop for stop in stops if stop not in node_of)
        hint = f"nodes count from 0 to {len(counted) - 1}"
        strays = (_no_stop(str(at), f"{at}; {hint}") for at in places if at >= len(counted))
        unknown += (rounds[-1].stamped(fault, problem) for fault in strays)
    _report_dropped(label, dropped, problem, feedback)
    return rounds, unknown


def _no_stop(stop: str, in_words: str) -> Violation:
    return Violation(f"there is no stop {in_words}", stop, rule="unknown_stop")


def _report_dropped(label: str, stops: list[str], problem: Problem, feedback: Feedback) -> None:
    if stops:
        shown = listed(f"{stop} ({problem.left_out.get(stop, 'removed')})" for stop in stops)
        feedback.notice(f"{label}: not planned today, so taken off its route: {shown}")


def _by_name(
    label: str,
    routes: list[WrittenRoute],
    problem: Problem,
    fleet: FleetIndex,
    feedback: Feedback,
) -> tuple[list[Round], list[Violation]]:
    stops = (stop for route in routes for trip in route.trips for stop in trip)
    today = find_stops(problem, stops, lambda text: feedback.notice(f"{label}: {text}"))
    node_of = {name: node for node, name in enumerate(problem.ids)}
    rounds, unknown, dropped = [], [], []
    vehicles = fleet.find_all([route.vehicle for route in routes], label, feedback)
    for (name, trips, stated), vehicle in zip(routes, vehicles, strict=True):
        route = Round(name, vehicle, [], stated)
        kind = problem.fleet[0] if vehicle is None else problem.vehicles.type(vehicle)
        for trip in trips:
            for stop in trip:
                if stop not in today:
                    unknown.append(route.stamped(_no_stop(stop.id, str(stop)), problem))
                elif today[stop] in node_of:
                    route.nodes.append(node_of[today[stop]])
                else:
                    dropped.append(today[stop])
            route.nodes.append(problem.depot(kind))
        rounds.append(route)
    _report_dropped(label, dropped, problem, feedback)
    return rounds, unknown
