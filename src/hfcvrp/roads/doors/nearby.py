"""Finds the stretches around a position."""

from math import cos, radians
from typing import NamedTuple

import numpy as np

from hfcvrp.model.extras import require
from hfcvrp.model.geometry import METRES_PER_DEGREE, Floats
from hfcvrp.roads.ways import Ids, Stretches


class Sighted(NamedTuple):
    """Some stretches, each with its nearest point."""

    stretch: Ids  # a position in `Nearby.stretches`
    share: Floats  # how far along it, from 0 to 1
    metres: Floats  # to that point
    start: Floats  # of the stretch, in metres east and north of the position
    step: Floats  # from there to its end


class Nearby:
    """Knows the stretches within `reach` metres of the positions, and some more."""

    def __init__(self, stretches: Stretches, positions: Floats, reach: float) -> None:
        self._shapely = require("shapely", "roads", "--roads")
        margin = reach / _scale(np.abs(positions[:, 1]).max())
        low, high = positions.min(axis=0) - margin, positions.max(axis=0) + margin
        within = (stretches.ends.max(axis=1) >= low) & (stretches.ends.min(axis=1) <= high)
        self.stretches = stretches.where(within.all(axis=1))
        self._tree = self._shapely.STRtree(self._shapely.linestrings(self.stretches.ends))

    def around(self, position: Floats, reach: float) -> Sighted:
        scale = _scale(position[1])
        box = self._shapely.box(*(position - reach / scale), *(position + reach / scale))
        found = np.sort(self._tree.query(box))
        ends = (self.stretches.ends[found] - position) * scale
        start, step = ends[:, 0], ends[:, 1] - ends[:, 0]
        length = np.maximum(np.hypot(*step.T), 1e-9)
        share = np.clip(-(start * step).sum(axis=1) / length**2, 0, 1)
        metres = np.hypot(*(start + share[:, None] * step).T)
        near = metres <= reach
        return Sighted(found[near], share[near], metres[near], start[near], step[near])

    def crossed(self, start: Floats, end: Floats) -> Ids:
        """The positions of those that the straight line meets."""
        return np.asarray(self._tree.query(self._shapely.linestrings([start, end]), "intersects"))


def _scale(latitude: float) -> Floats:
    """Metres in a degree of longitude, and of latitude."""
    return np.array([max(cos(radians(latitude)), 0.01) * METRES_PER_DEGREE, METRES_PER_DEGREE])
