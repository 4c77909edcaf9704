"""Charging on the road, as the studies count it."""

from collections.abc import Iterable, Iterator, Sequence
from math import fsum
from statistics import fmean
from typing import NamedTuple

from hfcvrp.formats.plans.json_writer import number
from hfcvrp.model.plan import Plan
from hfcvrp.model.problem import Problem

_ROUNDING = 1 + 1e-9  # a battery that is sized to a range gives it back only so nearly


class TopUps(NamedTuple):
    """Of a whole fleet in a day."""

    stays: float
    kwh: float
    cost: float
    minutes: float  # at chargers, with plugging in

    @classmethod
    def of(cls, plan: Plan) -> "TopUps":
        charges = [charge for route in plan.routes for charge in route.charges]
        minutes = fsum(charge.end - charge.start for charge in charges)
        return cls(len(charges), fsum(c.kwh for c in charges), plan.charging_cost, minutes)

    @classmethod
    def mean(cls, days: Iterable["TopUps"]) -> "TopUps":
        return cls(*map(fmean, zip(*days, strict=True)))

    def figures(self) -> dict[str, float | None]:
        """As keys of a row."""
        keys = "top_ups", "charged_kwh", "charging_cost", "charging_min"
        return {key: number(round(value, 6)) for key, value in zip(keys, self, strict=True)}


def may_top_up(days: Sequence[Problem]) -> bool:
    """Whether any type has a charger to use on any day. If not, results say nothing of top-ups."""
    return any(day.chargers_for(kind) for day in days for kind in day.fleet)


def range_doubts(days: Sequence[Problem]) -> Iterator[str]:
    """For each type whose stated range ends before a top-up could take it further."""
    names = {
        kind.name or "the EV": None
        for day in days
        for kind in day.fleet
        if kind.use_empty
        and kind.range * kind.use_empty <= kind.battery * _ROUNDING
        and day.chargers_for(kind)
    }
    for name in names:
        yield (
            f"no top-up takes {name} past its range_km, since charging restores only the battery. "
            "Leave range_km empty to let the battery decide."
        )
