"""What a stretch of road takes from a battery. docs/energy.md gives the figures' sources."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from hfcvrp.model.geometry import Floats

DRIVETRAIN = 0.85  # of what the battery gives, the share that reaches the wheels
KWH_PER_KG_METRE = 9.81 / 3.6e6  # to lift it
TOWN_KMH, FAST_KMH = 50.0, 100.0  # `use_empty` holds up to the one, and `use_fast` at the other
HEATED_BELOW = 18.0  # °C
WHOLE_RANGE_FROM, LEAST_RANGE_AT, LEAST_RANGE = 10.0, -15.0, 0.54  # °C, °C, and a share


def range_share(temperature: float) -> float:
    """What the cold leaves of an EV's range."""
    cold = (WHOLE_RANGE_FROM - temperature) / (WHOLE_RANGE_FROM - LEAST_RANGE_AT)
    return 1 - (1 - LEAST_RANGE) * min(max(cold, 0.0), 1.0)


def heater_share(temperature: float) -> float:
    """Of its draw at 0 °C."""
    return max(HEATED_BELOW - temperature, 0.0) / HEATED_BELOW


class Consumption(NamedTuple):
    """A vehicle's use on the day. Loads are in the first measure."""

    empty: float  # kWh per km on the flat, in town
    per_load: float  # ... more for each unit of load
    per_speed: float  # ... more for each unit by which the square of km/h passes that of town
    lift: float  # kWh at the wheels for each metre of rise; 0 where hills do not count
    lift_per_load: float
    regen: float  # the share of a descent's surplus that reaches the battery
    standing: float  # kWh per minute, for a fridge and the heater
    full_load: float  # the most that it can have on board
    speed_factor: float = 1.0  # divides the minutes that a road takes

    def drawn(self, km: Floats, minutes: Floats, rise: Floats, load: Floats | float) -> Floats:
        """For each stretch what the battery gives; negative where it gains."""
        use, minutes = self.empty + self.per_load * load, minutes / self.speed_factor
        if self.per_speed:
            kmh = 60 * km / np.where(minutes > 0, minutes, np.inf)
            use = use + self.per_speed * np.maximum(kmh * kmh - TOWN_KMH**2, 0)
        wheels = km * use * DRIVETRAIN + (self.lift + self.lift_per_load * load) * rise
        motor = np.where(wheels > 0, wheels / DRIVETRAIN, wheels * self.regen)
        return np.asarray(motor + self.standing * minutes)


class Drain(NamedTuple):
    """What a run of stretches does to a battery. None of the last three is negative.

    A battery that starts `used` kWh short of full is at most `max(used + deepest, worst)` short
    on the way, and ends `max(used + net, from_full)` short, since a full one takes no more.
    """

    net: float = 0.0
    deepest: float = 0.0
    from_full: float = 0.0
    worst: float = 0.0

    @classmethod
    def of(cls, drawn: Iterable[float]) -> "Drain":
        net = deepest = from_full = worst = 0.0
        for kwh in drawn:
            net, from_full = net + kwh, max(from_full + kwh, 0.0)
            deepest, worst = max(deepest, net), max(worst, from_full)
        return cls(net, deepest, from_full, worst)

    def then(self, later: "Drain") -> "Drain":
        return Drain(
            self.net + later.net,
            max(self.deepest, self.net + later.deepest),
            max(self.from_full + later.net, later.from_full),
            max(self.worst, self.from_full + later.deepest, later.worst),
        )


class Stretches(NamedTuple):
    """A leg, cut into even slopes. Its `lengths` add up to its distance."""

    lengths: Floats
    driven: Floats  # as `lengths`, but 0 aboard a ferry, where the height does not change
    minutes: Floats  # of driving at the road's own pace; 0 aboard a ferry
    heights: Floats  # in metres: where the first begins, and where each ends


class Relief(Protocol):
    """Knows the slopes and speeds along each leg of one network. It can be pickled."""

    def stretches(self, path: Sequence[int]) -> list[Stretches]:
        """For each leg of these nodes. One with no road, or from a node to itself, has none."""

    def drains(self, consumption: Consumption) -> NDArray[np.float32]:
        """Shape (nodes, nodes, 2, 4): from, to, empty or with `full_load`, and a `Drain`.

        No figure is under what `stretches` and `Consumption.drawn` give. A leg with no road has
        zeros. The same array is returned for the same consumption.
        """
