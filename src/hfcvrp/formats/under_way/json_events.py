"""What a JSON result says of the day itself: steps, promises and readings.

Numbers come as text, since the reader keeps the spelling of an id that has no quotes.
"""

from contextlib import suppress
from math import isfinite
from typing import Any, cast, get_args

from hfcvrp.formats.under_way.json_keys import ETA
from hfcvrp.model.errors import InputError
from hfcvrp.model.steps import Position, State, StepType
from hfcvrp.model.under_way.events import Event
from hfcvrp.model.under_way.progress import Reading

Promises = dict[str, tuple[float, float]]


def events_of(steps: object, where: str) -> tuple[Event, ...]:
    if not isinstance(steps, list) or not steps:
        raise InputError(f'{where}: a plan that has "now" needs the list of each route\'s "steps"')
    return tuple(_event(step, f"{where}, step {number}") for number, step in enumerate(steps, 1))


def _event(step: object, where: str) -> Event:
    if not isinstance(step, dict) or step.get("type") not in get_args(StepType):
        raise InputError(f'{where}: needs a "type", one of {", ".join(get_args(StepType))}')
    kind, state, reported = step["type"], step.get("state") or "", step.get("reported") or False
    if state not in get_args(State):
        raise InputError(f'{where}: "state" is "done" or "next", or is left out')
    if not isinstance(reported, bool):
        raise InputError(f'{where}: "reported" is true or false')
    start = number_in(step, "start", where)
    end = None if step.get("end") is None else number_in(step, "end", where)
    if end is not None and end < start - 1e-6:
        raise InputError(f'{where}: its "end" is before its "start"')
    return Event(
        kind,
        "" if kind == "break" else _text_in(step, "id", where),
        start,
        end,
        number_in(step, "kwh", where) if kind == "charge" else 0.0,
        cast(State, state),
        reported,
        names_in(step, "parcels", where),
        _text_in(step, "from", where) if kind == "handover" or "from" in step else "",
        _position_in(step, where),
        None if step.get("avoids") is None else names_in(step, "avoids", where),
    )


def promises_of(route: dict[str, Any], where: str) -> Promises:
    """The lists beside `stops` decide, unless a script has changed `stops`: then the steps do."""
    stops, steps = route["stops"], given if isinstance(given := route.get("steps"), list) else []
    served = {
        number: step
        for number, step in enumerate(steps, 1)
        if isinstance(step, dict) and step.get("type") == "stop"
    }
    promises: Promises = {}
    for number, step in served.items():
        promises |= promise_in(step, "id", f"{where}, step {number}")
    changed = [step.get("id") for step in served.values()] != stops
    lists: list[Any] = [route.get(key) for key in ETA]
    if lists == [None, None] or (promises and changed):
        return promises
    if not all(isinstance(times, list) and len(times) == len(stops) for times in lists):
        raise InputError(f'{where}: "eta_from" and "eta_to" need a time or null for each stop')
    promises = {}
    for stop, *window in zip(stops, *lists, strict=True):
        entry = dict(zip(ETA, window, strict=True), id=stop)
        promises |= promise_in(entry, "id", f"{where}, stop {stop}")
    return promises


def promise_in(entry: dict[str, Any], id_key: str, where: str) -> Promises:
    if all(entry.get(key) is None for key in ETA):
        return {}
    opens, closes = (number_in(entry, key, where) for key in ETA)
    if closes < opens:
        raise InputError(f'{where}: "eta_to" is before "eta_from"')
    return {_text_in(entry, id_key, where): (opens, closes)}


def readings_in(result: dict[str, Any], label: str) -> dict[str, tuple[Reading, ...]]:
    given, readings = result.get("readings") or {}, {}
    if not isinstance(given, dict) or not all(isinstance(each, list) for each in given.values()):
        raise InputError(f'{label}: "readings" has a list for each vehicle')
    for vehicle, entries in given.items():
        where = f'{label}: "readings" of {vehicle}'
        readings[vehicle] = tuple(
            Reading(number_in(entry, "time", where), number_in(entry, "charge", where))
            for entry in entries
        )
    return readings


def number_in(entry: object, key: str, where: str) -> float:
    value = entry.get(key) if isinstance(entry, dict) else None
    with suppress(ValueError):
        if isinstance(value, str) and isfinite(float(value)):
            return float(value)
    unit = "" if key in ("kwh", "charge", "position") else ", in minutes from midnight"
    raise InputError(f'{where}: "{key}" needs a number{unit}')


def names_in(entry: dict[str, Any], key: str, where: str) -> tuple[str, ...]:
    names = entry.get(key) or []
    if not isinstance(names, list) or not all(isinstance(name, str) for name in names):
        raise InputError(f'{where}: "{key}" needs a list of names')
    return tuple(names)


def _text_in(entry: dict[str, Any], key: str, where: str) -> str:
    if not isinstance(text := entry.get(key), str):
        raise InputError(f'{where}: "{key}" needs a name')
    return text


def _position_in(step: dict[str, Any], where: str) -> Position | None:
    if (pair := step.get("position")) is None:
        return None
    if not isinstance(pair, list) or len(pair) != 2:
        raise InputError(f'{where}: "position" needs two numbers')
    first, second = (number_in({"position": axis}, "position", where) for axis in pair)
    return first, second
