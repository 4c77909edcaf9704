"""Where the nodes lie, and which of them are depots, parking places, chargers or in a zone."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hfcvrp.model.geometry import Floats, on_unit_sphere
from hfcvrp.model.limits import MAX_MAGNITUDE, MAX_STOPS, MAX_ZONES
from hfcvrp.model.records import arrays, values
from hfcvrp.model.records.fields import Trait, array, column, read_fields, rule
from hfcvrp.model.records.values import require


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


def _ids(_: str, ids: object, size: int) -> tuple[str, ...]:
    return tuple(map(str, range(size) if ids is None else values.items(ids)))


@dataclass(frozen=True, kw_only=True, eq=False)
class Places:
    size: int  # the count of nodes
    ids: tuple[str, ...] = array("", _ids)
    geographic: bool = rule("great-circle distances", False, values.flag)
    coordinates: Floats | None = array("coordinates", arrays.coordinates)
    depots: tuple[int, ...] = rule("depots", (0,), values.nodes)
    parking: tuple[int, ...] = rule("parking places", (), values.nodes)  # where routes may end
    # Nodes with the same number are one place, where a vehicle that is there has no set-up.
    # None: two stops are, if the leg between them has no length.
    sites: NDArray[np.int32] | None = array("set-up times by place", arrays.labels, Trait.ROSTER)
    elevation: Floats | None = array("heights", arrays.heights)  # metres
    # Their windows say when plugging in may begin, and their service how long that takes.
    chargers: tuple[int, ...] = rule(
        "chargers", (), values.nodes, Trait.SCHEDULE | Trait.DELAY | Trait.ELASTIC
    )
    charge_kw: Floats = column("chargers", 0.0)
    price_per_kwh: Floats = column("chargers", 0.0)
    zones: tuple[Zone, ...] = rule("zones", (), tuple)
    zones_by_line: bool = rule("zones", False, values.flag)  # not by the stops served
    not_found: dict[int, str] = rule("stops with no position", {}, dict)  # node -> why

    def __post_init__(self) -> None:
        read_fields(self, self.size)
        size, depots = self.size, set(self.depots)
        if self.geographic and self.coordinates is not None:
            require(
                (np.abs(self.coordinates) <= (180, 90)).all(),
                "coordinates must be longitude in -180..180, then latitude in -90..90",
            )
        require(depots and all(0 <= d < size for d in depots), "depots must name at least one node")
        require(len(depots) == len(self.depots), "a depot is listed twice")
        require(size - len(depots) <= MAX_STOPS, f"more than {MAX_STOPS:,} stops")
        require(len(self.ids) == size == len(set(self.ids)), "each node needs an id of its own")
        require(
            all(0 <= node < size and node not in depots for node in self.parking),
            "parking must name nodes that are not depots",
        )
        chargers = set(self.chargers) - depots - set(self.parking)
        require(
            len(chargers) == len(self.chargers) and all(0 <= node < size for node in chargers),
            "chargers must name nodes, each once, that are neither depots nor parking places",
        )
        for node in self.chargers:
            require(self.charge_kw[node] > 0, f"charger {self.ids[node]} has no charge_kw")
        require(len(self.zones) <= MAX_ZONES, f"more than {MAX_ZONES} zones")
        for zone in self.zones:
            require(zone.inside.shape == (size,), f"zone {zone.name} needs one flag for each node")
            require(0 <= zone.charge <= MAX_MAGNITUDE, f"zone {zone.name} has an unusable charge")

    @property
    def bases(self) -> tuple[int, ...]:
        """The nodes that are no stops: depots, parking places and chargers."""
        return self.depots + self.parking + self.chargers

    @cached_property
    def node_of(self) -> dict[str, int]:
        """By id."""
        return {name: node for node, name in enumerate(self.ids)}

    @cached_property
    def points(self) -> Floats:
        """The coordinates as points whose straight distance grows with the real one."""
        assert self.coordinates is not None
        return on_unit_sphere(self.coordinates) if self.geographic else self.coordinates
