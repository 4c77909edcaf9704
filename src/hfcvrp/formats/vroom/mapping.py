"""The problem that a request states: first its places and roads, and then its rules."""

from dataclasses import dataclass, replace
from math import inf
from typing import Any

import numpy as np

from hfcvrp.formats.options import ReadOptions
from hfcvrp.formats.vroom import travel
from hfcvrp.formats.vroom.nodes import Nodes, vehicle_names
from hfcvrp.formats.vroom.request import Request, Vehicle, Window
from hfcvrp.formats.vroom.vehicles import fit
from hfcvrp.model.energy import range_share
from hfcvrp.model.errors import InputError
from hfcvrp.model.feedback import Feedback
from hfcvrp.model.fleet import LAST_STOP, VehicleType
from hfcvrp.model.geometry import Floats
from hfcvrp.model.limits import MAX_MEASURES
from hfcvrp.model.problem import Problem
from hfcvrp.model.records.breaks import Break

DAY = 86_400  # seconds
YEAR_2000 = 946_684_800  # a later time surely counts from 1970
# The search holds a matrix for each profile, and one for each way to price a leg.
MAX_CELLS = 300_000_000


@dataclass(frozen=True)
class Day:
    """Vehicle n of the problem is the request's vehicle n."""

    request: Request
    nodes: Nodes
    problem: Problem


def day_to_follow(
    request: Request, router: travel.Router, options: ReadOptions, feedback: Feedback
) -> Day:
    """For plan mode: only the tasks in the vehicles' steps, and no rules."""
    nodes = Nodes(request.vehicles, [task for v in request.vehicles for task in v.planned])
    _check_size(nodes, len(request.profiles), "profiles")
    return Day(request, nodes, _on_roads(request, nodes, router, options, feedback))


def day_to_plan(
    request: Request, router: travel.Router, options: ReadOptions, feedback: Feedback
) -> Day:
    nodes = Nodes(request.vehicles, request.tasks)
    for vehicle in request.vehicles:
        if not fit(vehicle.breaks, vehicle.window):
            raise InputError(f"{vehicle.key}.breaks do not fit their windows and its time_window")
    dimensions, categories = _dimensions(request), _categories(request)
    pricings = {_pricing(vehicle, categories) for vehicle in request.vehicles}
    _check_size(nodes, len(pricings), "mixes of profile, type, costs and speed_factor")
    problem = _on_roads(request, nodes, router, options, feedback)
    rules = _Rules(request, nodes, dimensions, categories, _midnight(request, problem), options)
    fleet = list(map(rules.of_vehicle, request.vehicles, problem.fleet))
    problem = problem.replace(fleet=fleet, **rules.loads(), **rules.times(), **rules.terms())
    return Day(request, nodes, problem)


def _on_roads(
    request: Request, nodes: Nodes, router: travel.Router, options: ReadOptions, feedback: Feedback
) -> Problem:
    travel.check_positions(request, nodes, router)
    positions, profiles = nodes.positions(), travel.profile_names(request, router)
    geographic = positions is not None and bool((np.abs(positions) <= (180, 90)).all())
    zones = []
    if options.zones:
        from hfcvrp.formats.zones.reader import read_zones

        terms: dict[str, Any] = {"charge": options.zone_charge, "ban": options.zone_ban}
        zones = read_zones(
            options.zones, positions, geographic, feedback, encoding=options.encoding, **terms
        )
    names = vehicle_names(vehicle.id for vehicle in request.vehicles)
    fleet = [
        VehicleType(
            name=name,
            count=1,
            depot=nodes.start(vehicle),
            end_at=_end(nodes, vehicle),
            profile=profiles[vehicle.profile],
            speed_factor=vehicle.speed_factor,
            **vehicle.energy,
        )
        for vehicle, name in zip(request.vehicles, names, strict=True)
    ]
    problem = Problem(
        demand=np.zeros(len(nodes)),
        ids=nodes.ids,
        depots=nodes.depots,
        parking=nodes.parking,
        coordinates=positions,
        distances=np.zeros((len(nodes), len(nodes))) if positions is None else None,
        geographic=geographic,
        real_units=True,
        zones=zones,
        fleet=fleet,
    )
    return travel.on_roads(problem, request, nodes, router, feedback)


def _end(nodes: Nodes, vehicle: Vehicle) -> Any:
    end = nodes.end(vehicle)
    return LAST_STOP if end is None else None if end == nodes.start(vehicle) else end


def _check_size(nodes: Nodes, matrices: int, what: str) -> None:
    if matrices > (most := MAX_CELLS // len(nodes) ** 2):
        raise InputError(
            f"vehicles has {matrices:,} different {what}; with {len(nodes):,} tasks, starts and "
            f"ends the limit is {most:,}"
        )


def _pricing(vehicle: Vehicle, categories: dict[str, str]) -> tuple[object, ...]:
    """Equal for vehicles whose legs cost the same but for a factor."""
    costs = vehicle.costs
    rates = costs.per_hour / vehicle.speed_factor, costs.per_km, costs.per_task_hour
    shares = (round(rate / (sum(rates) or 1), 12) for rate in rates)
    return vehicle.profile, categories.get(vehicle.type) if costs.per_task_hour else None, *shares


def _categories(request: Request) -> dict[str, str]:
    """For each type that has times of its own, the first type with the same times."""
    own: dict[str, list[object]] = {vehicle.type: [] for vehicle in request.vehicles}
    for task in request.tasks:
        for name in {*task.setup_per_type, *task.service_per_type} & own.keys():
            if task.stays(name) != task.stays(""):
                own[name].append((task, task.stays(name)))
    first: dict[tuple[object, ...], str] = {}
    return {name: first.setdefault(tuple(times), name) for name, times in own.items() if times}


def _dimensions(request: Request) -> list[int]:
    """Those that become measures: all if there is room, or else the ones that can bind."""
    if request.dimensions <= MAX_MEASURES:
        return list(range(request.dimensions))
    aboard = np.zeros(request.dimensions, np.int64)
    for task in request.tasks:
        aboard += np.maximum(task.delivery, task.pickup) if task.type != "delivery" else 0
    limits = [vehicle.capacity for vehicle in request.vehicles]
    limits += [rest.max_load for v in request.vehicles for rest in v.breaks if rest.max_load]
    binds = aboard > np.min(limits, axis=0)
    binds[0] |= any("use_full" in vehicle.energy for vehicle in request.vehicles)
    if binds.sum() > MAX_MEASURES:
        raise InputError(
            f"capacity has {binds.sum()} dimensions in which the tasks could fill a vehicle; "
            f"the limit is {MAX_MEASURES}"
        )
    return list(map(int, np.flatnonzero(binds)))


def _midnight(request: Request, problem: Problem) -> int:
    """The last one before any vehicle needs to leave, and before every window has closed."""
    bounds = [time for window in request.windows() for time in window if 0 < time < inf]
    leaves = min(vehicle.window[0] for vehicle in request.vehicles)
    if not leaves and min(bounds, default=0) >= DAY:  # as early as the longest route could use
        leaves = max(min(bounds) - _longest_day(request, problem), 0)
    # A window that is over by then is given as the first instant, when nobody may yet leave.
    missed = any(task.windows[-1][1] < leaves for task in request.tasks)
    return int(leaves - missed) // DAY * DAY


def _longest_day(request: Request, problem: Problem) -> float:
    """Seconds that no route exceeds, but by waiting."""
    legs = (n.times for n in problem.networks if n.times is not None)
    driving = max(times.max(axis=0, where=times < inf, initial=0).sum() for times in legs)
    stays = sum(
        max([task.setup, *task.setup_per_type.values()])
        + max([task.service, *task.service_per_type.values()])
        for task in request.tasks
    )
    return stays + max(
        60 * float(driving) / vehicle.speed_factor + sum(rest.service for rest in vehicle.breaks)
        for vehicle in request.vehicles
    )


@dataclass(frozen=True)
class _Rules:
    """Arguments of `Problem`. A rule that the request does not use keeps its default."""

    request: Request
    nodes: Nodes
    dimensions: list[int]
    categories: dict[str, str]
    midnight: int
    options: ReadOptions

    def loads(self) -> dict[str, Any]:
        tasks = self.request.tasks
        demands, pickups = {}, {}
        for at, name in self._measures().items():
            demands[name] = self._column([task.delivery[at] for task in tasks])
            pickups[name] = self._column([task.pickup[at] for task in tasks])
        first = {"demand": demands.pop(""), "pickup": pickups.pop("")} if demands else {}
        ends = [node for task, node in self.nodes.of_task.items() if task.type == "pickup"]
        shipments = [(node, node + 1) for node in ends]
        return first | {"demands": demands, "pickups": pickups, "shipments": shipments}

    def times(self) -> dict[str, Any]:
        each = [self._windows(task.windows) for task in self.request.tasks]
        windows = np.full((len(self.nodes), max(map(len, each)), 2), np.nan)
        for node, own in enumerate(each, self.nodes.first_task):
            windows[node, : len(own)] = own
        setup, service = self._stays("")
        by_type = {travel.name_of(name): self._stays(name) for name in self.categories.values()}
        setups = {name: own for name, (own, _) in by_type.items() if (own != setup).any()}
        return {
            "opens": windows[:, 0, 0],
            "closes": windows[:, 0, 1],
            "more_windows": windows[:, 1:],
            "setup": setup,
            "service": service,
            "setup_by_category": setups,
            "service_by_category": {n: s for n, (_, s) in by_type.items() if (s != service).any()},
            "sites": self.nodes.sites() if setups or setup.any() else None,
        }

    def terms(self) -> dict[str, Any]:
        tasks, bases = self.request.tasks, self.nodes.first_task
        skills = [()] * bases + [_skills(task.skills) for task in tasks]
        labels = [task.description.encode(errors="replace").decode() for task in tasks]
        return {
            "priority": self._column([task.priority for task in tasks]),
            "skills": skills if any(skills) else None,
            "labels": [""] * bases + labels if any(labels) else None,
            "date": str(np.datetime64(self.midnight, "s"))[:10] * (self.midnight >= YEAR_2000),
        }

    def of_vehicle(self, vehicle: Vehicle, kind: VehicleType) -> VehicleType:
        costs, given = vehicle.costs, self.request.given(vehicle.profile)
        capacities = {name: vehicle.capacity[at] for at, name in self._measures().items()}
        [(leaves, ends)] = self._windows((vehicle.window,))
        breaks = [
            Break(
                minutes=rest.service / 60,
                windows=self._windows(rest.windows),
                max_load=tuple(rest.max_load[at] for at in self.dimensions if rest.max_load),
            )
            for rest in vehicle.breaks
        ]
        return replace(
            kind,
            capacity=capacities.pop("", inf),
            capacities=capacities,
            skills=frozenset(_skills(vehicle.skills)),
            category=travel.name_of(self.categories.get(vehicle.type, "")),
            shift_start=leaves,
            shift_end=ends,
            breaks=tuple(breaks),
            max_stops=vehicle.max_tasks,
            max_driving=vehicle.max_travel_time / 60,
            range=min(kind.range, self._range_for(vehicle.max_distance / 1000, kind)),
            fixed_cost=costs.fixed,
            rate=costs.per_km if given.costs is None else 0,
            cost_per_driving_hour=costs.per_hour if given.costs is None else 0,
            cost_per_task_hour=costs.per_task_hour,
        )

    def _range_for(self, km: float, kind: VehicleType) -> float:
        """The range of which so much is left to drive: no reserve or cold takes from a limit."""
        share = (kind.start_charge - self.options.reserve * kind.electric) / 100
        if kind.electric and self.options.temperature is not None:
            share *= range_share(self.options.temperature)
        return km / share if share > 0 else km

    def _measures(self) -> dict[int, str]:
        return {at: f"amount[{at}]" if n else "" for n, at in enumerate(self.dimensions)}

    def _column(self, of_tasks: list[int]) -> Floats:
        return np.array([0] * self.nodes.first_task + of_tasks, np.float64)

    def _stays(self, vehicle_type: str) -> tuple[Floats, Floats]:
        setup, service = zip(*(t.stays(vehicle_type) for t in self.request.tasks), strict=True)
        return self._column(list(setup)) / 60, self._column(list(service)) / 60

    def _windows(self, windows: tuple[Window, ...]) -> tuple[Window, ...]:
        """In minutes from the midnight."""
        shifted = [(opens - self.midnight, closes - self.midnight) for opens, closes in windows]
        kept = [(max(opens, 0) / 60, closes / 60) for opens, closes in shifted if closes >= 0]
        return tuple(kept) or ((0, 0),)


def _skills(numbers: frozenset[int]) -> tuple[str, ...]:
    return tuple(f"skill {number}" for number in numbers)
