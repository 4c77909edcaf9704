"""Chooses for each place the best spot that the vehicle can drive to, and leave again."""

import hashlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, fields
from functools import cache
from itertools import compress, islice
from pathlib import Path

import numpy as np

from hfcvrp.model.geometry import Flags, Floats, great_circle, on_unit_sphere
from hfcvrp.model.problem import Problem
from hfcvrp.roads.cache import CacheError, cached, release
from hfcvrp.roads.client import NoRoadError
from hfcvrp.roads.doors.spots import Spot, Spots
from hfcvrp.roads.permits import Permits
from hfcvrp.roads.programs import BLOCK, Server

_VERSION = 1  # of what is cached here
_SAME_ROAD_METRES = 2.0  # OSRM draws a long stretch a little differently
_WITNESSES = 60  # spots of stops, which tell the day's roads from a scrap
_DEPOT_SPOTS = 2000
_FURTHER_SPOTS = (2, 10, 50, 250, 1000)
_LARGER = 2  # times as long as its own roads, for a depot to move there


@dataclass(frozen=True)
class Doors:
    """For each node."""

    points: Floats  # on the road; its position where `found` is false
    metres: Floats  # from its position to that point, or else to the nearest road
    found: Flags
    astray: Flags  # served from elsewhere, though its own street is near
    off_map: Flags
    across_water: Flags


def doors(
    problem: Problem, permits: Permits, server: Server, progress: Callable[[int, int], None]
) -> Doors:
    """`server` has the vehicle's roads with no zone closed."""
    assert problem.coordinates is not None
    places = hashlib.sha256(problem.coordinates.tobytes()).hexdigest()
    terms = (problem.depots, _other_bases(problem), sorted(problem.not_found), problem.street_names)

    @cache
    def choose() -> Doors:
        return _Choice(problem, permits, server).doors(progress)

    def write(folder: Path) -> None:
        np.savez(folder / "doors.npz", **vars(choose()))

    key = (_VERSION, server.folder.name, permits.folder.name, places, terms)
    try:
        entry = cached("doors", key, write, permits.ways.notice)
    except CacheError:  # a cache that is full or read-only still serves its maps
        return choose()
    with np.load(entry / "doors.npz") as kept:
        found = Doors(*(kept[field.name] for field in fields(Doors)))
    release(entry)
    return found


def snapped(server: Server, positions: Floats) -> tuple[Floats, Floats]:
    """Where each position meets an open road, and how many metres away; `inf` with none at all."""
    try:
        found = [server.client().snap(block, positions[0]) for block in _blocks(positions)]
    except NoRoadError:
        return positions, np.full(len(positions), np.inf)
    return np.vstack([points for points, _ in found]), np.hstack([metres for _, metres in found])


def _other_bases(problem: Problem) -> tuple[int, ...]:
    return (*problem.parking, *problem.chargers)


def _blocks(points: Floats) -> list[Floats]:
    return np.split(points, range(BLOCK, len(points), BLOCK))


class _Choice:
    def __init__(self, problem: Problem, permits: Permits, server: Server) -> None:
        assert problem.coordinates is not None
        self.problem, self.server = problem, server
        self.positions, self.bases = problem.coordinates, frozenset(problem.bases)
        self.spots = Spots(permits, self.positions)
        self.points = self.positions.copy()
        self.found, self.astray = np.zeros((2, problem.size), bool)
        self.at_depots: list[Spot] = []

    def doors(self, progress: Callable[[int, int], None]) -> Doors:
        problem = self.problem
        progress(0, problem.size)
        others = [n for n in range(problem.size) if n not in problem.depots]
        others = [node for node in others if node not in problem.not_found]
        self._place_depots([node for node in others if node not in problem.chargers] or others)
        left = []
        for first in range(0, len(others), BLOCK):
            progress(first, problem.size)
            left += self._place({n: self._spots(n) for n in others[first : first + BLOCK]}, [1])
        among = self.spots.joined_to(self.at_depots) if left else None
        step = len(left) // _WITNESSES + 1
        for some in (left[first::step] for first in range(step)):
            still = self._place({node: self._spots(node, among) for node in some}, _FURTHER_SPOTS)
            if still == some and left == others:
                break  # the depots are shut in, and no spot will help
        progress(problem.size, problem.size)
        metres = 1000 * great_circle(on_unit_sphere(self.positions), on_unit_sphere(self.points))
        off_map, across_water = np.zeros((2, problem.size), bool)
        if lost := [node for node in (*problem.depots, *others) if not self.found[node]]:
            metres[lost] = snapped(self.server, self.positions[lost])[1]
            across_water[lost] = [self.spots.across_water(self.positions[node]) for node in lost]
            off_map[lost] = [not self.spots.any_near(self.positions[node]) for node in lost]
        return Doors(self.points, metres, self.found, self.astray, off_map, across_water)

    def _spots(self, node: int, among: Flags | None = None) -> Iterator[Spot]:
        base = node in self.bases
        streets = self.problem.street_names.get(node, ())
        return self.spots.around(self.positions[node], streets, base, among)

    def _place(self, waiting: dict[int, Iterator[Spot]], counts: Sequence[int]) -> list[int]:
        """Try so many spots of each node at a time, and return those that none joins to a depot.

        These get their first spot on a road, since a route may end there.
        """
        depots = self.points[[depot for depot in self.problem.depots if self.found[depot]]]
        for count in counts:
            tried = [(node, spot) for node in waiting for spot in islice(waiting[node], count)]
            points, on_road = self._on_road([spot for _, spot in tried])
            joined = on_road & self._joined(points, depots).any(axis=1)
            for at, (node, spot) in enumerate(tried):
                if node in waiting and (joined[at] or (on_road[at] and not self.found[node])):
                    self.points[node], self.found[node] = points[at], True
                    if joined[at]:
                        self.astray[node] = spot.astray
                        del waiting[node]
        return list(waiting)

    def _place_depots(self, others: list[int]) -> None:
        """At the best spot, unless that is cut off from most stops and larger roads are not."""
        depots = self.problem.depots
        witnesses, owners, firsts = self._witnesses(others)
        for depot in depots:
            spots, best = list(islice(self._spots(depot), 1)), 0
            points, on_road = self._on_road(spots)
            share = self._joined(points, witnesses[firsts]).sum() / max(firsts.sum(), 1)
            if not (on_road.any() and share > 0.5 / len(depots)):
                spots = list(islice(self._spots(depot), _DEPOT_SPOTS))
                points, on_road = self._on_road(spots)
                if not len(points := points[on_road]):
                    continue
                spots = list(compress(spots, on_road))
                km = np.array(list(map(self.spots.extent, spots)))
                stops = (self._joined(points, witnesses) @ owners).sum(axis=1)
                stops[(km != km[0]) & (km < _LARGER * km[0])] = -1
                best = int(np.lexsort((-km * (stops > 0), -stops))[0])
            self.points[depot], self.found[depot] = points[best], True
            self.at_depots.append(spots[best])

    def _witnesses(self, nodes: list[int]) -> tuple[Floats, Flags, Flags]:
        """Spots of some stops; for each, which stop it is of, and whether it is its best."""
        some = nodes[:: len(nodes) // _WITNESSES + 1]
        each = _WITNESSES // max(len(some), 1)
        rows = [
            (node, rank, spot)
            for node in some
            for rank, spot in enumerate(islice(self._spots(node), each))
        ]
        points, on_road = self._on_road([spot for *_, spot in rows])
        owners, ranks = np.reshape([row[:2] for row in rows], (-1, 2))[on_road].T
        return points[on_road], owners[:, None] == some, ranks == 0

    def _on_road(self, spots: list[Spot]) -> tuple[Floats, Flags]:
        """As OSRM has them. It knows more reasons than we do to leave a way out."""
        if not spots:
            return np.empty((0, 2)), np.zeros(0, bool)
        points, metres = snapped(self.server, np.array([spot.point for spot in spots]))
        return points, metres <= _SAME_ROAD_METRES

    def _joined(self, points: Floats, others: Floats) -> Flags:
        """Whether there is a way from each point to each of the others, and back."""
        if not len(points) * len(others):
            return np.zeros((len(points), len(others)), bool)
        client = self.server.client()

        def reached(tails: Floats, heads: Floats) -> Flags:
            return np.isfinite(client.table(tails, heads, heads[0]).metres)

        return np.block(
            [[reached(a, b) & reached(b, a).T for b in _blocks(others)] for a in _blocks(points)]
        )
