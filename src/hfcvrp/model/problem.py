"""What is to be planned: stops, depots, distances, a fleet and its rules."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from inspect import signature
from math import inf
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hfcvrp.model import geometry
from hfcvrp.model.errors import InputError
from hfcvrp.model.fleet import LAST_STOP, Vehicles, VehicleType, skill_set
from hfcvrp.model.geometry import Floats, Nodes, Rounding
from hfcvrp.model.limits import MAX_MAGNITUDE, MAX_MEASURES, MAX_STOPS, MAX_ZONES
from hfcvrp.model.network import Network, Streets, networks_of
from hfcvrp.model.node_sets import parts_of
from hfcvrp.model.records import arrays, values


@dataclass(frozen=True, kw_only=True, eq=False)
class Zone:
    """An area that charges a vehicle once for entering it, or bans it."""

    name: str
    inside: NDArray[np.bool_]  # for each node
    charge: float = 0.0
    ban: bool = False
    outline: Mapping[str, Any] | None = None  # a GeoJSON geometry in the stops' coordinates

    def __post_init__(self) -> None:
        label = f"zone {self.name}:"
        for name, value in (
            ("inside", arrays.flags(f"{label} inside", self.inside)),
            ("charge", values.taken(f"{label} charge", self.charge, values.number, 0.0)),
            ("ban", values.taken(f"{label} ban", self.ban, values.flag, False)),
        ):
            object.__setattr__(self, name, value)


@dataclass(frozen=True, eq=False)
class Measure:
    """A further measure of load, held against the same name in `VehicleType.capacities`."""

    name: str
    demand: Floats  # for each node
    pickup: Floats
    unit: str = ""  # as people read it, like `kg` or `parcels`; empty if it is not known

    @cached_property
    def collects(self) -> bool:
        return bool(self.pickup.any())


class Problem:
    """One day's work. Nodes are the depots, parking places and stops, numbered from 0.

    Distances come from `distances` (row = from, `inf` = no road) or else from `coordinates`:
    x, y on a plane, or longitude, latitude with `geographic`. Times come from `times` or else
    from each vehicle's speed. Treat a problem as read-only; `replace` makes a changed one.
    """

    def __init__(
        self,
        *,
        demand: ArrayLike,
        fleet: Sequence[VehicleType],
        coordinates: ArrayLike | None = None,
        distances: ArrayLike | None = None,
        depots: Sequence[int] = (0,),
        ids: Sequence[str] | None = None,
        name: str = "problem",
        geographic: bool = False,
        detour: float = 1.0,
        rounding: Rounding = "exact",
        opens: ArrayLike | None = None,
        closes: ArrayLike | None = None,
        service: ArrayLike | None = None,
        times: ArrayLike | None = None,
        energy: ArrayLike | None = None,
        zones: Sequence[Zone] = (),
        ice_weight: float = 2.0,
        reserve: float = 0.0,
        real_units: bool = False,
        columns: Mapping[str, Sequence[str]] | None = None,
        pickup: ArrayLike | None = None,
        demands: Mapping[str, ArrayLike] | None = None,
        pickups: Mapping[str, ArrayLike] | None = None,
        deliveries_first: bool = False,
        more_windows: ArrayLike | None = None,
        release: ArrayLike | None = None,
        margin: float = 0.0,
        priority: ArrayLike | None = None,
        outsource_cost: ArrayLike | None = None,
        skills: Sequence[Iterable[str]] | None = None,
        parking: Sequence[int] = (),
        networks: Sequence[Network] = (),
        streets: Streets | None = None,
        zones_by_line: bool = False,
        not_found: Mapping[int, str] | None = None,
        labels: Sequence[str] | None = None,
        understood: Mapping[str, Sequence[tuple[str, str]]] | None = None,
        left_out: Mapping[str, str] | None = None,
        origin: object = None,
        street_names: Mapping[int, Iterable[str]] | None = None,
        units: Mapping[str, str] | None = None,
        date: str = "",
    ) -> None:
        self.name = "" if values.missing(name) else values.text(name)
        self.demand = arrays.column("demand", demand)
        self.size = size = len(self.demand)
        self.ids = tuple(map(str, range(size) if ids is None else values.items(ids)))
        self.depots = _nodes("depots", depots, (0,))
        self.fleet: tuple[VehicleType, ...] = tuple(values.items(fleet))
        self.geographic = _flag("geographic", geographic)
        self.coordinates = arrays.coordinates(coordinates, size, self.geographic)
        self.detour = _number("detour", detour, 1.0)  # multiplies great-circle distances
        self.rounding = rounding  # of computed distances; a matrix is taken as it is
        self.distances = arrays.matrix("distances", distances, size)
        self.times = arrays.matrix("times", times, size)
        self.energy = arrays.matrix("energy", energy, size)  # takes the place of use per distance
        self.opens = arrays.per_node("opens", opens, size, 0.0)  # when service may start
        self.closes = arrays.per_node("closes", closes, size, inf)
        self.service = arrays.per_node("service", service, size, 0.0)  # not counted at a depot
        self.zones = tuple(zones)
        self.ice_weight = _number("ice_weight", ice_weight, 2.0)
        self.reserve = _number("reserve", reserve)  # percent of an EV's range and battery unused
        self.real_units = _flag("real_units", real_units)  # kilometres, and minutes from midnight
        self.columns = {} if columns is None else dict(columns)  # the input's others, as text
        self.pickup = arrays.per_node("pickup", pickup, size, 0.0)
        self.demands = arrays.by_name("demands", demands, size)  # further measures of load
        self.pickups = arrays.by_name("pickups", pickups, size)
        self.deliveries_first = _flag("deliveries_first", deliveries_first)  # then pickups
        self.more_windows = arrays.windows("more_windows", more_windows, size)  # see `windows`
        self.release = arrays.per_node("release", release, size, 0.0)  # when it is at the depot
        self.margin = _number("margin", margin)  # to spare before windows close and shifts end
        self.priority = arrays.per_node("priority", priority, size, 0.0)
        self.outsource_cost = arrays.per_node("outsource_cost", outsource_cost, size, inf)
        self.skills = None if skills is None else tuple(map(skill_set, values.items(skills)))
        self.parking = _nodes("parking", parking, ())  # places to end a route, and no stops
        self.networks = tuple(self._checked(network) for network in networks)
        self.streets = streets
        self.zones_by_line = _flag("zones_by_line", zones_by_line)  # not by the stops served
        self.not_found = dict(not_found or {})  # node -> why its address has no position
        self.labels = None if labels is None else _texts(labels)  # shown beside each node's id
        self.understood = dict(understood or {})  # table -> each header, and what it was read as
        self.left_out = dict(left_out or {})  # id of a row that is not planned -> why
        self.origin = origin  # the reader's own record of the input, for writing it again
        # node -> the names that its own street may have on a map
        self.street_names = {node: _names(names) for node, names in (street_names or {}).items()}
        self.units = dict(units or {})  # name of a measure, "" for the first -> its unit
        self.date = "" if values.missing(date) else values.text(date)  # of the day, for people
        self._validate()

    def replace(self, **changes: Any) -> "Problem":
        """This problem with some arguments changed."""
        arguments = {name: getattr(self, name) for name in signature(Problem).parameters}
        return Problem(**arguments | changes)

    @cached_property
    def stops(self) -> Nodes:
        """The nodes that are neither depots nor parking places."""
        return np.delete(np.arange(self.size), self.depots + self.parking)

    @cached_property
    def measures(self) -> tuple[Measure, ...]:
        """Every measure of load. The first is `demand` and `pickup`, and has no name."""
        none = np.zeros(self.size)
        loads = {"": (self.demand, self.pickup)} | {
            name: (self.demands.get(name, none), self.pickups.get(name, none))
            for name in self.demands | self.pickups
        }
        return tuple(Measure(name, *pair, self.units.get(name, "")) for name, pair in loads.items())

    @cached_property
    def windows(self) -> Floats:
        """When each node's service may start, less the margin: shape (nodes, windows, 2).

        They are `opens` and `closes`, then `more_windows`, in order of opening. A node with
        fewer than another repeats one. Depots and parking places have one, and no margin.
        """
        first = np.stack([self.opens, self.closes], axis=1)[:, None]
        more, stops = np.repeat(first, self.more_windows.shape[1], axis=1), self.stops
        given = self.more_windows[stops]
        more[stops] = np.where(np.isnan(given), more[stops], given)
        every = np.concatenate([first, more], axis=1)
        every[stops, :, 1] = np.maximum(every[stops, :, 1] - self.margin, every[stops, :, 0])
        return np.take_along_axis(every, np.argsort(every[:, :, :1], axis=1, kind="stable"), 1)

    @cached_property
    def skill_sets(self) -> tuple[list[frozenset[str]], Nodes]:
        """The distinct sets of skills that nodes need, and which of them each node needs."""
        numbers: dict[frozenset[str], int] = {}
        each = [numbers.setdefault(needed, len(numbers)) for needed in self.skills or ()]
        return list(numbers), np.array(each, np.intp)

    @cached_property
    def vehicles(self) -> Vehicles:
        return Vehicles(self.fleet, unlimited=max(len(self.stops), 1))

    @cached_property
    def mixed(self) -> bool:
        """Whether the fleet lists both electric and combustion types."""
        return len({kind.electric for kind in self.fleet}) == 2

    @cached_property
    def timed(self) -> bool:
        """Whether the clock can rule out a route, or add to its cost."""
        shifts = any(min(kind.shift_end, kind.max_duration) < inf for kind in self.fleet)
        paid = any(kind.cost_per_hour or kind.break_min for kind in self.fleet)
        if shifts or paid or np.isfinite(self.closes).any():
            return True
        like = {(kind.profile, kind.size, kind.exempt): kind for kind in self.fleet}.values()
        return any(roads.lacks_times for kind in like for roads in self.networks_for(kind))

    @cached_property
    def scheduled(self) -> bool:
        """Whether the problem says anything of time, so that its routes have a schedule."""
        matrices = [self.times, *(network.times for network in self.networks)]
        stays = any(kind.charge_kw or kind.reload_min for kind in self.fleet)
        stated = stays or self.release.any() or any(times is not None for times in matrices)
        return bool(self.timed or self.real_units or stated)

    @cached_property
    def points(self) -> Floats:
        """The coordinates as points whose straight distance grows with the real one."""
        assert self.coordinates is not None
        return geometry.on_unit_sphere(self.coordinates) if self.geographic else self.coordinates

    def networks_for(self, kind: VehicleType) -> list[Network]:
        """The roads that the type may use: one network, or more where it can go round a charge."""
        own = networks_of(kind.profile, kind.size, self.networks)
        if self.zones_by_line:
            bans = {position for position, zone in enumerate(self.zones) if zone.ban}
            own = [n for n in own if (not n.closed if kind.exempt else n.closed >= bans)]
        return [
            replace(
                network,
                distances=self.distances if network.distances is None else network.distances,
                times=self.times if network.times is None else network.times,
            )
            for network in own or [Network(profile=kind.profile)]
        ]

    def distance(
        self, tails: Nodes | int, heads: Nodes | int, network: Network | None = None
    ) -> Floats:
        """The length of each leg from a tail to a head; the two broadcast."""
        matrix = self.distances if network is None else network.distances
        if matrix is not None:
            return np.asarray(matrix[tails, heads])
        ends = self.points[tails], self.points[heads]
        if self.geographic:
            return geometry.rounded(geometry.great_circle(*ends) * self.detour, self.rounding)
        return geometry.rounded(geometry.straight(*ends), self.rounding)

    def depot(self, kind: VehicleType) -> int:
        return self.depots[0] if kind.depot is None else kind.depot

    def end(self, kind: VehicleType) -> int | None:
        """The node where the type's routes end; None if at their last stop."""
        if kind.end_at == LAST_STOP:
            return None
        return self.depot(kind) if kind.end_at is None else int(kind.end_at)

    def rate(self, kind: VehicleType) -> float:
        """Cost per distance: as stated, else 1, or `ice_weight` in a mixed fleet with no costs."""
        if kind.rate is not None:
            return kind.rate
        return self.ice_weight if self._weighted and not kind.electric else 1.0

    def usable(self, kind: VehicleType, amount: float) -> float:
        """What the reserve leaves of a range or battery."""
        return amount * (1 - self.reserve / 100) if kind.electric else amount

    def hours(self, kind: VehicleType) -> tuple[float, float]:
        """The earliest departure and the latest end: the shift, within its places' windows."""
        end = self.end(kind)
        latest = min(kind.shift_end - self.margin, inf if end is None else self.closes[end])
        return max(kind.shift_start, self.opens[self.depot(kind)]), latest

    @cached_property
    def _weighted(self) -> bool:
        return self.mixed and not any(kind.states_costs for kind in self.fleet)

    def _checked(self, network: Network) -> Network:
        name, size = f"the network {network.profile}", self.size
        distances = arrays.matrix(f"{name}: distances", network.distances, size)
        whole = self.distances if distances is None else distances
        return replace(
            network,
            distances=distances,
            times=arrays.matrix(f"{name}: times", network.times, size),
            ferried=arrays.part_of(f"{name}: ferried", network.ferried, whole),
        )

    def _validate(self) -> None:
        def require(holds: object, otherwise: str) -> None:
            if not holds:
                raise InputError(otherwise)

        size, depots = self.size, set(self.depots)
        require(depots and all(0 <= d < size for d in depots), "depots must name at least one node")
        require(len(depots) == len(self.depots), "a depot is listed twice")
        require(size - len(depots) <= MAX_STOPS, f"more than {MAX_STOPS:,} stops")
        require(len(self.ids) == size == len(set(self.ids)), "each node needs an id of its own")
        require(
            self.coordinates is not None or self.distances is not None,
            "give coordinates or distances",
        )
        require(self.fleet, "the fleet lists no vehicle type")
        require(all(isinstance(k, VehicleType) for k in self.fleet), "fleet takes VehicleTypes")
        require(self.rounding in ("round", "exact", "dimacs"), "rounding is round, exact or dimacs")
        require(0 < self.detour <= 1000, f"detour {self.detour} is outside 0..1000")
        require(0 <= self.ice_weight <= MAX_MAGNITUDE, f"ice weight {self.ice_weight} is unusable")
        require(0 <= self.reserve < 100, f"reserve {self.reserve} must be from 0 to under 100")
        require(len(self.zones) <= MAX_ZONES, f"more than {MAX_ZONES} zones")
        require(0 <= self.margin <= MAX_MAGNITUDE, f"margin {self.margin} must be 0 or more")
        require(len(self.measures) <= MAX_MEASURES, f"more than {MAX_MEASURES} measures of load")
        require(
            all(0 <= node < size and node not in depots for node in self.parking),
            "parking must name nodes that are not depots",
        )
        for name, column in (("skills", self.skills), ("labels", self.labels)):
            require(column is None or len(column) == size, f"{name} needs an entry for each node")
        backwards = (self.more_windows[:, :, 1] < self.more_windows[:, :, 0]).any(axis=1)
        for late in np.flatnonzero(backwards | (self.closes < self.opens))[:1]:
            raise InputError(f"the window of {self.ids[late]} closes before it opens")
        for zone in self.zones:
            require(zone.inside.shape == (size,), f"zone {zone.name} needs one flag for each node")
            require(0 <= zone.charge <= MAX_MAGNITUDE, f"zone {zone.name} has an unusable charge")
        for kind in self.fleet:
            require(self.depot(kind) in depots, f"a vehicle's depot, node {kind.depot}, is none")
            require(
                self.end(kind) in (None, *depots, *self.parking),
                f"a vehicle ends at node {kind.end_at}, which is no depot or parking place",
            )
        named = set[int]().union(*{part for kind in self.fleet for part in parts_of(kind.allowed)})
        named.update(node for kind in self.fleet for node, _ in kind.tied)
        require(
            not named or (min(named) >= 0 and max(named) < size),
            "a vehicle's allowed stops name a node that does not exist",
        )


def _number(name: str, value: object, default: float = 0.0) -> float:
    return values.taken(name, value, values.number, default)


def _flag(name: str, value: object) -> bool:
    return values.taken(name, value, values.flag, False)


def _nodes(name: str, value: object, default: tuple[int, ...]) -> tuple[int, ...]:
    return values.taken(name, value, values.nodes, default)


def _names(names: Iterable[str]) -> tuple[str, ...]:
    return (names,) if isinstance(names, str) else tuple(names)


def _texts(column: object) -> tuple[str, ...]:
    return tuple("" if values.missing(cell) else values.text(cell) for cell in values.items(column))
