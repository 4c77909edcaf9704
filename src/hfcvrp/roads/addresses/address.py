"""An address as the user gives it, and the answer that it gets."""

import re
from dataclasses import dataclass

from hfcvrp.roads.addresses.houses import Position
from hfcvrp.roads.addresses.numbers import range_ends
from hfcvrp.roads.addresses.spelling import Word, folded, listed, postcode_key, words

EXACT, NOT_FOUND = "exact", "not found"
MAX_WORDS = 40  # a longer text is no address, and would take long to read every way
_AROUND_POSTCODE = re.compile(  # D-95463, and the last four digits of 90210-1234
    r"(?<![\w-])[A-Za-z]{1,3}-(?=\d{4,5}\b)|(?<=\b\d{5})-\d{4}\b"
)
_TWO_NUMBERS = re.compile(r"(?<![\w/-])(\d+)(?: ?[;&+] ?| (\w{1,3})\.? )(\d+)\b")


@dataclass(frozen=True)
class Address:
    """In one text or in parts. Without `street`, the other parts add to the text."""

    text: str = ""
    street: str = ""
    number: str = ""
    postcode: str = ""
    city: str = ""

    def __str__(self) -> str:
        return self._written(_cell(self.postcode))

    def words(self) -> list[Word]:
        """All but the postcode's own cell, which may have lost its leading zeros."""
        return words(_TWO_NUMBERS.sub(_as_range, _AROUND_POSTCODE.sub("", self._written(""))))

    @property
    def own_postcode(self) -> str:
        """The key of that cell."""
        return postcode_key(_AROUND_POSTCODE.sub("", _cell(self.postcode)))

    def _written(self, postcode: str) -> str:
        first = f"{self.street.strip() or self.text} {_cell(self.number)}"
        return ", ".join(filter(None, map(str.strip, (first, f"{postcode} {self.city}"))))


@dataclass(frozen=True)
class Match:
    position: Position | None
    how: str  # `exact`, `not found`, or what the user should check
    detail: str  # the map's address; with no position, why, and the likeliest matches
    street: str = ""  # as the map spells it; empty if the house is on none
    misspelt: str = ""  # the street as it was typed, if it was mended
    evident: bool = True  # whether the address's words tell `street` with no map at hand


def _cell(text: str) -> str:
    """A spreadsheet's number, without the decimal that it may have gained."""
    return text.strip().removesuffix(".0")


def _as_range(pair: re.Match[str]) -> str:
    """12-14 for `12;14` or `12 and 14`. A letter between them is a staircase: 12 B 14."""
    joint, joined = pair[2], f"{pair[1]}-{pair[3]}"
    if joint and folded(joint) not in listed("number_joints"):
        return pair[0]
    return joined if range_ends(joined) else pair[0]
