"""The `Relief` of a network on a map. It needs neither the map nor OSRM once it is made."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from hfcvrp.model.energy import TOWN_KMH, Consumption, Stretches
from hfcvrp.model.geometry import Floats
from hfcvrp.model.system import available_cores
from hfcvrp.roads.heights.graph import Arcs
from hfcvrp.roads.heights.legs import Legs
from hfcvrp.roads.heights.slopes import Slopes
from hfcvrp.roads.ways import Ids

_ROWS_AT_ONCE = 64


@dataclass(frozen=True, eq=False, repr=False)
class RoadRelief:
    """Each leg is a shortest path along `arcs`, fitted to its distance, time and end heights."""

    arcs: Arcs
    slopes: Slopes
    door_of: Ids  # for each node
    heights: Floats  # likewise
    distances: Floats
    times: Floats
    ferried: Floats | None
    _drains: dict[Consumption, NDArray[np.float32]] = field(default_factory=dict)

    def stretches(self, path: Sequence[int]) -> list[Stretches]:
        legs = Legs(self)
        return [self._leg(legs, int(tail), int(head)) for tail, head in pairwise(path)]

    def drains(self, consumption: Consumption) -> NDArray[np.float32]:
        if consumption not in self._drains:
            size = len(self.heights)
            drains = np.zeros((size, size, 2, 4), np.float32)
            blocks = np.split(np.arange(size), range(_ROWS_AT_ONCE, size, _ROWS_AT_ONCE))
            pool = ThreadPoolExecutor(available_cores())
            try:
                list(pool.map(lambda rows: Legs(self).fill(drains, rows, consumption), blocks))
            finally:
                pool.shutdown(cancel_futures=True)
            self._drains.setdefault(consumption, drains)
        return self._drains[consumption]

    def _leg(self, legs: Legs, tail: int, head: int) -> Stretches:
        if tail == head or self.distances[tail, head] == np.inf:
            return Stretches(np.empty(0), np.empty(0), np.empty(0), self.heights[[tail]])
        links, fit = legs.line(tail, head)
        if fit["even"]:
            km, minutes, rise, afloat = np.array([[fit["km"], fit["minutes"], fit["rise"], 0]]).T
        else:
            slopes, kept = self.slopes, links.index(fit["kept"]) + 1 if fit["kept"] in links else 0
            starts, ends = slopes.first[links], slopes.first[np.add(links, 1)]
            at, fitted = _ranges(starts, ends), np.s_[(ends - starts)[:kept].sum() :]
            km, minutes, rise = slopes.km[at], slopes.minutes[at], slopes.rise[at]
            afloat, fast = slopes.afloat[at], slopes.kmh_squared[at[fitted]] > TOWN_KMH**2
            rise[fitted] += km[fitted] * fit["tilt"]
            km[fitted] *= fit["longer"]
            minutes[fitted] *= np.where(fast, fit["fast_slower"], fit["town_slower"])
        if (ferried := self.distances[tail, head] - fit["km"]) and not afloat.any():
            km, minutes, rise = (np.append(each, 0.0) for each in (km, minutes, rise))
            afloat = np.append(afloat, 1.0)
        lengths = km + afloat * (ferried / (afloat.sum() or 1.0))
        heights = np.cumsum(np.append(self.heights[tail], rise))
        return Stretches(lengths, km, minutes, heights)


def _ranges(starts: Ids, ends: Ids) -> Ids:
    """One after another."""
    counts = ends - starts
    return np.asarray(np.repeat(ends - np.cumsum(counts), counts) + np.arange(counts.sum()))
