"""Numbered rows: each section of a VRPLIB file names its nodes or vehicles in its first column."""

from collections import Counter
from dataclasses import replace
from itertools import islice

import numpy as np

from hfcvrp.formats.vrplib.syntax import Block
from hfcvrp.model.errors import quoted
from hfcvrp.model.geometry import Floats, Nodes
from hfcvrp.model.limits import MAX_MEASURES

_ROWS_COUNTED = 99


class Numbering:
    """The nodes, or the vehicles, in rising order of the numbers that one section gives them."""

    def __init__(self, noun: str, first: Block, stated: Block | None, most: int) -> None:
        """`stated` is the line that says how many there are, and `most` is the limit."""
        self.noun = noun
        self.first = first
        self.stated_by = (stated or first).name
        words = [line.split(None, 1)[0] for line in first.text.split("\n") if line.strip()]
        self.size = stated.count(most) if stated else len(words)
        self._check_count(first, len(words))
        if not 0 < self.size <= most:
            raise first.error(f"{first.name} has {self.size:,} rows; it may have 1 to {most:,}")
        try:
            numbers = np.array(words, dtype=np.float64)
        except ValueError:
            numbers = np.array([first.parse(row[0], line) for line, row in first.rows()])
        whole = (numbers >= 0) & (numbers < np.inf) & (numbers == np.floor(numbers))
        for row in np.flatnonzero(~whole)[:1]:
            cause = f"a row of {first.name} begins with its {noun}'s number, not "
            raise first.error(cause + quoted(words[row]), int(row))
        order = np.argsort(numbers, kind="stable")
        self.numbers = numbers[order]
        self.ids = [words[row] for row in order.tolist()]  # as the file spells them
        self._refuse_repeats(first, numbers, order)

    def find(self, numbers: Floats) -> Nodes:
        """The position of each number, or -1."""
        found = np.minimum(np.searchsorted(self.numbers, numbers), self.size - 1)
        return np.where(self.numbers[found] == numbers, found, -1)

    def order(self, block: Block, numbers: Floats) -> Nodes:
        """The row of the block that belongs to each position, given its first column."""
        self._check_count(block, len(numbers))
        for row in np.flatnonzero(self.find(numbers) < 0)[:1]:
            cause = f"{self.noun} {numbers[row]:.15g} of {block.name} is not in {self.first.name}"
            raise block.error(cause, int(row))
        order = np.argsort(numbers, kind="stable")
        self._refuse_repeats(block, numbers, order)
        return order

    def amounts(self, block: Block, column: str, endless: bool = False) -> Floats:
        """A value of 0 or more for each position, from a section or from one `KEY: value`."""
        if not block.name.endswith("_SECTION"):
            return np.full(self.size, amount(block, endless))
        table = block.table((self.noun, column))
        block.check_amounts(table[:, 1], endless)
        return np.take(table[:, 1], self.order(block, table[:, 0]))

    def measures(self, block: Block, column: str, endless: bool = False) -> Floats:
        """Likewise, with a column for each measure of load."""
        width = measures_in(block)
        if width == 1:
            return self.amounts(block, column, endless)[:, None]
        if not block.name.endswith("_SECTION"):
            values = [amount(replace(block, text=word), endless) for word in _values_of(block)]
            return np.tile(values, (self.size, 1))
        table = block.table((self.noun, *(f"{column} {n + 1}" for n in range(width))))
        for values in table.T[1:]:
            block.check_amounts(values, endless)
        return table[self.order(block, table[:, 0]), 1:]

    def listed(self, block: Block, what: str) -> Nodes:
        """The positions that a section lists, up to its closing -1."""
        numbers = block.values()
        if len(numbers) and numbers[-1] == -1:
            numbers = numbers[:-1]
        found = self.find(numbers)
        for position in np.flatnonzero(found < 0)[:1]:
            cause = f"{what} {numbers[position]:.15g} is not one of the nodes"
            raise block.error_at_value(int(position), cause)
        return np.unique(found)

    def _check_count(self, block: Block, rows: int) -> None:
        if rows != self.size:
            hint = " Is the file cut short?" if rows < self.size else ""
            cause = f"{block.name} has {rows:,} rows, but {self.stated_by} gives {self.size:,}."
            raise block.error(cause + hint)

    def _refuse_repeats(self, block: Block, numbers: Floats, order: Nodes) -> None:
        for row in order[1:][np.diff(numbers[order]) == 0][:1]:
            cause = f"{self.noun} {numbers[row]:.15g} is in {block.name} twice"
            raise block.error(cause, int(row))


def measures_in(block: Block) -> int:
    """How many values a `KEY: value` line has, or most rows of a section after their number."""
    if block.name.endswith("_SECTION"):
        widths = Counter(len(words) - 1 for _, words in islice(block.rows(), _ROWS_COUNTED))
        width = max(widths, key=widths.__getitem__, default=1)
    else:
        width = len(_values_of(block))
    if width > MAX_MEASURES:
        raise block.error(f"{block.name} has {width} measures of load; the limit is {MAX_MEASURES}")
    return max(width, 1)


def measure_name(measure: int) -> str:
    """Of a further measure, counted from 0: `2`, `3` ..., as a table's `Load #2` gives."""
    return str(measure + 1)


def _values_of(block: Block) -> list[str]:
    return block.text.partition("#")[0].split()


def amount(block: Block, endless: bool = False) -> float:
    """The value of a `KEY: value` line, which must be 0 or more."""
    value = block.number()
    block.check_amounts(np.array([value]), endless)
    return value


def coordinates(block: Block, table: Floats) -> Floats:
    """The x and y of a table whose rows begin node, x, y."""
    for row in np.flatnonzero(np.isinf(table[:, 1:3]).any(axis=1))[:1]:
        raise block.error(f"a coordinate in {block.name} is infinite", int(row))
    return table[:, 1:3]


def check_windows(block: Block, opens: Floats, closes: Floats) -> None:
    """Refuse a window that is negative or closes before it opens."""
    block.check_amounts(opens)
    for row in np.flatnonzero(closes < opens)[:1]:
        cause = f"the window closes at {closes[row]:.15g}, before it opens at {opens[row]:.15g}"
        raise block.error(cause, int(row))
