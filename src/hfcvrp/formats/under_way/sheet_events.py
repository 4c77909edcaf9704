"""Reads the last columns of a route sheet: promises, locks, and the past of a replanned day."""

import csv
import io
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from math import isfinite
from typing import cast, get_args

from hfcvrp.formats.plans.written import WrittenPlan
from hfcvrp.formats.tables.vocabulary import yes_or_no
from hfcvrp.formats.text.faults import CellError
from hfcvrp.formats.text.ids import IdIndex, unguarded
from hfcvrp.formats.text.time_of_day import Clock, span
from hfcvrp.formats.under_way.json_keys import ETA
from hfcvrp.formats.under_way.sheet_columns import NO_ZONES, NOTES, NOW, OUT_OF_SERVICE, READING
from hfcvrp.model.errors import InputError, quoted
from hfcvrp.model.steps import State, StepType
from hfcvrp.model.under_way.events import Event
from hfcvrp.model.under_way.progress import Reading

# Rows that only a replan writes. None of them is a stop of its route.
REPLAN_ROWS = ("depart", "failed", "handover", "position", *NOTES)
_KEEP = "What is done or next must stay as the replan wrote it."


@dataclass(frozen=True)
class Row:
    where: str  # its file and number
    cells: Mapping[str, str]  # by header. The vehicle is as the fleet spells it.
    real_units: bool

    def __getitem__(self, header: str) -> str:
        return self.cells.get(header, "")

    @property
    def kind(self) -> str:
        """`step_type` still tells it after the sequence is emptied or overwritten."""
        return (self["step_type"] or self["sequence"]).casefold()

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.where}: {cause}")

    def bad_cell(self, header: str, cause: object) -> InputError:
        cell = self[header]
        return self.error(f"{header} {quoted(cell)} {cause}" if cell else f"{header} is empty")

    def flag(self, header: str) -> bool:
        try:
            return bool(self[header]) and yes_or_no(self[header])
        except CellError as error:
            raise self.bad_cell(header, error) from None

    def number(self, header: str) -> float:
        with suppress(ValueError):
            if isfinite(value := float(self[header].replace(",", "."))):
                return value
        raise self.bad_cell(header, "is no number")

    def time(self, header: str) -> float:
        if not self.real_units:
            return self.number(header)
        try:  # as a length, the hours may run on for days
            minutes = span(self[header], "", hours_are_likely=True)
            return Clock().time(self[header]) if minutes is None else minutes
        except CellError as error:
            raise self.bad_cell(header, error) from None

    def period(self, first: str, last: str) -> tuple[float, float]:
        start, end = self.time(first), self.time(last)
        if end < start:
            raise self.bad_cell(last, f"is before {first}. After midnight, write 00:30 as 24:30.")
        return start, end

    def names(self, header: str) -> tuple[str, ...]:
        text = io.StringIO(unguarded(self[header]), newline="")
        try:
            lines = list(csv.reader(text, delimiter=";", skipinitialspace=True, strict=True))
        except csv.Error:
            raise self.bad_cell(header, "is no list like A; B") from None
        return tuple(name.strip() for line in lines for name in line if name.strip())


def with_terms(plan: WrittenPlan, stops: Sequence[Row]) -> WrittenPlan:
    """The plan with the promises and locks in the rows of its stops, routed or not."""
    return replace(
        plan,
        promises={row["stop"]: row.period(*ETA) for row in stops if row[ETA[0]] or row[ETA[1]]},
        locked=frozenset(row["stop"] for row in stops if row.flag("locked") and row["vehicle"]),
    )


def with_past(
    plan: WrittenPlan, rows: Sequence[Row], spelling: Callable[[str], str]
) -> WrittenPlan:
    """The plan with what its replan wrote of the day so far, if it had one."""
    rows = [r for r in rows if r["step_state"] or r["step_type"] or r.kind in REPLAN_ROWS]
    if not rows:
        return plan
    nows = {row.number("step_start") for row in rows if row.kind == NOW}
    if len(nows) != 1:
        raise rows[0].error(f"this is a row of a replan, so the sheet needs one row `now`. {_KEEP}")
    days: dict[str, list[Row]] = {}
    readings: dict[str, list[Reading]] = {}
    for row in rows:
        vehicle = row["vehicle"] if row.kind in NOTES else spelling(row["step_vehicle"])
        if row.kind != NOW and not vehicle:
            raise row.error(f"the vehicle is empty. {_KEEP}")
        if row["step_state"] and row["vehicle"] != vehicle:
            raise row.error(f"vehicle should be {vehicle}. {_KEEP}")
        if row.kind == READING:
            reading = Reading(row.number("step_start"), row.number("step_percent"))
            if not 0 <= reading.charge <= 100:
                raise row.bad_cell("step_percent", "is outside 0..100")
            readings.setdefault(row["vehicle"], []).append(reading)
        elif row.kind not in NOTES:
            days.setdefault(vehicle, []).append(row)
    stop_id = _as_in_its_row(plan)
    return replace(
        plan,
        events={vehicle: _events(day, stop_id, spelling) for vehicle, day in days.items()},
        exact=all(map(_is_whole, days.values())),
        now=nows.pop(),
        out_of_service=tuple(dict.fromkeys(r["vehicle"] for r in rows if r.kind == OUT_OF_SERVICE)),
        readings={vehicle: tuple(sorted(each)) for vehicle, each in readings.items()},
    )


def _is_whole(day: list[Row]) -> bool:
    return max(row.number("step_number") for row in day) == len(day)


def _as_in_its_row(plan: WrittenPlan) -> Callable[[str], str]:
    """A spreadsheet turns 007 into 7 in a cell of its own, but not in a list."""
    routed = (stop for route in plan.routes for trip in route.trips for stop in trip)
    ids = list(dict.fromkeys(stop.id for stop in (*routed, *plan.left)))
    index = IdIndex([unguarded(each) for each in ids])
    return lambda name: name if (found := index.find(name)) is None else ids[found]


def _events(
    rows: list[Row], stop_id: Callable[[str], str], spelling: Callable[[str], str]
) -> tuple[Event, ...]:
    """By their numbers. A planner may have deleted some that lie ahead, but no others."""
    rows = sorted(rows, key=lambda row: row.number("step_number"))
    for due, row in enumerate((row for row in rows if row["step_state"]), 1):
        if row.number("step_number") != due:
            raise row.bad_cell("step_number", f"should be {due} for {row['vehicle']}. {_KEEP}")
        if row["step_state"].casefold() not in ("done", "next"):
            raise row.bad_cell("step_state", "is neither done nor next")
    events: list[Event] = []
    place = ""
    for row in rows:
        if row.kind not in get_args(StepType):
            raise row.bad_cell("step_type", f"is none of {', '.join(get_args(StepType))}")
        if row.kind != "break" and row["stop"] != "(end)":
            place = row["stop"]
        if not place and row.kind != "break":
            raise row.error("the stop is empty")
        axes = ("step_lon", "step_lat") if row["step_lon"] else ("step_x", "step_y")
        placed = any(row[f"step_{axis}"] for axis in ("lat", "lon", "x", "y"))
        avoids = () if row["step_avoids"] == NO_ZONES else row.names("step_avoids") or None
        event = Event(
            cast(StepType, row.kind),
            "" if row.kind == "break" else place,
            row.number("step_start"),
            max(row.number("step_end"), row.number("step_start")),
            charged=row.number("step_kwh") if row.kind == "charge" else 0.0,
            state=cast(State, row["step_state"].casefold()),
            reported=row.flag("step_reported"),
            parcels=tuple(map(stop_id, row.names("step_parcels"))),
            giver=row["step_from"] and spelling(row["step_from"]),
            position=(row.number(axes[0]), row.number(axes[1])) if placed else None,
            avoids=avoids,
        )
        if event.type == "handover" and not event.giver:
            raise row.error("step_from is empty")
        events.append(event)
    return tuple(events)
