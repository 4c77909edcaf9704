"""Which stretches are joined to each other: on foot, and by road with a size or without."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from hfcvrp.model.geometry import Flags, Floats, great_circle, on_unit_sphere
from hfcvrp.model.profiles import Size
from hfcvrp.roads.permits import Permits, open_somehow, passages_of
from hfcvrp.roads.tags.passage import Passage, Vehicle, is_path, through
from hfcvrp.roads.ways import Ids


class Links:
    """Stretches go by `Stretches.number`. One-way streets count as two-way."""

    def __init__(self, permits: Permits) -> None:
        self._ways, self._permits = permits.ways, permits

    def on_foot(self, one: int, other: int) -> bool:
        return bool(self._on_foot[one] == self._on_foot[other])

    def only_if_smaller(self, one: int, other: int) -> bool:
        """Whether roads join them, but none that takes a vehicle of this size."""
        return bool(self._small[one] == self._small[other] and self._own[one] != self._own[other])

    def by_road(self, stretches: Ids, others: Ids) -> Flags:
        """For each of the first, whether this vehicle's roads join it to any of the others."""
        return np.isin(self._own[stretches], self._own[others])

    def extent(self, stretch: int) -> float:
        """The kilometres of road that are joined to it for this vehicle."""
        return float(self._extents[self._own[stretch]])

    @cached_property
    def _extents(self) -> Floats:
        start, end = map(on_unit_sphere, self._ways.stretches.ends.transpose(1, 0, 2))
        return np.asarray(np.bincount(self._own, great_circle(start, end)), np.float64)

    @cached_property
    def _on_foot(self) -> Ids:
        return self._parts(np.array(list(map(is_path, self._ways.kinds))), [])

    @cached_property
    def _small(self) -> Ids:
        small = replace(self._permits.vehicle, size=Size())
        return self._by_road(small, open_somehow(passages_of(self._ways, small)))

    @cached_property
    def _own(self) -> Ids:
        return self._by_road(self._permits.vehicle, self._permits.usable)

    def _by_road(self, vehicle: Vehicle, usable: Flags) -> Ids:
        points = self._ways.points
        shut = [node for node, tags in points if through(tags, vehicle) == Passage.CLOSED]
        return self._parts(usable, shut)

    def _parts(self, open_kinds: Flags, shut: list[int]) -> Ids:
        """For each stretch, a number that it shares with all that it is joined to."""
        from scipy.sparse import coo_matrix
        from scipy.sparse.csgraph import connected_components

        ways, ends = self._ways, self._ways.stretches.nodes
        parted = np.isin(ends, shut) | ~open_kinds[ways.kind[ways.stretches.way], None]
        loose = -np.arange(1, ends.size + 1).reshape(-1, 2)  # an end that nothing else has
        nodes, pairs = np.unique(np.where(parted, loose, ends), return_inverse=True)
        tails, heads = pairs.reshape(-1, 2).T
        graph = coo_matrix((np.ones(len(tails)), (tails, heads)), (len(nodes), len(nodes)))
        return np.asarray(connected_components(graph, directed=False)[1][tails])
