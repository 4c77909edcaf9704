"""Puts a time, with or without its date, on the clock of the day's plan, which runs past 24:00."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from math import inf, isfinite
from numbers import Real

from hfcvrp.formats.tables import dates
from hfcvrp.formats.text.faults import CellError
from hfcvrp.formats.text.time_of_day import DAY, Clock, dates_in
from hfcvrp.formats.text.words import moment
from hfcvrp.model.errors import InputError, quoted
from hfcvrp.model.problem import Problem

_OUT_OF_HOURS = 3 * 60  # a time so far from every shift is sooner one of the other day
_LONGEST_DAY = 16 * 60  # taken for a shift that has no end
_NUMBER = re.compile(r"\d{1,15}(?:[.,]\d+)?")


def read_now(value: object, problem: Problem) -> float:
    """A number counts minutes from midnight, or the units of an instance that has its own."""
    if isinstance(value, Real) and not isinstance(value, bool):
        if 0 <= float(value) < inf:
            return float(value)
        raise InputError(f"--now {value} is not a time. It must be 0 or more, and finite.")
    if isinstance(value, datetime | time):
        value = value.replace(tzinfo=None).isoformat(timespec="seconds")
    if not isinstance(value, str):
        raise InputError(f"--now needs a time like 11:00, and not {value!r:.60}")
    try:
        return Moments(problem, None, [value.strip()]).read(value.strip())
    except CellError as error:
        raise InputError(f"--now {quoted(value)} {error}") from None


class Moments:
    """Where the table has no date, the latest of the `cells` tells which day it is."""

    def __init__(self, problem: Problem, now: float | None, cells: Iterable[str]) -> None:
        self.clock = Clock()
        self._real, self._now = problem.real_units, now
        hours = [problem.hours(kind) for kind in problem.fleet]
        self._earliest = min(start for start, _ in hours) - _OUT_OF_HOURS
        ends = (end if isfinite(end) else start + _LONGEST_DAY for start, end in hours)
        self._latest = max(ends) + _OUT_OF_HOURS if now is None else now // 1 + 1
        self._days = [day for day in dates.readings(problem.date) or () if day]
        self._stated = bool(self._days)
        if self._real and not self._stated:
            self._days = self._day_of(set(cells))

    def read(self, cell: str) -> float:
        """It may lie in the rest of the minute of `now`."""
        if self._real:
            minutes = self._on_the_clock(cell)
        elif _NUMBER.fullmatch(cell):
            minutes = float(cell.replace(",", "."))
        else:
            raise CellError("is not a number. This instance counts time in units of its own.")
        if self._now is not None and minutes >= self._latest:
            raise CellError(f"is after --now, {moment(self._now, self._real)}")
        return minutes

    def _on_the_clock(self, cell: str) -> float:
        minutes = self.clock.time(cell)
        if not (spelt := dates_in(cell)):
            at_night = minutes < self._earliest and minutes + DAY < self._latest
            return minutes + DAY * at_night
        if not (readings := _readings(spelt[0], self._days)):
            raise CellError("has a date that no calendar has")
        later = min(((one - day).days for one in readings for day in self._days), key=abs)
        if later < 0 or later * DAY >= self._latest:
            whose = "the stops are for" if self._stated else "the latest row is of"
            raise CellError(f"is of another day: {whose} {self._days[0]}")
        return minutes + later * DAY

    def _day_of(self, cells: Iterable[str]) -> list[date]:
        """With the day first and with the month first, as far as both can be meant."""
        stamps = []
        for cell in cells:
            with suppress(CellError):  # which its row gets later
                if (spelt := dates_in(cell)) and (readings := _readings(spelt[0], [])):
                    stamps.append((readings, Clock().time(cell)))
        if not stamps:
            return []
        readings, minutes = max(stamps)
        dated_before = min(stamps)[0] != readings or minutes < self._earliest
        at_night = dated_before and minutes + DAY < self._latest
        return [day - timedelta(at_night and day > date.min) for day in readings]


def _readings(spelt: str, near: list[date]) -> list[date]:
    """A date with no year has that of the day, or at New Year the next."""
    if yearless := dates.day_and_month(spelt):
        found = [day for day in yearless if day]
        with suppress(ValueError):  # 29 February
            years = {day.year + later for day in near for later in (0, 1)}
            found = [day.replace(year=year) for day in found for year in years] or found
        return found
    return [day for day in dates.readings(spelt) or () if day]
