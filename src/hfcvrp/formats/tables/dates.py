"""Dates in any spelling, and whether a column puts the day or the month first."""

import re
from collections.abc import Iterable
from datetime import date
from functools import cache

from hfcvrp.formats.tables.vocabulary import section
from hfcvrp.formats.text.units import unaccented

Readings = tuple[date | None, date | None]  # with the day first, and with the month first
_TIME = re.compile(r"(?:,? +|(?<=\d)t)\d\d?[:h]\d\d.*| \d\d? ?[ap]m.*")
_NUMERIC = re.compile(r"(?:[a-z]+\.?,? )?(\d{1,4})([./-]) ?(\d\d?)\2 ?(\d{1,4})")
_LEAP_YEAR = 2028
_COMPACT = re.compile(r"(20\d\d)()(\d\d)(\d\d)")


def date_part(cell: str) -> str:
    """The cell without a time that follows its date."""
    time = _TIME.search(cell.lower())
    return cell[: time.start()] if time else cell


def readings(cell: str) -> Readings | None:
    """None if the cell is no date. One that reads only one way may give None for the other."""
    text = unaccented(date_part(cell)).lower() if len(cell) < 80 else ""
    if parts := _NUMERIC.fullmatch(text) or _COMPACT.fullmatch(text):
        first, second, third = int(parts[1]), int(parts[3]), int(parts[4])
        if len(parts[1]) == 4:
            found = (_date(first, second, third),) * 2
        elif len(parts[4]) not in (2, 4):
            return None
        else:
            day_first = _date(third, second, first)
            found = day_first, day_first if parts[2] == "." else _date(third, first, second)
    else:
        numbers = re.findall(r"\d+", text)
        months = [month for word in re.findall(r"[a-z]{3,}", text) if (month := _month(word))]
        if len(numbers) != 2 or not months:
            return None
        day, year = numbers[::-1] if len(numbers[0]) == 4 else numbers
        found = (_date(int(year), months[-1], int(day)),) * 2  # "mar" may be Tuesday too
    return (found[0], found[1]) if any(found) else None


def day_and_month(cell: str) -> Readings | None:
    """A date that has no year, as one of a leap year. None for any other cell."""
    return None if readings(cell) else readings(_in_year(date_part(cell), _LEAP_YEAR))


def orders(dates: Iterable[Readings]) -> list[int]:
    """Which of the two readings make a date of every cell; both, if neither does."""
    every = list(dates)
    return [order for order in (0, 1) if all(pair[order] for pair in every)] or [0, 1]


def days_between(earlier: str, later: str) -> int:
    """By the reading that brings them closest."""
    if day_and_month(earlier) and day_and_month(later):  # at New Year, or around 29 February
        years = ((2026, 2026), (2026, 2027), (2027, 2026), (_LEAP_YEAR, _LEAP_YEAR))
        spelt = [(_in_year(earlier, first), _in_year(later, last)) for first, last in years]
    else:
        spelt = [(earlier, later)]
    pairs = (p for a, b in spelt for p in zip(readings(a) or (), readings(b) or (), strict=False))
    return min(((b - a).days for a, b in pairs if a and b), key=abs, default=0)


def _in_year(text: str, year: int) -> str:
    if numeric := re.fullmatch(r"(\d\d?([./-])\d\d?)\.?", text):
        return f"{numeric[1]}{numeric[2]}{year}"
    return f"{text} {year}"


def _date(year: int, month: int, day: int) -> date | None:
    try:
        return date(year + 2000 * (year < 100), month, day)
    except (ValueError, OverflowError):
        return None


@cache
def _month(word: str) -> int | None:
    months = {
        number
        for names in section("months").values()
        for number, name in enumerate(unaccented(names).lower().split(","), 1)
        if name.strip().startswith(word)
    }
    return months.pop() if len(months) == 1 else None
