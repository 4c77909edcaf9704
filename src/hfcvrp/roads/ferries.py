"""How much of each leg is aboard a ferry.

OSRM's tables do not say. But a leg takes a crossing just if going by way of its middle is neither
longer nor slower, and the tables tell that once they hold the middle and the two ends.
"""

import numpy as np

from hfcvrp.model.geometry import Flags, Floats, Nodes, great_circle, on_unit_sphere
from hfcvrp.roads.permits import Permits
from hfcvrp.roads.tables import Table

# Of two ways that are equally fast, OSRM may take one for a leg and the other for its part.
_SAME_MINUTES = 0.1
_SAME_KM, _SAME_SHARE = 0.005, 0.05  # the share is of the crossing's length
_MIDDLE_KM = 0.1  # into the longest stretch at most: further on, map projections disagree
_ROWS_AT_ONCE = 256


class Crossings:
    """The ferries that take a vehicle, cut wherever it could board or leave."""

    def __init__(self, permits: Permits) -> None:
        self.points = np.empty((0, 2))  # for each crossing: an end, its middle and the other end
        self._km: list[float] = []
        if (ferries := permits.ferries) is None:
            return
        usable = permits.ways.having(permits.usable).nodes
        nodes, meeting = np.unique(usable[np.isin(usable, ferries.nodes)], return_counts=True)
        parted = np.isin(ferries.nodes[1:, 0], nodes[meeting > 2])
        parted |= (ferries.nodes[1:, 0] != ferries.nodes[:-1, 1]) | (np.diff(ferries.way) != 0)
        for ends in np.split(ferries.ends, np.flatnonzero(parted) + 1):
            if len(ends):
                km = great_circle(on_unit_sphere(ends[:, 0]), on_unit_sphere(ends[:, 1]))
                start, end = ends[km.argmax()]
                middle = start + (end - start) * _MIDDLE_KM / max(km.max(), 2 * _MIDDLE_KM)
                self.points = np.vstack([self.points, ends[0, 0], middle, ends[-1, 1]])
                self._km.append(float(km.sum()))

    def ferried(self, table: Table, km: Floats) -> Floats | None:
        """`table` holds the places of `km`, then `points`. None: no leg takes one."""
        aboard, places = None, np.arange(len(km))
        for number, length in enumerate(self._km):
            one, middle, other = len(km) + 3 * number + np.arange(3)[:, None]
            slack = max(_SAME_KM, _SAME_SHARE * length)
            for start, end in ((one, other), (other, one)):
                heads = places[_by_way_of(table, start, middle, places, slack)[0]]
                tails = places[_by_way_of(table, places, middle, end, slack)[:, 0]]
                measured = float(table.between(start, end)[0][0, 0])  # on OSRM's ellipsoid
                crossing = measured if abs(measured - length) < 0.01 * length else length
                for first in range(0, len(tails) if len(heads) else 0, _ROWS_AT_ONCE):
                    rows = tails[first : first + _ROWS_AT_ONCE]
                    if (taken := _by_way_of(table, rows, middle, heads, slack)).any():
                        aboard = np.zeros_like(km) if aboard is None else aboard
                        aboard[np.ix_(rows, heads)] += crossing * taken
        return None if aboard is None else np.minimum(aboard, km, out=aboard)


def _by_way_of(table: Table, tails: Nodes, middle: Nodes, heads: Nodes, slack: float) -> Flags:
    legs = table.between(tails, heads), table.between(tails, middle), table.between(middle, heads)
    with np.errstate(invalid="ignore"):
        km, minutes = (abs(there + on - direct) for direct, there, on in zip(*legs, strict=True))
    return np.asarray((km <= slack) & (minutes <= _SAME_MINUTES))
