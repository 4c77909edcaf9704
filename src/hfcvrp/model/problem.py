"""What is to be planned: stops, depots, distances, a fleet and its rules."""

from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import dataclass
from functools import cached_property
from math import inf
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hfcvrp.model import geometry
from hfcvrp.model.errors import InputError
from hfcvrp.model.fleet import Vehicles, VehicleType
from hfcvrp.model.geometry import Floats, Nodes, Rounding
from hfcvrp.model.limits import MAX_MAGNITUDE, MAX_MATRIX_NODES, MAX_STOPS, MAX_ZONES


@dataclass(frozen=True, kw_only=True, eq=False)
class Zone:
    """An area that charges a vehicle once for serving any stop in it, or bans it."""

    name: str
    inside: NDArray[np.bool_]  # for each node
    charge: float = 0.0
    ban: bool = False
    outline: Mapping[str, Any] | None = None  # a GeoJSON geometry in the stops' coordinates


class Problem:
    """One day's work. Nodes are the depots and the stops together, numbered from 0.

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
    ) -> None:
        self.name = name
        self.demand = _numbers("demand", demand, (np.size(demand),))
        self.size = size = len(self.demand)
        self.ids = tuple(map(str, range(size) if ids is None else ids))
        self.depots = tuple(int(depot) for depot in depots)
        self.fleet = tuple(fleet)
        self.coordinates = _coordinates(coordinates, size, geographic)
        self.geographic = geographic
        self.detour = detour  # multiplies great-circle distances
        self.rounding = rounding  # of computed distances; a matrix is taken as it is
        self.distances = _matrix("distances", distances, size)
        self.times = _matrix("times", times, size)
        self.energy = _matrix("energy", energy, size)  # takes the place of use per distance
        self.opens = _per_node("opens", opens, size, 0.0)  # when service may start
        self.closes = _per_node("closes", closes, size, inf)
        self.service = _per_node("service", service, size, 0.0)  # not counted at a depot
        self.zones = tuple(zones)
        self.ice_weight = ice_weight
        self.reserve = reserve  # percent of each EV's range and battery kept back
        self.real_units = real_units  # kilometres, and minutes from midnight
        self.columns = dict(columns or {})  # the input's other columns, as text for each node
        self._validate()

    def replace(self, **changes: Any) -> "Problem":
        """This problem with some arguments changed."""
        arguments = copy(vars(self))
        for derived in ("size", "stops", "vehicles", "mixed", "timed", "points", "_weighted"):
            arguments.pop(derived, None)
        return Problem(**arguments | changes)

    @cached_property
    def stops(self) -> Nodes:
        """The nodes that are not depots."""
        return np.delete(np.arange(self.size), self.depots)

    @cached_property
    def vehicles(self) -> Vehicles:
        return Vehicles(self.fleet, unlimited=max(len(self.stops), 1))

    @cached_property
    def mixed(self) -> bool:
        """Whether the fleet lists both electric and combustion types."""
        return len({kind.electric for kind in self.fleet}) == 2

    @cached_property
    def timed(self) -> bool:
        """Whether the clock can rule out a route."""
        shifts = any(min(kind.shift_end, kind.max_duration) < inf for kind in self.fleet)
        no_road = self.times is not None and bool(np.isinf(self.times).any())
        return shifts or no_road or bool(np.isfinite(self.closes).any())

    @cached_property
    def points(self) -> Floats:
        """The coordinates as points whose straight distance grows with the real one."""
        assert self.coordinates is not None
        return geometry.on_unit_sphere(self.coordinates) if self.geographic else self.coordinates

    def distance(self, tails: Nodes | int, heads: Nodes | int) -> Floats:
        """The length of each leg from a tail to a head; the two broadcast."""
        if self.distances is not None:
            return np.asarray(self.distances[tails, heads])
        ends = self.points[tails], self.points[heads]
        if self.geographic:
            return geometry.rounded(geometry.great_circle(*ends) * self.detour, self.rounding)
        return geometry.rounded(geometry.straight(*ends), self.rounding)

    def depot(self, kind: VehicleType) -> int:
        return self.depots[0] if kind.depot is None else kind.depot

    def rate(self, kind: VehicleType) -> float:
        """Cost per distance: as stated, else 1, or `ice_weight` in a mixed fleet with no costs."""
        if kind.rate is not None:
            return kind.rate
        return self.ice_weight if self._weighted and not kind.electric else 1.0

    def usable(self, kind: VehicleType, amount: float) -> float:
        """What the reserve leaves of a range or battery."""
        return amount * (1 - self.reserve / 100) if kind.electric else amount

    def hours(self, kind: VehicleType) -> tuple[float, float]:
        """The earliest departure and the latest return: the shift within the depot's window."""
        depot = self.depot(kind)
        return max(kind.shift_start, self.opens[depot]), min(kind.shift_end, self.closes[depot])

    @cached_property
    def _weighted(self) -> bool:
        return self.mixed and all(k.rate is None and not k.fixed_cost for k in self.fleet)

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
        require(self.rounding in ("round", "exact", "dimacs"), "rounding is round, exact or dimacs")
        require(0 < self.detour <= 1000, f"detour {self.detour} is outside 0..1000")
        require(0 <= self.ice_weight <= MAX_MAGNITUDE, f"ice weight {self.ice_weight} is unusable")
        require(0 <= self.reserve < 100, f"reserve {self.reserve} must be from 0 to under 100")
        require(len(self.zones) <= MAX_ZONES, f"more than {MAX_ZONES} zones")
        for late in np.flatnonzero(self.closes < self.opens)[:1]:
            raise InputError(f"the window of {self.ids[late]} closes before it opens")
        for zone in self.zones:
            require(zone.inside.shape == (size,), f"zone {zone.name} needs one flag for each node")
            require(0 <= zone.charge <= MAX_MAGNITUDE, f"zone {zone.name} has an unusable charge")
        for kind in self.fleet:
            require(self.depot(kind) in depots, f"a vehicle's depot, node {kind.depot}, is none")
            require(
                not kind.allowed or (min(kind.allowed) >= 0 and max(kind.allowed) < size),
                "a vehicle's allowed stops name a node that does not exist",
            )


def _numbers(
    name: str, values: ArrayLike, shape: tuple[int, ...], least: float = 0, endless: bool = False
) -> Floats:
    try:
        array = np.ascontiguousarray(values, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must be numbers: {error}") from None
    if array.shape != shape:
        raise InputError(f"{name} has shape {array.shape}; it needs {shape}")
    good = (array >= least) & (array <= MAX_MAGNITUDE)
    if endless:
        good |= array == inf
    if not good.all():
        raise InputError(f"{name} holds {array[~good][0]}, outside {least:g}..{MAX_MAGNITUDE:g}")
    return array


def _per_node(name: str, values: ArrayLike | None, size: int, default: float) -> Floats:
    if values is None:
        return np.full(size, default)
    return _numbers(name, values, (size,), endless=default == inf)


def _matrix(name: str, values: ArrayLike | None, size: int) -> Floats | None:
    if values is None:
        return None
    if size > MAX_MATRIX_NODES:
        raise InputError(f"{name}: a matrix may have {MAX_MATRIX_NODES:,} rows at most")
    return _numbers(name, values, (size, size), endless=True)


def _coordinates(values: ArrayLike | None, size: int, geographic: bool) -> Floats | None:
    if values is None:
        return None
    array = _numbers("coordinates", values, (size, 2), least=-MAX_MAGNITUDE)
    if geographic and (np.abs(array) > (180, 90)).any():
        raise InputError("coordinates must be longitude in -180..180, then latitude in -90..90")
    return array
