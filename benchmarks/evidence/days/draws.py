"""The random ingredients of a day: its size, where its stops lie, and what they weigh."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np
from numpy.random import RandomState
from numpy.typing import NDArray
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import dijkstra, minimum_spanning_tree
from scipy.spatial import Delaunay

Floats = NDArray[np.float64]
Item = TypeVar("Item")

ONE_WAY_SHARE = 0.3  # of the streets
WAY_ROUND = 4  # against a one-way street, in its lengths; keeps every stop in reach


def _uniform(rng: RandomState, count: int) -> Floats:
    return rng.uniform(size=(count, 2))


def _villages(rng: RandomState, count: int) -> Floats:
    centres = rng.uniform(0.1, 0.9, (rng.randint(3, 10), 2))
    village = rng.randint(len(centres), size=count)
    spread = rng.uniform(0.015, 0.07, (len(centres), 1))
    return centres[village] + spread[village] * rng.standard_normal((count, 2))


def _villages_and_farms(rng: RandomState, count: int) -> Floats:
    return np.vstack([_villages(rng, count - count // 3), _uniform(rng, count // 3)])


def _town(rng: RandomState, count: int) -> Floats:
    return 0.5 + rng.uniform(0.05, 0.25, (count, 1)) * rng.standard_normal((count, 2))


def _grid(rng: RandomState, count: int) -> Floats:
    side = int(np.sqrt(1.2 * count)) + 1
    return np.column_stack(np.divmod(rng.permutation(side * side)[:count], side)) / side


def _rings(rng: RandomState, count: int) -> Floats:
    rings = rng.randint(3, 9)
    radius = rng.randint(1, rings + 1, (count, 1)) / (2 * rings)
    angle = rng.uniform(0, 2 * np.pi, count)
    return 0.5 + radius * np.column_stack([np.cos(angle), np.sin(angle)])


def _valleys(rng: RandomState, count: int) -> Floats:
    ends = rng.uniform(size=(rng.randint(3, 7), 2, 2))
    first, last = ends[rng.randint(len(ends), size=count)].transpose(1, 0, 2)
    along = rng.uniform(size=(count, 1))
    return first + along * (last - first) + 0.01 * rng.standard_normal((count, 2))


Shape = Callable[[RandomState, int], Floats]  # points in about the unit square
SHAPES: tuple[Shape, ...] = (_uniform, _villages, _villages_and_farms, _town)
UNSEEN_SHAPES: tuple[Shape, ...] = (_grid, _rings, _valleys)


@dataclass(frozen=True)
class Draws:
    rng: RandomState
    unseen: bool = False  # take a shape and a size that tuning never meets

    def between(self, least: float, most: float) -> float:
        return float(self.rng.uniform(least, most))

    def whole(self, least: int, most: int) -> int:
        return int(self.rng.randint(least, most + 1))

    def one_of(self, items: Sequence[Item]) -> Item:
        return items[self.rng.randint(len(items))]

    def some(self, count: int, share: float) -> NDArray[np.bool_]:
        """About this share of the nodes, and never the depot."""
        return np.append(False, self.rng.uniform(size=count - 1) < share)

    def size(self, least: int, most: int) -> int:
        if self.unseen:
            smaller, larger = (least * 2 // 3, least - 1), (most + 1, most * 3 // 2)
            least, most = self.one_of([smaller, larger])
        return self.whole(least, most)

    def points(self, stops: int, side: float) -> Floats:
        """The depot, which is central, in a corner or anywhere, and then the stops."""
        shape = self.one_of(UNSEEN_SHAPES if self.unseen else SHAPES)
        depot = self.one_of([(0.5, 0.5), (0.05, 0.05), self.rng.uniform(size=2)])
        return side * np.vstack([depot, shape(self.rng, stops)])

    def demand(self, stops: int) -> Floats:
        """Equal, alike, varied, or many light and a few heavy. The depot's comes first."""
        least, most = self.one_of([(1, 1), (1, 10), (5, 10), (1, 100), (50, 100), (0, 0)])
        if most:
            return np.append(0.0, self.rng.randint(least, most + 1, stops))
        return self.parcels(stops)

    def parcels(self, stops: int) -> Floats:
        """Kilograms."""
        return np.append(0.0, np.clip(np.rint(self.rng.lognormal(2, 0.8, stops)), 1, 60))

    def road_distances(self, points: Floats) -> Floats:
        """The shortest ways along crooked streets between neighbours, some of them one-way."""
        tails, heads, lengths = _streets(points)
        lengths = lengths * self.rng.uniform(1, 1.5, len(lengths))
        both = np.array([lengths, lengths])
        one_way = np.flatnonzero(self.rng.uniform(size=len(lengths)) < ONE_WAY_SHARE)
        both[self.rng.randint(2, size=len(one_way)), one_way] *= WAY_ROUND
        ends = np.append(tails, heads), np.append(heads, tails)
        return np.asarray(dijkstra(coo_matrix((both.ravel(), ends), (len(points),) * 2).tocsr()))


def from_depot(points: Floats) -> Floats:
    return np.asarray(np.linalg.norm(points - points[0], axis=1))


def route_length(points: Floats, routes: float) -> float:
    """Roughly that of the mean route, if so many share the stops."""
    tails, heads, lengths = _streets(points)
    tree = minimum_spanning_tree(coo_matrix((lengths, (tails, heads)), (len(points),) * 2))
    return float(1.2 * tree.sum() / routes + 1.6 * from_depot(points).mean())


def _streets(points: Floats) -> tuple[NDArray[np.int32], NDArray[np.int32], Floats]:
    """The edges of a triangulation, each once. None has length 0, which SciPy takes for no edge."""
    corners = Delaunay(points, qhull_options="QJ").simplices
    edges = np.sort(np.vstack([corners[:, :2], corners[:, 1:], corners[:, ::2]]))
    tails, heads = np.unique(edges, axis=0).T
    return tails, heads, np.linalg.norm(points[tails] - points[heads], axis=1) + 1e-9
