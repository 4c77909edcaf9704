"""The height of the road at each point of the ways that a day's lines use."""

import numpy as np

from hfcvrp.model.geometry import Flags, Floats
from hfcvrp.roads.heights.atlas import in_metres
from hfcvrp.roads.heights.rasters import Rasters, uncovered
from hfcvrp.roads.heights.smoothing import smoothed
from hfcvrp.roads.tags.passage import is_ferry
from hfcvrp.roads.tags.standing import off_the_ground
from hfcvrp.roads.ways import Ids, Ways

_STEP_METRES = 30.0  # between samples at most, as in the finer SRTM
# The average reaches over this many of the raster's cells, within these metres. More takes out
# more noise, and more of the real small hills.
_REACH_CELLS, _REACH_METRES = 10, (60.0, 300.0)
_TOO_STEEP = 0.18  # for more than a few streets


class Profile:
    """Its *marks* are numbered along each stretch, from one end to the other in even steps.

    A place on a course is a mark with a fraction. With no `rasters`, all is at height 0.
    """

    def __init__(self, ways: Ways, courses: Ids, rasters: Rasters | None) -> None:
        every = ways.stretches
        # Whole ways, so that a bridge has both its ends.
        stretches = every.where(np.isin(every.way, every.way[courses // 2]))
        kinds = ways.kind[stretches.way]
        self._numbers = stretches.number
        self._afloat = np.array(list(map(is_ferry, ways.kinds)))[kinds]
        borne = np.array(list(map(off_the_ground, ways.kinds)))[kinds] | self._afloat
        metres = np.hypot(*in_metres(stretches.ends[:, 0], stretches.ends[:, 1]).T)
        self._steps = np.where(borne | (rasters is None), 1, metres // _STEP_METRES + 1).astype(int)
        self._first = np.cumsum(self._steps + 1) - self._steps - 1
        of = np.repeat(np.arange(len(metres)), self._steps + 1)  # for each mark, its stretch
        self.heights = np.zeros(len(of))  # at each mark
        self.known = np.zeros(len(of), bool)  # whether a raster has a height there
        self.uncovered = np.empty((0, 2))  # positions on the roads that no raster covers
        self.too_steep = 0.0  # the share of the roads that is steeper than roads are
        if rasters is None or not len(of):
            return
        share = (np.arange(len(of)) - self._first[of]) / self._steps[of]
        start, end = stretches.ends[of].transpose(1, 0, 2)
        positions, grounded = start + share[:, None] * (end - start), ~borne[of]
        samples = rasters.sample(positions[grounded])
        self.known[grounded] = np.isfinite(samples.heights)
        driven = np.isin(stretches.number, courses // 2)[of][grounded]
        self.uncovered = positions[grounded][uncovered(samples) & driven]
        if not self.known.any():
            return
        points = self._points(stretches.nodes, len(of))
        ground = np.full(points.max() + 1, np.nan)
        ground[points[grounded]] = samples.heights
        tails = np.flatnonzero((share < 1) & ~self._afloat[of])
        edges, lengths = (
            points[np.column_stack([tails, tails + 1])],
            (metres / self._steps)[of[tails]],
        )
        cell = samples.cell_metres[np.isfinite(samples.heights)].max()
        reach = float(np.clip(_REACH_CELLS * cell, *_REACH_METRES))
        self.heights = smoothed(ground, edges, lengths, borne[of[tails]], reach)[points]
        steep = np.abs(np.diff(self.heights)[tails]) > _TOO_STEEP * lengths
        self.too_steep = float(lengths[steep].sum() / max(lengths.sum(), 1.0))

    def places(self, courses: Ids, shares: Floats) -> Floats:
        at = np.searchsorted(self._numbers, courses // 2)
        along = np.where(courses % 2, 1 - shares, shares)
        return np.asarray(self._first[at] + self._steps[at] * along)

    def at(self, places: Floats) -> Floats:
        if not len(places):
            return places
        return np.asarray(np.interp(places, np.arange(len(self.heights)), self.heights))

    def afloat(self, courses: Ids) -> Flags:
        return np.asarray(self._afloat[np.searchsorted(self._numbers, courses // 2)])

    def _points(self, nodes: Ids, marks: int) -> Ids:
        """For each mark a number, shared where stretches meet, and by all of a ferry."""
        from scipy.sparse import coo_matrix
        from scipy.sparse.csgraph import connected_components

        ends = np.column_stack([self._first, self._first + self._steps])
        _, first, node = np.unique(nodes.ravel(), return_index=True, return_inverse=True)
        same = np.vstack(
            [np.column_stack([ends.ravel(), ends.flat[first[node]]]), ends[self._afloat]]
        )
        joined = coo_matrix((np.ones(len(same)), tuple(same.T)), (marks, marks))
        return np.asarray(connected_components(joined, directed=False)[1])
