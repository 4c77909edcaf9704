"""A scored plan: its routes, what it leaves undelivered, and its totals."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from math import fsum, inf
from typing import Literal

from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.problem import Problem

Assignment = Mapping[int, Sequence[int]]  # vehicle number, from 0 -> its nodes in driving order
Reason = Literal["too_heavy", "out_of_range", "unreachable", "time_window", "zone", "fleet_full"]


@dataclass(frozen=True)
class Schedule:
    """A route's clock times, leaving as late as saves waiting."""

    departure: float
    arrivals: tuple[float, ...]  # at each stop
    starts: tuple[float, ...]  # of service, after any wait
    end: float  # back at the depot

    @property
    def duration(self) -> float:
        return self.end - self.departure


@dataclass(frozen=True)
class Route:
    """One vehicle's round. The depot is not among its stops."""

    vehicle: str
    stops: tuple[str, ...]  # ids, in driving order
    distance: float
    load: float
    cost: float
    zone_charges: float
    number: int = field(repr=False)  # of the vehicle, from 0
    type: VehicleType = field(repr=False)
    nodes: tuple[int, ...] = field(repr=False)
    legs: tuple[float, ...] = field(repr=False)  # to each stop, then home
    energy: tuple[float, ...] | None = field(repr=False)  # for each leg; None with no battery
    schedule: Schedule | None = field(repr=False)  # None where the problem says nothing of time

    @property
    def electric(self) -> bool:
        return self.type.electric

    @property
    def co2_kg(self) -> float | None:
        """An EV with no stated figure counts as 0; for another vehicle it is unknown."""
        grams = self.type.co2_g_per_km
        if grams is None:
            return 0.0 if self.electric else None
        return grams * self.distance / 1000


@dataclass(frozen=True)
class Undelivered:
    stop: str
    reason: Reason
    node: int = field(repr=False)


@dataclass(frozen=True)
class Stage:
    """What one stage of the search took and left."""

    name: str
    seconds: float
    cost: float | None  # None for a stage that makes no plan
    undelivered: int | None
    iterations: int = 0  # rollouts, moves, or ruin-and-recreate steps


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

    @property
    def assignment(self) -> Assignment:
        return {route.number: route.nodes for route in self.routes}

    @property
    def rank(self) -> tuple[int, float, float]:
        """Lower is better. Cost is cut to 12 digits so that the order of a sum breaks no tie."""
        return len(self.undelivered), float(f"{self.cost:.12g}"), self.ice_distance

    @property
    def cost(self) -> float:
        return fsum(route.cost for route in self.routes)

    @property
    def distance(self) -> float:
        return fsum(route.distance for route in self.routes)

    @property
    def ice_distance(self) -> float:
        return fsum(route.distance for route in self.routes if not route.electric)

    @property
    def zone_charges(self) -> float:
        return fsum(route.zone_charges for route in self.routes)

    @property
    def delivered(self) -> int:
        return len(self.problem.stops) - len(self.undelivered)

    @property
    def routed_ratio(self) -> float:
        stops = len(self.problem.stops)
        return self.delivered / stops if stops else 1.0

    @property
    def ev_usage(self) -> float | None:
        """EV distance over the summed range of all EVs; None with no EV or an unlimited one."""
        vehicles = self.problem.vehicles
        rows = zip(vehicles.types, vehicles.counts, strict=True)
        ranges = sum(count * kind.nominal_range for kind, count in rows if kind.electric and count)
        driven = fsum(route.distance for route in self.routes if route.electric)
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
