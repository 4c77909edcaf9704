"""Numbers as people write them: either decimal mark, grouped digits, a unit, a compass point."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property

import numpy as np

from hfcvrp.formats.text.faults import CellError
from hfcvrp.formats.text.rows import Stored
from hfcvrp.formats.text.units import squashed
from hfcvrp.model.geometry import Floats

_PLAIN = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?")
_TWO_WAYS = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}")  # 1.250 is one and a quarter, or 1250
_GROUPED = re.compile(r"([-+]?[1-9]\d{0,2}([., '’])(?:\d{2,3}\2)*\d{3})(?:(?!\2)([.,])(\d*))?")
_AMOUNT = re.compile(
    r"(?P<sign>[-+]?) ?(?:[$£€¥₹]|(?:EUR|GBP|USD|CHF)\b)? ?"
    r"(?P<digits>[-+]?[.,]?\d(?:[\d.,'’]|\ (?=\d))*(?:[eE][-+]?\d+)?) ?(?P<unit>\D.*)?"
)
_SEXAGESIMAL = re.compile(
    r"([-+]?)([\d.]+) ?[°o]? ?(?:(?<=[°o ])([\d.]+) ?['′’]? ?(?:(?<=['′’ ])([\d.]+) ?[\"′'”]*)?)?"
)
_OTHER = {".": ",", ",": "."}


class Notation:
    """The decimal mark of some cells, for the numbers among them that can be read two ways."""

    def __init__(
        self, cells: Callable[[], Iterable[str]], separator: str, file: "Notation | None" = None
    ) -> None:
        self._cells = cells
        self._separator = separator
        self._file = file  # the rest of the file, for a column that gives no clue itself

    @cached_property
    def marks(self) -> set[str]:
        """The decimal marks of the cells that can be read one way only."""
        marked = {c for c in self._cells() if ("," in c or "." in c) and type(c) is not Stored}
        return {mark for cell in marked if (mark := _decimal_mark(cell))}

    def number(self, cell: str) -> tuple[float, str]:
        """The cell's value and the unit it names, if any."""
        if _PLAIN.fullmatch(cell) and (type(cell) is Stored or not _TWO_WAYS.fullmatch(cell)):
            return float(cell), ""
        digits, unit = _split(cell)
        if doubtful := _TWO_WAYS.fullmatch(digits):
            return float(digits.replace(doubtful[1], "." * self._is_decimal(doubtful[1]))), unit
        if grouped := _GROUPED.fullmatch(digits):
            digits = f"{grouped[1].replace(grouped[2], '')}.{grouped[4] or ''}"
        if not _PLAIN.fullmatch(digits := digits.replace(",", ".")):
            raise CellError("is not a number")
        return float(digits), unit

    def plain_numbers(self, cells: Sequence[str]) -> Floats | None:
        """The cells at once, if all are bare numbers whose point is a decimal point."""
        values = plain_decimals(cells)
        try:
            doubtful = values is not None and any(map(_TWO_WAYS.fullmatch, cells))
            return None if doubtful and not self._is_decimal(".") else values
        except CellError:
            return None

    def _is_decimal(self, mark: str) -> bool:
        marks = self.marks or (self._file.marks if self._file else set())
        if marks == {mark} or (not marks and mark == "." and self._separator != ";"):
            return True
        # Semicolons speak for a decimal comma, even where pasted positions have points.
        if marks == {_OTHER[mark]} and (self.marks or mark == "." or self._separator != ";"):
            return False
        raise CellError(
            f"is ambiguous: '{mark}' may mark decimals or thousands. "
            "Leave out a thousands mark, or add a 0 after the decimals."
        )


def either_reading(cell: str) -> tuple[set[float], str]:
    """The cell's value with either decimal mark, and the unit it names, if any."""
    point = Notation(lambda: ["0.5"], ",").number(cell)
    comma = Notation(lambda: ["0,5"], ",").number(cell)
    return {point[0], comma[0]}, point[1]


def factor_in(cell: str) -> tuple[float, str]:
    """The likes of 1.6, 1,600 and ×1.6, with any unit. No factor has a thousands mark."""
    numbers, unit = either_reading(cell.lstrip("xX× "))
    return min(numbers, key=abs), unit


def plain_decimals(cells: Sequence[str]) -> Floats | None:
    """The cells as numbers, if each is only a sign, digits and a point."""
    if re.search(r"[^-+.0-9]", "".join(cells)):
        return None
    try:
        return np.fromiter(map(float, cells), np.float64, len(cells))
    except ValueError:
        return None


def degrees(cell: str, positive: str, negative: str) -> float:
    """An angle, decimal or in minutes and seconds, with a sign or one of two compass points."""
    if _PLAIN.fullmatch(text := cell.replace(",", ".")):  # no angle reaches a thousand
        return float(text)
    text = _normal(text)
    points = [end.upper() for end in (text[:1], text[-1:]) if end.upper() in (positive, negative)]
    parts = _SEXAGESIMAL.fullmatch(text.strip(f"{positive}{negative}{positive.lower()}"
                                              f"{negative.lower()} "))  # fmt: skip
    if parts and len(points) + bool(parts[1]) <= 1:
        fields = [field for field in parts.groups()[1:] if field]
        if all(map(str.isdecimal, fields[:-1])) and _PLAIN.fullmatch(fields[-1]):
            values = list(map(float, fields))
            if all(value < 60 for value in values[1:]):
                angle = sum(value / 60.0**place for place, value in enumerate(values))
                return -angle if parts[1] == "-" or negative in points else angle
    raise CellError("is not a number of degrees")


def _normal(cell: str) -> str:
    """Plain digits, spaces and minus signs in place of typographic ones."""
    text = unicodedata.normalize("NFKC", cell.replace("½", "?").replace("¼", "?").replace("¾", "?"))
    return text.replace("\u2212", "-").replace("\u2013", "-").removeprefix("'")


def _split(cell: str) -> tuple[str, str]:
    amount = _AMOUNT.fullmatch(_normal(cell))
    if not amount or (amount["unit"] or "").startswith(tuple("-+?:*_")):
        raise CellError("is not a number")
    return amount["sign"] + amount["digits"], squashed(amount["unit"] or "")


def _decimal_mark(cell: str) -> str | None:
    try:
        digits = cell if _PLAIN.fullmatch(cell) else _split(cell)[0]
    except CellError:
        return None
    if _TWO_WAYS.fullmatch(digits):
        return None
    if grouped := _GROUPED.fullmatch(digits):
        return grouped[3] or _OTHER.get(grouped[2])
    return next((mark for mark in ",." if digits.count(mark) == 1), None)
