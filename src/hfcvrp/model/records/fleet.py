"""The vehicle types of a problem, and the terms that hold for all of them."""

from dataclasses import MISSING, dataclass
from functools import cached_property
from math import inf

from hfcvrp.model import energy
from hfcvrp.model.fleet import HOUR, LAST_STOP, Vehicles, VehicleType
from hfcvrp.model.limits import MAX_MAGNITUDE
from hfcvrp.model.records.fields import array, read_fields, rule
from hfcvrp.model.records.jobs import Jobs
from hfcvrp.model.records.node_sets import parts_of
from hfcvrp.model.records.places import Places
from hfcvrp.model.records.values import items, limit, number, require


def _types(_: str, given: object, size: int) -> tuple[VehicleType, ...]:
    types = tuple(items(given))
    require(types, "the fleet lists no vehicle type")
    require(all(isinstance(kind, VehicleType) for kind in types), "fleet takes VehicleTypes")
    named = set[int]().union(*{part for kind in types for part in parts_of(kind.allowed)})
    named.update(node for kind in types for node, _ in kind.tied)
    require(
        not named or (min(named) >= 0 and max(named) < size),
        "a vehicle's allowed stops name a node that does not exist",
    )
    return types


@dataclass(frozen=True, kw_only=True, eq=False)
class Fleet:
    places: Places
    jobs: Jobs
    fleet: tuple[VehicleType, ...] = array("vehicles", _types, default=MISSING)
    ice_weight: float = rule("a weight on combustion distance", 2.0, number)  # see `rate`
    reserve: float = rule("a reserve", 0.0, number)  # percent of an EV's range and battery unused
    temperature: float | None = rule("a temperature", None, number)  # °C; None: no heater runs
    # A longer day owes the break in its window, wherever the day begins and ends.
    unbroken_min: float = rule("a longest day with no break", 6 * HOUR, limit)

    def __post_init__(self) -> None:
        read_fields(self, self.places.size)
        require(0 <= self.ice_weight <= MAX_MAGNITUDE, f"ice weight {self.ice_weight} is unusable")
        require(0 <= self.reserve < 100, f"reserve {self.reserve} must be from 0 to under 100")
        require(
            self.temperature is None or -90 <= self.temperature <= 60,
            f"temperature {self.temperature} is outside -90..60 °C",
        )
        depots, parking = set(self.places.depots), self.places.parking
        for kind in self.fleet:
            require(self.depot(kind) in depots, f"a vehicle's depot, node {kind.depot}, is none")
            require(
                self.end(kind) in (None, *depots, *parking),
                f"a vehicle ends at node {kind.end_at}, which is no depot or parking place",
            )
            require(
                self.origin_of(kind) in (*depots, *parking)
                and len(kind.start.load) <= len(self.jobs.measures)
                and all(0 <= zone < len(self.places.zones) for zone in kind.start.zones),
                "a vehicle's start names a depot, parking place, measure or zone that there is not",
            )

    @cached_property
    def vehicles(self) -> Vehicles:
        return Vehicles(self.fleet, unlimited=max(len(self.jobs.stops), 1))

    @cached_property
    def mixed(self) -> bool:
        """Whether the fleet lists both electric and combustion types."""
        return len({kind.electric for kind in self.fleet}) == 2

    @cached_property
    def weighted(self) -> bool:
        """Whether `ice_weight` acts: the fleet is mixed, and states no costs."""
        return self.mixed and not any(kind.states_costs for kind in self.fleet)

    def depot(self, kind: VehicleType) -> int:
        return self.places.depots[0] if kind.depot is None else kind.depot

    def origin_of(self, kind: VehicleType) -> int:
        """The node where the type's routes start."""
        return self.depot(kind) if kind.start.place is None else kind.start.place

    def end(self, kind: VehicleType) -> int | None:
        """The node where the type's routes end; None if at their last stop."""
        if kind.end_at == LAST_STOP:
            return None
        return self.depot(kind) if kind.end_at is None else int(kind.end_at)

    def rate(self, kind: VehicleType) -> float:
        """Cost per distance: as stated, else 1, or `ice_weight` in a mixed fleet with no costs."""
        if kind.rate is not None:
            return kind.rate
        return self.ice_weight if self.weighted and not kind.electric else 1.0

    def usable(self, kind: VehicleType, amount: float) -> float:
        """What the reserve leaves of a range or battery."""
        keeps = kind.electric and not kind.start.spends_reserve
        return amount * (1 - self.reserve / 100) if keeps else amount

    def unbroken(self, kind: VehicleType) -> float:
        """A longer day of this type owes the break in its window."""
        return min(self.unbroken_min, kind.start.unbroken)

    @cached_property
    def scales_ranges(self) -> bool:
        """Whether the cold or a part charge may leave a vehicle less than its stated range."""
        return self.temperature is not None or any(k.start_charge < 100 for k in self.fleet)

    def range_today(self, kind: VehicleType) -> float:
        """Its range when fully charged: what the cold leaves of an EV's."""
        if self.temperature is None or not kind.electric:
            return kind.range
        return kind.range * energy.range_share(self.temperature)

    def driven_before(self, kind: VehicleType) -> float:
        """How much of `range_today` it lacks as the plan begins."""
        return kind.start.driven + _lacking(kind, self.range_today(kind))

    def used_before(self, kind: VehicleType) -> float:
        """How much of its battery it lacks as the plan begins."""
        return kind.start.energy + _lacking(kind, kind.battery)

    def chargers_for(self, kind: VehicleType) -> list[int]:
        """The chargers that it may use. Where the line driven decides, its roads keep the bans."""
        places = self.places
        bans = [] if kind.exempt or places.zones_by_line else [z for z in places.zones if z.ban]
        chargers = places.chargers if kind.uses_chargers else ()
        return [
            node
            for node in chargers
            if node not in places.not_found and not any(zone.inside[node] for zone in bans)
        ]

    def consumption(self, kind: VehicleType) -> energy.Consumption:
        heater = 0.0 if self.temperature is None else energy.heater_share(self.temperature)
        faster = 0.0 if kind.use_fast is None else kind.use_fast - kind.use_empty
        every_parcel = kind.start.held(0) + self.jobs.measures[0].total
        return energy.Consumption(
            empty=kind.use_empty,
            per_load=kind.use_per_load,
            per_speed=faster / (energy.FAST_KMH**2 - energy.TOWN_KMH**2),
            lift=energy.KWH_PER_KG_METRE * kind.mass_kg,
            lift_per_load=energy.KWH_PER_KG_METRE * self.jobs.load_kg * bool(kind.mass_kg),
            regen=kind.regen / 100,
            standing=(kind.aux_kw + kind.heater_kw * heater) / HOUR,
            full_load=min(kind.capacity, every_parcel),
            speed_factor=kind.speed_factor,
        )


def _lacking(kind: VehicleType, full: float) -> float:
    return full * (1 - kind.start_charge / 100) if full < inf else 0.0
