"""Gathers what is wrong with a file, so that one message lists all of it."""

from typing import NamedTuple

from hfcvrp.model.errors import InputError

MAX_FAULTS_SHOWN = 100  # past this the cause is a whole column, and more lines would bury it


class CellError(ValueError):
    """Why a cell cannot be read, worded to follow the cell's text."""


class ErrorCell(NamedTuple):
    """A cell of a workbook whose formula has failed."""

    row: int  # from 1
    position: int  # in the row, from 0
    text: str  # like #N/A


class Faults:
    """The bad rows of one file."""

    def __init__(self, label: str, item: str = "row") -> None:
        self.label = label
        self.item = item
        self._found: list[tuple[int, str]] = []

    def add(self, row: int, cause: str) -> None:
        self._found.append((row, cause))

    def raise_any(self) -> None:
        found = sorted(self._found, key=lambda fault: fault[0])
        lines = [f"{self.item} {row}: {cause}" for row, cause in found[:MAX_FAULTS_SHOWN]]
        if len(found) == 1:
            raise InputError(f"{self.label}, {lines[0]}")
        if len(found) > len(lines):
            lines.append(f"and {len(found) - len(lines):,} more")
        if found:
            raise InputError("\n  ".join([f"{self.label} has {len(found):,} faults:", *lines]))
