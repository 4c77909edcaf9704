"""What drivers and vehicles have reported, and how that compares with the plan."""

from typing import Literal, NamedTuple

from hfcvrp.model.steps import Position


class Tick(NamedTuple):
    stop: str  # its id in today's table, where its row may be cancelled
    failed: bool
    time: float  # when the stop was left
    vehicle: int | None = None  # None: the one that the plan gives the stop
    where: str = ""  # its file and row, for an error


class Sighting(NamedTuple):
    """It has a position, a charge, or both."""

    vehicle: int
    time: float
    position: Position | None = None
    charge: float | None = None  # percent of its battery or range
    where: str = ""


class Reports(NamedTuple):
    """Each in order of time. A stop has one tick, or a failed one and then one that is not."""

    ticks: tuple[Tick, ...] = ()
    sightings: tuple[Sighting, ...] = ()


class Reading(NamedTuple):
    """A sighting's charge, which later plans remember."""

    time: float
    charge: float


class StopProgress(NamedTuple):
    stop: str
    status: Literal["done", "failed", "open"]
    planned: float | None  # when it was to be left; None if the plan did not give it this vehicle
    actual: float | None  # None while it is open
    late: float = 0.0  # minutes after its window or promise closed, by its start
    in_order: bool = True  # no stop that the plan has after it was left before it


class RouteProgress(NamedTuple):
    """A vehicle's day as it was driven, beside its plan."""

    vehicle: str
    stops: tuple[StopProgress, ...]  # as driven, and then the open ones as planned
    behind: float | None  # minutes, at the last stop that it left; negative if it is ahead
    distance: float  # up to that stop
    planned_distance: float  # ... for as many stops of its plan
