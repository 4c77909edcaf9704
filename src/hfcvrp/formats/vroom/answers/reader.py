"""The routes of an answer, ours or VROOM's, as a plan to check or to start from."""

import json
import re

from hfcvrp.formats.plans.finding import Named
from hfcvrp.formats.plans.written import Stated, WrittenRoute
from hfcvrp.formats.vroom.nodes import marked_id, vehicle_names
from hfcvrp.formats.vroom.request import TASK_TYPES
from hfcvrp.model.errors import InputError, quoted
from hfcvrp.model.problem import Problem


def read_answer(label: str, text: str, problem: Problem) -> list[WrittenRoute] | None:
    """None if the text is no answer. Times and breaks are not read: they are worked out anew."""
    try:
        answer = json.loads(text) if re.search(r'"code"\s*:', text) else None
    except (ValueError, RecursionError):
        return None  # the reader of our own JSON says what is wrong
    match answer:
        case {"code": int(code), "error": str(error)} if code:
            raise InputError(f"{label}: this answer has no routes, but the error {quoted(error)}")
        case {"code": 0, "routes": list(routes)}:
            pass
        case _:
            return None
    types = {problem.ids[node]: _type(problem, node) for node in problem.stops.tolist()}
    numbers, tasks = [], []
    for position, route in enumerate(routes):
        match route:
            case {"vehicle": int(number), "steps": list(steps)}:
                at = f"{label}: routes[{position}].steps"
                named = (_task(f"{at}[{n}]", step, types) for n, step in enumerate(steps))
                numbers.append(number)
                tasks.append([Named(name) for name in named if name])
            case _:
                raise InputError(f"{label}: routes[{position}] needs a vehicle and its steps")
    stated = Stated(times=True, rest=True, steps=True)
    pairs = zip(vehicle_names(numbers), tasks, strict=True)
    return [WrittenRoute(name, [own], stated) for name, own in pairs]


def _type(problem: Problem, node: int) -> str:
    return "job" if problem.partner[node] < 0 else "delivery" if problem.follows[node] else "pickup"


def _task(at: str, step: object, types: dict[str, str]) -> str | None:
    """The id of the step's stop. A task that the problem lacks gets one that no stop has."""
    match step:
        case {"type": "start" | "break" | "end"}:
            return None
        case {"type": kind, "id": int(number)} | {"type": kind, "job": int(number)} if (
            kind in TASK_TYPES
        ):
            found = (n for n in (str(number), marked_id(kind, number)) if types.get(n) == kind)
            return next(found, f"{kind} {number}")
    raise InputError(f"{at} needs a type, and a task's id")
