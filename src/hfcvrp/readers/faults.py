"""Gathers what is wrong with a file, so that one message lists all of it."""

from collections.abc import Iterable

from hfcvrp.model.errors import InputError

MAX_FAULTS_SHOWN = 100  # past this the cause is a whole column, and more lines would bury it
MAX_NAMES_SHOWN = 10


class CellError(ValueError):
    """Why a cell cannot be read, worded to follow the cell's text."""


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


def listed(names: Iterable[object]) -> str:
    """The first few names, and how many more there are."""
    every = list(names)
    more = len(every) - MAX_NAMES_SHOWN
    return ", ".join(map(str, every[:MAX_NAMES_SHOWN])) + (f" and {more:,} more" * (more > 0))


def quoted(cell: str) -> str:
    return repr(cell if len(cell) <= 60 else f"{cell[:57]}...")
