"""The rows of progress files, as text under the keys of their columns."""

import re
from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from pathlib import Path
from typing import NamedTuple

from hfcvrp.formats.tables import dates
from hfcvrp.formats.tables.choice import BLANKS
from hfcvrp.formats.tables.stops.columns import HEADERS as STOPS
from hfcvrp.formats.tables.vocabulary import entries, means, section, spellings
from hfcvrp.formats.text import units
from hfcvrp.formats.text.rows import Grid, read_grids
from hfcvrp.formats.text.source import Source
from hfcvrp.formats.text.time_of_day import DAY, dates_in
from hfcvrp.model.errors import InputError, listed, quoted
from hfcvrp.model.feedback import Feedback

POSITION_KEYS = ("lat", "lon", "x", "y", "position", "lon_lat")
_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
_SERIAL = re.compile(r"[45]\d{4}(?:[.,]\d+)?|0[.,]\d{3,}")
_FORMAT_HINT = re.compile(r"[(\[] ?(?:hh?:?mm(?::?ss)?|24 ?h|local) ?[)\]]", re.IGNORECASE)


class Table(NamedTuple):
    label: str
    rows: list[tuple[int, dict[str, str]]]  # a row's number, and its cells that are not blank
    km_per_unit: float  # of x and y


def read_tables(
    paths: Sequence[Path], encoding: str | None, real_units: bool, feedback: Feedback
) -> list[Table]:
    """One for each file, or for each sheet of a workbook that has the columns."""
    tables = []
    for path in _files(paths, feedback):
        source = Source.open(path)
        grids = read_grids(source, encoding)
        found = [(grid, header) for grid in grids if (header := _header(grid))]
        if not found:
            top = next(iter(grids[0].top()), (0, []))[1]
            has = f" Its first row has {listed(map(quoted, top))}." if top else ""
            raise InputError(
                f"{source.label}: this is no progress file. It needs the columns id, status and "
                f"time; or vehicle, time, and a position or charge.{has}"
            )
        tables += [
            _table(grid, *header, real_units)
            for grid, header in found[: None if grids[0].sheet else 1]
        ]
    return tables


def _files(paths: Sequence[Path], feedback: Feedback) -> Iterator[Path]:
    for path in map(Path, paths):
        if not path.is_dir():
            yield path
            continue
        try:
            inside = sorted(p for p in path.iterdir() if not p.name.startswith((".", "~$")))
        except OSError as error:
            raise InputError(f"{path}: cannot be read: {error.strerror or error}") from None
        tables = [p for p in inside if p.suffix.lower() in _SUFFIXES and p.is_file()]
        if others := [p.name for p in inside if p not in tables]:
            feedback.notice(f"{path}: only tables are read, and not {listed(others)}")
        elif not tables:
            feedback.notice(f"{path}: the folder is empty, so nothing is reported")
        yield from tables


def _header(grid: Grid) -> tuple[int, dict[str, int]] | None:
    for number, cells in grid.top():
        columns = _columns(cells)
        if "date" in columns and "time" not in columns:
            columns["time"] = columns.pop("date")
        sighted = "vehicle" in columns and not columns.keys().isdisjoint(("charge", *POSITION_KEYS))
        if "time" in columns and (sighted or columns.keys() >= {"id", "status"}):
            return number, columns
    return None


def _columns(header: list[str]) -> dict[str, int]:
    """The place of each. A column's own key is its best name."""
    names = [_name(cell) for cell in header]
    columns = {}
    for key in section("progress"):
        spelt = (key, *map(units.squashed, entries("progress", key)))
        if name := next((name for name in spelt if name in names), None):
            columns[key] = names.index(name)
    if columns:
        for heading in STOPS.headings(header):
            if heading.key in POSITION_KEYS and (not heading.vague or heading.rank == 0):
                columns.setdefault(heading.key, heading.position)
    return columns


def _name(cell: str) -> str:
    words = units.words(_FORMAT_HINT.sub("", cell[:100]))
    return "".join(w for w in words if w not in ("%", "in") and w not in spellings("units", "%"))


def _table(grid: Grid, header_row: int, columns: dict[str, int], real_units: bool) -> Table:
    header, rows = grid.row(header_row)[1], []
    for number, cells in grid.rows():
        if number <= header_row or cells == header:  # files that were joined repeat it
            continue
        row = {key: cells[place] for key, place in columns.items() if place < len(cells)}
        row = {key: cell for key, cell in row.items() if _is_filled(key, cell)}
        if "time" in row and real_units:
            row["time"] = _timestamp(row["time"], row.get("date", ""))
        if "time" in row or not means(cells[0], "total"):
            rows.append((number, row))
    return Table(grid.label, rows, _km_per_unit(header[columns["x"]]) if "x" in columns else 1.0)


def _is_filled(key: str, cell: str) -> bool:
    """A stop or a vehicle may be called NA."""
    return bool(cell) and (key in ("id", "label", "vehicle") or cell.lower() not in BLANKS)


def _timestamp(time: str, day: str) -> str:
    """With the date of its own column. That stays as it is if day or month may come first."""
    time, day = _unformatted(time), _unformatted(day)
    if not day or dates_in(time):
        return time
    sure = set(dates.readings(day) or ()) - {None}
    return f"{sure.pop() if len(sure) == 1 else dates.date_part(day)} {time}"


def _unformatted(cell: str) -> str:
    """A spreadsheet's cell that has lost its format shows days since 1899, or a share of one."""
    if not _SERIAL.fullmatch(cell):
        return cell
    at = datetime(1899, 12, 30) + timedelta(seconds=round(float(cell.replace(",", ".")) * DAY * 60))
    return f"{at:%H:%M:%S}" if cell[0] == "0" else f"{at:%Y-%m-%d %H:%M:%S}"


def _km_per_unit(header: str) -> float:
    unit = next((h.unit for h in STOPS.headings([header]) if h.key == "x"), "")
    return units.DISTANCE.get(unit or "m" * ("easting" in units.squashed(header)), 1.0)
