"""Positions by which the scan tells the near legs of a long route from the far ones."""

import numpy as np

from hfcvrp.model.geometry import Floats, Nodes, flattened
from hfcvrp.model.problem import Problem

STRAIGHT_ROADS = 10  # percent of the short legs: those that set the scale of a matrix


def on_a_plane(problem: Problem, nearby: Nodes) -> tuple[Floats, Floats]:
    """Each node's position, and the radius that holds its row of `nearby`; 0 with no positions.

    They are in the unit of distances, and about the origin, where floats are finest. Positions
    that have little to do with a matrix give wide radii, which rule nothing out.
    """
    if problem.coordinates is None:
        return np.zeros((problem.size, 2)), np.zeros(problem.size)
    if problem.geographic:
        points = flattened(problem.points) * problem.detour
    else:
        points = problem.coordinates - problem.coordinates[problem.depots[0]]
    radius = np.zeros(problem.size)
    for near in nearby.T:
        np.maximum(radius, np.hypot(*(points[near] - points).T), out=radius)
    if problem.distances is None:
        return points, radius
    lengths = problem.distances[np.arange(problem.size), nearby[:, -1]]
    known = (radius > 0) & np.isfinite(lengths)
    scale = np.percentile(lengths[known] / radius[known], STRAIGHT_ROADS) if known.any() else 0
    return scale * points, scale * radius
