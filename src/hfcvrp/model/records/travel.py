"""How far and how long it is from one node to another."""

from dataclasses import dataclass, replace

import numpy as np

from hfcvrp.model import geometry
from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.geometry import Floats, Nodes, Rounding
from hfcvrp.model.network import Network, Streets, networks_of
from hfcvrp.model.records import arrays
from hfcvrp.model.records.fields import Trait, array, read_fields, rule, shown
from hfcvrp.model.records.places import Places
from hfcvrp.model.records.traffic import Period, Traffic, periods, traffic_of
from hfcvrp.model.records.values import flag, number, require


@dataclass(frozen=True, kw_only=True, eq=False)
class Travel:
    places: Places
    distances: Floats | None = array("a matrix of distances", arrays.matrix)
    detour: float = rule("a detour", 1.0, number)  # multiplies great-circle distances
    rounding: Rounding = rule("this rounding", "exact", str)  # a matrix is taken as it is
    times: Floats | None = array("travel times", arrays.matrix, Trait.SCHEDULE | Trait.DELAY)
    energy: Floats | None = array("energy use", arrays.matrix)  # in place of use per distance
    networks: tuple[Network, ...] = rule("roads for each profile", (), tuple, Trait.DELAY)
    traffic: tuple[Period, ...] = rule(
        "traffic", (), periods, Trait.SCHEDULE | Trait.DELAY | Trait.ELASTIC
    )
    streets: Streets | None = shown(None)
    real_units: bool = rule("km and minutes from midnight", False, flag, Trait.SCHEDULE)

    def __post_init__(self) -> None:
        read_fields(self, self.places.size)
        object.__setattr__(self, "networks", tuple(map(self._checked, self.networks)))
        require(
            self.places.coordinates is not None or self.distances is not None,
            "give coordinates or distances",
        )
        require(self.rounding in ("round", "exact", "dimacs"), "rounding is round, exact or dimacs")
        require(0 < self.detour <= 1000, f"detour {self.detour} is outside 0..1000")

    def networks_for(self, kind: VehicleType) -> list[Network]:
        """The roads that the type may use: one network, or more where it can go round a charge."""
        own = networks_of(kind.profile, kind.size, self.networks)
        if self.places.zones_by_line:
            bans = {position for position, zone in enumerate(self.places.zones) if zone.ban}
            own = [n for n in own if (not n.closed if kind.exempt else n.closed >= bans)]
        return [
            replace(
                network,
                distances=self.distances if network.distances is None else network.distances,
                times=self.times if network.times is None else network.times,
            )
            for network in own or [Network(profile=kind.profile)]
        ]

    def traffic_for(self, kind: VehicleType) -> Traffic:
        return traffic_of(kind.profile, self.traffic)

    def delays(self, kind: VehicleType) -> tuple[float, float]:
        """The least and the greatest factor on a leg's time, from traffic and its own pace."""
        factors = self.traffic_for(kind).factors
        return min(factors) / kind.speed_factor, max(factors) / kind.speed_factor

    def distance(
        self, tails: Nodes | int, heads: Nodes | int, network: Network | None = None
    ) -> Floats:
        """The length of each leg from a tail to a head; the two broadcast."""
        matrix = self.distances if network is None else network.distances
        if matrix is not None:
            return np.asarray(matrix[tails, heads])
        ends = self.places.points[tails], self.places.points[heads]
        if self.places.geographic:
            return geometry.rounded(geometry.great_circle(*ends) * self.detour, self.rounding)
        return geometry.rounded(geometry.straight(*ends), self.rounding)

    def _checked(self, network: Network) -> Network:
        name, size = f"the network {network.profile}", self.places.size
        distances = arrays.matrix(f"{name}: distances", network.distances, size)
        whole = self.distances if distances is None else distances
        return replace(
            network,
            distances=distances,
            times=arrays.matrix(f"{name}: times", network.times, size),
            costs=arrays.matrix(f"{name}: costs", network.costs, size),
            ferried=arrays.part_of(f"{name}: ferried", network.ferried, whole),
        )
