"""How much longer driving takes at each time of day."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import count
from math import inf
from typing import NamedTuple

import numpy as np

from hfcvrp.model.geometry import Floats
from hfcvrp.model.profiles import plain_profile
from hfcvrp.model.records import values
from hfcvrp.model.records.values import require

DAY = 1440.0  # minutes
LEAST_FACTOR, MOST_FACTOR = 0.01, 100.0


class Period(NamedTuple):
    """A row of the table: from this minute of each day on, driving takes so many times as long."""

    start: float
    factor: float
    profile: str = ""  # empty: for all but bicycles and cargo bikes


class Traffic(NamedTuple):
    """One profile's periods, in order. The last lasts until the first of the next day."""

    starts: tuple[float, ...] = (0.0,)
    factors: tuple[float, ...] = (1.0,)

    def drive(self, clock: float, free: float, halt: float = inf) -> tuple[float, float]:
        """Drive what takes `free` minutes on empty roads, at most until `halt`.

        Returns the clock, and how many of those minutes are left.
        """
        if not clock + free < inf:
            return inf, 0.0
        for factor, until in self._from(clock):
            if clock + free * factor <= min(until, halt):
                break
            spent = max(min(until, halt) - clock, 0.0)
            clock, free = clock + spent, free - spent / factor
            if halt <= until:
                return clock, free
        return clock + free * factor, 0.0

    def arrivals(self, clocks: Floats, free: Floats) -> Floats:
        """`drive` with no halt, for arrays of finite numbers."""
        if len(self.starts) == 1:
            return clocks + free * self.factors[0]
        changes = np.array([*self.starts, self.starts[0] + DAY])
        driven = np.append(0.0, np.cumsum(np.diff(changes) / self.factors))  # by each change
        days, minutes = np.divmod(clocks - changes[0], DAY)
        more_days, rest = np.divmod(
            np.interp(minutes + changes[0], changes, driven) + free, driven[-1]
        )
        return np.asarray((days + more_days) * DAY + np.interp(rest, driven, changes))

    def _from(self, clock: float) -> Iterator[tuple[float, float]]:
        """Each factor from the one in force on, and until when it holds."""
        periods, (days, minute) = len(self.starts), divmod(clock, DAY)
        for following in count(bisect_right(self.starts, minute)):
            later_days, at = divmod(following, periods)
            until = self.starts[at] + DAY * (days + later_days) if periods > 1 else inf
            yield self.factors[at - 1], until


EMPTY_ROADS = Traffic()


def periods(rows: object) -> tuple[Period, ...]:
    """From pairs of a minute and a factor, or triples with a profile."""
    read = []
    for row in map(values.items, values.items(rows)):
        require(len(row) in (2, 3), "takes rows of a minute, a factor and perhaps a profile")
        profile = "" if len(row) < 3 or values.missing(row[2]) else values.text(row[2])
        period = Period(values.number(row[0]), values.number(row[1]), profile)
        require(0 <= period.start < DAY, f"from minute {period.start} is outside one day")
        require(
            LEAST_FACTOR <= period.factor <= MOST_FACTOR,
            f"factor {period.factor} is outside {LEAST_FACTOR:g}..{MOST_FACTOR:g}",
        )
        read.append(period)
    require(
        len({(period.start, period.profile) for period in read}) == len(read),
        "gives two factors for one time and profile",
    )
    return tuple(read)


def rows_for(profile: str, table: Sequence[Period]) -> list[Period]:
    """The profile's own, or else its plainer profile's, or else those that name none."""
    plain = plain_profile(profile)
    for name in (profile, plain, *[""] * (plain != "bicycle")):
        if own := sorted(period for period in table if period.profile == name):
            return own
    return []


def traffic_of(profile: str, table: Sequence[Period]) -> Traffic:
    """Without the rows that change nothing."""
    own = rows_for(profile, table)
    changes = [row for at, row in enumerate(own) if row.factor != own[at - 1].factor]
    if not changes:
        return Traffic(factors=(own[0].factor,)) if own else EMPTY_ROADS
    return Traffic(tuple(row.start for row in changes), tuple(row.factor for row in changes))
