"""Warns of positions that are probably mistakes."""

from collections.abc import Iterator, Sequence

import numpy as np

from hfcvrp.model import geometry
from hfcvrp.model.errors import listed
from hfcvrp.model.geometry import Floats, Nodes

# A stop is far off past both: so many times the usual distance from the middle, and so many km.
FAR_FACTOR = 10
FAR_KM = 100.0
_MAX_COMPARED = 200  # more outlying places than this are another town, not slips


def doubts(ids: Sequence[str], coordinates: Floats, geographic: bool) -> Iterator[str]:
    """One sentence for each kind of doubt, naming the stops."""

    def points(positions: Floats) -> Floats:
        return geometry.on_unit_sphere(positions) if geographic else positions

    km = geometry.great_circle if geographic else geometry.straight
    places = points(coordinates)
    middle = places[np.argmin(geometry.straight(places, np.median(places, axis=0)))]
    from_middle = km(places, middle)
    far = max(FAR_KM, FAR_FACTOR * float(np.quantile(from_middle, 0.5, method="lower")))
    outlying: Nodes = np.flatnonzero(from_middle > far)
    if geographic:
        mended = km(points(coordinates[outlying, ::-1]), middle) < far
        if mended.any():
            names = listed(ids[node] for node in outlying[mended].tolist())
            yield f"latitude and longitude look swapped for {names}"
        outlying = outlying[~mended]
    else:
        yield from _not_kilometres(coordinates)
    # Stops that a geocoder gave up on share one position, and do not vouch for each other.
    spots, spot_of = np.unique(places[outlying], axis=0, return_inverse=True)
    if 0 < len(spots) <= _MAX_COMPARED:
        gaps = [np.min(d, where=d > 0, initial=np.inf) for d in (km(places, s) for s in spots)]
        alone = [
            f"{ids[node]} ({gaps[spot]:,.0f} km)"
            for node, spot in zip(outlying.tolist(), spot_of.ravel(), strict=True)
            if gaps[spot] > far
        ]
        if alone:
            yield f"far from all other stops, so check the position: {listed(alone)}"


def _not_kilometres(coordinates: Floats) -> Iterator[str]:
    extent, size = np.ptp(coordinates, axis=0).max(), np.abs(coordinates)
    if 0 < extent < 2 and 10 < size.max() <= 180:
        yield "x and y are read as kilometres. If they are degrees, call them lon and lat."
    elif size.max() > 20_000:
        yield "x and y are read as kilometres. If they are metres, call them x (m) and y (m)."
