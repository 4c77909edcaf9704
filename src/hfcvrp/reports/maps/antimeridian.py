"""Cuts a line where it crosses 180°, so that no map draws it round the world (RFC 7946, 3.1.9)."""

from itertools import pairwise
from math import copysign

import numpy as np

from hfcvrp.model.geometry import Floats

Line = list[list[float]]  # of longitude and latitude


def cut_at_antimeridian(points: Floats) -> list[Line]:
    """The pieces in order, each of two points or more. A step takes the shorter way round."""
    line: Line = points.tolist()
    if not (np.abs(np.diff(points[:, 0])) > 180).any():
        return [line]
    pieces = [line[:1]]
    for (lon, lat), head in pairwise(line):
        if abs(head[0] - lon) > 180:
            edge = copysign(180.0, lon)
            span = head[0] + 2 * edge - lon
            crossing = lat + (head[1] - lat) * ((edge - lon) / span if span else 0.0)
            if lon != edge:
                pieces[-1].append([edge, crossing])
            pieces.append([] if span and head[0] == -edge else [[-edge, crossing]])
        pieces[-1].append(head)
    return [piece for piece in pieces if len(piece) > 1]
