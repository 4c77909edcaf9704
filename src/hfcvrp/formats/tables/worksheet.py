"""A table with a header: its known columns as values, its other columns as text."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from copy import copy
from dataclasses import replace
from itertools import chain, zip_longest
from math import inf, nan
from typing import TypeVar

import numpy as np

from hfcvrp.formats.options import ReadOptions
from hfcvrp.formats.tables import layout
from hfcvrp.formats.tables.choice import BLANKS, choose, sample
from hfcvrp.formats.tables.headers import GIVEN, Headers, Heading
from hfcvrp.formats.tables.lacking import without_mistaken
from hfcvrp.formats.tables.totals import ends_with_a_total
from hfcvrp.formats.tables.vocabulary import usual_unit
from hfcvrp.formats.text import time_of_day, units
from hfcvrp.formats.text.faults import CellError, Faults
from hfcvrp.formats.text.hints import pasted
from hfcvrp.formats.text.ids import unguarded
from hfcvrp.formats.text.numerals import Notation
from hfcvrp.formats.text.rows import code_page_doubt, read_grids
from hfcvrp.formats.text.source import Source
from hfcvrp.model.errors import InputError, listed, quoted
from hfcvrp.model.feedback import Feedback
from hfcvrp.model.geometry import Floats
from hfcvrp.model.limits import MAX_MAGNITUDE

Value = TypeVar("Value")
MATCHED = "matched"  # the column that --save-stops adds
GIVEN_POSITION, NOT_FOUND = "given", "not found"
_HOW_MATCHED = (GIVEN_POSITION, NOT_FOUND, "exact", "interpolated", "check: ")
_ENDLESS = frozenset(["inf", "infinity", "unlimited", "no limit", "∞"])
_NOTE = re.compile(r"note\d*")  # the names under which --column only carries a header along


class Sheet:
    """Reading a column records its bad cells, which `settle` reports.

    Under a firm header a bad cell is an error. Under any other it counts as empty, with a notice,
    and a column of mostly bad cells is only carried along.
    """

    def __init__(
        self,
        source: Source,
        headers: Headers,
        essential: Collection[str],
        options: ReadOptions,
        feedback: Feedback,
        adapted: Callable[["Sheet", list[Heading]], list[Heading]] = lambda _, named: named,
    ) -> None:
        """`adapted` may change the headings, and the cells, before the columns are chosen."""
        grids = read_grids(source, options.encoding)
        self.grid, top = layout.find_header(grids, headers, essential, options.column.values())
        self.header_row, self.header = top
        self.headers, self.label = headers, self.grid.label
        self.faults = Faults(self.label)
        self.clock = time_of_day.Clock()
        self.feedback = feedback
        self._doubts: dict[str, list[tuple[int, str]]] = defaultdict(list)  # by header
        if doubt := code_page_doubt(source, options.encoding):
            self.notice(doubt)
        if self.grid.sheet and len(grids) > 1:
            others = listed(other.sheet for other in grids if other is not self.grid)
            self.notice(f"this sheet is read as the one with the right header, and not {others}")
        self.given: set[str] = set()  # the names of --column that this table has a use for
        self.waived: set[int] = set()  # positions that the user knows to be unused
        self.roles: dict[int, str] = {}  # what columns are that are set aside on purpose
        self.billed_rows: set[int] = set()  # those whose billing address stands in
        named = without_mistaken(headers.table, self._headings(options))
        rows = layout.body(self.grid, top, named, self.faults, self.notice)
        self.unit_row: Sequence[str] = ()  # the row below the header, if it gives units
        if rows and (completed := layout.with_units(named, rows[0][1])):
            named, self.unit_row, rows = completed, rows[0][1], rows[1:]
        if ends_with_a_total([cells for _, cells in rows]):
            self.may_be_lost(
                f"row {rows[-1][0]} looks like a total of the rows above, and is read as one more "
                "of them. Delete it, or give it another name."
            )
        self.error_cells = [cell for cell in self.grid.error_cells if cell.row > self.header_row]
        self.rows = [number for number, _ in rows]  # as a spreadsheet program numbers them
        padded = zip_longest(self.header, *(cells for _, cells in rows), fillvalue="")
        self.cells: list[Sequence[str]] = [column[1:] for column in padded]
        self.matched = _matched_column(self.header, self.cells)
        if self.matched is not None:
            self.cells = [tuple(map(unguarded, column)) for column in self.cells]
        named = adapted(self, named)
        self._whole = self.cells  # rows that are left out still show the decimal mark
        # A fleet with no firm capacity is in another language, where `Van` means "from".
        firm_first = "capacity" not in essential or any(
            h.firm and h.key in essential for h in named
        )
        try:
            choice = choose(named, self.cells, firm_first)
        except CellError as error:
            raise self.error(str(error)) from None
        self.known, self.spare, self.unread = choice.known, choice.spare, choice.unread
        self.named = named
        self._notations: dict[int, Notation] = {}
        self._measured = [heading for heading in self.known.values() if heading.column.units]
        for h in self._measured:
            guessed = h.firm or units.squashed(h.text) in units.MINUTES
            if h.vague and guessed and not h.unit and h.key != "demand":
                self.notice(f"the column {quoted(h.text)} is read as {h.key}")

    def __contains__(self, key: str) -> bool:
        return key in self.known

    def notice(self, text: str) -> None:
        self.feedback.notice(f"{self.label}: {text}")

    def may_be_lost(self, text: str) -> None:
        self.feedback.may_be_lost(f"{self.label}: {text}")

    def error(self, cause: str) -> InputError:
        """An error that points at the header."""
        return InputError(f"{self.label}, row {self.header_row}: {cause}")

    def hint(self, name: str, position: int) -> str:
        """The option that reads this column so, ready to paste."""
        header = " ".join("".join(self.header[position : position + 1]).split())
        if not header.isprintable() or not header or self.position_of(header) != position:
            header = f"column {position + 1}"
        return pasted("--column", name, header)

    def position_of(self, header: str) -> int | None:
        return layout.position_of(header, self.header)

    def is_firm(self, *keys: str) -> bool:
        """Whether each of these columns is absent or has a firm header."""
        return all(self.known[key].firm for key in keys if key in self)

    def fault(self, index: int, key: str, cause: str, firm: bool | None = None) -> None:
        """Record that a cell is bad; `cause` follows the column's name and the cell's text."""
        heading = self.known[key]
        cell = self.cells[heading.position][index]
        shown = f"{heading.text} {quoted(cell)} {cause}" if cell else f"{heading.text} {cause}"
        if heading.firm if firm is None else firm:
            self.faults.add(self.rows[index], shown)
        else:
            self._doubts[heading.text].append((self.rows[index], shown))

    def settle(self) -> None:
        """Report the bad cells so far."""
        self.faults.raise_any()
        for (row, cause), *more in self._doubts.values():
            rest = f", nor that of row {listed(row for row, _ in more)}" * bool(more)
            self.feedback.may_be_lost(
                f"{self.label}, row {row}: {cause.rstrip('.')}. The cell is not used{rest}."
            )
        self._doubts.clear()

    def give_up(self, key: str, cause: str) -> None:
        """Only carry this column along, for a cause that its notice will give."""
        if heading := self.known.pop(key, None):
            self.unread[heading.position] = cause

    def take_late(self, keys: Collection[str], vague: bool = False) -> None:
        """Give these late columns the headers that no other column reads."""
        named = (h for h in self.named if h.key in keys and (vague or not h.vague))
        for heading in sorted(named, key=lambda h: (h.vague, h.rank)):
            holders = {h.key for h in self.known.values() if h.position == heading.position}
            if heading.key in holders or (holders and heading.rank != GIVEN):
                continue
            some = sample(self.cells[heading.position])
            if heading.vague and not 2 * sum(map(heading.column.fits, some)) >= len(some) > 0:
                continue
            if heading.column.units in (units.SIZE, units.HEIGHT) and not heading.unit:
                heading = replace(heading, unit=_imperial_mark(heading.text))
            if heading.unit and heading.unit not in heading.column.units:
                if not heading.vague:
                    cause = f"its unit is not one that {heading.key} can be given in"
                    self.unread[heading.position] = cause
            elif heading.key not in self:
                self.known[heading.key] = heading
            elif heading not in self.spare and not heading.vague:
                self.spare.append(heading)

    def keep(self, indices: Sequence[int]) -> None:
        """Leave out every other row."""
        self.rows = [self.rows[index] for index in indices]
        self.cells = [tuple(map(column.__getitem__, indices)) for column in self.cells]

    def view(self, indices: Sequence[int]) -> "Sheet":
        """These rows, as a sheet that shares this one's columns and faults."""
        other = copy(self)
        other.keep(indices)
        return other

    def text(self, key: str) -> Sequence[str]:
        return self.cells[self.known[key].position] if key in self else ("",) * len(self.rows)

    def every(self, key: str) -> list[Heading]:
        """All the header cells that name this column, best first."""
        return [h for h in (self.known.get(key), *self.spare) if h and h.key == key]

    def empty(self, key: str) -> list[int]:
        """The rows that give nothing in this column."""
        return [index for index, cell in enumerate(self.text(key)) if cell.lower() in BLANKS]

    def parsed(
        self,
        key: str,
        parse: Callable[[str], Value],
        blank: Value,
        required: bool = False,
        skip: Collection[int] = (),
    ) -> list[Value]:
        """A column through `parse`, with `blank` for each cell that is empty, bad or skipped."""
        if key not in self:
            return [blank] * len(self.rows)
        cells, values, causes = list(self.text(key)), {}, {}
        for index in skip:
            cells[index] = ""
        for cell in dict.fromkeys(cells):  # times and weights repeat a great deal
            try:
                if cell.lower() not in BLANKS:
                    values[cell] = parse(cell)
                elif required:
                    raise CellError("is no value" if cell else "is empty")
                else:
                    values[cell] = blank
            except CellError as error:
                values[cell], causes[cell] = blank, str(error)
        bad = [index for index, cell in enumerate(cells) if cell in causes] if causes else []
        firm = required or self.known[key].firm
        if bad and not firm and 2 * len(bad) > sum(c.lower() not in BLANKS for c in cells):
            cell = cells[bad[0]]
            self.give_up(key, f"in row {self.rows[bad[0]]}, {quoted(cell)} {causes[cell]}")
            return [blank] * len(cells)
        for index in bad:
            self.fault(index, key, causes[cells[index]], firm)
        return list(map(values.__getitem__, cells))

    def values(self, key: str, parse: Callable[[str], float], default: float | None) -> Floats:
        """`parsed` as an array. An empty cell is `default`, or a fault if there is none."""
        blank = nan if default is None else default
        if key not in self:
            return np.full(len(self.rows), blank)
        return np.array(self.parsed(key, parse, blank, default is None), np.float64)

    def amounts(
        self, key: str, default: float | None = nan, *, signed: bool = False, endless: bool = False
    ) -> Floats:
        """A column of numbers, converted to the unit whose factor is 1 in the column's `units`."""
        unit = self.unit(key)
        if key not in self:
            return self.values(key, float, default)
        known, notation = self.known[key].column.units, self._notation(key)
        if signed and known.get(unit, 1) == 1:  # positions, which seldom repeat
            plain = notation.plain_numbers(self.text(key))
            if plain is not None and np.abs(plain).max(initial=0) <= MAX_MAGNITUDE:
                return plain

        def parse(cell: str) -> float:
            if endless and cell.lower() in _ENDLESS:
                return inf
            if known is units.DURATION:
                minutes = time_of_day.span(cell, unit, hours_are_likely=known[unit] == 60)
                if minutes is not None:
                    return minutes
            value, spelt = notation.number(cell)
            own = usual_unit(spelt)
            if own and (
                own not in known or (known is units.LOAD and not units.same_kind(own, unit))
            ):
                raise CellError(f"is not a number{f' of {unit}' if unit else ''}")
            if value < 0 and not signed:
                raise CellError("is negative")
            value = units.converted(value, known.get(own or unit, 1))
            if abs(value) > MAX_MAGNITUDE:
                raise CellError(f"is above the limit of {MAX_MAGNITUDE:g}")
            return value

        return self.values(key, parse, default)

    def times(self, key: str, default: float) -> Floats:
        """A column of times of day, as minutes from midnight."""
        unit = self.known[key].unit if key in self else ""
        return self.values(key, lambda cell: self.clock.time(cell, unit), default)

    def unit(self, key: str) -> str:
        """The unit of a column's bare numbers: the header's, else its cells', else the usual."""
        if key not in self:
            return ""
        heading = self.known[key]
        if heading.unit or not re.search(r"[^-+.,\d]", "".join(self.text(key))):
            return heading.unit or heading.column.unit
        notation, spelt, bare = self._notation(key), {}, False
        for cell in dict.fromkeys(self.text(key)):
            try:
                own = usual_unit(notation.number(cell)[1])
            except CellError:
                continue  # reported when the column is read
            bare |= not own
            if own in heading.column.units:
                spelt[heading.column.units[own]] = own
        if bare and len(spelt) > 1:
            cause = f"mixes {listed(spelt.values())} with bare numbers"
            if heading.firm:
                raise self.error(f"{heading.text} {cause}. Name their unit in the header.")
            self.give_up(key, f"it {cause}")
            return ""
        return spelt.get(1) or next(iter(spelt.values()), heading.column.unit)

    def _notation(self, key: str) -> Notation:
        heading, separator = self.known[key], self.grid.separator

        if heading.position not in self._notations:
            clues = [self._whole[h.position] for h in self._measured if h.firm >= heading.firm]
            file = Notation(lambda: chain(*clues), separator)
            own = Notation(lambda: self._whole[heading.position], separator, file)
            self._notations[heading.position] = own
        return self._notations[heading.position]

    def _headings(self, options: ReadOptions) -> list[Heading]:
        """Those of --column, then the others that it leaves standing."""
        given = layout.given_headings(options.column, self.headers, self.header)
        named = list(self.headers.headings(self.header))
        self.given |= given.keys()
        for name, header in options.column.items():
            if _NOTE.fullmatch(name):
                if (position := self.position_of(header)) is not None:
                    self.given.add(name)
                    self.waived.add(position)
            elif (meant := self.headers.meant_by(name)) and (name in given or not header):
                self.given.add(name)
                same = [h for h in named if h.key == meant.key]
                if meant.column.is_load and (header or meant.measure):
                    same = [h for h in same if h.measure == given.get(name, meant).measure]
                named = [heading for heading in named if heading not in same]
                self.waived |= {h.position for h in same} - {h.position for h in named}
        taken = self.waived | {
            h.position for h in given.values() if h.column.rule and h.key not in ("id", "shipment")
        }
        return [*given.values(), *(h for h in named if h.position not in taken)]


def _imperial_mark(header: str) -> str:
    """The units that a header's words lose: `in`, taken for a preposition, and the two marks."""
    end = header.rstrip(")] ")
    if units.words(header)[-1:] == ("in",) or end.endswith(('"', "″")):
        return "in"
    return "ft" if end.endswith(("'", "′")) else ""


def _matched_column(header: Sequence[str], columns: Sequence[Sequence[str]]) -> int | None:
    """Where the table says how its positions were found, if --save-stops wrote it."""
    named = (position for position, text in enumerate(header) if text == MATCHED)
    return next((p for p in named if any(c.startswith(_HOW_MATCHED) for c in columns[p])), None)
