"""Vehicle types, and the numbered vehicles of a fleet."""

from bisect import bisect_right
from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass
from itertools import accumulate
from math import copysign, inf
from typing import Any, Final, Literal

from hfcvrp.model.errors import InputError
from hfcvrp.model.limits import MAX_VEHICLES, padded
from hfcvrp.model.profiles import DEFAULT_PROFILE, SIZES, Size
from hfcvrp.model.records import values
from hfcvrp.model.records.breaks import Break, listed
from hfcvrp.model.records.fields import Trait, read_fields, rule, shown
from hfcvrp.model.records.node_sets import SharedNodes
from hfcvrp.model.records.values import amount, flag, limit, text, whole

LAST_STOP: Final = "last stop"
HOUR = 60.0  # in units of time
LEAST_SPELL_HOURS = 0.1  # between two breaks; anything shorter is a slip of the unit
SIZE_FIELDS = ("height_m", "width_m", "length_m", "gross_kg")  # in the order of `Size`
_LIMITING = Trait.CLOCK | Trait.DELAY
_PAID = Trait.CLOCK | Trait.ELASTIC
_PRICED = Trait.SCHEDULE | Trait.PRICE


def skill_set(skills: str | Iterable[str]) -> frozenset[str]:
    """From names, or from one text like `chilled; lift`."""
    names = skills.split(";") if isinstance(skills, str) else values.items(skills)
    return frozenset(text(name).strip() for name in names if not values.missing(name))


def _count(count: object) -> int | None:
    return None if values.number(count) == inf else whole(count)


def _percent(percent: object) -> float:
    return amount(percent, 100)


def _end(end: object) -> int | str:
    return LAST_STOP if str(end).strip().lower() == LAST_STOP else whole(end)


def _tied(pairs: object) -> frozenset[tuple[int, ...]]:
    tied = frozenset(map(values.nodes, values.items(pairs)))
    if any(len(pair) != 2 or pair[1] < 0 for pair in tied):
        raise InputError("must be pairs of a node and a vehicle, each from 0")
    return tied


def _capacities(given: Any) -> dict[str, float]:
    if not hasattr(given, "items"):
        raise InputError("must give a capacity for each measure's name")
    return {str(name): values.taken(name, most, values.number, inf) for name, most in given.items()}


def _signed(given: object) -> float:
    return copysign(amount(abs(values.number(given))), values.number(given))


def _allowed(nodes: object) -> Set[int]:
    return nodes if isinstance(nodes, SharedNodes) else frozenset(values.nodes(nodes))


@dataclass(frozen=True, kw_only=True)
class Start:
    """How a vehicle stands when the plan begins. The default is the morning: empty and charged."""

    place: int | None = rule("its place", None, whole)  # a depot or parking place; None: its depot
    time: float = rule("its time", 0.0)  # it moves no sooner
    # On board for no stop, in each of `Problem.measures`. It takes room until the depot.
    # A negative one is room that only the first trip has.
    load: tuple[float, ...] = rule("its load", (), lambda x: tuple(map(_signed, values.items(x))))
    driven: float = rule("its range used", 0.0)
    energy: float = rule("its battery used", 0.0)
    spends_reserve: bool = rule("its reserve spent", False, flag)
    rested: bool = rule("its break taken", False, flag)  # the one in the window
    unbroken: float = rule("its time with no break", inf, limit)  # if under `Problem.unbroken_min`
    worked: float = rule("its work since a break", 0.0, _signed)  # as it departs
    at_wheel: float = rule("its driving since a break", 0.0)
    trips: int = rule("its trips made", 0, whole)  # before the one that it is on
    zones: tuple[int, ...] = rule("its zones paid", (), values.nodes)  # in `Problem.zones`

    def __post_init__(self) -> None:
        read_fields(self)

    def held(self, measure: int) -> float:
        return self.load[measure] if measure < len(self.load) else 0.0


MORNING = Start()


@dataclass(frozen=True, kw_only=True)
class VehicleType:
    """Identical vehicles. Distances, times and loads are in the problem's units.

    A field may be given as text or a NumPy scalar. None, NaN or empty text means its default.
    """

    name: str = shown("", text)  # empty: vehicles go by their number in the fleet
    count: int | None = rule("a count", None, _count)  # None: as many as there are stops
    capacity: float = rule("capacities", inf, limit)
    electric: bool = rule("EVs", False, flag)
    range: float = rule("ranges", inf, limit)
    rate: float | None = rule("costs per distance", None)  # None: see `Problem.rate`
    fixed_cost: float = rule("fixed costs", 0.0)
    co2_g_per_km: float | None = shown(None, amount)
    zone_exempt: bool | None = rule("zones", None, flag)  # None: EVs are, the rest are not
    depot: int | None = rule("depots", None, whole)  # a node; None: the problem's first depot
    shift_start: float = rule("shifts", 0.0)
    shift_end: float = rule("shifts", inf, limit, Trait.CLOCK)
    max_duration: float = rule("a longest day", inf, limit, Trait.CLOCK | Trait.ELASTIC)
    # In the whole day, on empty roads.
    max_driving: float = rule("a limit on the time spent driving", inf, limit, _LIMITING)
    speed: float = rule("travel times", 1.0)  # distance per unit of time, where no times are given
    speed_factor: float = rule("a speed factor", 1.0, amount, Trait.DELAY)  # on any source of times
    battery: float = rule("batteries", inf, limit)
    use_empty: float = rule("energy use", 0.0)  # per distance with nothing on board
    use_full: float | None = rule("energy use", None)  # ... and at capacity; None: as when empty
    use_fast: float | None = rule("energy use", None)  # ... empty at 100 km/h; None: as in town
    mass_kg: float = rule("hills", 0.0)  # empty, with its driver; 0: hills do not count
    regen: float = rule("hills", 60.0, _percent)  # of a descent's surplus, to the battery
    aux_kw: float = rule("energy use", 0.0)  # drawn while it drives and serves, as by a fridge
    heater_kw: float = rule("energy use", 2.0)  # ... at 0 °C; see `Problem.temperature`
    start_charge: float = rule("a start part charged", 100.0, _percent)  # of battery and range
    fast_charge_kw: float = rule("chargers", 0.0)  # the most that it takes from one on the road
    charge_to: float = rule("chargers", 80.0, _percent)  # where it stops charging there
    allowed: Set[int] | None = rule("allowed stops", None, _allowed)  # nodes; None: all
    # (node, k): its vehicle k, from 0, may serve that node too
    tied: frozenset[tuple[int, int]] = rule("stops tied to one vehicle", frozenset(), _tied)
    skills: frozenset[str] = rule("skills", frozenset(), skill_set)
    capacities: Mapping[str, float] = rule("further measures of load", {}, _capacities)
    max_stops: float = rule("a limit on a vehicle's stops", inf, limit)  # in the whole day
    max_trips: int = rule("several trips", 1, whole, Trait.DELAY | Trait.ELASTIC)
    # The least stay at the depot between trips, and the energy gained in an hour of that stay.
    reload_min: float = rule("time to reload or charge", 0.0, amount, Trait.SCHEDULE)
    charge_kw: float = rule("time to reload or charge", 0.0, amount, Trait.SCHEDULE)
    break_min: float = rule("breaks", 0.0, amount, _LIMITING | Trait.ELASTIC)  # 0: no break
    break_open: float = rule("breaks", 0.0)  # when one break must start; see `break_window`
    break_close: float = rule("breaks", inf, limit)
    # The most hours of work, and of driving, with no break between them.
    break_after_hours: float = rule("breaks after hours of work", inf, limit)
    break_after_driving_hours: float = rule("breaks after hours of driving", inf, limit)
    # It takes each of these, in order. They do not go with `break_min`.
    breaks: tuple[Break, ...] = rule("a list of breaks", (), listed, _LIMITING | Trait.ROSTER)
    category: str = rule("categories of vehicle", "", text)  # see `Problem.service_by_category`
    cost_per_hour: float = rule("paid hours", 0.0, amount, _PAID)  # from the first departure
    # On empty roads; and while it sets up and serves.
    cost_per_driving_hour: float = rule("a price on the time spent driving", 0.0, amount, _PRICED)
    cost_per_task_hour: float = rule("a price on the time at stops", 0.0, amount, _PRICED)
    overtime_after_hours: float = rule("overtime", inf, limit)
    overtime_per_hour: float | None = rule("overtime", None, amount, _PAID)  # ... from then on
    # A node; None: the depot that it left.
    end_at: int | Literal["last stop"] | None = rule("routes that end elsewhere", None, _end)
    profile: str = rule("roads for each profile", DEFAULT_PROFILE, text)  # see `Problem.networks`
    price: float | None = rule("costs of owning", None)  # to buy one
    resale: float = rule("costs of owning", 0.0)
    cost_per_year: float = rule("costs of owning", 0.0)
    height_m: float | None = rule("a vehicle's size", None)  # None: as its profile; see `size`
    width_m: float | None = rule("a vehicle's size", None)
    length_m: float | None = rule("a vehicle's size", None)
    gross_kg: float | None = rule("a vehicle's size", None)
    profile_stated: bool = shown(False, flag)  # a chosen `car` gets no notice of low bridges
    driver: str = shown("", text)
    start: Start = rule("a vehicle that is already out", MORNING, lambda start: start)

    def __post_init__(self) -> None:
        try:
            read_fields(self)
            self._check()
        except InputError as error:
            raise InputError(f"vehicle type {self.name}".rstrip() + f": {error}") from None

    def _check(self) -> None:
        if self.speed * self.speed_factor == 0:
            raise InputError("speed is 0" if self.speed == 0 else "speed_factor is 0")
        if self.shift_end < self.shift_start:
            raise InputError("the shift ends before it starts")
        if self.count is not None and not 0 <= self.count <= MAX_VEHICLES:
            raise InputError(f"count {self.count} is outside 0..{MAX_VEHICLES:,}")
        if self.max_trips < 1:
            raise InputError(f"max_trips {self.max_trips} is under 1")
        if not (isinstance(self.start, Start) and 0 <= self.start.trips < self.max_trips):
            raise InputError("start must be a Start that leaves it a trip to make")
        if self.break_close < self.break_open:
            raise InputError("the break's window closes before it opens")
        if min(self.break_after_hours, self.break_after_driving_hours) < LEAST_SPELL_HOURS:
            raise InputError(f"a break cannot be due after under {LEAST_SPELL_HOURS:g} hours")
        if self.counts_spells and not self.break_min:
            raise InputError("a break after so many hours needs break_min")
        if (self.overtime_after_hours < inf) != (self.overtime_per_hour is not None):
            raise InputError("overtime needs both overtime_after_hours and overtime_per_hour")
        if not all(capacity >= 0 for capacity in self.capacities.values()):
            raise InputError("each of its capacities must be 0 or more")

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
        hourly = self.dearest_hour or self.cost_per_driving_hour or self.cost_per_task_hour
        return self.rate is not None or bool(self.fixed_cost or hourly)

    @property
    def dearest_hour(self) -> float:
        return max(self.cost_per_hour, self.overtime_per_hour or 0.0)

    @property
    def cheapest_hour(self) -> float:
        overtime = self.overtime_per_hour
        return self.cost_per_hour if overtime is None else min(self.cost_per_hour, overtime)

    def overtime(self, duration: float) -> float:
        """The minutes of it in so long a day."""
        begins = HOUR * self.overtime_after_hours
        return duration - begins if duration > padded(begins) else 0.0

    def wages(self, duration: float) -> tuple[float, float]:
        """For so long a day: its usual hours, and its overtime."""
        beyond = self.overtime(duration)
        return (
            self.cost_per_hour * (duration - beyond) / HOUR,
            (self.overtime_per_hour or 0.0) * beyond / HOUR,
        )

    @property
    def counts_spells(self) -> bool:
        """Whether breaks fall due after so many hours of work or driving."""
        return min(self.break_after_hours, self.break_after_driving_hours) < inf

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
    def uses_chargers(self) -> bool:
        return self.fast_charge_kw > 0 and self.battery < inf

    @property
    def uncharged(self) -> float:
        """How far from full a charger on the road leaves the battery, at least."""
        return self.battery * (1 - self.charge_to / 100)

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
