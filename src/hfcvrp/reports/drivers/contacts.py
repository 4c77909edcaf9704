"""What a driver needs from a stop's row: its address, items, phone numbers and notes."""

import re
from collections.abc import Iterator
from functools import cache, cached_property
from math import inf
from typing import Literal, NamedTuple

from hfcvrp.formats.tables.choice import BLANKS
from hfcvrp.formats.tables.vocabulary import is_yes, means
from hfcvrp.model.errors import InputError
from hfcvrp.model.problem import Problem
from hfcvrp.reports.drivers.address import address_line
from hfcvrp.reports.drivers.columns import Column, Role, sorted_columns
from hfcvrp.reports.drivers.dialling import library
from hfcvrp.reports.drivers.phones import Phone, cleaned, phones_in
from hfcvrp.reports.drivers.regions import Regions
from hfcvrp.reports.drivers.vocabulary import is_entry, mentions, without

Row = list[tuple[Column, str]]  # the cells that are not empty
Party = Literal["sender", "recipient", "name"]  # lists of the vocabulary
Note = tuple[str, str]  # header and cell

_GUARD = re.compile(r"^'(?=[+\d])")  # keeps a spreadsheet from dropping a 0 or a +
_WORD = re.compile(r"[^\W\d]{2}")
_DOUBT = re.compile(r"check|interpolated|not found")  # in a cell of `matched`


class Contact(NamedTuple):
    address: str
    order: str  # its number, unless the stop is named by it
    items: str
    phones: list[Phone]
    notes: list[Note]


class Contacts:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._columns = [each for each in sorted_columns(problem) if each.role != "office"]
        self._regions = Regions(problem, self._columns)
        self.of = cache(self._contact)
        self._naming = cache(self._columns_naming)

    def name(self, node: int, party: Party) -> str:
        """From the row's columns that are headed like the party: `Ann Lee, Lee & Co`."""
        name = ""
        for column, is_part in self._naming(party):
            cell = column.cells[node].strip()
            if cell.lower() not in BLANKS and cell not in name:
                name += f"{' ' if is_part else ', '}{cell}" if name else cell
        return name

    def _columns_naming(self, party: Party) -> list[tuple[Column, bool]]:
        """Each with whether it holds only a first or a last name. Those come first."""
        found = []
        for column in sorted_columns(self._problem):
            rest = without(without(column.header, "name_part"), party)
            rest = without(without(rest, "name"), "name_filler")
            is_part = mentions(column.header, "name_part")
            if not rest and (mentions(column.header, party) or (is_part and party == "name")):
                found.append((column, is_part))
        return sorted(found, key=lambda each: not each[1])

    def _contact(self, node: int) -> Contact:
        cells = ((each, _GUARD.sub("", each.cells[node].strip())) for each in self._columns)
        filled = [(each, cell) for each, cell in cells if cell.lower() not in BLANKS]
        row = [(each, cell) for each, cell in filled if not each.billing]
        names = self._problem.ids[node], self._problem.labels[node] if self._problem.labels else ""
        items = "; ".join(_cells(row, "item"))
        phones, notes = self._phones(node, filled)
        for column, cell in row:
            repeats = cell == names[1] and not cell.isdecimal()
            if not repeats and self._is_news(node, column.role, cell, items):
                notes.append(("Position" if column.role == "matched" else column.header, cell))
        return Contact(
            address_line([(c.role, x) for c, x in row if c.role in ("street", "number", "town")]),
            next((cell for cell in _cells(row, "order") if cell not in names), ""),
            items,
            phones,
            [*_money_to_take(row), *notes],
        )

    def _is_news(self, node: int, role: Role, cell: str, items: str) -> bool:
        """Whether the cell says what the page does not say anyway."""
        if role == "quantity":
            return "×" not in items
        if role == "matched":
            return bool(_DOUBT.search(cell))
        if role == "type":
            known = any(means(cell, kind) for kind in ("depot", "pickup", "parking"))
            known = known or node in self._problem.chargers
            return not (known or is_entry(cell, "plain_type"))
        if role == "window":  # a wish in words, of which the reader could make no window
            unread = not self._problem.opens[node] and self._problem.closes[node] == inf
            return unread and bool(_WORD.search(cell)) and not means(cell, "any_time")
        return role == "note"

    def _phones(self, node: int, row: Row) -> tuple[list[Phone], list[Note]]:
        """The numbers to call, and each phone's cell that says more than its button."""
        phones: dict[str, Phone] = {}
        notes: list[Note] = []
        for column, cell in sorted(row, key=lambda pair: (pair[0].billing, pair[0].role)):
            if column.billing and (phones or column.role != "phone"):
                continue
            found = self._numbers(node, column, cell)
            if column.billing and not found and notes:
                continue
            for shown, link in found:
                phones.setdefault(link, Phone(shown + " (billing)" * column.billing, link))
            if column.role == "phone" and [cleaned(cell)] != [phone.shown for phone in found]:
                notes.append((column.header, cell))
        return list(phones.values()), notes

    def _numbers(self, node: int, column: Column, cell: str) -> list[Phone]:
        """In a note, only a number with a + is sure to be a phone's."""
        in_note = column.role == "note" and "+" in cell
        if not ((column.role == "phone" or in_note) and self._can_judge_numbers):
            return []
        found = phones_in(cell, self._regions.of(node, column.billing))
        return [phone for phone in found if not in_note or "+" in phone.shown]

    @cached_property
    def _can_judge_numbers(self) -> bool:
        """Without the library, numbers stay text."""
        try:
            return bool(library())
        except InputError:
            return False


def _cells(row: Row, role: Role) -> list[str]:
    return [cell for column, cell in row if column.role == role]


def _money_to_take(row: Row) -> Iterator[Note]:
    """For cash on delivery in a shop's export: that it is so, and the sum."""
    ways = [(c.header, cell) for c, cell in row if c.role == "payment" and mentions(cell, "cash")]
    if ways:
        yield max(ways, key=lambda way: len(way[1]))  # `Cash on delivery`, and not also `cod`
    elif not any(c.role == "note" and is_yes(x) and mentions(c.header, "cash") for c, x in row):
        return
    sums = [(c.header, x) for role in ("balance", "total") for c, x in row if c.role == role]
    for header, cell in sums[:1]:
        yield header, " ".join([cell, *_cells(row, "currency")[:1]])
