"""What must hold from one plan of a day to the next. It reads the two JSON results, and no more.

Each has one further key, `returns`: the stops that get nothing from the depot.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import isclose
from typing import Any

Result = dict[str, Any]
Step = dict[str, Any]
_SECOND = 1 / 60


def audit(old: Result, new: Result, reports: Sequence[Step], calm: bool = False) -> Iterator[str]:
    """`reports` are the rows of progress, with times in minutes. Nothing is new on a `calm` day."""
    yield from _past(old, new, reports)
    yield from _parcels(old, new, reports)
    yield from _custody(old, new)
    yield from _future(new)
    if calm:
        yield from (f"it stirs: {c}" for c in new["changes"] if c["change"] in ("moved", "gone"))
        if new["cost"] > old["cost"] + 1e-6 and new["delivered"] <= old["delivered"]:
            yield f"the cost rises from {old['cost']} to {new['cost']}"


def _days(plan: Result) -> dict[str, list[Step]]:
    return {route["vehicle"]: route["steps"] for route in plan["routes"]}


def _is_over(step: Step) -> bool:
    """A day's end may yet become a reload."""
    return step.get("state") == "done" and step["type"] != "end"


def _same(one: Step, other: Step) -> bool:
    kinds = [step["type"].replace("end", "reload") for step in (one, other)]
    alike = kinds[0] == kinds[1] and one.get("id") == other.get("id")
    return alike and isclose(one["start"], other["start"], abs_tol=1e-6)


def _past(old: Result, new: Result, reports: Sequence[Step]) -> Iterator[str]:
    before, after, named = _days(old), _days(new), {row["vehicle"] for row in reports}
    for vehicle in before.keys() | after.keys():
        was, now = before.get(vehicle, []), after.get(vehicle, [])
        pairs = zip(
            filter(_is_over, was), [*now, *[{"type": "", "start": 0}] * len(was)], strict=False
        )
        yield from (
            f"the past of {vehicle} changes: {a} to {b}" for a, b in pairs if not _same(a, b)
        )
        for step in filter(_is_over, now if vehicle not in named else ()):
            if step["type"] != "position" and not any(_same(step, other) for other in was):
                yield f"{vehicle} has driven its plan, which does not have {step}"
    for row in (row for row in reports if row.get("id")):
        kind, steps = row["status"].replace("done", "stop"), after.get(row["vehicle"], ())
        ends = [
            step["end"] for step in steps if (step["type"], step.get("id")) == (kind, row["id"])
        ]
        if len(ends) != 1 or abs(ends[0] - row["time"]) > _SECOND:
            yield f"the plan does not have what was reported: {row}"


def _parcels(old: Result, new: Result, reports: Sequence[Step]) -> Iterator[str]:
    served = [stop for route in new["routes"] for stop in route["stops"]]
    told = Counter([*served, *(entry["stop"] for entry in new["undelivered"])])
    yield from (f"{stop} is listed {count} times" for stop, count in told.items() if count > 1)
    if len(told) != new["stops"]:
        yield f"{len(told)} of {new['stops']} stops are accounted for"
    cancelled = {entry["stop"] for entry in new.get("left_out", ())}
    earlier = {stop for route in old["routes"] for stop in route["stops"]}
    yield from (f"{stop} is lost" for stop in earlier - told.keys() - cancelled)
    failed = {entry["stop"] for entry in new["undelivered"] if entry["reason"] == "failed"}
    missing = {row["id"] for row in reports if row.get("status") == "failed"} - failed
    yield from (f"{stop} is not listed as failed" for stop in missing)


def _custody(old: Result, new: Result) -> Iterator[str]:
    """A parcel is on board once its trip has left, its pickup is made, or it is handed over."""
    after, holders = _days(new), dict[str, str]()
    goes_to = {each["pickup"]: each["delivery"] for each in new.get("shipments", ())}
    done = {
        s["id"]: v
        for v, steps in after.items()
        for s in steps
        if s["type"] == "stop" and s.get("state")
    }
    for vehicle, steps in _days(old).items():
        left = sum(s["type"] == "depart" and "state" in s for s in after.get(vehicle, ()))
        handed = {p for step in steps if step["type"] == "handover" for p in step["parcels"]}
        for step in steps:
            left -= step["type"] == "depart"
            stop = step.get("id", "")
            shipped = stop in goes_to or stop in goes_to.values()
            if step["type"] == "stop" and left >= 0 and not (shipped or stop in handed):
                holders[stop] = vehicle
    holders = {stop: holder for stop, holder in holders.items() if stop not in new["returns"]}
    holders |= {goes_to[stop]: vehicle for stop, vehicle in done.items() if stop in goes_to}
    takers = {
        (parcel, vehicle): step["from"]
        for vehicle, steps in after.items()
        for step in steps
        if step["type"] == "handover"
        for parcel in step["parcels"]
    }
    for vehicle, steps in after.items():
        for at, step in enumerate(steps):
            if step["type"] != "stop":
                continue
            stop, holder = step["id"], vehicle
            if any(stop in s["parcels"] for s in steps[at:] if s["type"] == "handover"):
                yield f"{vehicle} serves {stop} before its handover"
            while (stop, holder) in takers and holder != holders.get(stop):
                holder = takers[stop, holder]
            if holders.get(stop, holder) != holder and not _is_unloaded(new, holders[stop]):
                yield f"{stop} moves from {holders[stop]} to {vehicle} with no handover"


def _is_unloaded(plan: Result, vehicle: str) -> bool:
    """Whether it went out of service at its depot."""
    steps = _days(plan)[vehicle]
    return vehicle in plan.get("out_of_service", ()) and steps[-1]["id"] == steps[0]["id"]


def _future(plan: Result) -> Iterator[str]:
    for vehicle, steps in _days(plan).items():
        starts = [step["start"] for step in steps]
        if any(later < start - 1e-6 for start, later in pairwise(starts)):
            yield f"the steps of {vehicle} go back in time"
        for step in steps:
            if "state" not in step and step["start"] < plan["now"] - 1e-6:
                yield f"{vehicle} has a step planned for the past: {step}"
            if (
                step["type"] == "stop"
                and step["start"] > step.get("eta_to", 1e9) + 1e-6
                and "late" not in step
            ):
                yield f"{vehicle} breaks a promise in silence: {step}"
