"""`--where`: the rows that hold some value, with dates matched in any spelling."""

from collections.abc import Collection, Mapping, Sequence
from datetime import date

from hfcvrp.formats.tables import dates
from hfcvrp.formats.tables.choice import BLANKS
from hfcvrp.formats.tables.worksheet import Sheet
from hfcvrp.formats.text.hints import pasted
from hfcvrp.formats.text.units import unaccented
from hfcvrp.model.errors import InputError, listed, quoted


def column_of(sheet: Sheet, header: str) -> int:
    """The position of a header, or of the column that was understood by that name."""
    position = sheet.position_of(header)
    if position is None and header.lower() in sheet:
        position = sheet.known[header.lower()].position
    if position is None:
        headers = ", ".join(map(quoted, filter(None, sheet.header[:50])))
        raise sheet.error(f"there is no column {quoted(header)}. The header has {headers}.")
    return position


def matching(sheet: Sheet, where: Mapping[str, Sequence[str]]) -> list[bool]:
    """For each row, whether it has one of the values of every header."""
    wanted: dict[int, set[str]] = {}
    for header, values in where.items():
        position = column_of(sheet, header)
        cells = dict.fromkeys(sheet.cells[position])
        for value in [values] if isinstance(values, str) else values:
            option = pasted("--where", header, value)
            if not (found := _cells_like(sheet, option, value.strip(), cells)):
                absent = f"{option} matches no row. The column has {listed(spelt_values(cells))}."
                if len(values) == 1:
                    raise InputError(f"{sheet.label}: {absent}")
                sheet.notice(absent)
            wanted.setdefault(position, set()).update(found)
    tests = [map(cells.__contains__, sheet.cells[position]) for position, cells in wanted.items()]
    return list(map(all, zip(*tests, strict=True))) if tests else [True] * len(sheet.rows)


def spelt_values(cells: Collection[str]) -> list[str]:
    """The distinct values as --where takes them: dates in their order, others in the table's."""
    filled = [cell for cell in cells if cell.lower() not in BLANKS]
    read = {cell: pair for cell in filled if (pair := dates.readings(cell))}
    orders = dates.orders(read.values())
    days: dict[date, str] = {}
    for cell, pair in read.items():
        sure = {pair[order] for order in orders} - {None}
        day = pair[orders[0]] or pair[orders[-1]]
        assert day
        days.setdefault(day, day.isoformat() if len(sure) == 1 else dates.date_part(cell))
    others: dict[str, str] = {}
    for cell in filled:
        if cell not in read:
            spelt = dates.date_part(cell) if dates.day_and_month(cell) else cell
            others.setdefault(_folded(spelt), spelt)
    return [*(days[day] for day in sorted(days)), *others.values()]


def _cells_like(sheet: Sheet, option: str, value: str, cells: Collection[str]) -> set[str]:
    same = {cell for cell in cells if _folded(cell) == _folded(value)}
    typed = dates.readings(value)
    if typed is None and (day := dates.day_and_month(value)):  # it has no year
        return same | {cell for cell in cells if dates.day_and_month(cell) == day}
    if typed is None or dates.date_part(value) != value:
        return same
    read = {cell: pair for cell in cells if (pair := dates.readings(cell))}

    def on(day: date | None, order: int) -> frozenset[str]:
        return frozenset(c for c, pair in read.items() if day == (pair[order] or pair[1 - order]))

    orders = dates.orders(read.values())
    if None in typed or typed[0] == typed[1]:
        choices = {on(typed[0] or typed[1], order) for order in orders}
    elif any(pair[0] != pair[1] for pair in read.values()):  # it is spelt as the column is
        choices = {on(typed[order], order) for order in orders}
    else:
        present = {day: found for day in typed if (found := on(day, 0))}
        choices = set(present.values())
        if len(present) == 1:
            sheet.notice(f"{option} is read as {next(iter(present))}")
    if len(choices) > 1:
        raise InputError(
            f"{sheet.label}: {option} is ambiguous, since the day or the month may come first. "
            f"Write the date as the column does: {listed(spelt_values(cells))}."
        )
    return same.union(*choices)


def _folded(text: str) -> str:
    return " ".join(unaccented(text).casefold().split())
