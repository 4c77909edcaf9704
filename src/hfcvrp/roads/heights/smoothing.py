"""Heights of a road from those of the ground, which hold noise, trees, roofs and valley sides.

A wide average says where the road rises and about how steeply, but it would shave each pass.
So it only bounds the slopes: the result is the nearest to the ground that keeps within them.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from hfcvrp.model.geometry import Flags, Floats
from hfcvrp.roads.ways import Ids

# A slope is at most this many times as steep as the average nearby. Under 2 would shave a ridge.
_MOST_OF_TREND = 2.5
# Noise that is merely levelled leaves a staircase, so there a slope keeps up to this share of the
# average's: half of it where the ground is so many metres off. Clean ground keeps its flats.
_LEAST_OF_TREND, _NOISY_METRES = 0.6, 1.5
_STEEP_STRUCTURE = 0.06  # a bridge or tunnel may be this steep, whatever the average
_STEPS, _STEP_REACH = 40, 0.4  # of ADMM; and its stiffness, as a share of the average's reach


def smoothed(ground: Floats, edges: Ids, metres: Floats, borne: Flags, reach: float) -> Floats:
    """A height for each point. `ground` is nan where it says nothing, and `edges` join points.

    An edge that is `borne` by a bridge or tunnel, or lies among unknown heights, gets an even
    slope. `reach` is the metres of road over which the average is taken.
    """
    from scipy.sparse import csr_matrix, diags
    from scipy.sparse.csgraph import connected_components
    from scipy.sparse.linalg import splu

    count, metres = len(ground), np.maximum(metres, 0.1)
    signs = (np.array([-1.0, 1.0]) / metres[:, None]).ravel()
    slope_of = csr_matrix((signs, (np.arange(edges.size) // 2, edges.ravel())), (len(edges), count))
    pull: Any = (slope_of.T @ diags(metres)).tocsr()

    def at_points(amounts: Floats) -> Floats:
        return np.asarray(np.bincount(edges.ravel(), np.repeat(amounts / 2, 2), count), float)

    known = np.isfinite(ground)
    weights = at_points(metres * ~borne) * known
    ground = np.where(known, ground, np.median(ground[known]) if known.any() else 0.0)
    parts = connected_components(pull @ slope_of, directed=False)[1]
    adrift = np.unique(parts, return_index=True)[1][np.bincount(parts, weights) == 0]
    weights[adrift] = 1.0  # roads with no height at all are level

    def solver(length: float) -> Callable[[Floats], Floats]:
        matrix = (diags(weights) + length**2 * (pull @ slope_of)).tocsc()
        factors = splu(matrix, "MMD_AT_PLUS_A", 0.0, options={"SymmetricMode": True})
        return lambda values: np.asarray(factors.solve(values))

    average = solver(reach)
    trend = slope_of @ average(weights * ground)
    steepness = at_points(np.abs(trend) * metres) / np.maximum(at_points(metres), 1e-9)
    most = _MOST_OF_TREND * average(weights * steepness)[edges].mean(axis=1)
    even = borne | ~known[edges].all(axis=1)
    most = np.where(even, np.maximum(_MOST_OF_TREND * np.abs(trend), _STEEP_STRUCTURE), most)
    steepest = np.sign(trend) * np.maximum(most, np.abs(trend))
    stiffness = _STEP_REACH * reach
    nearest, slopes, excess = solver(stiffness), trend.copy(), np.zeros(len(edges))

    def within(gentlest: Floats) -> Floats:
        """Goes on from the slopes that the last call found."""
        low, high = np.minimum(gentlest, steepest), np.maximum(gentlest, steepest)
        for _ in range(_STEPS):
            heights = nearest(weights * ground + stiffness**2 * (pull @ (slopes - excess)))
            wanted = slope_of @ heights + excess
            slopes[:] = wanted.clip(low, high)
            excess[:] = wanted - slopes
        return heights

    noise = average(weights * np.abs(within(0 * trend) - ground))[edges].mean(axis=1)
    return within(trend * _LEAST_OF_TREND * np.where(even, 1.0, noise / (noise + _NOISY_METRES)))
