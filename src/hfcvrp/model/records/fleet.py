"""The vehicle types of a problem, and the terms that hold for all of them."""

from dataclasses import MISSING, dataclass
from functools import cached_property

from hfcvrp.model.fleet import LAST_STOP, Vehicles, VehicleType
from hfcvrp.model.limits import MAX_MAGNITUDE
from hfcvrp.model.node_sets import parts_of
from hfcvrp.model.records.fields import array, read_fields, rule
from hfcvrp.model.records.jobs import Jobs
from hfcvrp.model.records.places import Places
from hfcvrp.model.records.values import items, number, require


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

    def __post_init__(self) -> None:
        read_fields(self, self.places.size)
        require(0 <= self.ice_weight <= MAX_MAGNITUDE, f"ice weight {self.ice_weight} is unusable")
        require(0 <= self.reserve < 100, f"reserve {self.reserve} must be from 0 to under 100")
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
        return amount * (1 - self.reserve / 100) if kind.electric else amount
