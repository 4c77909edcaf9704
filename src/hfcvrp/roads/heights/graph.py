"""The surveyed roads as a small graph, whose shortest paths are OSRM's lines.

A *piece* is a course, or its part between doors. A *link* is a run of pieces with no way on or
off. The vertices are the links, then each door as an end, then each door as a start. An arc is a
turn that OSRM has taken, so no path breaks a rule of the road.
"""

from dataclasses import dataclass

import numpy as np

from hfcvrp.model.geometry import Floats
from hfcvrp.roads.heights.survey import Survey
from hfcvrp.roads.ways import Ids

_LEAST_WEIGHT = 1e-3


@dataclass(frozen=True)
class Arcs:
    """What `Trees` searches."""

    first: Ids  # for each vertex, where its arcs begin; and their number
    heads: Ids
    weights: Floats  # of the turn and of the link that it leads to
    first_known: Ids  # for each door, where its `known` begin; and their number
    known: Ids  # the arcs that OSRM's own lines from a door take


@dataclass(frozen=True)
class Pieces:
    """Link by link, in the order driven."""

    link: Ids
    course: Ids
    start: Floats  # as a share of the course
    end: Floats
    km: Floats
    minutes: Floats


@dataclass(frozen=True)
class Graph:
    arcs: Arcs
    pieces: Pieces
    turn_minutes: Floats  # for each arc, with the turns inside the link that it leads to
    door_course: Ids  # for each door a course that it lies on; -1: no line has it
    door_share: Floats

    def by_arc(self, links: Ids, amounts: Floats) -> Floats:
        """For each arc, the sum of the amounts that belong to the link that it leads to."""
        return np.asarray(np.bincount(links, amounts, len(self.arcs.first))[self.arcs.heads], float)


def graph_of(survey: Survey, points: Floats) -> Graph:
    """`points` are the doors."""
    doors, size = len(points), survey.atlas.size
    courses, metres, seconds, weights = survey.courses()
    door, cut, share = _cuts(survey, courses, points)
    owner = np.sort(np.append(np.arange(len(courses)), cut))  # for each piece, its course
    count, before = len(owner), cut + np.arange(len(cut))  # the piece that ends at each cut
    start, end = np.zeros(count), np.ones(count)
    end[before] = start[before + 1] = share

    # Until the links are known, each piece is a vertex. The turns are the first arcs.
    left, entered = (np.searchsorted(courses, side) for side in np.divmod(survey.turns, size))
    last, first = np.searchsorted(owner, left, "right") - 1, np.searchsorted(owner, entered)
    tails = np.concatenate([last, before, before, count + doors + door])
    heads = np.concatenate([first, count + door, before + 1, before + 1])
    turn_seconds, turn_weights = (np.pad(c, (0, 3 * len(cut))) for c in survey.turn_costs())
    inner = (np.bincount(tails)[tails] == 1) & (np.bincount(heads)[heads] == 1)
    inner &= (tails < count) & (heads < count)
    link, order = _runs(count, tails[inner], heads[inner])
    links = link.max(initial=-1) + 1
    vertex = np.append(link, links + np.arange(2 * doors))
    outer = np.flatnonzero(~inner)
    outer = outer[np.argsort(vertex[tails[outer]], kind="stable")]

    def with_link(of_turns: Floats, of_pieces: Floats) -> Floats:
        within = np.bincount(link[heads[inner]], of_turns[inner], links + doors)
        within = within + np.bincount(link, of_pieces, links + doors)
        return np.asarray(of_turns[outer] + within[vertex[heads[outer]]])

    arc = np.full(len(tails), -1)
    arc[outer] = np.arange(len(outer))
    starts, taken = _taken(survey, door * size + courses[cut])
    known = np.unique((starts * len(tails) + arc[taken])[arc[taken] >= 0])
    part = end - start
    arcs = Arcs(
        first=np.searchsorted(vertex[tails[outer]], np.arange(links + 2 * doors + 1)),
        heads=vertex[heads[outer]],
        weights=np.maximum(with_link(turn_weights, weights[owner] * part), _LEAST_WEIGHT),
        first_known=np.searchsorted(known, np.arange(doors + 1) * len(tails)),
        known=known % max(len(tails), 1),
    )
    km, minutes = metres[owner] * part / 1000, seconds[owner] * part / 60
    pieces = Pieces(
        link[order], courses[owner][order], start[order], end[order], km[order], minutes[order]
    )
    door_course, door_share = np.full(doors, -1), np.zeros(doors)
    door_course[door], door_share[door] = courses[cut], share
    return Graph(arcs, pieces, with_link(turn_seconds, 0 * km) / 60, door_course, door_share)


def _cuts(survey: Survey, courses: Ids, points: Floats) -> tuple[Ids, Ids, Floats]:
    """Where doors lie, in order: the door, a position in `courses`, and a share of that course."""
    size = survey.atlas.size
    ends = (survey.lines[:, :2] * size + survey.lines[:, 2:]).ravel()
    door, course = np.divmod(np.union1d(ends, ends ^ 1), size)
    seen = np.isin(course, courses)
    door, course = door[seen], course[seen]
    share = survey.atlas.shares(course, points[door])
    order = np.lexsort((share, course))
    return door[order], np.searchsorted(courses, course[order]), share[order]


def _taken(survey: Survey, cuts: Ids) -> tuple[Ids, Ids]:
    """The first door of a line, for each turn of it and its arrival; and their places as arcs."""
    lines, order = survey.lines, np.argsort(cuts)
    arrivals = order[np.searchsorted(cuts[order], lines[:, 1] * survey.atlas.size + lines[:, 3])]
    turns = np.searchsorted(survey.turns, survey.choices[:, 1])
    return (
        np.append(lines[survey.choices[:, 0], 0], lines[:, 0]),
        np.append(turns, len(survey.turns) + arrivals),
    )


def _runs(count: int, tails: Ids, heads: Ids) -> tuple[Ids, Ids]:
    """For each piece the number of its link, and the pieces in the order of the links."""
    root, place = np.arange(count), np.zeros(count, np.int64)
    root[heads], place[heads] = tails, 1
    for _ in range(count.bit_length()):  # each round looks twice as far back
        root, place = root[root], place + place[root]
    return np.unique(root, return_inverse=True)[1], np.lexsort((place, root))
