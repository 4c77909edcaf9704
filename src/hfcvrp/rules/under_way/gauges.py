"""A vehicle's range and battery through its day, set right wherever it reported its charge."""

from collections.abc import Sequence
from math import inf

from hfcvrp.model.energy import Drain
from hfcvrp.model.fleet import HOUR, VehicleType
from hfcvrp.model.plan import Level
from hfcvrp.model.problem import Problem
from hfcvrp.model.under_way.progress import Reading


class Gauges:
    def __init__(self, problem: Problem, kind: VehicleType, readings: Sequence[Reading]) -> None:
        self._kind, self._range = kind, problem.range_today(kind)
        self._standing = problem.consumption(kind).standing if kind.battery < inf else 0.0
        self._readings = sorted(readings, reverse=True)  # still to come
        self.driven, self.used = problem.driven_before(kind), problem.used_before(kind)

    @property
    def range_left(self) -> float | None:
        return self._range - self.driven if self._range < inf else None

    @property
    def charge_left(self) -> float | None:
        return self._kind.battery - self.used if self._kind.battery < inf else None

    def read_until(self, time: float) -> None:
        while self._readings and self._readings[-1].time <= time:
            lacking, kind = 1 - self._readings.pop().charge / 100, self._kind
            if kind.battery < inf:  # a range beside it is a limit that no charger restores
                self.used = kind.battery * lacking
            elif self._range < inf:
                self.driven = self._range * lacking

    def drive(self, km: float, drain: Drain, leaves: float, arrives: float) -> tuple[Level, float]:
        """The battery along the leg, and what it gave. A reading on the way leaves a part to go."""
        full, before = self._kind.battery, self.used
        drawn = max(drain.net, drain.from_full - before)
        share, lowest = 1.0, full - max(before + drain.deepest, drain.worst)
        while self._readings and (time := self._readings[-1].time) < arrives:
            self.read_until(time)
            share, lowest = min((arrives - time) / (arrives - leaves or 1), 1.0), full - before
        self.driven += km * (share if full == inf else 1.0)
        self.used = max(self.used + drawn * share, 0.0)
        return Level(full - before, min(lowest, full - self.used), full - self.used), drawn

    def serve(self, minutes: float) -> float:
        """Returns what that takes."""
        self.used += self._standing * minutes
        return self._standing * minutes

    def charge(self, kwh: float) -> float:
        """Returns what it gains, as the next does."""
        gained = min(kwh, self.used)
        self.used -= gained
        return gained

    def stay_at_depot(self, minutes: float) -> float:
        if self._kind.charge_kw:
            self.driven = 0.0
        return self.charge(self._kind.charge_kw * minutes / HOUR)
