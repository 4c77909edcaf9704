"""Distances between coordinates, on a plane or on the globe."""

from typing import Literal

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Nodes = NDArray[np.intp]
Flags = NDArray[np.bool_]
Rounding = Literal["round", "exact", "dimacs"]

EARTH_RADIUS_KM = 6371.0088
METRES_PER_DEGREE = 111_195.0  # of latitude


def on_unit_sphere(lon_lat: Floats) -> Floats:
    """Degrees as points in space, where the straight line orders pairs as the great circle does."""
    lon, lat = np.radians(lon_lat[..., 0]), np.radians(lon_lat[..., 1])
    return np.stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)], axis=-1)


def straight(tails: Floats, heads: Floats) -> Floats:
    """Euclidean distance between points, along the last axis."""
    return np.asarray(np.sqrt(np.square(tails - heads).sum(axis=-1)))


def great_circle(tails: Floats, heads: Floats) -> Floats:
    """Kilometres between points on the unit sphere."""
    return np.asarray(2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(straight(tails, heads) / 2, 1.0)))


def rounded(distances: Floats, rounding: Rounding) -> Floats:
    if rounding == "round":
        return np.floor(distances + 0.5)
    return np.floor(distances * 10) / 10 if rounding == "dimacs" else distances


def flattened(sphere: Floats) -> Floats:
    """Kilometres on the azimuthal equidistant map about the middle of points on the unit sphere."""
    middle = sphere.mean(axis=0)
    length = np.linalg.norm(middle)
    middle = middle / length if length > 1e-9 else sphere[0]
    east = np.cross([0.0, 0.0, 1.0] if abs(middle[2]) < 0.999 else [1.0, 0.0, 0.0], middle)
    east /= np.linalg.norm(east)
    bearing = np.arctan2(sphere @ np.cross(middle, east), sphere @ east)
    direction = np.stack([np.cos(bearing), np.sin(bearing)], axis=1)
    return np.asarray(great_circle(sphere, middle)[:, None] * direction)
