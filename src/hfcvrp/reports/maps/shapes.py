"""Stops and zones as shapes on a flat map."""

from collections.abc import Iterator, Mapping
from itertools import chain
from typing import Any

import numpy as np

from hfcvrp.formats.plans.positions import is_anywhere, unplaced
from hfcvrp.model.geometry import Floats
from hfcvrp.model.problem import Problem, Zone

# Web Mercator, the projection of street tiles, in metres.
_RADIUS = 6_378_137.0
_LAST_LATITUDE = 85.0511

Polygon = list[Floats]  # the outer ring, anticlockwise; then its holes, clockwise


def projected(problem: Problem, points: Floats | None = None) -> Floats:
    """Points in the problem's coordinates as x, y on the map.

    By default they are its nodes, and one that has no position is NaN.
    """
    assert problem.coordinates is not None
    if points is None:
        points = problem.coordinates.copy()
        points[unplaced(problem)] = np.nan
    if not problem.geographic:
        return points
    # Within half a turn of the depot, so that a round across the date line stays in one piece.
    placed = (
        node for node in chain(problem.depots, problem.stops) if not is_anywhere(problem, node)
    )
    home = problem.coordinates[next(placed, 0), 0]
    lon = (points[:, 0] - home + 180) % 360 + home - 180
    lat = np.clip(points[:, 1], -_LAST_LATITUDE, _LAST_LATITUDE)
    x, y = np.radians(lon), np.arcsinh(np.tan(np.radians(lat)))
    return np.column_stack([_RADIUS * x, _RADIUS * y])


def least_span(problem: Problem, points: Floats) -> float:
    """The narrowest view worth showing, for when the stops lie at one address."""
    if problem.geographic:
        return 500.0
    points = points[~np.isnan(points[:, 0])]
    return float(np.ptp(points, axis=0).max()) / 50 or max(1.0, float(np.abs(points).max()) / 1e6)


def polygons(zone: Zone) -> list[Polygon]:
    """The zone's outline, in the problem's coordinates."""
    return [
        [_turned(ring, anticlockwise=index == 0) for index, ring in enumerate(rings)]
        for rings in _rings(zone.outline or {})
        if len(rings)
    ]


def _rings(geometry: Mapping[str, Any]) -> Iterator[Any]:
    match geometry.get("type"):
        case "Polygon":
            yield geometry["coordinates"]
        case "MultiPolygon":
            yield from geometry["coordinates"]
        case "GeometryCollection":
            for part in geometry["geometries"]:
                yield from _rings(part)


def _turned(positions: Any, anticlockwise: bool) -> Floats:
    ring = np.array([position[:2] for position in positions], dtype=np.float64)
    x, y = (ring - ring[0]).T
    area = np.sum(x[:-1] * y[1:] - x[1:] * y[:-1])
    return ring if (area > 0) == anticlockwise else ring[::-1]
