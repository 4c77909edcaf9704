"""A request that has been checked, in VROOM's own terms: whole seconds and metres."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from math import inf
from typing import Any, NamedTuple

from hfcvrp.formats.vroom.document import Matrix

Amount = tuple[int, ...]
Window = tuple[float, float]  # whole numbers, but for an end that is infinite

ANY_TIME: Window = (0, inf)
DEFAULT_PER_HOUR = 3600
TASK_TYPES = ("job", "pickup", "delivery")


class Place(NamedTuple):
    key: str  # where the request gives it, like `jobs[3].location`
    row: int | None  # of the matrices
    position: tuple[float, float] | None  # longitude and latitude

    @property
    def site(self) -> object:
        """What is equal for two places that are one."""
        return self.position if self.row is None else self.row


@dataclass(frozen=True, kw_only=True, eq=False)
class Task:
    """A job, or one end of a shipment."""

    type: str
    id: int
    description: str
    place: Place
    setup: int
    service: int
    setup_per_type: Mapping[str, int]
    service_per_type: Mapping[str, int]
    windows: tuple[Window, ...]  # in order, and apart
    delivery: Amount
    pickup: Amount
    skills: frozenset[int]
    priority: int

    def stays(self, vehicle_type: str) -> tuple[int, int]:
        """Its set-up and its service."""
        return (
            self.setup_per_type.get(vehicle_type, self.setup),
            self.service_per_type.get(vehicle_type, self.service),
        )


@dataclass(frozen=True, kw_only=True, eq=False)
class Rest:
    """A break."""

    id: int
    description: str
    service: int
    windows: tuple[Window, ...]
    max_load: Amount | None


class Visit(NamedTuple):
    """A step of a route, and the hard limits on when it starts."""

    what: Task | Rest | None  # None: the route's start or end
    limits: Window = ANY_TIME


class Costs(NamedTuple):
    fixed: int
    per_hour: int
    per_task_hour: int
    per_km: int


@dataclass(frozen=True, kw_only=True, eq=False)
class Vehicle:
    key: str  # like `vehicles[3]`
    id: int
    description: str
    profile: str
    type: str
    start: Place | None
    end: Place | None
    capacity: Amount
    costs: Costs
    skills: frozenset[int]
    window: Window
    breaks: tuple[Rest, ...]  # in the order that it takes them
    speed_factor: float
    max_tasks: float
    max_travel_time: float
    max_distance: float
    steps: tuple[Visit, ...]  # none, or from the start to the end
    energy: Mapping[str, Any]  # our own keys, as fields of `VehicleType`

    @property
    def planned(self) -> list[Task]:
        return [step.what for step in self.steps if isinstance(step.what, Task)]

    @property
    def uses_energy(self) -> bool:
        return "range" in self.energy or "battery" in self.energy


class Matrices(NamedTuple):
    durations: Matrix | None = None
    distances: Matrix | None = None
    costs: Matrix | None = None


@dataclass(frozen=True, kw_only=True, eq=False)
class Request:
    vehicles: tuple[Vehicle, ...]
    tasks: tuple[Task, ...]  # the jobs, then each pickup with its delivery next
    matrices: Mapping[str, Matrices]  # by profile

    @property
    def dimensions(self) -> int:
        """The length of every amount."""
        return len(self.vehicles[0].capacity)

    @property
    def profiles(self) -> list[str]:
        return list(dict.fromkeys(vehicle.profile for vehicle in self.vehicles))

    @property
    def states_distances(self) -> bool:
        """Whether it gives or prices distances, so that its answer has them."""
        given = any(each.distances is not None for each in self.matrices.values())
        return given or any(vehicle.costs.per_km for vehicle in self.vehicles)

    def given(self, profile: str) -> Matrices:
        return self.matrices.get(profile, Matrices())

    def places(self) -> Iterator[Place]:
        for vehicle in self.vehicles:
            yield from filter(None, (vehicle.start, vehicle.end))
        yield from (task.place for task in self.tasks)

    def windows(self) -> Iterator[Window]:
        for vehicle in self.vehicles:
            yield vehicle.window
            yield from (window for rest in vehicle.breaks for window in rest.windows)
        yield from (window for task in self.tasks for window in task.windows)
