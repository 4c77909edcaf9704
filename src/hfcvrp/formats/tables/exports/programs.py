"""Tells by its headers which program a table is for, where that changes what a column means."""

from collections.abc import Sequence

from hfcvrp.formats.tables.vocabulary import entries, section
from hfcvrp.formats.text.units import squashed

ROUTE4ME = "Route4Me"


def program_of(header: Sequence[str]) -> str:
    """Empty for a table that is in nobody's layout."""
    present = set(map(squashed, header))
    for program in section("programs"):
        for marks in entries("programs", program):
            if present.issuperset(map(squashed, marks.split("+"))):
                return program
    return ""
