"""Paired differences, looked at a few planned times, and what they show.

The intervals are Student's, at Pocock's (1977) constant level: all the looks together miss the true
mean 5% of the time, so it is sound to stop at any of them (Jennison and Turnbull, 1989).
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from math import ceil, inf, log, sqrt
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr, stdtrit

FALSE_ALARMS = 0.05
GROWTH = 1.5  # from look to look: faster overshoots more, slower widens every interval
LEAST_PAIRS = 6  # fewer can all lean one way by chance more than 5% of the time
WALKS = 200_000  # simulated, to find the level of one look


class Result(NamedTuple):
    """What is compared of a run, most important first. Lower is better."""

    priority: float  # of the parcels left
    left: int
    cost: float


class Interval(NamedTuple):
    mean: float
    margin: float  # inf with too few pairs
    pairs: int

    @property
    def sign(self) -> int:
        """0 unless the whole interval is on one side of zero."""
        return int(np.sign(self.mean)) if abs(self.mean) > self.margin else 0

    def within(self, tolerance: float) -> bool:
        return abs(self.mean) + self.margin <= tolerance


class Finding(NamedTuple):
    """The changed side less the baseline."""

    verdict: str  # better, worse, same, no effect or undecided
    pairs: int
    priority: Interval | None  # None where no pair differs in it
    left: Interval | None
    cost: Interval  # 100 times the log of the ratio, over the pairs that leave the same


@dataclass(frozen=True)
class Design:
    looks: tuple[int, ...]  # the numbers of pairs at which a verdict is sought
    tolerance: float = 0.1  # percent of cost
    parcel_tolerance: float = 0.1  # parcels a day, and likewise priority

    def judge(self, pairs: Sequence[tuple[Result, Result]]) -> Finding:
        """From (baseline, changed) pairs. The verdict is sound only at one of the looks."""
        priorities = [b.priority - a.priority for a, b in pairs]
        parcels = [b.left - a.left for a, b in pairs]
        alike = [(a, b) for a, b in pairs if (a.priority, a.left) == (b.priority, b.left)]
        costs = [log_percent(a.cost, b.cost) for a, b in alike]
        # Each measure that varies is one more chance of a false alarm, so they share the 5%.
        level = _level(self.looks, FALSE_ALARMS / (1 + any(priorities) + any(parcels)))
        priority, left = (interval(d, level) if any(d) else None for d in (priorities, parcels))
        cost = interval(costs, level)
        measures = [(each, self.parcel_tolerance) for each in (priority, left) if each]
        verdict = _verdict([*measures, (cost, self.tolerance)])
        if len(pairs) >= LEAST_PAIRS and not measures and not any(costs):
            verdict = "no effect"
        return Finding(verdict, len(pairs), priority, left, cost)


def planned_looks(least: int, most: int, cycle: int = 1) -> tuple[int, ...]:
    """Each is a whole number of cycles, so that pooled sources weigh the same."""
    looks = [least]
    while looks[-1] < most:
        following = ceil(GROWTH * looks[-1])
        looks.append(following if following * sqrt(GROWTH) < most else most)
    return tuple(sorted({cycle * ceil(look / cycle) for look in looks}))


def log_percent(before: float, after: float) -> float:
    """Unlike a plain percentage, it has no bias: a swap of the sides changes only its sign."""
    tiny = 1e-9  # a plan may cost nothing
    return round(100 * log((after + tiny) / (before + tiny)), 9)


def interval(differences: Sequence[float], level: float = FALSE_ALARMS) -> Interval:
    count = len(differences)
    mean = float(np.mean(differences)) if count else 0.0
    if count < LEAST_PAIRS:
        return Interval(mean, inf, count)
    error = np.std(differences, ddof=1) / sqrt(count)
    return Interval(mean, float(stdtrit(count - 1, 1 - level / 2) * error), count)


def _verdict(measures: list[tuple[Interval, float]]) -> str:
    """A measure decides, unless a more important one leans the other way and may matter."""
    leanings = []
    for measure, tolerance in measures:
        if measure.sign and -measure.sign not in leanings:
            return "worse" if measure.sign > 0 else "better"
        if not measure.within(tolerance):
            leanings.append(np.sign(measure.mean))
    return "undecided" if leanings else "same"


@cache
def _level(looks: tuple[int, ...], overall: float) -> float:
    """The level for each look at which a driftless walk is caught at any with this chance."""
    if len(looks) == 1:
        return overall
    steps = np.random.default_rng(0).standard_normal((WALKS, len(looks)))
    scores = np.cumsum(steps * np.sqrt(np.diff(looks, prepend=0)), axis=1) / np.sqrt(looks)
    return float(2 * ndtr(-np.quantile(np.abs(scores).max(axis=1), 1 - overall)))
