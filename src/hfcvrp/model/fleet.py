"""Vehicle types, and the numbered vehicles of a fleet."""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from dataclasses import MISSING, dataclass, field, fields
from itertools import accumulate
from math import inf
from typing import Any, Final, Literal

from hfcvrp.model.errors import InputError
from hfcvrp.model.limits import MAX_MAGNITUDE, MAX_VEHICLES
from hfcvrp.model.node_sets import SharedNodes
from hfcvrp.model.profiles import DEFAULT_PROFILE, SIZES, Size
from hfcvrp.model.records import values

LAST_STOP: Final = "last stop"
HOUR = 60.0  # in units of time
SIZE_FIELDS = ("height_m", "width_m", "length_m", "gross_kg")  # in the order of `Size`


def skill_set(skills: str | Iterable[str]) -> frozenset[str]:
    """From names, or from one text like `chilled; lift`."""
    names = skills.split(";") if isinstance(skills, str) else values.items(skills)
    return frozenset(values.text(name).strip() for name in names if not values.missing(name))


def _count(count: object) -> int | None:
    return None if values.number(count) == inf else values.whole(count)


def _end(end: object) -> int | str:
    return LAST_STOP if str(end).strip().lower() == LAST_STOP else values.whole(end)


def _tied(pairs: object) -> frozenset[tuple[int, ...]]:
    tied = frozenset(map(values.nodes, values.items(pairs)))
    if any(len(pair) != 2 or pair[1] < 0 for pair in tied):
        raise InputError("must be pairs of a node and a vehicle, each from 0")
    return tied


def _capacities(given: Any) -> dict[str, float]:
    if not hasattr(given, "items"):
        raise InputError("must give a capacity for each measure's name")
    return {str(name): values.taken(name, most, values.number, inf) for name, most in given.items()}


# How each field of a vehicle type is read, where it is not as a number.
_READERS: dict[str, Callable[[Any], object]] = {
    "name": values.text,
    "count": _count,
    "electric": values.flag,
    "zone_exempt": values.flag,
    "depot": values.whole,
    "allowed": lambda nodes: (
        nodes if isinstance(nodes, SharedNodes) else frozenset(values.nodes(nodes))
    ),
    "tied": _tied,
    "skills": skill_set,
    "capacities": _capacities,
    "max_trips": values.whole,
    "end_at": _end,
    "profile": values.text,
    "profile_stated": values.flag,
    "driver": values.text,
}


@dataclass(frozen=True, kw_only=True)
class VehicleType:
    """Identical vehicles. Distances, times and loads are in the problem's units.

    A field may be given as text or a NumPy scalar. None, NaN or empty text means its default.
    """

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
    allowed: Set[int] | None = None  # the nodes it may serve; None: all
    tied: frozenset[tuple[int, int]] = frozenset()  # (node, k): its vehicle k, from 0, also may
    skills: frozenset[str] = frozenset()
    capacities: Mapping[str, float] = field(default_factory=dict, hash=False)  # further measures
    max_stops: float = inf  # in the whole day
    max_trips: int = 1
    reload_min: float = 0.0  # the least stay at the depot between trips
    charge_kw: float = 0.0  # energy gained in an hour of that stay
    break_min: float = 0.0  # 0: no break
    break_open: float = 0.0  # when the break may start
    break_close: float = inf
    cost_per_hour: float = 0.0  # from the first departure to the end
    end_at: int | Literal["last stop"] | None = None  # a node; None: the depot that it left
    profile: str = DEFAULT_PROFILE  # see `Problem.networks`
    price: float | None = None  # to buy one
    resale: float = 0.0
    cost_per_year: float = 0.0
    height_m: float | None = None  # None: as its profile; see `size`
    width_m: float | None = None
    length_m: float | None = None
    gross_kg: float | None = None
    profile_stated: bool = False  # a `car` that the user chose gets no notice of low bridges
    driver: str = ""  # only shown

    def __post_init__(self) -> None:
        for each in fields(self):
            if (value := getattr(self, each.name)) is not each.default:
                read = _READERS.get(each.name, values.number)
                default = {} if each.default is MISSING else each.default
                value = values.taken(f"{self._label}: {each.name}", value, read, default)
                object.__setattr__(self, each.name, value)
        ends = ("shift_end", "break_close")
        limits = ("capacity", "range", "max_duration", "battery", "max_stops", *ends)
        amounts = ("rate", "fixed_cost", "co2_g_per_km", "shift_start", "use_empty", "use_full")
        day = ("reload_min", "charge_kw", "break_min", "break_open", "cost_per_hour")
        owning = ("price", "resale", "cost_per_year")
        for name in (*limits, *amounts, *day, *owning, *SIZE_FIELDS, "speed"):
            value = getattr(self, name)
            most = inf if name in limits else MAX_MAGNITUDE
            if value is not None and not 0 <= value <= most:
                raise InputError(f"{self._label}: {name} {value} is outside 0..{most:g}")
        if self.speed == 0:
            raise InputError(f"{self._label}: speed is 0")
        if self.shift_end < self.shift_start:
            raise InputError(f"{self._label}: the shift ends before it starts")
        if self.count is not None and not 0 <= self.count <= MAX_VEHICLES:
            raise InputError(f"{self._label}: count {self.count} is outside 0..{MAX_VEHICLES:,}")
        if self.max_trips < 1:
            raise InputError(f"{self._label}: max_trips {self.max_trips} is under 1")
        if self.break_close < self.break_open:
            raise InputError(f"{self._label}: the break's window closes before it opens")
        if not all(capacity >= 0 for capacity in self.capacities.values()):
            raise InputError(f"{self._label}: each of its capacities must be 0 or more")

    @property
    def _label(self) -> str:
        return f"vehicle type {self.name}".rstrip()

    @property
    def exempt(self) -> bool:
        """Whether zones neither charge nor ban it."""
        return self.electric if self.zone_exempt is None else self.zone_exempt

    @property
    def size(self) -> Size:
        """What it states, and else its profile's."""
        stated = (getattr(self, name) for name in SIZE_FIELDS)
        pairs = zip(stated, SIZES.get(self.profile, Size()), strict=True)
        return Size(*(usual if own is None else own for own, usual in pairs))

    @property
    def states_size(self) -> bool:
        return any(getattr(self, name) is not None for name in SIZE_FIELDS)

    @property
    def states_costs(self) -> bool:
        return self.rate is not None or bool(self.fixed_cost or self.cost_per_hour)

    def capacity_for(self, measure: str) -> float:
        """By the name of one of `Problem.measures`."""
        return self.capacities.get(measure, inf) if measure else self.capacity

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
