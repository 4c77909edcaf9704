"""A route sheet, read back after a planner has edited it."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from itertools import groupby

from hfcvrp.formats.plans.finding import Named, Position
from hfcvrp.formats.plans.written import Stated, WrittenPlan, WrittenRoute
from hfcvrp.formats.tables.vocabulary import is_yes
from hfcvrp.formats.text.rows import Grid, read_grids
from hfcvrp.formats.text.source import Source
from hfcvrp.model.errors import InputError, quoted
from hfcvrp.model.feedback import Feedback

Spelling = Callable[[str], str]  # a vehicle as typed -> as the fleet spells it

_AXES = ("lon", "lat", "x", "y")
_COLUMNS = ("vehicle", "sequence", "stop", "label", "set_off", "arrival", "goes_to", *_AXES)
_SEQUENCE = re.compile(r"[+-]?[0-9]+(?:[.,][0-9]*)?(?:[eE][+-]?[0-9]{1,2})?")
_RELOAD = re.compile(rf"reload(?:(?:\s+after)?\s*({_SEQUENCE.pattern}))?")
_WORKED_OUT = ("return", "end", "break", "charge")  # rows that follow from the route
_NO_PLACE = ("(break)", "(end)")  # which tell such a row after its sequence is overwritten


@dataclass(frozen=True)
class _Visit:
    vehicle: str
    sequence: float
    stop: Named | None  # None: a reload
    after: bool  # it comes after the stops that have this number
    timed: bool


def read_sheet_plan(
    source: Source, encoding: str | None, spelling: Spelling, feedback: Feedback
) -> WrittenPlan:
    grid, header, columns = _find_header(source, encoding)
    at = columns.get("locked")
    rows = (cells for number, cells in grid.rows() if at and number > header and at < len(cells))
    locked = frozenset(cells[columns["stop"]] for cells in rows if is_yes(cells[at or 0]))
    return WrittenPlan(read_sheet(source, encoding, spelling, feedback), locked=locked)


def read_sheet(
    source: Source, encoding: str | None, spelling: Spelling, feedback: Feedback
) -> list[WrittenRoute]:
    """`vehicle` and `sequence` decide, so sorting the sheet changes nothing. Rows break ties."""
    visits, resting = _visits(*_find_header(source, encoding), spelling)
    by_vehicle: dict[str, list[_Visit]] = {}
    for visit in visits:
        by_vehicle.setdefault(visit.vehicle, []).append(visit)
    routes = {v: sorted(rows, key=_order) for v, rows in by_vehicle.items()}
    blocks = sum(1 for _ in groupby(visit.vehicle for visit in visits))
    if routes != by_vehicle or blocks > len(routes):
        feedback.notice(
            f"{source.label}: the rows are not in driving order, so the vehicle and sequence "
            "columns decide. To go by the rows, empty the sequence column."
        )
    return [
        WrittenRoute(vehicle, _trips(rows), Stated(any(r.timed for r in rows), vehicle in resting))
        for vehicle, rows in routes.items()
    ]


def _order(visit: _Visit) -> tuple[float, bool]:
    return visit.sequence, visit.after


def _trips(visits: list[_Visit]) -> list[list[Named]]:
    trips: list[list[Named]] = [[]]
    for visit in visits:
        if visit.stop is None:
            trips.append([])
        else:
            trips[-1].append(visit.stop)
    return trips


def _find_header(source: Source, encoding: str | None) -> tuple[Grid, int, dict[str, int]]:
    for grid in read_grids(source, encoding):
        for number, cells in grid.top():
            headers = [cell.casefold() for cell in cells]
            if "vehicle" in headers and "stop" in headers:
                return (
                    grid,
                    number,
                    {h: headers.index(h) for h in (*_COLUMNS, "locked") if h in headers},
                )
    raise InputError(
        f"{source.label}: this is no plan. A route sheet has the columns vehicle, sequence and "
        "stop; a .sol file has lines like `Route #1: 3 1 2`."
    )


def _visits(
    grid: Grid, header: int, columns: dict[str, int], spelling: Spelling
) -> tuple[list[_Visit], set[str]]:
    """The stops and reloads, and the vehicles that have a row for a break."""
    visits, resting = [], set()
    latest: dict[str, tuple[float, bool]] = {}  # a row with no number follows its vehicle's last
    for number, cells in grid.rows():
        vehicle, sequence, stop, label, set_off, arrival, goes_to, *axes = (
            cells[columns[name]] if columns.get(name, len(cells)) < len(cells) else ""
            for name in _COLUMNS
        )
        repeated_header = (vehicle.casefold(), stop.casefold()) == ("vehicle", "stop")
        if number <= header or repeated_header or not vehicle:
            continue
        if sequence.casefold() == "break" or stop == "(break)":
            resting.add(spelling(vehicle))
        if sequence.casefold() in _WORKED_OUT or stop in _NO_PLACE:
            continue
        if not stop and not sequence:
            continue  # a heading or a total
        vehicle = spelling(vehicle)
        if reload := _RELOAD.fullmatch(sequence.casefold()):
            if reload[1]:
                latest[vehicle] = float(reload[1].replace(",", ".")), True
        elif not stop:
            raise InputError(f"{grid.label}, row {number}: the stop is empty")
        elif sequence:
            if not _SEQUENCE.fullmatch(sequence):
                cause = f"sequence {quoted(sequence)} is no number, `reload`, `break` or `return`"
                raise InputError(f"{grid.label}, row {number}: {cause}")
            latest[vehicle] = float(sequence.replace(",", ".")), False
        place, after = latest.get(vehicle, (float("-inf"), False))
        named = Named(stop, label, _position(*axes), goes_to)
        timed = bool(set_off or arrival)
        visits.append(_Visit(vehicle, place, None if reload else named, after, timed))
    return visits, resting


def _position(lon: str, lat: str, x: str, y: str) -> Position | None:
    first, second = (lon, lat) if lon else (x, y)
    try:
        return float(first.replace(",", ".")), float(second.replace(",", "."))
    except ValueError:
        return None
