"""Which stretches of road each zone closes, and which zones are worth closing together."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import combinations

import numpy as np

from hfcvrp.model.extras import require
from hfcvrp.model.problem import Zone
from hfcvrp.roads.lines import Shape
from hfcvrp.roads.ways import Ids, Ways

MAX_CLOSURES = 8  # for one profile; each costs a preparation, two matrices and search time
_TOUCH_DEGREES = 2e-6  # OSRM rounds its lines to 1e-6, which must not carry one into a zone
_NO_PAIRS = np.empty((0, 2), np.int64)

Zones = frozenset[int]  # positions in `Problem.zones`


class ZoneRoads:
    """The stretches of a map that touch each zone."""

    def __init__(self, ways: Ways, shapes: Sequence[Shape]) -> None:
        self._pairs: list[Ids] = []
        self.borders: Ids = np.empty(0, np.int64)  # where a zone's stretches meet others
        if not shapes:
            return
        shapely = require("shapely", "zones", "--zones")
        roads = ways.roads
        low, high = roads.ends.min(axis=1), roads.ends.max(axis=1)
        for shape in shapes:
            area = shape.buffer(_TOUCH_DEGREES, quad_segs=2)
            shapely.prepare(area)
            touches = ((low <= area.bounds[2:]) & (high >= area.bounds[:2])).all(axis=1)
            touches[touches] = shapely.intersects(area, shapely.linestrings(roads.ends[touches]))
            pairs, others = roads.nodes[touches], roads.nodes[~touches]
            self._pairs.append(pairs)
            self.borders = np.union1d(self.borders, others[np.isin(others, pairs)])

    def closed_by(self, zones: Iterable[int]) -> Ids:
        """A pair of nodes for each stretch."""
        return np.unique(np.vstack([_NO_PAIRS, *(self._pairs[zone] for zone in zones)]), axis=0)

    @property
    def roadless(self) -> Zones:
        return frozenset(zone for zone, pairs in enumerate(self._pairs) if not len(pairs))


def closures(
    zones: Sequence[Zone], roadless: Zones, at_depots: Sequence[Zones], at_stops: Sequence[Zones]
) -> list[Zones]:
    """The sets of zones to close for vehicles that are not exempt, given the zones at each place.

    All hold the bans. They differ in the charging zones that they leave open, to be paid for.
    """
    terms = frozenset(position for position, zone in enumerate(zones) if zone.ban or zone.charge)
    charging = frozenset(position for position in terms - roadless if not zones[position].ban)
    unavoidable = charging.intersection(*at_depots)
    free = charging - unavoidable
    if 2 ** len(free) <= MAX_CLOSURES:
        sizes = range(len(free) + 1)
        opened = [frozenset(some) for size in sizes for some in combinations(sorted(free), size)]
    else:
        # What a van needs for one more stop, the most often needed first; then the short cuts.
        needs = Counter(free & (depot | stop) for depot in set(at_depots) for stop in at_stops)
        opened = [frozenset(), free, frozenset().union(*needs)]
        opened += [need for need, _ in needs.most_common()]
        opened += [frozenset({zone}) for zone in sorted(free, key=lambda z: zones[z].charge)]
    return [terms - unavoidable - some for some in dict.fromkeys(opened)][:MAX_CLOSURES]
