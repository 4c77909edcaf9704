"""Adds to a day the places that only its past needs: cancelled stops, and reported positions."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from hfcvrp.formats.tables.origin import Origin
from hfcvrp.model.errors import InputError
from hfcvrp.model.feedback import Feedback
from hfcvrp.model.problem import Problem
from hfcvrp.model.steps import Position
from hfcvrp.model.under_way.renumbering import (
    MATRICES,
    blank,
    places_of,
    renumbered,
    renumbered_places,
)
from hfcvrp.rules.under_way.positions import apart

_TRAVEL = (*MATRICES, "networks", "streets", "elevation")


def extended(
    problem: Problem,
    cancelled: Sequence[str],
    places: Mapping[str, Position],
    on_roads: bool,
    feedback: Feedback,
) -> Problem:
    """With these stops, as far as their rows can be read, and then these parking places.

    Unless it is `on_roads`, a map is not asked, and the legs to the added nodes are not real.
    """
    on_roads = on_roads and problem.streets is not None
    table = _read_again(problem, cancelled) if cancelled or (places and on_roads) else None
    stops = [stop for stop in cancelled if table and stop in table.node_of]
    if not stops and not places:
        return problem
    ids, size, source = [*problem.ids, *stops, *places], problem.size, table or problem
    near = [_nearest(problem, position) for position in places.values()]
    order = [source.node_of[name] for name in (*problem.ids, *stops)]
    read = renumbered(source, order, [order[node] for node in near], ids)
    given = renumbered(problem, range(size), [problem.depots[0]] * len(stops) + near, ids)
    first = len(ids) - len(places)
    _take_rows(given, read, slice(size, first))
    for each in (given, read) if places else ():
        blank(each, first)
        each["coordinates"][first:] = list(places.values())
        each["parking"] += range(first, len(ids))
    given |= {"origin": problem.origin, "streets": problem.streets}
    if table and on_roads:
        roads = _on_roads(problem, table, read, places_of(order))
        given |= {name: getattr(roads, name) for name in _TRAVEL}
    elif problem.streets is None:
        given |= {name: read[name] for name in _TRAVEL} if stops else {}
    if places and not (table and on_roads) and (problem.distances is not None or problem.networks):
        feedback.notice("a matrix has no reported position, so the nearest place stands in for it")
    return Problem(**given)


def is_cancelled(why: str) -> bool:
    """Of a value of `Problem.left_out`. The other end of a shipment has the word in brackets."""
    return why == "cancelled" or why.endswith("(cancelled)")


def _read_again(problem: Problem, cancelled: Sequence[str]) -> Problem | None:
    """First with all cancelled rows, since an order may have several lines."""
    from hfcvrp.formats.tables.reader import read_tables

    if not isinstance(origin := problem.origin, Origin):
        return None
    every = {stop for stop, why in problem.left_out.items() if is_cancelled(why)}
    for revived in (every, set(cancelled), ()) if cancelled else ((),):
        with suppress(InputError):  # a row that nobody plans need not make sense
            table, *_ = read_tables(origin.source, origin.options, Feedback(), revived)
            if table.node_of.keys() >= problem.node_of.keys():
                return table
    return None


def _nearest(problem: Problem, position: Position) -> int:
    nodes = (node for node in range(problem.size) if node not in problem.not_found)
    return min(nodes, key=lambda node: apart(problem, position, node))


def _take_rows(given: dict[str, Any], read: dict[str, Any], rows: slice) -> None:
    """The others stay as they are, since a program may have changed them since they were read."""
    if rows.start == rows.stop:
        return
    for name, own in given.items():
        if name in ("demands", "pickups", "columns"):
            pairs = [(own[key], read[name][key]) for key in own.keys() & read[name].keys()]
        else:
            by_node = isinstance(own, np.ndarray) or name in ("skills", "labels")
            pairs = [(own, read[name])] if by_node and name not in MATRICES else []
        for mine, theirs in pairs:
            if mine is not None and theirs is not None and np.shape(mine) == np.shape(theirs):
                mine[rows] = theirs[rows]
    for zone, other in zip(given["zones"], read["zones"], strict=False):
        zone.inside[rows] = other.inside[rows]
    given["shipments"] += [pair for pair in read["shipments"] if min(pair) >= rows.start]


def _on_roads(
    problem: Problem, table: Problem, read: dict[str, Any], new: Mapping[int, int]
) -> Problem:
    from hfcvrp.formats.tables.travel import on_roads

    assert isinstance(problem.origin, Origin)
    fleet = [
        replace(k, allowed=None, tied=frozenset(), **renumbered_places(k, new)) for k in table.fleet
    ]
    return on_roads(Problem(**read | {"fleet": fleet}), problem.origin.options, Feedback())
