"""Finds a table in a file: its header row, its row of units and its body."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace

from hfcvrp.formats.tables.choice import BLANKS
from hfcvrp.formats.tables.headers import GIVEN, NAMED_LOAD, Headers, Heading, unit_in
from hfcvrp.formats.tables.vocabulary import means, usual_unit
from hfcvrp.formats.text.faults import Faults
from hfcvrp.formats.text.rows import Grid, Row
from hfcvrp.formats.text.units import EVERY_UNIT, load_kind, squashed, words
from hfcvrp.model.errors import InputError, quoted
from hfcvrp.model.limits import MAX_STOPS

MAX_ROWS = MAX_STOPS + 10_000  # room for the depots
_COUNTED = re.compile(r"column ([1-9][0-9]{0,4})")
_NEVER_IN_A_TOTAL = ("lat", "x", "fuel", "position", "address", "street")


def find_header(
    grids: Sequence[Grid], headers: Headers, essential: Collection[str], given: Collection[str]
) -> tuple[Grid, Row]:
    """The first row, of any reading, that names the most columns.

    Firm names alone decide if they give an `essential` column. `given` are headers of --column.
    """

    def known(cells: Sequence[str], firm_only: bool) -> int:
        named = list(headers.headings(cells, firm_only))
        keys = {heading.key for heading in named}
        # X and Y also mean yes, so x counts only beside y in a row with no numbers.
        ticks = "y" not in keys or any(cell[:1].isdecimal() for cell in cells)
        if firm_only and (keys - {"x"} if ticks else keys).isdisjoint(essential):
            return 0
        if any(column.required and column.key not in keys for column in headers.columns):
            return 0
        spelt = (header for header in given if header and not _COUNTED.fullmatch(header))
        chosen = sum(position_of(header, cells) is not None for header in spelt)
        return chosen + min(len(keys), len({heading.position for heading in named}))

    candidates = [(grid, row) for grid in grids for row in grid.top()]
    for firm_only in (True, False):
        counts = [known(cells, firm_only) for _, (_, cells) in candidates]
        if any(counts):
            grid, (number, _) = candidates[counts.index(max(counts))]
            return grid, grid.row(number)
    first = next(grids[0].rows(), None)
    if first is None:
        raise InputError(f"{grids[0].label}: the file is empty")
    raise InputError(
        f"{grids[0].label}, row {first[0]}: no header found. The table needs a row that names "
        f"its columns, such as {','.join(column.key for column in headers.columns[:5])}"
    )


def position_of(header: str, cells: Sequence[str]) -> int | None:
    """Where a header that the user typed is. An exact spelling wins; `column 3` is the third."""
    if header in cells:
        return cells.index(header)
    wanted = squashed(header)
    counted = _COUNTED.fullmatch(header)
    last = int(counted[1]) - 1 if counted and int(counted[1]) <= len(cells) else None
    return next((at for at, cell in enumerate(cells) if wanted and squashed(cell) == wanted), last)


def given_headings(
    given: Mapping[str, str], headers: Headers, cells: Sequence[str]
) -> dict[str, Heading]:
    """The headings that --column makes of this header row, by the name that it gives them."""
    found = {}
    for name, header in given.items():
        meant, position = headers.meant_by(name), position_of(header, cells) if header else None
        if meant and position is not None:
            text = cells[position]
            own = unit_in(text, meant.column)
            unit = own if own and squashed(name) == squashed(meant.key) else meant.unit or own
            found[name] = replace(
                meant, text=text, position=position, unit=unit, vague=False,
                measure=meant.measure or load_kind(unit) * meant.column.is_load,
            )  # fmt: skip
            if meant.measure:  # one load among others, and not the first for being named
                found[name] = replace(found[name], firm=False)
            else:
                found[name] = replace(found[name], firm=True, rank=GIVEN)
    return found


def body(
    grid: Grid, top: Row, named: Sequence[Heading], faults: Faults, notice: Callable[[str], None]
) -> list[tuple[int, Sequence[str]]]:
    """The rows below the header, less comments, totals and the header repeated."""
    header_row, header = top
    width = len(header)
    marks = [h for h in named if h.key in _NEVER_IN_A_TOTAL and not h.vague]
    telling = next((h.position for h in sorted(marks, key=lambda h: not h.firm)), None)
    rows: list[tuple[int, Sequence[str]]] = []
    for number, cells in grid.rows():
        if number <= header_row or cells == header:
            continue
        if telling is None or telling >= len(cells) or not cells[telling]:
            first = next(filter(None, cells))
            comment = first.startswith("# ") or (first[0] == "#" and len(cells) < min(width, 2))
            if comment or (telling is not None and means(first, "total")):
                notice(f"row {number}, {quoted(first)}, is left out")
                continue
        if len(rows) == MAX_ROWS:
            raise InputError(f"{grid.label}: more than the limit of {MAX_STOPS:,} rows")
        if len(cells) <= width:
            rows.append((number, tuple(cells)))  # the garbage collector soon skips a tuple of text
        elif any(cells[width:]):
            faults.add(
                number,
                f"{len(cells)} cells, but the header has {width}. "
                f"Put quotes around a cell that holds {grid.separator!r}.",
            )
        else:
            rows.append((number, cells[:width]))
    return rows


def with_units(named: Sequence[Heading], cells: Sequence[str]) -> list[Heading] | None:
    """The headings with the units that the row below them gives; None if it is no row of units."""
    if not any(squashed(cell) for cell in cells if cell.lower() not in BLANKS):
        return list(named)  # only dashes and currencies
    result, gives, denies = [], [], []
    for heading in named:
        cell = "".join(cells[heading.position : heading.position + 1])
        blank = cell == heading.text or cell.lower() in BLANKS
        unit, known = "" if blank else usual_unit(squashed(cell)), heading.column.units
        if unit in known and known.get(heading.unit, known[unit]) == known[unit]:
            gives.append(heading.firm)
            kind = load_kind(unit) * heading.column.is_load
            heading = replace(heading, unit=unit, measure=heading.measure or kind)
        elif heading.rank == NAMED_LOAD and unit in EVERY_UNIT:  # `Pickup duration` is no load
            gives.append(False)
        elif unit and not means(cell, "no_unit") and words(heading.text)[-2:] != ("per", unit):
            denies += [heading.firm] * (not heading.column.late)
        result.append(heading)
    return result if (gives and not denies) or (any(gives) and not any(denies)) else None
