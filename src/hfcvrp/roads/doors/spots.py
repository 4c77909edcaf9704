"""The spots near a place where a vehicle could stand, the best first."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from math import inf

import numpy as np
from numpy.typing import NDArray

from hfcvrp.model.geometry import Floats
from hfcvrp.roads.addresses.spelling import street_keys
from hfcvrp.roads.doors.nearby import Nearby, Sighted
from hfcvrp.roads.doors.water import Water
from hfcvrp.roads.osrm import FAR_SNAP_METRES
from hfcvrp.roads.permits import Permits
from hfcvrp.roads.tags.passage import Passage

OWN_STREET_METRES = 100
OFF_MAP_METRES = 1000
_DRY_METRES = 30  # so short a walk goes round whatever water is in its way
_CLEAR_METRES = 1.0  # of a junction with a private road, or the route could start on that


class Spots:
    """Of one vehicle, around some positions. Whether a spot can be reached is not known here."""

    def __init__(self, permits: Permits, positions: Floats) -> None:
        self._ways = ways = permits.ways
        self._permits, self._positions = permits, positions
        self._roads = Nearby(ways.having(permits.handicaps < inf), positions, OFF_MAP_METRES)
        stretches = self._roads.stretches
        kinds = ways.kind[stretches.way]
        self._handicap = permits.handicaps[kinds]
        self._fits = permits.passages.min(axis=1)[kinds] < Passage.CLOSED
        self._naming = ways.naming[stretches.way]
        self._names = ways.names
        self._keys: dict[int, frozenset[str]] = {}
        limited = np.isin(permits.passages, (Passage.LOCAL, Passage.TIMED)).any(axis=1)
        self._to_clear = np.isin(stretches.nodes, ways.having(limited).nodes)

    @cached_property
    def _water(self) -> Water:
        return Water(self._ways, self._positions, OFF_MAP_METRES)

    def around(self, position: Floats, streets: Sequence[str], base: bool) -> Iterator[Floats]:
        """Those on its own street, then the others within a walk of the nearest road.

        A `base` gets more, as a day hangs on it; but not so as to get round a limit of size.
        """
        nearest, nodes, too_small = inf, self._roads.stretches.nodes, None
        for seen, at in self._on_foot(position, frozenset().union(*map(street_keys, streets))):
            stretch, metres = seen.stretch[at], seen.metres[at]
            if metres < nearest:
                nearest, own = metres, stretch
            if metres > nearest + FAR_SNAP_METRES:
                if base and too_small is None:
                    too_small = np.isin(nodes, self._permits.parted_by_size(nodes[own]))
                if too_small is None or too_small[stretch].any():
                    continue
            if self._fits[stretch]:
                yield self._spot(seen, at)

    def any_near(self, position: Floats) -> bool:
        """Whether it is on the map: some road is near, be it out of reach or too narrow."""
        return len(self._roads.around(position, OFF_MAP_METRES).stretch) > 0

    def across_water(self, position: Floats) -> bool:
        """Whether there are roads around it, and water before every one."""
        return self.any_near(position) and next(self._on_foot(position, frozenset()), None) is None

    def _on_foot(self, position: Floats, own: frozenset[str]) -> Iterator[tuple[Sighted, int]]:
        """Those with no water before them. Failing any, those that a footbridge leads to."""
        wet, dry = [], False
        for least, most in ((-1.0, OWN_STREET_METRES), (OWN_STREET_METRES, OFF_MAP_METRES)):
            seen = self._roads.around(position, most)
            at_home = self._named(seen, own) & (seen.metres <= OWN_STREET_METRES)
            rank = np.lexsort((seen.metres + self._handicap[seen.stretch], ~at_home))
            for at in rank[seen.metres[rank] > least].tolist():
                near = at_home[at] or seen.metres[at] <= _DRY_METRES
                if near or not self._water.between(position, self._spot(seen, at)):
                    dry = True
                    yield seen, at
                else:
                    wet.append((seen, at))
        for seen, at in () if dry else wet:
            if self._water.bridged(position, self._spot(seen, at)):
                yield seen, at

    def _named(self, seen: Sighted, own: frozenset[str]) -> NDArray[np.bool_]:
        namings = self._naming[seen.stretch]
        same = [naming for naming in set(namings.tolist()) if own and own & self._keys_of(naming)]
        return np.isin(namings, same)

    def _keys_of(self, naming: int) -> frozenset[str]:
        if naming not in self._keys:
            keys = (street_keys(name, typed=False) for name in self._names[naming])
            self._keys[naming] = frozenset().union(*keys)
        return self._keys[naming]

    def _spot(self, seen: Sighted, at: int) -> Floats:
        stretch, share = seen.stretch[at], seen.share[at]
        margins = self._to_clear[stretch] * min(_CLEAR_METRES / seen.length[at], 0.5)
        start, end = self._roads.stretches.ends[stretch]
        return np.asarray(start + min(max(share, margins[0]), 1 - margins[1]) * (end - start))
