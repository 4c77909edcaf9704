"""The shortest ways between a depot and the stops, where other stops may be shortcuts."""

from math import inf

import numpy as np
from numpy.typing import NDArray

from hfcvrp.model.geometry import Floats, Nodes
from hfcvrp.model.network import Network
from hfcvrp.model.problem import Problem

MAX_ROUNDED_NODES = 1000  # rounding makes shortcuts too, but they take a matrix to find
MAX_CELLS_SEARCHED = 2e8  # for the ways between the two ends of shipments; about half a second


class Ways:
    """Remembers each search of a problem's matrices."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._found: dict[tuple[object, ...], Floats] = {}
        self._passable = np.zeros(problem.size, dtype=bool)
        self._passable[problem.stops] = True
        self._passable[list(problem.not_found)] = False
        self._searches_left = MAX_CELLS_SEARCHED / max(problem.size, 2000) / problem.size
        quickest = [problem.service, *problem.service_by_category.values()]
        self._service = np.min(quickest, axis=0)

    @property
    def has_rounded(self) -> bool:
        return self.problem.rounding != "exact" and self.problem.size <= MAX_ROUNDED_NODES

    def rounded(self) -> Floats | None:
        """The computed distances, if they may break the triangle inequality."""
        if self.has_rounded and () not in self._found:
            nodes = np.arange(self.problem.size)
            self._found[()] = self.problem.distance(nodes[:, None], nodes)
        return self._found.get(())

    def driven(self, network: Network) -> Floats:
        """`Network.driven`, made once, since searches are remembered by their matrix."""
        key = id(network.distances), id(network.ferried)
        if key not in self._found:
            self._found[key] = network.driven()
        return self._found[key]

    def shortest(
        self, matrix: Floats, node: int, inward: bool, pace: float = 0.0, reload: int | None = None
    ) -> Floats:
        """From `node` to every other, or `inward` to it, through stops and the depot `reload`.

        Each stop on the way adds its service times `pace`.
        """
        key = id(matrix), node, inward, pace, reload
        if key not in self._found:
            self._found[key] = self._searched(matrix, [node], inward, pace, reload)
        return self._found[key]

    def _searched(
        self, matrix: Floats, sources: list[int], inward: bool, pace: float, reload: int | None
    ) -> Floats:
        toll = np.where(self._passable, self._service * pace, inf)
        toll[sources if reload is None else [*sources, reload]] = 0.0
        return _dijkstra(matrix.T if inward else matrix, sources, toll)

    def apart(self, matrix: Floats, tails: Nodes, heads: Nodes) -> Floats:
        """No way from each tail to its head is shorter. After many searches it is a rough bound."""
        lengths = np.zeros(len(tails))
        for at, (tail, head) in enumerate(zip(tails.tolist(), heads.tolist(), strict=True)):
            known = (id(matrix), tail, False, 0.0, None) in self._found
            if tail != head and (known or self._searches_left > 0):
                self._searches_left -= not known
                lengths[at] = self.shortest(matrix, tail, False)[head]
            elif tail != head:
                first, last = np.delete(matrix[tail], tail), np.delete(matrix[:, head], head)
                lengths[at] = min(matrix[tail, head], first.min() + last.min())
        return lengths

    def dead_ends(self, matrix: Floats, starts: list[int], ends: list[int], stops: Nodes) -> Nodes:
        """For each stop, another that lies on every way there and every way back; else -1."""
        there = _unavoidable(np.isfinite(matrix.T), starts, self._passable)
        back = _unavoidable(np.isfinite(matrix), ends, self._passable)
        both = (there.get(stop, 0) & back.get(stop, 0) for stop in stops.tolist())
        return np.array([nodes.bit_length() - 1 for nodes in both], dtype=np.intp)


class WaysFromAnyBase(Ways):
    """No longer than the true ways, and one search serves a fleet of any number of depots."""

    def shortest(
        self, matrix: Floats, node: int, inward: bool, pace: float = 0.0, reload: int | None = None
    ) -> Floats:
        if self.problem.is_stop[node]:
            return super().shortest(matrix, node, inward, pace, reload)
        if (key := (id(matrix), inward)) not in self._found:
            self._found[key] = self._searched(matrix, list(self.problem.bases), inward, 0.0, None)
        return self._found[key]

    def apart(self, matrix: Floats, tails: Nodes, heads: Nodes) -> Floats:
        return np.zeros(len(tails))


def _dijkstra(matrix: Floats, sources: list[int], toll: Floats) -> Floats:
    """On a full matrix. SciPy's would copy it, and read a leg of 0 as no road."""
    best = np.full(len(matrix), inf)
    best[sources] = 0.0
    toll = toll.copy()  # inf once a node is done
    while True:
        onward = best + toll
        node = int(onward.argmin())
        if onward[node] == inf:
            return best
        toll[node] = inf
        np.minimum(best, onward[node] + matrix[node], out=best)


def _unavoidable(
    comes_from: NDArray[np.bool_], sources: list[int], passable: NDArray[np.bool_]
) -> dict[int, int]:
    """For each stop in reach, its dominators as bits: the stops on every way from a source."""
    direct = comes_from[:, sources].any(axis=1) & passable
    found = dict.fromkeys(np.flatnonzero(direct).tolist(), 0)
    others = np.flatnonzero(passable & ~direct)
    waiting = set(others[comes_from[others][:, direct].any(axis=1)].tolist())
    while waiting:
        stop, common = waiting.pop(), -1
        for before in np.flatnonzero(comes_from[stop]).tolist():
            if before in found and before != stop:
                common &= found[before] | 1 << before
                if not common:
                    break
        if found.get(stop) != common:
            found[stop] = common
            waiting.update(others[comes_from[others, stop]].tolist())
    return found
