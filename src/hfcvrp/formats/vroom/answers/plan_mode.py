"""Plan mode: each vehicle follows its `steps`, and the rules that this breaks are named."""

from collections.abc import Iterable, Iterator
from operator import gt

from hfcvrp.formats.vroom.answers.timing import (
    Call,
    arrivals,
    horizon,
    least_violating,
    size_of,
    within_windows,
)
from hfcvrp.formats.vroom.answers.tours import Json, Tour
from hfcvrp.formats.vroom.mapping import Day
from hfcvrp.formats.vroom.request import ANY_TIME, Rest, Task
from hfcvrp.model.errors import InputError

TICKS = 100  # to a second; VROOM's own, so that times at another speed round alike
MAX_TIMING_CELLS = 100_000_000  # about 400 MB, or some seconds
CAUSES = (
    *("lead_time", "delay", "load", "max_tasks", "skills", "precedence", "missing_break"),
    *("max_travel_time", "max_load", "max_distance"),
)


def followed_routes(day: Day) -> Iterator[tuple[Tour, Json]]:
    tasks = day.request.tasks
    pickups = {task: tasks[n - 1] for n, task in enumerate(tasks) if task.type == "delivery"}
    for number, vehicle in enumerate(day.request.vehicles):
        if not vehicle.steps:
            continue
        tour = Tour(day, number, vehicle.steps)
        calls = tour.calls(TICKS)
        route = tour.route(_starts(vehicle.key, calls), TICKS)
        for step, call, causes in zip(
            route["steps"], calls, _causes(tour, route["steps"], pickups), strict=True
        ):
            step["violations"] = merged([*_mistimed(step, call), *({"cause": c} for c in causes)])
        skipped = set(vehicle.breaks) - {visit.what for visit in vehicle.steps}
        found = [violation for step in route["steps"] for violation in step["violations"]]
        route["violations"] = merged(found + [{"cause": "missing_break"}] * bool(skipped))
        yield tour, route


def unplanned(day: Day) -> dict[Task, tuple[str, str]]:
    """The reason and the detail for each task that is left."""
    left = (task for task in day.request.tasks if task not in day.nodes.of_task)
    return dict.fromkeys(left, ("not_in_steps", "No vehicle has it in its steps."))


def merged(violations: Iterable[Json]) -> list[Json]:
    """One for each cause, with the sum of any durations."""
    seconds: dict[str, int] = {}
    for each in violations:
        seconds[each["cause"]] = seconds.get(each["cause"], 0) + each.get("duration", 0)
    return [
        {"cause": cause} | ({"duration": seconds[cause]} if seconds[cause] else {})
        for cause in CAUSES
        if cause in seconds
    ]


def _starts(key: str, calls: list[Call]) -> list[float]:
    earliest = horizon(calls)
    free = not earliest and all(call.limits == ANY_TIME for call in calls)
    starts = within_windows(calls) if free else None
    if starts and starts == list(arrivals(calls, starts)):  # with no wait, no day is shorter
        return starts
    if size_of(calls) > MAX_TIMING_CELLS:
        raise InputError(f"{key}.steps has more steps and windows than plan mode's limit")
    if (starts := least_violating(calls)) is None:
        raise InputError(
            f"{key}.steps is infeasible: no times keep its service_at, service_after and "
            "service_before"
        )
    if starts[0] < earliest:  # follow VROOM, unless that would fault a route that can be valid
        first = calls[0]._replace(limits=(earliest, calls[0].limits[1]))
        held = least_violating([first, *calls[1:]])
        if held and (_is_punctual(calls, held) or not _is_punctual(calls, starts)):
            return held
    return starts


def _is_punctual(calls: list[Call], starts: list[float]) -> bool:
    pairs = zip(calls, starts, strict=True)
    return all(any(a <= start <= b for a, b in call.windows) for call, start in pairs)


def _mistimed(step: Json, call: Call) -> Iterator[Json]:
    """By the nearest window."""
    start = TICKS * (step["arrival"] + step["waiting_time"])
    opens, closes = min(call.windows, key=lambda window: max(window[0] - start, start - window[1]))
    if start < opens:
        yield {"cause": "lead_time", "duration": int(opens - start) // TICKS}
    if start > closes:
        yield {"cause": "delay", "duration": int(start - closes) // TICKS}


def _causes(tour: Tour, steps: list[Json], pickups: dict[Task, Task]) -> Iterator[list[str]]:
    """For each step, what it breaks besides a window."""
    vehicle = tour.vehicle
    turn = {task: count for count, task in enumerate(tour.tasks, 1)}
    pairs = [(pickups[task], task) for task in turn if task in pickups]
    in_order = {end for pair in pairs if 0 < turn.get(pair[0], 0) < turn[pair[1]] for end in pair}
    for (what, _), step in zip(tour.visits, steps, strict=True):
        load = step.get("load", ())
        broken = {
            "load": any(map(gt, load, vehicle.capacity)),
            "max_travel_time": step["duration"] > vehicle.max_travel_time,
            "max_distance": step["distance"] > vehicle.max_distance,
        }
        if isinstance(what, Task):
            broken["max_tasks"] = turn[what] > vehicle.max_tasks
            broken["skills"] = not what.skills <= vehicle.skills
            broken["precedence"] = what.type != "job" and what not in in_order
        elif isinstance(what, Rest):
            broken["max_load"] = any(map(gt, load, what.max_load or ()))
        yield [cause for cause, is_broken in broken.items() if is_broken]
