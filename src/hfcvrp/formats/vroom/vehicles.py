"""Reads a vehicle, with its breaks and its steps."""

from collections.abc import Mapping, Sequence
from math import inf

from hfcvrp.formats.vroom.document import Entry, is_number, refusal
from hfcvrp.formats.vroom.energy import read_energy
from hfcvrp.formats.vroom.request import (
    ANY_TIME,
    DEFAULT_PER_HOUR,
    TASK_TYPES,
    Costs,
    Rest,
    Task,
    Vehicle,
    Visit,
    Window,
)
from hfcvrp.formats.vroom.tasks import amount, place, window, windows
from hfcvrp.model.errors import InputError
from hfcvrp.model.feedback import Feedback
from hfcvrp.model.limits import MAX_BREAKS, MAX_MATRIX_NODES
from hfcvrp.model.profiles import DEFAULT_PROFILE
from hfcvrp.rules.time.work import start_in

SPEED_FACTORS = 1e-6, 5  # below the first, times would no longer be exact
_STEP_TYPES = ("start", *TASK_TYPES, "break", "end")


def read_vehicle(
    entry: Entry, dimensions: int, tasks: Mapping[tuple[str, int], Task], feedback: Feedback
) -> Vehicle:
    number, start, end = entry.id(), place(entry, "start"), place(entry, "end")
    if start is None and end is None:
        raise InputError(f"{entry.place} needs a start or an end, or start_index or end_index")
    if dimensions and "capacity" not in entry:
        raise InputError(f"{entry.at('capacity')} is missing, though vehicles[0] has one")
    hours = ANY_TIME
    if "time_window" in entry:
        hours = window(entry.at("time_window"), entry["time_window"], feedback)
    costs, breaks = entry.entry("costs"), _breaks(entry, dimensions, feedback)
    return Vehicle(
        key=entry.place,
        id=number,
        description=entry.text("description"),
        profile=entry.text("profile") or DEFAULT_PROFILE,
        type=entry.text("type"),
        start=start,
        end=end,
        capacity=amount(entry, "capacity", dimensions) or (),
        costs=Costs(
            fixed=costs.whole("fixed"),
            per_hour=costs.whole("per_hour", DEFAULT_PER_HOUR),
            per_task_hour=costs.whole("per_task_hour"),
            per_km=costs.whole("per_km"),
        ),
        skills=frozenset(entry.wholes("skills")),
        window=hours,
        breaks=tuple(breaks if fit(breaks, hours) else sorted(breaks, key=lambda b: b.windows[0])),
        speed_factor=_speed_factor(entry),
        max_tasks=entry.limit("max_tasks"),
        max_travel_time=entry.limit("max_travel_time"),
        max_distance=entry.limit("max_distance"),
        steps=_steps(entry, tasks, breaks),
        energy=read_energy(entry, dimensions, feedback),
    )


def fit(breaks: Sequence[Rest], hours: Window) -> bool:
    """Whether a vehicle with nothing else to do can take these, in this order."""
    clock = hours[0]
    for rest in breaks:
        clock = start_in(rest.windows, clock) + rest.service
    return clock < inf and clock <= hours[1]


def _speed_factor(entry: Entry) -> float:
    if "speed_factor" not in entry:
        return 1.0
    factor, (least, most) = entry["speed_factor"], SPEED_FACTORS
    if not (is_number(factor) and least <= factor <= most):
        raise refusal(entry.at("speed_factor"), factor, f"a number from {least:f} to {most}")
    return float(factor)


def _breaks(vehicle: Entry, dimensions: int, feedback: Feedback) -> list[Rest]:
    breaks: dict[int, Rest] = {}
    for entry in vehicle.entries("breaks", MAX_BREAKS):
        if entry.id() in breaks:
            raise InputError(f"{entry.at('id')} is a duplicate of break {entry.id()}")
        breaks[entry.id()] = Rest(
            id=entry.id(),
            description=entry.text("description"),
            service=entry.whole("service"),
            windows=windows(entry, feedback),
            max_load=amount(entry, "max_load", dimensions),
        )
    return list(breaks.values())


def _steps(
    vehicle: Entry, tasks: Mapping[tuple[str, int], Task], breaks: Sequence[Rest]
) -> tuple[Visit, ...]:
    entries = vehicle.entries("steps", MAX_MATRIX_NODES + MAX_BREAKS)
    ends, middle = {"start": Visit(None), "end": Visit(None)}, []
    rests = {rest.id: rest for rest in breaks}
    for entry in entries:
        if (kind := entry["type"]) not in _STEP_TYPES:
            raise refusal(entry.at("type"), kind, f"one of {', '.join(_STEP_TYPES)}")
        limits = (
            max(entry.whole("service_at"), entry.whole("service_after")),
            min(entry.limit("service_at"), entry.limit("service_before")),
        )
        if kind in ends:
            if entry is not entries[0 if kind == "start" else -1]:
                turn = "first" if kind == "start" else "last"
                raise InputError(f"{entry.at('type')} is {kind}, which only the {turn} step can be")
            ends[kind] = Visit(None, limits)
            continue
        what = rests.get(entry.id()) if kind == "break" else tasks.get((kind, entry.id()))
        if what is None:
            raise InputError(f"{entry.at('id')} names {kind} {entry.id()}, which does not exist")
        middle.append(Visit(what, limits))
    return (ends["start"], *middle, ends["end"]) if entries else ()
