"""What is to be done at the nodes, and which of them are stops."""

from dataclasses import MISSING, dataclass
from functools import cached_property
from math import inf

import numpy as np
from numpy.typing import NDArray

from hfcvrp.model.errors import InputError
from hfcvrp.model.fleet import skill_set
from hfcvrp.model.geometry import Flags, Floats, Nodes
from hfcvrp.model.limits import MAX_MAGNITUDE, MAX_MEASURES
from hfcvrp.model.records import arrays, shipments, values
from hfcvrp.model.records.fields import Trait, array, column, read_fields, rule, shown
from hfcvrp.model.records.places import Places
from hfcvrp.model.records.values import require

_BY_CATEGORY = "times at a stop that depend on the vehicle"
_OWN_STAYS = Trait.ROSTER | Trait.DELAY


@dataclass(frozen=True, eq=False)
class Measure:
    """A further measure of load, held against the same name in `VehicleType.capacities`."""

    name: str
    demand: Floats  # for each node
    pickup: Floats
    unit: str = ""  # as people read it, like `kg` or `parcels`; empty if it is not known
    # Of `demand` and `pickup`, what goes from one end of a shipment to the other: positive at its
    # pickup, and negative at its delivery. None on a day with no shipments.
    shipped: Floats | None = None

    @cached_property
    def loaded(self) -> Floats:
        """What each node gets from the depot."""
        return self.demand if self.shipped is None else self.demand + np.minimum(self.shipped, 0)

    @cached_property
    def returned(self) -> Floats:
        """What each node sends to the depot."""
        return self.pickup if self.shipped is None else self.pickup - np.maximum(self.shipped, 0)

    @cached_property
    def gained(self) -> Floats:
        """How each node changes the load, besides what is `loaded` for it."""
        return self.pickup if self.shipped is None else self.returned + self.shipped

    @cached_property
    def collects(self) -> bool:
        return bool(self.pickup.any())

    @cached_property
    def total(self) -> float:
        """All that is to be delivered or collected."""
        return float(self.demand.sum() + self.pickup.sum())


def _skills(each: object) -> tuple[frozenset[str], ...]:
    return tuple(map(skill_set, values.items(each)))


@dataclass(frozen=True, kw_only=True, eq=False)
class Jobs:
    places: Places
    demand: Floats = array("loads", arrays.column, used=np.any, default=MISSING)
    pickup: Floats = column("pickups", 0.0)
    demands: dict[str, Floats] = array("further measures of load", arrays.by_name, used=bool)
    pickups: dict[str, Floats] = array("further measures of load", arrays.by_name, used=bool)
    units: dict[str, str] = shown({}, dict)  # name of a measure, "" for the first -> its unit
    load_kg: float = rule("hills", 1.0)  # what a unit of the first measure weighs; 0: no weight
    # Pairs of a pickup and its delivery: one vehicle serves both on one trip, or neither. It
    # carries the delivery's `demand`, which is the pickup's `pickup`. Either may be left at 0.
    shipments: tuple[tuple[int, int], ...] = rule("shipments", (), shipments.pairs, Trait.DIRECTED)
    deliveries_first: bool = rule("deliveries before pickups", False, values.flag, Trait.DIRECTED)
    opens: Floats = column("windows", 0.0, Trait.DELAY)  # when service may start
    closes: Floats = column("windows", inf, Trait.CLOCK)
    more_windows: Floats = array(
        "several windows for a stop", arrays.windows, Trait.DELAY, lambda w: np.isfinite(w).any()
    )
    margin: float = rule("a margin", 0.0, values.number)  # before windows close and shifts end
    service: Floats = column("service times", 0.0, Trait.DELAY)  # not counted at a depot
    # Before the service, within the window; not spent again at the place of the stop before.
    setup: Floats = column("set-up times", 0.0, Trait.DELAY)
    # In place of those two, for the vehicles of a `VehicleType.category`.
    service_by_category: dict[str, Floats] = array(_BY_CATEGORY, arrays.by_name, _OWN_STAYS, bool)
    setup_by_category: dict[str, Floats] = array(_BY_CATEGORY, arrays.by_name, _OWN_STAYS, bool)
    # Service may start after the last window closes, at this price a minute, by at most so much.
    late_cost: Floats = column("lateness at a price", inf, Trait.ELASTIC)
    max_late: Floats = column("lateness at a price", inf)
    # When the parcel is at the depot.
    release: Floats = column(
        "release times", 0.0, Trait.SCHEDULE | Trait.DELAY | Trait.DIRECTED | Trait.ELASTIC
    )
    priority: Floats = column("priorities", 0.0)
    outsource_cost: Floats = column("couriers", inf)
    skills: tuple[frozenset[str], ...] | None = rule(
        "skills", None, _skills, used=lambda each: any(each or ())
    )
    set_aside: tuple[int, ...] = rule("stops that are set aside", (), values.nodes)  # by `without`
    uncounted: tuple[int, ...] = rule("stops that max_stops does not count", (), values.nodes)

    def __post_init__(self) -> None:
        size = self.places.size
        read_fields(self, size)
        if self.shipments:
            vars(self).update(shipments.completed(self))
        require(0 <= self.margin <= MAX_MAGNITUDE, f"margin {self.margin} must be 0 or more")
        require(len(self.measures) <= MAX_MEASURES, f"more than {MAX_MEASURES} measures of load")
        require(
            self.skills is None or len(self.skills) == size, "skills needs an entry for each node"
        )
        bases = set(self.places.bases)
        require(
            all(0 <= node < size and node not in bases for node in self.set_aside),
            "only stops can be set aside",
        )
        chargers = list(self.places.chargers)
        given = [self.release, *(a for m in self.measures for a in (m.demand, m.pickup))]
        require(
            not any(amounts[chargers].any() for amounts in given),
            "a charger has no load and no release time",
        )
        backwards = (self.more_windows[:, :, 1] < self.more_windows[:, :, 0]).any(axis=1)
        for late in np.flatnonzero(backwards | (self.closes < self.opens))[:1]:
            raise InputError(f"the window of {self.places.ids[late]} closes before it opens")

    @cached_property
    def stops(self) -> Nodes:
        """The nodes that are neither depots, parking places, chargers nor set aside."""
        return np.delete(np.arange(self.places.size), self.places.bases + self.set_aside)

    def required(self, stops: NDArray[np.int32]) -> NDArray[np.int32]:
        """Those of the stops that no courier takes."""
        return stops[np.isinf(self.outsource_cost[stops])]

    @cached_property
    def measures(self) -> tuple[Measure, ...]:
        """Every measure of load. The first is `demand` and `pickup`, and has no name."""
        none, units = np.zeros(self.places.size), self.units
        demands, pickups = {"": self.demand} | self.demands, {"": self.pickup} | self.pickups
        measures = []
        for name in demands | pickups:
            demand, pickup = demands.get(name, none), pickups.get(name, none)
            shipped = shipments.shipped(self.shipments, demand) if self.shipments else None
            measures.append(Measure(name, demand, pickup, units.get(name, ""), shipped))
        return tuple(measures)

    @cached_property
    def loaded(self) -> Floats:
        """`demand`, but for what shipments bring: the part that leaves the depot."""
        return self.measures[0].loaded

    @cached_property
    def partner(self) -> Nodes:
        """For each end of a shipment the other, and -1 for any other node."""
        partner = np.full(self.places.size, -1)
        pickups, deliveries = np.array(self.shipments, np.intp).reshape(-1, 2).T
        partner[pickups], partner[deliveries] = deliveries, pickups
        return partner

    @cached_property
    def follows(self) -> Flags:
        """The deliveries of shipments. Each follows its `partner`."""
        follows = np.zeros(self.places.size, bool)
        follows[[delivery for _, delivery in self.shipments]] = True
        return follows

    def with_partners(self, stops: Nodes) -> Nodes:
        """These stops and the other ends of their shipments, in order of number."""
        partners = self.partner[stops]
        return np.union1d(stops, partners[partners >= 0])

    @cached_property
    def windows(self) -> Floats:
        """When each node's service may start, less the margin: shape (nodes, windows, 2).

        They are `opens` and `closes`, then `more_windows`, in order of opening. A node with
        fewer than another repeats one. A node that is no stop has one, and no margin.
        The last to close stays open for as long as its stop may be late.
        """
        first = np.stack([self.opens, self.closes], axis=1)[:, None]
        more, stops = np.repeat(first, self.more_windows.shape[1], axis=1), self.stops
        given = self.more_windows[stops]
        more[stops] = np.where(np.isnan(given), more[stops], given)
        every = np.concatenate([first, more], axis=1)
        last = every[:, :, 1] == self.due[:, None]
        every[:, :, 1] += np.where(last & self.may_be_late[:, None], self.max_late[:, None], 0.0)
        every[stops, :, 1] = np.maximum(every[stops, :, 1] - self.margin, every[stops, :, 0])
        return np.take_along_axis(every, np.argsort(every[:, :, :1], axis=1, kind="stable"), 1)

    @cached_property
    def due(self) -> Floats:
        """When each node's last window closes, as it was given. Any later start is late."""
        due, stops = self.closes.copy(), self.stops
        more = np.nan_to_num(self.more_windows[stops, :, 1], nan=0.0, posinf=inf)
        due[stops] = np.maximum(due[stops], more.max(axis=1, initial=0.0))
        return due

    @cached_property
    def may_be_late(self) -> Flags:
        """The stops that have a window, and a price for missing it."""
        priced = (self.late_cost < inf) & (self.max_late > 0) & (self.due < inf)
        return priced & self.is_stop

    @cached_property
    def is_stop(self) -> Flags:
        return np.isin(np.arange(self.places.size), self.stops)

    @cached_property
    def has_setups(self) -> bool:
        return bool(self.setup[self.stops].any())

    def setups(self, tails: Nodes, heads: Nodes, lengths: Floats) -> Floats:
        """The set-up time at the end of each of these legs."""
        if (sites := self.places.sites) is None:
            moved = (lengths > 0) | ~self.is_stop[tails]
        else:
            moved = sites[tails] != sites[heads]
        return np.where(moved & self.is_stop[heads], self.setup[heads], 0.0)

    @cached_property
    def skill_sets(self) -> tuple[list[frozenset[str]], Nodes]:
        """The distinct sets of skills that nodes need, and which of them each node needs."""
        numbers: dict[frozenset[str], int] = {}
        each = [numbers.setdefault(needed, len(numbers)) for needed in self.skills or ()]
        return list(numbers), np.array(each, np.intp)
