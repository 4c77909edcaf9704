"""A route sheet, read back after a planner has edited it."""

import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from itertools import groupby

from hfcvrp.formats.plans.finding import Named, Position
from hfcvrp.formats.plans.written import Stated, WrittenPlan, WrittenRoute
from hfcvrp.formats.text.rows import Grid, read_grids
from hfcvrp.formats.text.source import Source
from hfcvrp.formats.under_way.sheet_columns import STEP_COLUMNS, STOP_COLUMNS
from hfcvrp.formats.under_way.sheet_events import REPLAN_ROWS, Row, with_past, with_terms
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
    source: Source,
    encoding: str | None,
    spelling: Spelling,
    feedback: Feedback,
    carried: Collection[str] | None = None,
) -> WrittenPlan:
    """`carried` are the headers of the stops' other columns, if they are known."""
    grid, header, headers = _find_header(source, encoding)
    columns = {name: headers.index(name) for name in _COLUMNS if name in headers}
    columns |= _last_columns(grid.label, headers, carried, feedback)
    real_units = "leg_km" in headers or "leg" not in headers
    rows = list(_rows(grid, header, columns, spelling, real_units))
    placed = [row for row in rows if _is_visit(row)]
    stops = [row for row in placed if row["stop"] and not _is_reload(row)]
    left = [row for row in stops if not row["vehicle"]]
    # A failed visit has a row among the undelivered too, unless that has been deleted.
    listed = {row["stop"] for row in stops}
    left += (row for row in rows if row.kind == "failed" and row["stop"] not in listed)
    routes = _routes(source.label, rows, _visits(placed), feedback)
    plan = WrittenPlan(routes, left=tuple(map(_named, left)))
    return with_past(with_terms(plan, stops), rows, spelling)


def _routes(
    label: str, rows: list[Row], visits: list[_Visit], feedback: Feedback
) -> list[WrittenRoute]:
    """`vehicle` and `sequence` decide, so sorting the sheet changes nothing. Rows break ties."""
    driven = (row for row in rows if row["step_state"] or row.kind == "handover")
    by_vehicle: dict[str, list[_Visit]] = {row["vehicle"]: [] for row in driven}
    for visit in visits:
        by_vehicle.setdefault(visit.vehicle, []).append(visit)
    routes = {v: sorted(each, key=_order) for v, each in by_vehicle.items()}
    blocks = sum(1 for _ in groupby(visit.vehicle for visit in visits))
    if routes != by_vehicle or blocks > sum(map(bool, routes.values())):
        feedback.notice(
            f"{label}: the rows are not in driving order, so the vehicle and sequence "
            "columns decide. To go by the rows, empty the sequence column."
        )
    resting = {row["vehicle"] for row in rows if row.kind == "break" or row["stop"] == "(break)"}
    return [
        WrittenRoute(vehicle, _trips(each), Stated(any(v.timed for v in each), vehicle in resting))
        for vehicle, each in routes.items()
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


def _find_header(source: Source, encoding: str | None) -> tuple[Grid, int, list[str]]:
    for grid in read_grids(source, encoding):
        for number, cells in grid.top():
            headers = [cell.casefold() for cell in cells]
            if "vehicle" in headers and "stop" in headers:
                return grid, number, headers
    raise InputError(
        f"{source.label}: this is no plan. A route sheet has the columns vehicle, sequence and "
        "stop; a .sol file has lines like `Route #1: 3 1 2`."
    )


def _last_columns(
    label: str, headers: list[str], carried: Collection[str] | None, feedback: Feedback
) -> dict[str, int]:
    """The stops' own columns stand between `demand` and `reason`, and may have these names too."""
    theirs = range(0)
    if "demand" in headers and "reason" in headers:
        theirs = range(headers.index("demand"), headers.index("reason"))
    known = headers if carried is None else [header.casefold() for header in carried]
    columns: dict[str, int] = {}
    passed_over = []
    for place, header in enumerate(headers):
        if (name := "_".join(re.split(r"[\s-]+", header))) not in (*STOP_COLUMNS, *STEP_COLUMNS):
            continue
        if place in theirs and header in known and f"input_{header}" not in headers:
            passed_over.append(name)
        elif columns.setdefault(name, place) != place:
            raise InputError(f"{label}: two columns are called {name}. Remove one.")
    if "locked" in passed_over and "locked" not in columns:
        feedback.notice(
            f"{label}: `locked` is taken for a column of the stops, and locks none. "
            "To lock stops, add `locked` as the sheet's last column."
        )
    return columns


def _rows(
    grid: Grid, header: int, columns: dict[str, int], spelling: Spelling, real_units: bool
) -> Iterator[Row]:
    for number, line in grid.rows():
        cells = {name: line[place] if place < len(line) else "" for name, place in columns.items()}
        repeated = (cells["vehicle"].casefold(), cells["stop"].casefold()) == ("vehicle", "stop")
        if number > header and not repeated:
            cells["vehicle"] = cells["vehicle"] and spelling(cells["vehicle"])
            yield Row(f"{grid.label}, row {number}", cells, real_units)


def _is_visit(row: Row) -> bool:
    """Whether it is a stop or a reload. A heading or a total has no stop and no sequence."""
    if row.kind in _WORKED_OUT or row.kind in REPLAN_ROWS or row["stop"] in _NO_PLACE:
        return False
    return bool(row["stop"] or row["sequence"])


def _is_reload(row: Row) -> bool:
    return bool(_RELOAD.fullmatch(row.kind))


def _visits(rows: list[Row]) -> list[_Visit]:
    visits = []
    latest: dict[str, tuple[float, bool]] = {}  # a row with no number follows its vehicle's last
    for row in rows:
        if not (vehicle := row["vehicle"]):
            continue
        sequence = row["sequence"]
        if reload := _RELOAD.fullmatch(sequence.casefold()):
            if reload[1]:
                latest[vehicle] = float(reload[1].replace(",", ".")), True
        elif not row["stop"]:
            raise row.error("the stop is empty")
        elif sequence:
            if not _SEQUENCE.fullmatch(sequence):
                cause = f"sequence {quoted(sequence)} is no number, `reload`, `break` or `return`"
                raise row.error(cause)
            latest[vehicle] = float(sequence.replace(",", ".")), False
        place, after = latest.get(vehicle, (float("-inf"), False))
        stop = None if _is_reload(row) else _named(row)
        visits.append(_Visit(vehicle, place, stop, after, bool(row["set_off"] or row["arrival"])))
    return visits


def _named(row: Row) -> Named:
    return Named(row["stop"], row["label"], _position(row), row["goes_to"])


def _position(row: Row) -> Position | None:
    first, second = (row["lon"], row["lat"]) if row["lon"] else (row["x"], row["y"])
    try:
        return float(first.replace(",", ".")), float(second.replace(",", "."))
    except ValueError:
        return None
