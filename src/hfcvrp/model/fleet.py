"""Vehicle types, and the numbered vehicles of a fleet."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import accumulate
from math import inf

from hfcvrp.model.errors import InputError
from hfcvrp.model.limits import MAX_MAGNITUDE, MAX_VEHICLES


@dataclass(frozen=True, kw_only=True)
class VehicleType:
    """Identical vehicles. Distances, times and loads are in the problem's units."""

    name: str = ""  # empty: vehicles go by their number in the fleet
    count: int | None = None  # None: as many as there are stops
    capacity: float = inf
    electric: bool = False
    range: float = inf
    rate: float | None = None  # cost per distance; None: see `Problem.rate`
    fixed_cost: float = 0.0
    co2_g_per_km: float | None = None
    zone_exempt: bool | None = None  # None: EVs are, the rest are not
    depot: int | None = None  # a node; None: the problem's first depot
    shift_start: float = 0.0
    shift_end: float = inf
    max_duration: float = inf
    speed: float = 1.0  # distance per unit of time, where the problem gives no times
    battery: float = inf
    use_empty: float = 0.0  # energy per distance with nothing on board
    use_full: float | None = None  # ... and at capacity; None: as when empty
    allowed: frozenset[int] | None = None  # the nodes it may serve; None: all

    def __post_init__(self) -> None:
        limits = ("capacity", "range", "shift_end", "max_duration", "battery")
        amounts = ("rate", "fixed_cost", "co2_g_per_km", "shift_start", "use_empty", "use_full")
        for field in (*limits, *amounts, "speed"):
            value = getattr(self, field)
            most = inf if field in limits else MAX_MAGNITUDE
            if value is not None and not 0 <= value <= most:
                raise InputError(f"{self._label}: {field} {value} is outside 0..{most:g}")
        if self.speed == 0:
            raise InputError(f"{self._label}: speed is 0")
        if self.shift_end < self.shift_start:
            raise InputError(f"{self._label}: the shift ends before it starts")
        if self.count is not None and not 0 <= self.count <= MAX_VEHICLES:
            raise InputError(f"{self._label}: count {self.count} is outside 0..{MAX_VEHICLES:,}")
        if self.allowed is not None:
            object.__setattr__(self, "allowed", frozenset(self.allowed))

    @property
    def _label(self) -> str:
        return f"vehicle type {self.name}".rstrip()

    @property
    def exempt(self) -> bool:
        """Whether zones neither charge nor ban it."""
        return self.electric if self.zone_exempt is None else self.zone_exempt

    @property
    def use_per_load(self) -> float:
        """What one unit of load adds to the energy used per distance."""
        if self.use_full is None or self.capacity == 0:
            return 0.0
        return (self.use_full - self.use_empty) / self.capacity

    @property
    def nominal_range(self) -> float:
        """The stated range, or how far the battery takes it empty if that is less."""
        return min(self.range, self.battery / self.use_empty if self.use_empty else inf)


class Vehicles:
    """The vehicles of a fleet, numbered from 0 type after type."""

    def __init__(self, types: Iterable[VehicleType], unlimited: int) -> None:
        self.types: Sequence[VehicleType] = tuple(types)
        self.counts = [unlimited if kind.count is None else kind.count for kind in self.types]
        self.firsts = [0, *accumulate(self.counts)]  # each type's first vehicle, then the total

    def __len__(self) -> int:
        return self.firsts[-1]

    def row(self, vehicle: int) -> int:
        """The position of the vehicle's type in the fleet."""
        return bisect_right(self.firsts, vehicle) - 1

    def type(self, vehicle: int) -> VehicleType:
        return self.types[self.row(vehicle)]

    def name(self, vehicle: int) -> str:
        row = self.row(vehicle)
        kind = self.types[row]
        if not kind.name:
            return str(vehicle + 1)
        return kind.name if kind.count == 1 else f"{kind.name}-{vehicle - self.firsts[row] + 1}"
