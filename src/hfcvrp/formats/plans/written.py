"""A plan as a JSON result or a route sheet has it, before its names are looked up."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from hfcvrp.formats.plans.finding import Named
from hfcvrp.model.under_way.events import Event
from hfcvrp.model.under_way.progress import Reading


class Stated(NamedTuple):
    """What the file says of a route's day. The times themselves are worked out anew."""

    times: bool = False
    rest: bool = False  # a break
    steps: bool = False


class WrittenRoute(NamedTuple):
    vehicle: str
    trips: list[list[Named]]
    stated: Stated


@dataclass(frozen=True)
class WrittenPlan:
    """Vehicles and stops are spelt as in `routes`."""

    routes: list[WrittenRoute]
    events: Mapping[str, tuple[Event, ...]] = field(default_factory=dict)  # by vehicle
    exact: bool = False  # the events that have no `state` have their times too, and not rounded
    left: tuple[Named, ...] = ()  # the undelivered
    promises: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    locked: frozenset[str] = frozenset()
    now: float | None = None  # this and the rest are as in `UnderWay`
    out_of_service: tuple[str, ...] = ()
    readings: Mapping[str, tuple[Reading, ...]] = field(default_factory=dict)
