"""The map's houses, and which of them are one place."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from math import cos, hypot, radians
from statistics import fmean
from typing import NamedTuple

from hfcvrp.model.geometry import METRES_PER_DEGREE
from hfcvrp.roads.addresses.numbers import numbers

# How far from its centre a settlement's name may still be meant.
REACH_KM = {"city": 10.0, "town": 4.0, "village": 2.0, "suburb": 2.0, "borough": 2.0}
REACH_KM |= dict.fromkeys(("quarter", "neighbourhood", "hamlet", "isolated_dwelling"), 0.7)
ONE_PLACE_M = 150.0  # the shops and entrances of one block

Position = tuple[float, float]  # longitude, latitude


class Settlement(NamedTuple):
    name: str
    kind: str
    lon: float
    lat: float


class Line(NamedTuple):
    """The numbers that the map spreads evenly along a line, or gives to one building."""

    first: str
    last: str
    step: int  # 0 for letters, as from 12a to 12f
    points: Sequence[Position]


@dataclass(slots=True)
class House:
    street: str
    number: str
    city: str
    postcode: str
    lon: float
    lat: float
    districts: list[str] = field(default_factory=list)  # from other tags, and from boundaries
    likely_city: str = ""  # a neighbour's, where it has none
    likely_postcode: str = ""
    on_street: bool = True  # else `street` is a hamlet or estate, or empty
    name: str = ""
    street_number: str = ""  # the 4 of the Czech 1355/4, whose 1355 is from the land register
    lines: list[Line] = field(default_factory=list)  # that start or end here

    @property
    def numbers(self) -> tuple[str, ...]:
        """The keys of its numbers along the street."""
        return numbers(self.street_number or self.number)

    @property
    def position(self) -> Position:
        return self.lon, self.lat

    @property
    def town(self) -> str:
        return self.city or self.likely_city or next(iter(self.districts), "")

    def __str__(self) -> str:
        where = f"{self.postcode} {self.town}".strip()
        name = "" if self.number else self.name
        return ", ".join(filter(None, (name, f"{self.street} {self.number}".strip(), where)))


def metres(a: Position, b: Position) -> float:
    east = ((a[0] - b[0] + 180) % 360 - 180) * cos(radians(a[1]))
    return hypot(east, a[1] - b[1]) * METRES_PER_DEGREE


def middle(houses: Sequence[House]) -> Position:
    return fmean(house.lon for house in houses), fmean(house.lat for house in houses)


def places(houses: Iterable[House], reach: float = ONE_PLACE_M) -> list[list[House]]:
    """Houses of one address, in groups that steps of `reach` metres join.

    A chain that runs further than that from its middle is no one place, and falls apart.
    """
    groups: list[list[House]] = []
    for house in houses:
        joined, apart = [house], []
        for group in groups:
            if any(metres(house.position, other.position) <= reach for other in group):
                joined = group + joined
            else:
                apart.append(group)
        groups = [*apart, joined]
    return [
        part
        for group in groups
        for part in ([group] if spread(group) <= reach else places(group, reach / 2))
    ]


def spread(houses: Sequence[House]) -> float:
    """How far the furthest lies from their middle, in metres."""
    centre = middle(houses)
    return max(metres(centre, house.position) for house in houses) if len(houses) > 1 else 0.0
