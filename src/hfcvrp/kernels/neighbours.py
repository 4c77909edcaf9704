"""Each node's nearest stops, found without a full matrix where there are coordinates."""

import numpy as np
from numpy.typing import NDArray

from hfcvrp.model.geometry import Nodes
from hfcvrp.model.problem import Problem

BLOCK_CELLS = 1 << 20  # distances held at a time


def nearest_stops(problem: Problem, count: int) -> NDArray[np.int32]:
    """Row i lists `count` stops, nearest to node i first, never i itself or a depot."""
    stops = problem.stops
    if problem.distances is None:
        from scipy.spatial import KDTree

        tree, width = KDTree(problem.points[stops]), count + 1
    else:
        width = len(stops)

    def closest(nodes: Nodes) -> Nodes:
        if problem.distances is None:
            return np.asarray(tree.query(problem.points[nodes], count + 1)[1])
        column = nodes[:, None]
        apart = np.minimum(problem.distance(column, stops), problem.distance(stops, column))
        near = np.argpartition(apart, count, axis=1)[:, : count + 1]
        order = np.argsort(np.take_along_axis(apart, near, 1), axis=1, kind="stable")
        return np.take_along_axis(near, order, 1)

    table = np.empty((problem.size, count), np.int32)
    rows = max(BLOCK_CELLS // width, 1)
    for first in range(0, problem.size, rows):
        nodes = np.arange(first, min(first + rows, problem.size))
        found = stops[closest(nodes)]
        drop = found == nodes[:, None]
        drop[~drop.any(axis=1), -1] = True  # a depot, or one of many stops at one address
        table[nodes] = found[~drop].reshape(len(nodes), count)
    return table
