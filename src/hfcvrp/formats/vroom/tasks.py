"""Reads jobs and shipments, and the places, windows and amounts that vehicles have too."""

from itertools import pairwise
from math import inf
from typing import Any

from hfcvrp.formats.vroom.document import MAX_WHOLE, Entry, is_number, refusal, whole
from hfcvrp.formats.vroom.request import ANY_TIME, Amount, Place, Task, Window
from hfcvrp.model.errors import InputError
from hfcvrp.model.feedback import Feedback
from hfcvrp.model.limits import MAX_MATRIX_NODES

MAX_PRIORITY = 100
MAX_WINDOWS = 1000  # of a task or break; every task gets room for as many as any has


def read_tasks(root: Entry, dimensions: int, feedback: Feedback) -> dict[tuple[str, int], Task]:
    """By type and id."""
    tasks: dict[tuple[str, int], Task] = {}
    nothing = (0,) * dimensions

    def add(entry: Entry, kind: str, terms: Entry, delivery: Amount, pickup: Amount) -> None:
        if (kind, entry.id()) in tasks:
            raise InputError(f"{entry.at('id')} is a duplicate of {kind} {entry.id()}")
        if (where := place(entry, "location")) is None:
            raise InputError(f"{entry.place} needs a location or a location_index")
        tasks[kind, entry.id()] = Task(
            type=kind,
            id=entry.id(),
            description=entry.text("description"),
            place=where,
            setup=entry.whole("setup"),
            service=entry.whole("service"),
            setup_per_type=_per_type(entry, "setup_per_type"),
            service_per_type=_per_type(entry, "service_per_type"),
            windows=windows(entry, feedback),
            delivery=delivery,
            pickup=pickup,
            skills=frozenset(terms.wholes("skills")),
            priority=terms.whole("priority", most=MAX_PRIORITY),
        )

    def load(entry: Entry, key: str) -> Amount:
        return amount(entry, key, dimensions) or nothing

    for job in root.entries("jobs", MAX_MATRIX_NODES):
        modern = "delivery" in job or "pickup" in job
        if "amount" in job and modern:
            feedback.may_be_lost(f"{job.at('amount')} is not used beside delivery or pickup")
        add(job, "job", job, load(job, "delivery" if modern else "amount"), load(job, "pickup"))
    for shipment in root.entries("shipments", MAX_MATRIX_NODES // 2):
        for end in ("pickup", "delivery"):
            if end not in shipment:
                raise InputError(f"{shipment.at(end)} is missing")
        carried = load(shipment, "amount")
        add(shipment.entry("pickup"), "pickup", shipment, nothing, carried)
        add(shipment.entry("delivery"), "delivery", shipment, carried, nothing)
    return tasks


def place(entry: Entry, key: str) -> Place | None:
    row = entry.whole(f"{key}_index") if f"{key}_index" in entry else None
    if key not in entry:
        return None if row is None else Place(entry.at(key), row, None)
    pair = entry[key]  # a third number is a height, as in GeoJSON
    if not (isinstance(pair, list) and len(pair) >= 2 and all(map(is_number, pair[:2]))):
        raise refusal(entry.at(key), pair, "[longitude, latitude]")
    return Place(entry.at(key), row, (float(pair[0]), float(pair[1])))


def amount(entry: Entry, key: str, dimensions: int) -> Amount | None:
    if key not in entry:
        return None
    if (length := len(entry.array(key))) != dimensions:
        raise InputError(
            f"{entry.at(key)} has length {length}, and vehicles[0].capacity has {dimensions}. "
            "All amounts need the same length."
        )
    return entry.wholes(key)


def window(at: str, pair: Any, feedback: Feedback) -> Window:
    if not isinstance(pair, list) or len(pair) < 2:
        raise refusal(at, pair, "[start, end]")
    opens, closes = whole(f"{at}[0]", pair[0]), whole(f"{at}[1]", pair[1])
    if closes < opens:
        raise InputError(f"{at} ends at {closes}, before it starts at {opens}")
    if len(pair) > 2:
        feedback.may_be_lost(f"{at} is a start and an end, and what follows them is not used")
    return opens, inf if closes == MAX_WHOLE else closes


def windows(entry: Entry, feedback: Feedback) -> tuple[Window, ...]:
    if "time_windows" not in entry:
        return (ANY_TIME,)
    at, pairs = entry.at("time_windows"), entry.array("time_windows", MAX_WINDOWS)
    if not pairs:
        raise InputError(f"{at} is empty. Leave it out to allow any time.")
    found = sorted(window(f"{at}[{n}]", pair, feedback) for n, pair in enumerate(pairs))
    for (_, closes), (opens, _) in pairwise(found):
        if opens <= closes:
            raise InputError(f"{at} has two windows that overlap at {opens}")
    return tuple(found)


def _per_type(task: Entry, key: str) -> dict[str, int]:
    if key not in task:
        return {}
    times = task.entry(key)
    if "" in times:
        raise InputError(f"{times.place} has a type with no name")
    return {name: times.whole(name) for name in times}
