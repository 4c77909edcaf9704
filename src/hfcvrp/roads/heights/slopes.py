"""Each link of a graph as a few even slopes, each driven at one speed."""

from dataclasses import dataclass

import numpy as np

from hfcvrp.model.energy import TOWN_KMH
from hfcvrp.model.extras import require
from hfcvrp.model.geometry import Flags, Floats
from hfcvrp.roads.heights.graph import Graph
from hfcvrp.roads.heights.profile import Profile
from hfcvrp.roads.ways import Ids

_SAME_METRES = 0.5  # of height, between a slope and the profile; more makes `drains` faster
_SAME_KMH = 4.0


@dataclass(frozen=True)
class Slopes:
    first: Ids  # for each link, where its slopes begin; and their number
    km: Floats  # driven
    minutes: Floats  # of driving
    rise: Floats  # metres
    kmh_squared: Floats
    afloat: Floats  # km aboard a ferry, where the four above are 0
    by_arc: Floats  # km, rise, and minutes in town, faster and afloat, of the link it leads to


def slopes_of(graph: Graph, profile: Profile) -> Slopes:
    pieces = graph.pieces
    start, end = (profile.places(pieces.course, share) for share in (pieces.start, pieces.end))
    piece, tails, heads = _cut_at_marks(start, end)
    span = (end - start)[piece]
    part = np.divide(heads - tails, span, out=np.ones(len(span)), where=span != 0)
    km, minutes = pieces.km[piece] * part, pieces.minutes[piece] * part
    rise = profile.at(heads) - profile.at(tails)
    link, afloat = pieces.link[piece], profile.afloat(pieces.course)[piece]
    kmh = _kmh(km, minutes)
    pace = np.where(afloat, -1, np.ceil(np.maximum(kmh - TOWN_KMH, 0) / _SAME_KMH))
    runs = np.cumsum((np.diff(link, prepend=-1) != 0) | (np.diff(pace, prepend=-2) != 0)) - 1
    begins = _bends(runs, 1000 * km, rise)
    slope = np.cumsum(begins) - 1
    km, minutes, rise = (np.bincount(slope, each).astype(float) for each in (km, minutes, rise))
    link, afloat = link[begins], afloat[begins]
    driven, driving = km * ~afloat, minutes * ~afloat
    squared = _kmh(driven, driving) ** 2
    fast = squared > TOWN_KMH**2
    amounts = driven, rise, driving * ~fast, driving * fast, minutes * afloat
    return Slopes(
        first=np.searchsorted(link, np.arange(link.max(initial=-1) + 2)),
        km=driven,
        minutes=driving,
        rise=rise,
        kmh_squared=squared,
        afloat=km * afloat,
        by_arc=np.column_stack([graph.by_arc(link, each) for each in amounts]),
    )


def _kmh(km: Floats, minutes: Floats) -> Floats:
    return np.asarray(60 * km / np.where(minutes > 0, minutes, np.inf))


def _cut_at_marks(start: Floats, end: Floats) -> tuple[Ids, Floats, Floats]:
    """For each part in the order driven: its piece, and the places where it starts and ends."""
    way = np.where(end < start, -1.0, 1.0)
    start, end = start * way, end * way
    counts = np.maximum(np.ceil(end) - np.floor(start), 1).astype(np.int64)
    piece = np.repeat(np.arange(len(start)), counts)
    mark = np.floor(start)[piece] + np.arange(len(piece)) - (np.cumsum(counts) - counts)[piece]
    tails, heads = np.maximum(mark, start[piece]), np.minimum(mark + 1, end[piece])
    return piece, tails * way[piece], heads * way[piece]


def _bends(runs: Ids, metres: Floats, rise: Floats) -> Flags:
    """Whether each part begins a run, or a new slope within it (Douglas and Peucker)."""
    begins: Flags = np.diff(runs, prepend=-1) != 0
    if not len(runs):
        return begins
    shapely = require("shapely", "roads", "--roads")
    corners = np.column_stack([np.cumsum([0, *metres]), np.cumsum([0, *rise])])
    corners = np.column_stack([corners, np.arange(len(corners))])  # simplifying keeps the third
    ends = np.append(np.flatnonzero(begins)[1:], len(runs))
    lines = shapely.linestrings(
        np.insert(corners[:-1], ends, corners[ends], axis=0),
        indices=np.insert(runs, ends, runs[ends - 1]),
    )
    simple = shapely.simplify(lines, _SAME_METRES, preserve_topology=False)
    kept = shapely.get_coordinates(simple, include_z=True)[:, 2].astype(np.intp)
    begins[kept[kept < len(runs)]] = True
    return begins
