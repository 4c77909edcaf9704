"""Finds the rows that a word or a flag marks."""

from collections.abc import Callable, Sequence

from hfcvrp.formats.tables.vocabulary import yes_or_no
from hfcvrp.formats.tables.worksheet import Sheet


def where(cells: Sequence[str], holds: Callable[[str], bool]) -> list[int]:
    marks = set(filter(holds, set(cells)))
    return [index for index, cell in enumerate(cells) if cell in marks] if marks else []


def marked(sheet: Sheet, key: str, holds: Callable[[str], bool]) -> list[int]:
    """The rows for which it holds, in any column of this name."""
    found: set[int] = set()
    for place, heading in enumerate(sheet.every(key)):
        if rows := where(sheet.cells[heading.position], holds):
            found.update(rows)
            if place:
                sheet.known[f"{key} {place}"] = heading
    return sorted(found)


def flagged(sheet: Sheet, key: str, is_yes: Callable[[str], bool] = yes_or_no) -> list[int]:
    if key not in sheet:
        return []
    return [index for index, flag in enumerate(sheet.parsed(key, is_yes, False)) if flag]


def same_place(sheet: Sheet, one: int, other: int) -> bool:
    keys = ("lat", "lon", "x", "y", "position", "address", "street")
    return all(cells[one] == cells[other] for cells in (sheet.text(k) for k in keys if k in sheet))
