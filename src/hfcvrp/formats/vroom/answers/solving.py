"""Solving mode: where the search starts, and the routes and reasons of its plan."""

import re
from collections.abc import Iterator

from hfcvrp.formats.vroom.answers.timing import within_windows
from hfcvrp.formats.vroom.answers.tours import Json, Tour
from hfcvrp.formats.vroom.mapping import Day
from hfcvrp.formats.vroom.request import Task, Visit
from hfcvrp.model.plan import Assignment, Plan
from hfcvrp.rules.scoring import score

# The scorer's words, as the author of a request would have them.
_REWORDED = (
    (r" On [^.]* it would .*--late-cost.*", ""),
    (r", an earlier start or --late-cost", " or an earlier start"),
    (r"Another vehicle or trip", "Another vehicle"),
    (r"\b(pickup|delivery|stop) [pd](?=\d)", r"\1 "),
    (r"max_stops", "max_tasks"),
    (r"\bstop(s?)\b", r"task\1"),
    (r"\bdepot anywhere\b", "start"),
    (r"(^|(?<=\. ))(?=\d+( \(\d+\))?[:,])", "Vehicle "),
)


def start_of(day: Day) -> Assignment | None:
    """The tasks in the vehicles' `steps`, if there are any."""
    planned = enumerate(vehicle.planned for vehicle in day.request.vehicles)
    return {n: [day.nodes.of_task[task] for task in tasks] for n, tasks in planned if tasks} or None


def faults_of_steps(day: Day) -> Iterator[str]:
    if not (start := start_of(day)):
        return
    planned = {node for nodes in start.values() for node in nodes}
    others = set(day.problem.stops.tolist()) - planned  # whose reasons would take long to find
    others -= set(day.problem.partner[list(planned)].tolist())
    vehicles = dict(
        zip((kind.name for kind in day.problem.fleet), day.request.vehicles, strict=True)
    )
    for fault in score(day.problem.without(others), start).violations:
        vehicle = vehicles[fault.vehicle]
        cause = _reworded(fault.text.removeprefix(f"route {fault.vehicle}: "))
        yield f"{vehicle.key}.steps is no valid route for vehicle {vehicle.id}: {cause}"


def routes_of(day: Day, plan: Plan) -> Iterator[tuple[Tour, Json]]:
    for route in sorted(plan.routes, key=lambda route: route.number):
        assert route.schedule
        breaks = day.request.vehicles[route.number].breaks
        rests = list(zip(breaks, route.schedule.break_legs, strict=True))
        visits = [Visit(None)]
        for leg, node in enumerate([*route.nodes, None]):
            visits += [Visit(rest) for rest, on in rests if on == leg]
            visits.append(Visit(None if node is None else day.nodes.task(node)))
        tour = Tour(day, route.number, visits, route.network)
        if (starts := within_windows(tour.calls(1))) is None:
            raise RuntimeError(f"the route of vehicle {route.vehicle} is late, which is a bug")
        yield tour, tour.route(starts, 1, route.zone_charges)


def reasons_of(day: Day, plan: Plan) -> dict[Task, tuple[str, str]]:
    """The reason and the detail for each task that is left."""
    return {
        day.nodes.task(left.node): (left.reason, _reworded(left.detail))
        for left in sorted(plan.undelivered, key=lambda left: left.node)
    }


def _reworded(text: str) -> str:
    for ours, theirs in _REWORDED:
        text = re.sub(ours, theirs, text)
    return text
