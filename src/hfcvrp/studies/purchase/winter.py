"""The winter that a fleet must get through: a flat loss of range, or a temperature."""

from dataclasses import dataclass, replace
from math import inf

from hfcvrp.model.problem import Problem


@dataclass(frozen=True)
class Winter:
    loss: float = 0  # percent of each EV's range and battery
    temperature: float | None = None  # °C, in place of the ordinary day's

    def of(self, day: Problem) -> Problem:
        """The same day in winter."""
        if self.temperature is not None:
            return day.replace(temperature=self.temperature)
        left = 1 - self.loss / 100
        return day.replace(
            fleet=[
                replace(k, range=k.range * left, battery=k.battery * left) if k.electric else k
                for k in day.fleet
            ]
        )

    def is_colder(self, day: Problem) -> bool:
        """Whether its temperature leaves some EV less range than the day's, or heats it more."""
        cold = day.replace(temperature=self.temperature)
        return any(
            cold.range_today(k) < day.range_today(k)
            or (k.battery < inf and cold.consumption(k).standing > day.consumption(k).standing)
            for k in day.fleet
        )
