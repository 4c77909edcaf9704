"""Times of day that a program wrote as numbers: since midnight, or since 1970."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from hfcvrp.formats.tables.choice import BLANKS
from hfcvrp.formats.tables.worksheet import Sheet
from hfcvrp.formats.text import units
from hfcvrp.formats.text.time_of_day import DAY
from hfcvrp.formats.text.words import clock
from hfcvrp.model.errors import listed, quoted

_SINCE_1970 = range(1_000_000_000, 4_000_000_000)  # seconds, from 2001 to 2096
_LAST_HHMM = 4759
_MOST_SECONDS = 7 * DAY * 60


def spell_out_timestamps(sheet: Sheet) -> None:
    """They name no time zone, so they become dates and clock times of this computer's."""
    offsets, headers = set(), []
    for heading in sheet.known.values():
        if heading.column.units is not units.CLOCK:
            continue
        cells = sheet.cells[heading.position]
        moments = {cell: _moment(cell) for cell in set(cells) if cell.lower() not in BLANKS}
        if moments and all(moments.values()):
            spelt = {cell: f"{at:%Y-%m-%d %H:%M:%S}" for cell, at in moments.items()}
            sheet.cells[heading.position] = tuple(spelt.get(cell, cell) for cell in cells)
            offsets |= {f"UTC{at:%z}" for at in moments.values()}
            headers.append(quoted(heading.text))
    if headers:
        sheet.notice(
            f"the times since 1970 in {listed(headers)} are read in this computer's time zone, "
            f"{listed(sorted(offsets))}. If the stops are in another, write them as clock times."
        )


def settle_unit(sheet: Sheet, minutes_are_usual: bool = False) -> None:
    """Give the columns of bare numbers their unit, if they can be no hours and no 0830.

    With `minutes_are_usual`, 900 is 15:00, unless another cell like 1700 shows that it is 09:00.
    """
    keys = [
        key
        for key, heading in sheet.known.items()
        if heading.column.units is units.CLOCK and not heading.unit
        if minutes_are_usual or not heading.vague
    ]
    cells = {cell for key in keys for cell in set(sheet.text(key)) if cell.lower() not in BLANKS}
    if not cells or not (unit := _unit_of(sorted(cells), minutes_are_usual)):
        return
    sheet.known |= {key: replace(sheet.known[key], unit=unit) for key in keys}
    last = max(cells, key=float)
    sheet.notice(
        f"{listed(quoted(sheet.known[key].text) for key in keys)}: the numbers are read as "
        f"{'seconds' if unit == 's' else 'minutes'} since midnight, so {last} is "
        f"{clock(float(last) * units.MINUTES[unit])}"
    )


def _unit_of(cells: Sequence[str], minutes_are_usual: bool) -> str:
    whole = [cell.removesuffix(".0") for cell in cells]
    if not all(c.isascii() and c.isdecimal() and len(c) < 8 and c == str(int(c)) for c in whole):
        return ""
    numbers = list(map(int, whole))
    if max(numbers) <= 24 or any(0 < number <= 24 for number in numbers):
        return ""
    no_clock = any(number % 100 >= 60 for number in numbers)
    if max(numbers) > _LAST_HHMM:
        # 83000 may be 08:30:00, unless a cell has 60 or more in the place of its minutes.
        sure = minutes_are_usual or no_clock or any(n // 100 % 100 >= 60 for n in numbers)
        return "s" if sure and max(numbers) <= _MOST_SECONDS else ""
    if max(numbers) <= DAY:
        return "min" if no_clock or minutes_are_usual else ""
    return "min" if no_clock and minutes_are_usual else ""


def _moment(cell: str) -> datetime | None:
    digits = cell.removesuffix(".0")
    if len(digits) not in (10, 13) or not digits.isdecimal():
        return None
    seconds = int(digits[:10])
    return datetime.fromtimestamp(seconds).astimezone() if seconds in _SINCE_1970 else None
