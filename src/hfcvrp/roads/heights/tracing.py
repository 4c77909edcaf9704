"""Finds the line of every leg while asking OSRM for only a few.

Each round builds a graph of the lines so far, holds the length and time of its shortest paths
against OSRM's table, and asks for the lines of some legs that differ.
"""

import hashlib
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import fields, replace
from functools import cache
from itertools import pairwise
from pathlib import Path

import numpy as np

from hfcvrp.model.geometry import Flags, Floats
from hfcvrp.model.system import available_cores
from hfcvrp.roads.cache import CacheError, cached, release
from hfcvrp.roads.heights.atlas import Atlas
from hfcvrp.roads.heights.graph import Arcs, Graph, Pieces, graph_of
from hfcvrp.roads.heights.survey import Survey
from hfcvrp.roads.heights.trees import Trees
from hfcvrp.roads.lines import LEGS_PER_REQUEST
from hfcvrp.roads.permits import Permits
from hfcvrp.roads.streets import RoadSet
from hfcvrp.roads.ways import Ids, Ways

_VERSION = 2  # of what is cached here
# A path is a leg's line if it is this near in length and in time: an amount, and a share.
_SAME_KM, _SAME_MINUTES = (0.003, 0.0005), (0.2, 0.02)
_MOST_ROUNDS = 16
_FEW_WRONG = 0.005  # of all legs; the last round finds no more, and none that is far out
_STALLED = 0.9  # of those wrong before. At some doors OSRM's own table and lines disagree.
_MANY_WRONG = 0.2  # with more, it is roads that are lacking, and ties can wait
_FAR_OUT_KM = (0.1, 0.05)
_LEAST_LINES = 400  # that a round may ask for, however few the doors
_FAR_LINES = 60  # in each round, which find the main roads sooner than near ones do
_LAST_LINES = 100  # if no more legs are far out, all are asked for, though they share a door
_CANDIDATES = 4  # for each door, of the nearest doors to which its path is wrong
_ROWS_AT_ONCE = 64
# Where two ways are all but equally fast, the weights are corrected by the lines asked for last.
_WITNESS_DOORS, _CORRECTIONS = 150, 2
_TIE_WEIGHT = 0.05, 5.0  # what a correction adds to break a tie, and the most that it adds

Leg = tuple[int, int]


def door_nodes(roads: RoadSet) -> tuple[Ids, Ids]:
    """A node for each door, and the door of each node. Those off the roads share one."""
    keys = np.where(
        roads.reached, np.round(roads.points[:, 0] + 1j * roads.points[:, 1], 6), np.inf
    )
    _, nodes, door_of = np.unique(keys, return_index=True, return_inverse=True)
    return nodes, door_of


def traced(roads: RoadSet, ways: Ways, progress: Callable[[int, int], None]) -> Graph:
    """Between the doors of `door_nodes`."""

    @cache
    def trace() -> Graph:
        return _Tracing(roads, Atlas(Permits(ways, roads.vehicle))).graph(progress)

    def write(folder: Path) -> None:
        arrays = vars(trace()) | vars(trace().arcs) | vars(trace().pieces)
        del arrays["arcs"], arrays["pieces"]
        np.savez(folder / "graph.npz", **arrays)

    doors = hashlib.sha256(roads.points.tobytes() + roads.reached.tobytes()).hexdigest()
    key = _VERSION, roads.server.folder.name, doors
    try:
        entry = cached("lines", key, write, ways.notice)
    except CacheError:  # a cache that is full or read-only still serves its maps
        return trace()
    with np.load(entry / "graph.npz") as kept:
        arcs, pieces = ([kept[field.name] for field in fields(part)] for part in (Arcs, Pieces))
        rest = [kept[field.name] for field in fields(Graph)[2:]]
    release(entry)
    return Graph(Arcs(*arcs), Pieces(*pieces), *rest)


def _differs(ours: Floats, theirs: Floats, slack: tuple[float, float]) -> Flags:
    """Never where `theirs` is inf."""
    with np.errstate(invalid="ignore"):
        return np.asarray(np.abs(ours - theirs) > slack[0] + slack[1] * theirs)


class _Tracing:
    def __init__(self, roads: RoadSet, atlas: Atlas) -> None:
        self.roads, self.survey = roads, Survey(atlas)
        self.nodes = door_nodes(roads)[0]
        self.points = roads.points[self.nodes]
        self.asked: Flags = np.eye(len(self.nodes), dtype=bool)
        self.witnesses: list[int] = []  # the doors from which paths were wrong, the latest first
        self.rng = np.random.default_rng(0)

    def graph(self, progress: Callable[[int, int], None]) -> Graph:
        graph, before = graph_of(self.survey, self.points), 1.0
        for done in range(_MOST_ROUNDS):
            progress(done, _MOST_ROUNDS)
            legs, wrong, far_out = self._to_ask(graph)
            stalled = _STALLED * before < wrong <= min(before, 4 * _FEW_WRONG)
            if (wrong <= _FEW_WRONG or stalled) and not far_out:
                break
            before = wrong
            self._ask(list(self._paths(legs)))
            self.witnesses = list(dict.fromkeys([*(leg[0] for leg in legs), *self.witnesses]))
            graph = graph_of(self.survey, self.points)
            if wrong < _MANY_WRONG:
                graph = self._corrected(graph)
        progress(_MOST_ROUNDS, _MOST_ROUNDS)
        return graph

    def _corrected(self, graph: Graph) -> Graph:
        """With each arc that undercuts a known line made dearer."""
        arcs, doors = graph.arcs, np.array(self.witnesses[:_WITNESS_DOORS])
        for _ in range(_CORRECTIONS):
            gains = Trees(arcs, np.empty((len(arcs.heads), 0))).too_cheap(doors)
            if not gains.any():
                break
            more = (gains > 0) * np.minimum(gains + _TIE_WEIGHT[0], _TIE_WEIGHT[1])
            arcs = replace(arcs, weights=arcs.weights + more)
        return replace(graph, arcs=arcs)

    def _wrong(self, graph: Graph) -> Iterator[tuple[Ids, Floats, Flags]]:
        """Some doors; their km to each, inf where the path is right; and where it is far out."""
        pieces, doors = graph.pieces, np.arange(len(self.nodes))
        km, minutes = (graph.by_arc(pieces.link, each) for each in (pieces.km, pieces.minutes))
        amounts = np.column_stack([km, minutes + graph.turn_minutes])

        def check(rows: Ids) -> tuple[Ids, Floats, Flags]:
            legs = np.ix_(self.nodes[rows], self.nodes)
            km, minutes = Trees(graph.arcs, amounts).sums(rows)
            real = np.where(self.asked[rows], np.inf, self.roads.distances[legs])
            wrong = _differs(km, real, _SAME_KM)
            wrong |= _differs(minutes, self.roads.times[legs], _SAME_MINUTES)
            return rows, np.where(wrong, real, np.inf), _differs(km, real, _FAR_OUT_KM)

        blocks = np.split(doors, range(_ROWS_AT_ONCE, len(doors), _ROWS_AT_ONCE))
        pool = ThreadPoolExecutor(available_cores())
        try:
            yield from pool.map(check, blocks)
        finally:
            pool.shutdown(cancel_futures=True)

    def _to_ask(self, graph: Graph) -> tuple[list[Leg], float, bool]:
        """Some legs whose paths are wrong, the share of all that are, and whether any is far out.

        Short ones, whose lines are cheap. One line often mends many, so few at each door.
        """
        near: list[tuple[float, int, int]] = []
        far: list[Leg] = []
        far_out: list[Leg] = []
        wrong = 0
        for rows, km, is_far_out in self._wrong(graph):
            some = np.argwhere(is_far_out)[: _LAST_LINES + 1].tolist()
            far_out += [(int(rows[row]), head) for row, head in some]
            for tail, row in zip(rows.tolist(), km, strict=True):
                if len(heads := np.flatnonzero(row < np.inf)):
                    wrong += len(heads)
                    far.append((tail, int(heads[self.rng.integers(len(heads))])))
                    heads = heads[np.argsort(row[heads], kind="stable")[:_CANDIDATES]]
                    near += [(row[head], tail, head) for head in heads.tolist()]
        far = [far[at] for at in self.rng.permutation(len(far))[:_FAR_LINES]]
        each = min(_LEAST_LINES // len(self.nodes) + 1, _CANDIDATES)
        leaving, arriving = np.zeros((2, len(self.nodes)), int)
        legs = []
        for tail, head in dict.fromkeys([*far, *(leg[1:] for leg in sorted(near))]):
            if leaving[tail] < each and arriving[head] < each:
                leaving[tail] += 1
                arriving[head] += 1
                legs.append((tail, head))
        if len(far_out) <= _LAST_LINES:
            legs = list(dict.fromkeys([*legs, *far_out]))
        return legs, wrong / self.asked.size, bool(far_out)

    def _paths(self, legs: list[Leg]) -> Iterator[list[int]]:
        """Runs of doors that hold the legs, each for one request, joined by the shortest hops."""
        heads: dict[int, list[int]] = {}
        for tail, head in legs:
            heads.setdefault(tail, []).append(head)
        waiting = np.isin(np.arange(len(self.nodes)), list(heads))
        path = [legs[0][0]]
        while waiting.any():
            if not waiting[here := path[-1]]:
                tails = np.flatnonzero(waiting)
                km = self.roads.distances[self.nodes[here], self.nodes[tails]]
                here = int(tails[km.argmin()])
                if km.min() == np.inf:
                    yield path
                    path = []
                path.append(here)
            if len(path) >= LEGS_PER_REQUEST:
                yield path
                path = [here]
            path.append(heads[here].pop())
            waiting[here] = bool(heads[here])
        yield path

    def _ask(self, paths: list[list[int]]) -> None:
        client = self.roads.server.client()
        pool = ThreadPoolExecutor(available_cores())
        try:
            answers = pool.map(lambda path: client.annotated(self.points[path]), paths)
            for path, lines in zip(paths, answers, strict=True):
                legs = np.array(list(pairwise(path)))
                self.asked[legs[:, 0], legs[:, 1]] = True
                self.survey.add(legs, lines)
        finally:
            pool.shutdown(cancel_futures=True)
