"""One vehicle's stretches by the ids of their nodes, as OSRM names them.

A *course* is a stretch in one direction: twice its `Stretches.number`, plus 1 if against its way.
"""

import numpy as np

from hfcvrp.model.geometry import Flags, Floats
from hfcvrp.roads.permits import Permits
from hfcvrp.roads.tags.passage import Passage, through
from hfcvrp.roads.ways import Ids

_EQUATOR_METRES_PER_DEGREE, _ECCENTRICITY_SQUARED = 111_319.49, 0.00669438  # of WGS 84


def in_metres(starts: Floats, ends: Floats) -> Floats:
    """East and north from each start to its end, on the ellipsoid, as OSRM measures."""
    latitude = np.radians(starts[:, 1] + ends[:, 1]) / 2
    bulge = 1 / (1 - _ECCENTRICITY_SQUARED * np.sin(latitude) ** 2)
    scale = np.column_stack([np.cos(latitude), bulge * (1 - _ECCENTRICITY_SQUARED)])
    degrees = (ends - starts + 180) % 360 - 180
    return np.asarray(degrees * scale * _EQUATOR_METRES_PER_DEGREE * np.sqrt(bulge)[:, None])


class Atlas:
    def __init__(self, permits: Permits) -> None:
        ways = permits.ways
        self.stretches, usable = ways.stretches, ways.having(permits.usable)
        self.size = 2 * len(self.stretches.way)  # courses
        self._nodes, ends, meeting = np.unique(
            usable.nodes, return_inverse=True, return_counts=True
        )
        ends = ends.reshape(-1, 2)
        keys = (ends * len(self._nodes) + ends[:, ::-1]).ravel()
        order = np.argsort(keys, kind="stable")
        self._keys = keys[order]
        self._courses = (2 * usable.number[:, None] + np.arange(2)).ravel()[order]
        heads = self.stretches.nodes[:, ::-1].ravel()
        limited = (Passage.LOCAL, Passage.TIMED)
        points = ways.points
        gates = [node for node, tags in points if through(tags, permits.vehicle) in limited]
        # For each course: what it ends at, and whether it is no short cut.
        self.at_junction: Flags = np.isin(heads, self._nodes[meeting != 2])
        self.at_tagged: Flags = np.isin(heads, [node for node, _ in points])
        self.at_gate: Flags = np.isin(heads, gates)
        self.limited: Flags = np.isin(permits.passages, limited)[
            ways.kind[self.stretches.way]
        ].ravel()

    def courses(self, tails: Ids, heads: Ids) -> Ids:
        """From each node to the next; -1 where the map has none."""
        ends = np.searchsorted(self._nodes, [tails, heads]).clip(max=len(self._nodes) - 1)
        keys = ends[0] * len(self._nodes) + ends[1]
        found = np.searchsorted(self._keys, keys).clip(max=len(self._keys) - 1)
        return np.where(self._keys[found] == keys, self._courses[found], -1)

    def steps(self, courses: Ids) -> Floats:
        """Metres east and north along each."""
        ends = self.stretches.ends[courses // 2]
        return np.asarray(in_metres(ends[:, 0], ends[:, 1]) * (1 - 2 * (courses % 2))[:, None])

    def shares(self, courses: Ids, points: Floats) -> Floats:
        """How far along each course its point lies, from 0 to 1."""
        steps = self.steps(courses)
        offsets = in_metres(self.stretches.ends[courses // 2, courses % 2], points)
        along = (offsets * steps).sum(axis=1) / np.maximum((steps * steps).sum(axis=1), 1e-9)
        return np.asarray(along.clip(0, 1))
