"""Times as a driver's watch shows them: 01:00 on the next day, where a route sheet has 25:00."""

from math import isfinite
from typing import NamedTuple

from hfcvrp.formats.text.time_of_day import DAY
from hfcvrp.formats.text.words import clock, moment
from hfcvrp.model.problem import Problem


class Time(NamedTuple):
    clock: str  # empty if there is no time
    day: str = ""  # empty on the day of the plan

    def __str__(self) -> str:
        return f"{self.clock} {self.day}".rstrip()


def watch_time(problem: Problem, time: float | None) -> Time:
    """A bare number where the instance has units of its own."""
    if time is None or not (problem.real_units and isfinite(time)):
        return Time(moment(time, problem.real_units))
    days, minutes = divmod(round(time), round(DAY))
    return Time(clock(minutes), {0: "", 1: "next day"}.get(days, f"{days:+} days"))


def period(problem: Problem, start: float | None, end: float | None) -> str:
    """`22:00–01:00 next day`, `from 22:00` or `by 09:00`. Empty with neither end."""
    first, last = watch_time(problem, start), watch_time(problem, end)
    if first.clock and last.clock:
        return f"{first.clock if first.day == last.day else first}–{last}"
    return f"from {first}" if first.clock else f"by {last}" if last.clock else ""
