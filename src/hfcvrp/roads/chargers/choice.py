"""Which of a map's chargers are worth a row and a column in the day's matrices."""

from collections.abc import Sequence

import numpy as np

from hfcvrp.model import geometry
from hfcvrp.model.geometry import Flags, Floats

MOST_CHARGERS = 100  # more give a van little, and each costs road searches as a stop does
NEAR_KM = 10.0  # to a stop or a depot, or to the way between them
WINDING = 1.15  # that way may be so many times the straight line
_FINEST_KM = 0.2  # a van has no use for two chargers closer than this
_STOPS_GRID_KM = 2.0  # stops in one such square stand for each other


def on_the_way(points: Floats, places: Floats, depots: Sequence[int]) -> Flags:
    """Whether each point is a short way round between some depot and some place."""
    chargers, sphere = geometry.on_unit_sphere(points), geometry.on_unit_sphere(places)
    ends = sphere[_one_in_each_square(geometry.flattened(sphere), _STOPS_GRID_KM)]
    near = np.zeros(len(points), bool)
    for depot in sphere[list(depots)]:
        longest = WINDING * geometry.great_circle(ends, depot) + 2 * NEAR_KM
        out = geometry.great_circle(chargers, depot)
        for at in np.flatnonzero(~near & (out <= longest.max())):
            near[at] = (out[at] + geometry.great_circle(ends, chargers[at]) <= longest).any()
    return near


def spread(points: Floats) -> list[int]:
    """Of points in order of merit, at most `MOST_CHARGERS`: the best in each square of a grid."""
    kept, side = np.arange(len(points)), _FINEST_KM
    if len(kept) > MOST_CHARGERS:
        plane = geometry.flattened(geometry.on_unit_sphere(points))
        while len(kept := _one_in_each_square(plane, side)) > MOST_CHARGERS:
            side *= 1.1
    return sorted(kept.tolist())


def _one_in_each_square(plane: Floats, side: float) -> geometry.Nodes:
    """The first point of each."""
    return np.unique(np.floor(plane / side), axis=0, return_index=True)[1]
