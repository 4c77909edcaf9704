"""A scored plan: its routes, what it leaves undelivered, and its totals."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from math import fsum, inf
from operator import sub
from typing import Literal, NamedTuple

from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.network import on_networks
from hfcvrp.model.problem import Problem
from hfcvrp.model.steps import Step
from hfcvrp.model.under_way.changes import UnderWay
from hfcvrp.model.under_way.progress import RouteProgress

# Vehicle number, from 0 -> its stops in driving order. Its depot among them is a reload.
Assignment = Mapping[int, Sequence[int]]
Reason = Literal[
    "too_heavy",
    "out_of_range",
    "unreachable",
    "time_window",
    "zone",
    "fleet_full",
    "outsourced",
    "not_found",
    "failed",
]


@dataclass(frozen=True)
class Schedule:
    """A route's clock times: of its cheapest, the shortest day, then the earliest departure."""

    departure: float
    arrivals: tuple[float, ...]  # at each stop
    starts: tuple[float, ...]  # of service, after any wait
    end: float
    driving: tuple[float, ...] = ()  # the time that each leg of the route's path takes, in traffic
    break_start: float | None = None  # of the first; None: no break is taken
    breaks: tuple[float, ...] = ()  # when each starts
    setups: tuple[float, ...] = ()  # the minutes at each stop; empty on a day with none
    late: tuple[float, ...] = ()  # likewise; empty if no stop is late
    break_legs: tuple[int, ...] = ()  # for each of `VehicleType.breaks` that it takes, its leg

    @property
    def duration(self) -> float:
        return self.end - self.departure


@dataclass(frozen=True)
class Trip:
    """One run from the depot, back to it or to the route's end."""

    stops: tuple[str, ...]
    nodes: tuple[int, ...] = field(repr=False)
    departure: float | None = None  # None where the route has no schedule
    end: float | None = None
    charged: float = 0.0  # energy gained in the stay before it


@dataclass(frozen=True)
class Charge:
    """A stay at a charger on the road."""

    id: str
    kwh: float
    cost: float
    start: float  # of plugging in
    end: float  # of charging
    node: int = field(repr=False)
    leg: int = field(repr=False)  # the leg of the route's path that leads to it


class Costs(NamedTuple):
    """The parts of a route's or a plan's cost."""

    fixed: float = 0.0
    distance: float = 0.0  # with any `Network.costs`
    hours: float = 0.0  # up to any overtime; with the prices on driving and on the time at stops
    overtime: float = 0.0  # all that those hours are paid
    lateness: float = 0.0
    zones: float = 0.0
    charging: float = 0.0
    couriers: float = 0.0


class Level(NamedTuple):
    """The charge in the battery along one leg, with the reserve."""

    leaving: float
    lowest: float
    arriving: float


@dataclass(frozen=True)
class Route:
    """One vehicle's day. The depot is not among its stops."""

    vehicle: str
    stops: tuple[str, ...]  # ids, in driving order
    distance: float
    load: float  # delivered on all trips, in the first measure
    cost: float
    zone_charges: float
    number: int = field(repr=False)  # of the vehicle, from 0
    type: VehicleType = field(repr=False)
    nodes: tuple[int, ...] = field(repr=False)
    legs: tuple[float, ...] = field(repr=False)  # along `path`
    # For each leg and the service at its end; negative where it gains. None with no battery.
    energy: tuple[float, ...] | None = field(repr=False)
    schedule: Schedule | None = field(repr=False)  # None where the problem says nothing of time
    # Depot, stops, chargers and reloads, end. One that ends at its last stop names that twice.
    path: tuple[int, ...] = field(default=(), repr=False)
    trips: tuple[Trip, ...] = field(default=(), repr=False)
    zones: tuple[str, ...] = field(default=(), repr=False)  # the names of those that it enters
    network: int = field(default=0, repr=False)  # its position in `Problem.networks_for(type)`
    ferried: tuple[float, ...] = field(default=(), repr=False)  # of each leg; empty with no ferry
    follow: "Callable[[Route], tuple[Step, ...]] | None" = field(
        default=None, repr=False, compare=False
    )
    charges: tuple[Charge, ...] = field(default=(), repr=False)
    levels: tuple[Level, ...] = field(default=(), repr=False)  # for each leg; none with no battery
    range_today: float = field(default=inf, repr=False)  # see `Problem.range_today`
    costs: Costs = field(default=Costs(), repr=False)
    # In place of `network`, for each leg of a route that was planned again on its way.
    networks: tuple[int, ...] = field(default=(), repr=False)

    @property
    def steps(self) -> tuple[Step, ...]:
        """The whole day in order. Made anew each time: kept, they would double a plan's memory."""
        return self.follow(self) if self.follow else ()

    @property
    def timed(self) -> bool:
        """Whether it has times up to its end. With a leg that has no road, it never ends."""
        return self.schedule is not None and self.schedule.end < inf

    @property
    def overtime(self) -> float:
        """In minutes."""
        return self.type.overtime(self.schedule.duration) if self.schedule and self.timed else 0.0

    @property
    def late_stops(self) -> int:
        """Those served after their last window has closed, at a price or against the rules."""
        return sum(map(bool, self.schedule.late)) if self.schedule else 0

    @property
    def range_used(self) -> float | None:
        """The share of its range or battery, whichever comes nearer its end between charges."""
        reach, battery, shares = self.range_today, self.type.battery, []
        if 0 < reach < inf:
            ends = [step.range_left for step in self.steps if step.type in ("reload", "end")]
            shares += [(reach - left) / reach for left in ends if left is not None]
        if battery:
            shares += [(battery - level.lowest) / battery for level in self.levels]
        return max((share for share in shares if share < inf), default=None)

    @property
    def visits(self) -> tuple[int, ...]:
        """Its stops and reloads, as in an `Assignment`."""
        if self.networks:
            return tuple([step.node for step in self.steps if step.type in ("stop", "reload")])
        chargers = {charge.node for charge in self.charges}
        return tuple([node for node in self.path[1:-1] if node not in chargers]) or self.nodes

    @property
    def runs(self) -> list[tuple[int, list[int]]]:
        """Its path, cut wherever it changes from one network to another."""
        return list(on_networks(self.networks or [self.network] * len(self.legs), self.path))

    @property
    def charging_cost(self) -> float:
        return fsum(charge.cost for charge in self.charges)

    @property
    def electric(self) -> bool:
        return self.type.electric

    @property
    def ferry_distance(self) -> float:
        """The part of `distance` that is aboard ferries."""
        return fsum(self.ferried)

    @property
    def driven_legs(self) -> tuple[float, ...]:
        """Each leg less its ferries: what uses range and energy."""
        return tuple(map(sub, self.legs, self.ferried)) if self.ferried else self.legs

    @property
    def driven_distance(self) -> float:
        return fsum(self.driven_legs) if self.ferried else self.distance

    @property
    def co2_kg(self) -> float | None:
        """An EV with no stated figure counts as 0; for another vehicle it is unknown."""
        grams = self.type.co2_g_per_km
        if grams is None:
            return 0.0 if self.electric else None
        return grams * self.driven_distance / 1000


@dataclass(frozen=True)
class Undelivered:
    stop: str
    reason: Reason
    node: int = field(repr=False)
    detail: str = ""  # what stops each vehicle type, and what would help


class Violation(NamedTuple):
    """A broken rule. The rule gives the first three fields, and the scorer the rest."""

    text: str
    stop: str | None = None  # the id of the stop at which it is first broken
    by: float | None = None  # how far a limit is passed, in the limit's own unit
    rule: str = ""
    vehicle: str = ""

    def on_route(self, vehicle: str) -> "Violation":
        return self._replace(text=f"route {vehicle}: {self.text}", vehicle=vehicle)


class Rank(NamedTuple):
    """Of two plans, the lower is better."""

    priority: float  # of the undelivered
    undelivered: int  # outsourced parcels count only as cost
    cost: float  # cut to 12 digits, so that the order of a sum breaks no tie
    ice_distance: float


class MoveCount(NamedTuple):
    """Steps of refinement in which a move was tried, and what came of them."""

    name: str
    tried: int
    made: int  # it changed a route
    kept: int  # ... and the step was accepted
    gains: int  # ... and lowered the cost


@dataclass(frozen=True)
class Stage:
    """What one stage of the search took and left."""

    name: str
    seconds: float
    cost: float | None  # None for a stage that makes no plan
    undelivered: int | None
    iterations: int = 0  # rollouts, moves, or ruin-and-recreate steps
    moves: tuple[MoveCount, ...] = field(default=(), repr=False)  # see `Parameters.counting`


@dataclass(frozen=True)
class Plan:
    problem: Problem = field(repr=False)
    routes: tuple[Route, ...]  # of the vehicles that leave, by number
    undelivered: tuple[Undelivered, ...]
    faults: tuple[str, ...] = ()  # each broken rule; a plan from `solve` has none
    method: str | None = None
    seed: int | None = None
    seconds: float = 0.0
    stages: tuple[Stage, ...] = ()
    violations: tuple[Violation, ...] = field(default=(), repr=False)  # one for each of `faults`
    fewest_vehicles: bool = field(default=False, repr=False)  # the search put that before cost
    under_way: UnderWay | None = field(default=None, repr=False)  # if it was made during the day
    # By id: the window that each customer is told, and the stops that must keep their vehicle.
    promises: Mapping[str, tuple[float, float]] = field(
        default_factory=dict, repr=False, hash=False
    )
    locked: frozenset[str] = field(default=frozenset(), repr=False)
    familiar_ratio: float | None = field(default=None, repr=False)  # None without `like`
    progress: tuple[RouteProgress, ...] | None = field(default=None, repr=False)  # of `check`
    notices: tuple[str, ...] = field(default=(), repr=False)  # what planning it gave cause to say

    @property
    def assignment(self) -> Assignment:
        return {route.number: route.visits for route in self.routes}

    @property
    def rank(self) -> Rank:
        priority = fsum(self.problem.priority[left.node] for left in self.missed)
        return Rank(priority, len(self.missed), float(f"{self.cost:.12g}"), self.ice_distance)

    @property
    def missed(self) -> tuple[Undelivered, ...]:
        """The undelivered parcels that no courier takes either."""
        return tuple(left for left in self.undelivered if left.reason != "outsourced")

    @property
    def outsourcing(self) -> float:
        """What couriers are paid."""
        paid = [left.node for left in self.undelivered if left.reason == "outsourced"]
        return fsum(self.problem.outsource_cost[paid].tolist())

    @property
    def longest_day(self) -> float | None:
        """None where the problem says nothing of time, or no vehicle leaves."""
        return max((r.schedule.duration for r in self.routes if r.schedule), default=None)

    @property
    def cost(self) -> float:
        return fsum(route.cost for route in self.routes) + self.outsourcing

    @property
    def costs(self) -> Costs:
        parts = zip(*(r.costs for r in self.routes), Costs(couriers=self.outsourcing), strict=True)
        return Costs(*map(fsum, parts))

    @property
    def late_stops(self) -> int:
        return sum(route.late_stops for route in self.routes)

    @property
    def distance(self) -> float:
        return fsum(route.distance for route in self.routes)

    @property
    def ferry_distance(self) -> float:
        return fsum(route.ferry_distance for route in self.routes)

    @property
    def ice_distance(self) -> float:
        return fsum(route.distance for route in self.routes if not route.electric)

    @property
    def zone_charges(self) -> float:
        return fsum(route.zone_charges for route in self.routes)

    @property
    def charging_cost(self) -> float:
        """What chargers on the road are paid."""
        return fsum(route.charging_cost for route in self.routes)

    @property
    def delivered(self) -> int:
        return len(self.problem.stops) - len(self.undelivered)

    @property
    def routed_ratio(self) -> float:
        stops = len(self.problem.stops)
        return self.delivered / stops if stops else 1.0

    @property
    def ev_usage(self) -> float | None:
        """What EVs drive over the summed range of all; None with no EV or an unlimited one."""
        vehicles = self.problem.vehicles
        rows = zip(vehicles.types, vehicles.counts, strict=True)
        ranges = sum(count * kind.nominal_range for kind, count in rows if kind.electric and count)
        driven = fsum(route.driven_distance for route in self.routes if route.electric)
        return driven / ranges if 0 < ranges < inf else None

    @property
    def not_used_cars(self) -> int:
        """Idle combustion vehicles. A type of unlimited count has none."""
        counted = sum(kind.count or 0 for kind in self.problem.fleet if not kind.electric)
        return counted - sum(not r.electric and r.type.count is not None for r in self.routes)

    @property
    def co2_kg(self) -> float | None:
        """None unless the fleet states emissions, for every combustion vehicle that leaves."""
        amounts = [route.co2_kg for route in self.routes]
        if None in amounts or all(kind.co2_g_per_km is None for kind in self.problem.fleet):
            return None
        return fsum(amount or 0.0 for amount in amounts)
