"""One vehicle's roads on a map: their matrices, their lines, and the cautions along those."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby, pairwise

import numpy as np

from hfcvrp.model.errors import InputError
from hfcvrp.model.feedback import Feedback
from hfcvrp.model.geometry import Floats
from hfcvrp.model.network import Network
from hfcvrp.model.problem import Zone
from hfcvrp.roads.cautions import Cautions
from hfcvrp.roads.closures import Zones
from hfcvrp.roads.doors.choice import Doors, snapped
from hfcvrp.roads.ferries import Crossings
from hfcvrp.roads.lines import LEGS_PER_REQUEST, KnownLines, RoadsKey, roads_key
from hfcvrp.roads.permits import Permits
from hfcvrp.roads.programs import Server
from hfcvrp.roads.tables import Table

_SAME_POINT_METRES = 0.5  # positions are sent to a tenth of a metre
_AFLOAT_METRES = 2.0


class RoadSet:
    """A vehicle's roads with some closed, between doors that lie on its roads when none is."""

    def __init__(
        self,
        server: Server,
        doors: Doors,
        closed: bool,
        permits: Permits,
        crossings: Crossings,
        what: str,
        feedback: Feedback,
    ) -> None:
        self.server, self.points = server, doors.points
        self.road_map, self.vehicle = permits.ways.map, permits.vehicle
        points = np.vstack([doors.points, crossings.points])
        usable = np.append(doors.found, np.ones(len(crossings.points), bool))
        if closed:  # OSRM moves a point on a closed road to an open one, and says nothing
            usable[: len(doors.found)] &= snapped(server, doors.points)[1] <= _SAME_POINT_METRES
        if len(crossings.points):
            usable[len(doors.found) :] = snapped(server, crossings.points)[1] <= _AFLOAT_METRES
        self.reached = usable[: len(doors.found)]
        table, nodes = Table(server, points, usable, what, feedback), np.arange(len(doors.found))
        self.distances, self.times = table.between(nodes, nodes)
        np.fill_diagonal(self.distances, 0.0)
        np.fill_diagonal(self.times, 0.0)
        self.ferried = crossings.ferried(table, self.distances)

    def runs(self, path: Sequence[int]) -> Iterator[tuple[bool, list[int]]]:
        """The path in parts, and whether each is on these roads."""

        def driven(leg: tuple[int, int]) -> bool:
            return bool(self.reached[leg[0]] and self.distances[leg] < np.inf)

        for on_roads, legs in groupby(pairwise(path), driven):
            tails, heads = zip(*legs, strict=True)
            yield on_roads, [tails[0], *heads]


class MapStreets(KnownLines):
    """The lines on each set of roads. A profile with a matrix of its own has none."""

    def __init__(
        self,
        zones: Sequence[Zone],
        sets: Mapping[RoadsKey, RoadSet],
        cautions: Mapping[RoadsKey, Cautions],
    ) -> None:
        super().__init__(zones)
        self._zones = zones
        self.sets = sets
        self._cautions = cautions

    def zones_entered(self, network: Network, path: Sequence[int]) -> Zones:
        if roads_key(network) in self.sets:
            return super().zones_entered(network, path)
        return frozenset(at for at, zone in enumerate(self._zones) if zone.inside[list(path)].any())

    def fetch(self, network: Network, path: Sequence[int]) -> list[Floats]:
        """A leg that a closure cuts takes the open roads, and one with no road is straight."""
        roads = self.sets.get(roads_key(network))
        if roads is None:
            raise InputError(f"the matrix of the profile {network.profile} holds no lines")
        lines = []
        for on_roads, run in roads.runs(path):
            if on_roads:
                lines += roads.server.client().legs(roads.points[run])
            elif network.closed:
                lines += self.fetch(Network(profile=network.profile, size=network.size), run)
            else:
                lines += [roads.points[list(leg)] for leg in pairwise(run)]
        return lines

    def cautions(self, network: Network, path: Sequence[int]) -> Iterator[tuple[str, bool]]:
        if not (cautions := self._cautions.get(roads_key(network))):
            return
        roads = self.sets[roads_key(network)]
        for on_roads, run in roads.runs(path):
            for first in range(0, len(run) - 1, LEGS_PER_REQUEST) if on_roads else ():
                points = roads.points[run[first : first + LEGS_PER_REQUEST + 1]]
                for leg in roads.server.client().stretches(points):
                    yield from cautions.along(leg)
