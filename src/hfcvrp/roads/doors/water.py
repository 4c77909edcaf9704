"""Whether water keeps a driver from walking to a door."""

from functools import cached_property

import numpy as np

from hfcvrp.model.geometry import Floats
from hfcvrp.roads.doors.nearby import Nearby
from hfcvrp.roads.maps import COAST, RIVERS, ROAD_KEYS, WATERS
from hfcvrp.roads.tags.passage import Tags, is_path
from hfcvrp.roads.ways import Ways

_PATH_METRES = 250  # from a door to a path that may lead over a bridge


class Water:
    """The shores and footpaths within `reach` metres of the positions."""

    def __init__(self, ways: Ways, positions: Floats, reach: float) -> None:
        self._ways, self._around = ways, (positions, reach)
        banks = np.array(list(map(_banks, ways.kinds)))
        self._shores = Nearby(ways.having(banks > 0), positions, reach)
        self._banks = banks[ways.kind[self._shores.stretches.way]]

    def between(self, door: Floats, spot: Floats) -> bool:
        """Over one shore only, the door is on a pier, or was placed a little off."""
        return bool(self._banks[self._shores.crossed(door, spot)].sum() >= 2)

    def paths_from(self, door: Floats) -> list[int]:
        """The `Stretches.number` of each path nearby on its side of the water."""
        paths, seen = self._paths.stretches, self._paths.around(door, _PATH_METRES)
        start, end = paths.ends[seen.stretch].transpose(1, 0, 2)
        points = start + seen.share[:, None] * (end - start)
        dry = [not self.between(door, point) for point in points]
        return list(paths.number[seen.stretch][dry].tolist())

    @cached_property
    def _paths(self) -> Nearby:
        return Nearby(self._ways.having(list(map(is_path, self._ways.kinds))), *self._around)


def _banks(tags: Tags) -> int:
    """How many a walk meets when it crosses the way."""
    if any(tags.get(key) == value for key, value in RIVERS):
        return 2 * (tags.get("tunnel", "no") == "no" and tags.get("covered", "no") == "no")
    shore = any(tags.get(key) == value for key, value in (*WATERS, COAST))
    return int(shore or not any(key in tags for key in ROAD_KEYS))  # or kept as part of a lake
