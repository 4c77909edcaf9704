"""The spots near a place where a vehicle could stand, the best first."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from math import hypot, inf
from typing import NamedTuple

import numpy as np

from hfcvrp.model.geometry import Flags, Floats
from hfcvrp.roads.addresses.spelling import street_keys
from hfcvrp.roads.doors.links import Links
from hfcvrp.roads.doors.nearby import Nearby, Sighted
from hfcvrp.roads.doors.water import Water
from hfcvrp.roads.osrm import FAR_SNAP_METRES
from hfcvrp.roads.permits import Permits
from hfcvrp.roads.tags.passage import Passage

OWN_STREET_METRES = 100
ALONG_STREET_METRES = 200  # to where it can be driven or meets a road, if not at the door
OFF_MAP_METRES = 1000
_DRY_METRES = 30  # so short a walk goes round whatever water is in its way
_CLEAR_METRES = 1.0  # of a junction with a private road, or the route could start on that


class Spot(NamedTuple):
    point: Floats
    metres: float  # from the place
    stretch: int  # a position in `Nearby.stretches`
    astray: bool = False  # the place's own street is near, and this is not on it


class Spots:
    """Of one vehicle, around some positions. Whether a spot can be reached is not known here."""

    def __init__(self, permits: Permits, positions: Floats) -> None:
        self._ways = ways = permits.ways
        self._positions, self._links = positions, Links(permits)
        streets = ways.having(["highway" in tags for tags in ways.kinds])
        named = np.array(list(map(bool, ways.names)))[ways.naming[streets.way]]
        streets = streets.where(named | (permits.handicaps[ways.kind[streets.way]] < inf))
        self._roads = Nearby(streets, positions, OFF_MAP_METRES)
        self._stretches = stretches = self._roads.stretches
        kinds = ways.kind[stretches.way]
        self._handicap = permits.handicaps[kinds]
        self._fits = permits.usable[kinds]
        self._naming, self._names = ways.naming[stretches.way], ways.names
        self._keys: dict[int, frozenset[str]] = {}
        limited = np.isin(permits.passages, (Passage.LOCAL, Passage.TIMED)).any(axis=1)
        self._to_clear = np.isin(stretches.nodes, ways.having(limited).nodes)

    @cached_property
    def _water(self) -> Water:
        return Water(self._ways, self._positions, OFF_MAP_METRES)

    def around(
        self, position: Floats, streets: Sequence[str], base: bool, among: Flags | None = None
    ) -> Iterator[Spot]:
        """Those on its own street, then the others. A `base` is one of `Problem.bases`.

        `among` is from `joined_to`.
        """
        among = self._fits if among is None else among
        own = frozenset().union(*map(street_keys, streets))
        astray = False
        if own:
            seen = self._roads.around(position, ALONG_STREET_METRES)
            named = self._named(seen, own)
            astray = bool((seen.metres[named] <= OWN_STREET_METRES).any())
            at_home = self._at_home(position, seen, named) if astray else ()
            yield from (spot for spot in at_home if among[spot.stretch])
        if (nearest := next(self._on_foot(position), None)) is None:
            return
        if among[nearest.stretch]:
            yield nearest._replace(astray=astray)
        for spot in self._on_foot(position, among):
            if not self._stands_in_for(spot, nearest, base):
                if not base:  # the rest are as far
                    return
            elif spot.stretch != nearest.stretch:
                yield spot._replace(astray=astray)

    def joined_to(self, spots: Sequence[Spot]) -> Flags:
        """The stretches that may lead to these spots and back."""
        numbers = self._stretches.number
        joined = self._links.by_road(numbers, numbers[[spot.stretch for spot in spots]])
        return np.asarray(self._fits & joined)

    def extent(self, spot: Spot) -> float:
        return self._links.extent(self._stretches.number[spot.stretch])

    def any_near(self, position: Floats) -> bool:
        """Whether it is on the map: some road is near, be it out of reach or too narrow."""
        return bool(
            (self._handicap[self._roads.around(position, OFF_MAP_METRES).stretch] < inf).any()
        )

    def across_water(self, position: Floats) -> bool:
        """Whether there are roads around it, and water before every one."""
        return self.any_near(position) and next(self._on_foot(position), None) is None

    def _stands_in_for(self, spot: Spot, nearest: Spot, base: bool) -> bool:
        """A long walk needs a path, unless a day hangs on it, and gets round no limit of size."""
        if spot.metres <= nearest.metres + FAR_SNAP_METRES:
            return True
        pair = self._stretches.number[[spot.stretch, nearest.stretch]].tolist()
        return (base or self._links.on_foot(*pair)) and not self._links.only_if_smaller(*pair)

    def _at_home(self, position: Floats, seen: Sighted, named: Flags) -> Iterator[Spot]:
        """On the street nearby; then further along it, or where another road meets it."""
        for at in self._ranked(seen, named, -1, OWN_STREET_METRES):
            # A house may have a bridge of its own that the map lacks, but not so an islet.
            if self._wet(position, spot := self._spot(seen, at)) and self.across_water(position):
                return
            yield spot
        spots = [self._spot(seen, at) for at in self._ranked(seen, named, OWN_STREET_METRES, inf)]
        nodes = self._stretches.nodes[seen.stretch]
        standing = self._handicap[seen.stretch] < inf
        for at, end in np.argwhere(np.isin(nodes, nodes[named]) & standing[:, None]).tolist():
            spot = self._spot(seen, at, end)
            if spot.metres <= ALONG_STREET_METRES:
                spots.append(spot)
        spots.sort(key=lambda spot: spot.metres + self._handicap[spot.stretch])
        yield from (spot for spot in spots if not self._wet(position, spot))

    def _on_foot(self, position: Floats, among: Flags | None = None) -> Iterator[Spot]:
        """Those with no water before them. Failing any, those that a footbridge leads to."""
        wet, dry = [], False
        for least, most in ((-1, OWN_STREET_METRES), (OWN_STREET_METRES, OFF_MAP_METRES)):
            seen = self._roads.around(position, most)
            for at in self._ranked(seen, among is None or among[seen.stretch], least, most):
                spot = self._spot(seen, at)
                if self._wet(position, spot):
                    wet.append(spot)
                else:
                    dry = True
                    yield spot
        if wet and not dry:
            paths = self._water.paths_from(position)
            for spot in wet:
                road = self._stretches.number[spot.stretch]
                if any(self._links.on_foot(path, road) for path in paths):
                    yield spot

    def _wet(self, position: Floats, spot: Spot) -> bool:
        return spot.metres > _DRY_METRES and self._water.between(position, spot.point)

    def _ranked(self, seen: Sighted, among: Flags | bool, least: float, most: float) -> list[int]:
        scores = seen.metres + self._handicap[seen.stretch]
        chosen = np.flatnonzero(
            (seen.metres > least) & (seen.metres <= most) & (scores < inf) & among
        )
        return list(chosen[np.argsort(scores[chosen], kind="stable")].tolist())

    def _named(self, seen: Sighted, own: frozenset[str]) -> Flags:
        namings = self._naming[seen.stretch].tolist()
        for naming in set(namings) - self._keys.keys():
            keys = (street_keys(name, typed=False) for name in self._names[naming])
            self._keys[naming] = frozenset().union(*keys)
        same = {naming for naming in set(namings) if own & self._keys[naming]}
        return np.array([naming in same for naming in namings], bool)

    def _spot(self, seen: Sighted, at: int, share: float | None = None) -> Spot:
        """At the stretch's nearest point, or at a share of its length."""
        stretch, length = int(seen.stretch[at]), max(hypot(*seen.step[at]), 1e-9)
        margins = self._to_clear[stretch] * min(_CLEAR_METRES / length, 0.5)
        share = min(max(seen.share[at] if share is None else share, margins[0]), 1 - margins[1])
        start, end = self._stretches.ends[stretch]
        metres = hypot(*seen.start[at] + share * seen.step[at])
        return Spot(start + share * (end - start), metres, stretch)
