"""A matrix of distances, times or energy whose rows and columns are headed by ids; row = from."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice
from math import inf
from pathlib import Path
from typing import Literal, NamedTuple

import numpy as np

from hfcvrp.formats.matrices.plain import NotPlainError, PlainMatrix
from hfcvrp.formats.text import time_of_day, units
from hfcvrp.formats.text.faults import CellError, Faults
from hfcvrp.formats.text.ids import IdIndex, unguarded
from hfcvrp.formats.text.numerals import Notation
from hfcvrp.formats.text.rows import HEADER_ROWS, Grid, Row, Stored, read_grids
from hfcvrp.formats.text.source import Source, file_size
from hfcvrp.model.errors import InputError, listed, quoted
from hfcvrp.model.feedback import Feedback
from hfcvrp.model.geometry import Floats
from hfcvrp.model.limits import MAX_FILE_BYTES, MAX_MAGNITUDE, MAX_MATRIX_NODES

Quantity = Literal["distance", "time", "energy"]

_UNITS = {"distance": units.DISTANCE, "time": units.MINUTES, "energy": units.ENERGY}
_NO_ROAD = frozenset(
    ["", "-", "–", "x", "inf", "infinity", "∞", "n/a", "na", "nan", "null", "none"]
)
_STAND_IN = 1e9  # and above, in the cell's own unit: routers write the largest integer for no road
_ALIKE = str.maketrans("23456789", "1" * 8)
_PLAIN_ROW = re.compile(r"[0-9.,eE+\-\n]*")
_TWO_WAYS = re.compile(r"\n[+-]?[1-9][0-9]{0,2}([.,])[0-9]{3}(?=\n)")
_STREAMED_FROM = 1 << 20  # bytes; a smaller file is read as quickly whole


class _Read(NamedTuple):
    label: str
    matrix: Floats
    stand_ins: set[float]  # the huge numbers that were taken for no road


def read_matrix(
    path: str | Path | Source,
    ids: Sequence[str],
    quantity: Quantity,
    feedback: Feedback,
    encoding: str | None = None,
    *,
    stand_in: bool = True,
) -> Floats:
    """Kilometres, minutes or kWh in the order of `ids`, with `inf` where there is no road.

    With `stand_in`, a huge number is no road too.
    """
    label = path.label if isinstance(path, Source) else str(path)
    if len(ids) > MAX_MATRIX_NODES:
        raise InputError(f"{label}: a matrix serves {MAX_MATRIX_NODES:,} stops at most")
    read = None
    if not isinstance(path, Source) and (size := file_size(path)) > _STREAMED_FROM:
        try:
            read = _read_plain(PlainMatrix(Path(path), encoding), label, ids, quantity, stand_in)
        except NotPlainError as error:
            if size > MAX_FILE_BYTES:
                raise InputError(
                    f"{label}, {error}. A matrix over {MAX_FILE_BYTES >> 20:,} MB must be as "
                    "--save-matrix writes it: UTF-8, with commas, the ids and bare numbers."
                ) from None
    label, matrix, stand_ins = read or _read_any(
        Source.open(path), encoding, ids, quantity, stand_in
    )
    if stand_ins:
        spelled = listed(f"{value:.16g}" for value in sorted(stand_ins))
        feedback.notice(f"{label}: {spelled} is taken to mean no road")
    _report(matrix, ids, label, feedback)
    return np.maximum(matrix, 0.0, out=matrix)


def _read_plain(
    file: PlainMatrix, label: str, ids: Sequence[str], quantity: Quantity, stand_in: bool
) -> _Read:
    index, faults = IdIndex(ids), Faults(label)
    corner, *names = file.header
    if 2 * len({index.find(name) for name in names} - {None}) <= len(ids):
        raise NotPlainError(file.header_row, "it does not name the stops")
    heads = list(file.heads())
    if {unguarded(name) for _, name in heads} != set(map(unguarded, names)):
        raise NotPlainError(file.header_row, "its ids are not those of the first column")
    columns = _places([(file.header_row, name) for name in names], ids, index, "column", faults)
    nodes = {place: node for node, place in enumerate(_places(heads, ids, index, "row", faults))}
    faults.raise_any()

    factor, order = _factor(corner, quantity), np.array(columns)
    matrix, stand_ins = np.empty((len(ids), len(ids))), set[float]()
    for place, number, cells in file.rows(set(nodes)):
        row: Floats = cells[order]
        row[nodes[place]] = 0.0
        if stand_in and (huge := (row >= _STAND_IN) & (row < inf)).any():
            stand_ins.update(row[huge].tolist())
            row[huge] = inf
        row = units.converted(row, factor)  # type: ignore[arg-type, assignment]
        if row.min() < 0 or ((row > MAX_MAGNITUDE) & (row < inf)).any():
            raise NotPlainError(number, f"a cell is outside 0..{MAX_MAGNITUDE:g}")
        matrix[nodes[place]] = row
    return _Read(label, matrix, stand_ins)


def _read_any(
    source: Source, encoding: str | None, ids: Sequence[str], quantity: Quantity, stand_in: bool
) -> _Read:
    index = IdIndex(ids)
    grid, (header_row, header) = _find_header(read_grids(source, encoding), index, len(ids))

    def body() -> Iterator[Row]:
        return (row for row in grid.rows() if row[0] > header_row)

    top = list(islice(body(), HEADER_ROWS))
    if (
        header[0]
        and all(len(cells) == len(header) + 1 for _, cells in top)
        and any(cells[-1] for _, cells in top)
    ):
        header = ["", *header]  # R writes no corner cell
    corner = _id_column(header, top, index)
    while len(header) > corner + 1 and not header[-1]:
        header = header[:-1]
    faults = Faults(grid.label)
    across = [(header_row, "" if at == corner else name) for at, name in enumerate(header)]
    columns = _places(across, ids, index, "column", faults)
    down = [(number, "".join(cells[corner : corner + 1])) for number, cells in body()]
    places = _places(down, ids, index, "row", faults)
    faults.raise_any()

    cell_reader = _CellReader(grid, header_row, columns, header[corner], quantity, stand_in)
    nodes = {place: node for node, place in enumerate(places)}
    matrix = np.empty((len(ids), len(ids)))
    for place, (number, cells) in enumerate(body()):
        if place not in nodes:
            continue
        if len(cells) < len(header) or any(cells[len(header) :]):
            faults.add(number, f"{len(cells)} cells, but the header has {len(header)}")
            continue
        wanted = [cells[column] for column in columns]
        wanted[nodes[place]] = "0"  # staying put takes nothing, whatever the diagonal says
        matrix[nodes[place]], bad = cell_reader.row(wanted)
        for node, cause in bad:
            faults.add(
                number, f"from {cells[corner]} to {ids[node]}, {quoted(wanted[node])} {cause}"
            )
    faults.raise_any()
    return _Read(grid.label, matrix, cell_reader.stand_ins)


def _factor(corner: str, quantity: Quantity) -> float:
    """Of the unit that the corner cell names."""
    known = _UNITS[quantity]
    return next((known[word] for word in units.words(corner) if word in known), 1.0)


class _CellReader:
    def __init__(
        self,
        grid: Grid,
        header_row: int,
        columns: list[int],
        corner: str,
        quantity: Quantity,
        stand_in: bool,
    ) -> None:
        def cells() -> Iterator[str]:
            """Each spelling that may tell the decimal mark."""
            for number, row in grid.rows():
                if number > header_row and len(row) > last:
                    wanted = [row[column] for column in columns]
                    yield from _telling(wanted) if grid.separator else wanted

        last = max(columns)
        self._notation = Notation(cells, grid.separator)
        self._stored = not grid.separator
        self._quantity = quantity
        self._units = _UNITS[quantity]
        self._factor = _factor(corner, quantity)
        self._no_road_from = _STAND_IN if stand_in else inf
        self.stand_ins: set[float] = set()
        # With commas between the cells and none inside them, a point can only mark decimals.
        self._points = grid.separator == "," and not any(
            "," in "".join(row) for n, row in grid.rows() if n > header_row
        )

    def row(self, cells: list[str]) -> tuple[Floats, list[tuple[int, str]]]:
        """The cells' values, and the place and fault of each bad one."""
        values = self._at_once(cells)
        if values is not None:
            return values, []
        values, bad = np.zeros(len(cells)), []
        for place, cell in enumerate(cells):
            try:
                values[place] = self._value(cell)
            except CellError as error:
                bad.append((place, str(error)))
        return values, bad

    def _at_once(self, cells: list[str]) -> Floats | None:
        """A row of plain numbers, or None where each cell needs a look of its own."""
        text = "\n".join(cells)
        if not _PLAIN_ROW.fullmatch(text) or text.count("\n") >= len(cells):
            return None
        if "," in text and "." in text:
            return None
        typed = "\n".join([c for c in cells if type(c) is not Stored]) if self._stored else text
        try:
            # 1.250 may be 1250. All such cells of a file read one way, so the first one tells.
            doubtful = None if self._points else _TWO_WAYS.search(f"\n{typed}\n")
            if doubtful and abs(self._notation.number(doubtful[0].strip())[0]) >= 1000:
                return None
            spelled = text.replace(",", ".").split("\n") if "," in text else cells
            values = np.array([float(cell) if cell else inf for cell in spelled])
        except ValueError:
            return None
        if (huge := (values >= self._no_road_from) & (values < inf)).any():
            self.stand_ins.update(values[huge].tolist())
            values[huge] = inf
        values = units.converted(values, self._factor)  # type: ignore[arg-type, assignment]
        no_roads = cells.count("") + huge.sum()
        return values if values.min() >= 0 and (values > MAX_MAGNITUDE).sum() == no_roads else None

    def _value(self, cell: str) -> float:
        if cell.lower() in _NO_ROAD:
            return inf
        if self._quantity == "time" and (minutes := time_of_day.span(cell, "", False)) is not None:
            return minutes
        value, unit = self._notation.number(cell)
        if unit and unit not in self._units:
            raise CellError("is not a number")
        if value < 0 and self._quantity != "energy":
            raise CellError("is negative. Leave the cell empty where there is no road.")
        if self._no_road_from <= value < inf:
            self.stand_ins.add(value)
            return inf
        value = units.converted(value, self._units.get(unit, self._factor))
        if abs(value) > MAX_MAGNITUDE:
            raise CellError(f"is above {MAX_MAGNITUDE:g}. Leave it empty where there is no road.")
        return value


def _telling(cells: list[str]) -> set[str]:
    """The cells with their digits made alike, but for 0: a million of them have a few shapes."""
    return set("\0".join(cells).translate(_ALIKE).split("\0"))


def _find_header(grids: Sequence[Grid], index: IdIndex, size: int) -> tuple[Grid, Row]:
    """The first row with most of the ids. A row of numbers may match numeric ids by chance."""
    candidates = [(grid, row) for grid in grids for row in grid.top(whole=True)]
    found = [len({index.find(cell) for cell in cells} - {None}) for _, (_, cells) in candidates]
    for candidate, count in zip(candidates, found, strict=True):
        if count > max(max(found) / 2, size > 1):
            return candidate
    first = next(grids[0].rows(), (1, []))[0]
    raise InputError(
        f"{grids[0].label}, row {first}: no row names the stops. "
        "Their ids must head the matrix's columns and rows."
    )


def _id_column(header: list[str], rows: Sequence[Row], index: IdIndex) -> int:
    """The column that names the rows: the first, unless another's cells repeat the header more."""
    heads = set(header) - {""}

    def repeats(column: int) -> int:
        return len(heads.intersection(cells[column] for _, cells in rows if column < len(cells)))

    return max(
        (c for c, name in enumerate(header) if not c or index.find(name) is None), key=repeats
    )


def _places(
    heads: Sequence[tuple[int, str]], ids: Sequence[str], index: IdIndex, what: str, faults: Faults
) -> list[int]:
    """Where each node stands among the heads. Heads of other stops are passed over."""
    places: dict[int, int] = {}
    for find in (index.exactly, index.find):
        settled = set(places)
        for place, (row, name) in enumerate(heads):
            node = find(name)
            if node is not None and node not in settled and places.setdefault(node, place) != place:
                faults.add(row, f"{quoted(name)} heads a second {what}")
    if missing := [name for node, name in enumerate(ids) if node not in places]:
        faults.add(heads[-1][0] if heads else 1, f"the matrix has no {what} for {listed(missing)}")
    return [places.get(node, -1) for node in range(len(ids))]


def _report(matrix: Floats, ids: Sequence[str], label: str, feedback: Feedback) -> None:
    if len(negative := np.argwhere(matrix < 0)):
        legs = listed(f"{ids[tail]} to {ids[head]}" for tail, head in negative.tolist())
        feedback.notice(f"{label}: a negative cell counts as 0: {legs}")
    roads = np.isfinite(matrix)
    if roads.sum() > len(ids) == (roads & roads.T).sum():
        feedback.notice(
            f"{label}: no road goes both ways. An empty cell is no road; fill in both halves."
        )
