"""What a plan that was made during the day says of it, and of the plan that it replaces."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from hfcvrp.model.under_way.progress import Reading

RETIMED_MIN = 15.0  # a smaller shift of a stop's start is no change


class Change(NamedTuple):
    """A stop has one at most: one that is `moved` to another vehicle may have another time too."""

    stop: str
    change: Literal["new", "gone", "moved", "retimed"]
    vehicle: str | None  # None if it is gone
    time: float | None  # of its start
    old_vehicle: str | None  # None if it is new
    old_time: float | None
    why: str = ""  # it is gone: a `Reason`, or why its row is left out
    node: int | None = None  # None: its row is left out


@dataclass(frozen=True, kw_only=True)
class UnderWay:
    """Vehicles go by their names."""

    now: float
    changes: tuple[Change, ...] = ()
    rerouted: tuple[str, ...] = ()  # those that have other stops ahead of them, or another order
    out_of_service: tuple[str, ...] = ()  # the `end` of such a route is where the vehicle stands
    overruns: Mapping[str, float] = field(default_factory=dict)  # minutes beyond the working day
    readings: Mapping[str, tuple[Reading, ...]] = field(default_factory=dict)
