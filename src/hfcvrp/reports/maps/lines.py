"""The line that a route draws: along the streets where they are known, else straight."""

from collections.abc import Iterator
from itertools import groupby, pairwise

import numpy as np

from hfcvrp.formats.plans.positions import is_anywhere
from hfcvrp.model.geometry import Floats
from hfcvrp.model.plan import Route
from hfcvrp.model.problem import Problem


def drawn_path(problem: Problem, route: Route) -> list[int]:
    """The route's path, less the nodes that have no position and the repeat that ends it."""
    start = route.path[0] if is_anywhere(problem, route.path[0]) else None
    path = [node for node in route.path if node != start and node not in problem.not_found]
    return path[:-1] if len(path) > 1 and path[-1] == path[-2] in route.nodes else path


def street_legs(problem: Problem, route: Route) -> list[Floats] | None:
    """The points of each leg of `drawn_path`; None where the streets are not known."""
    path = drawn_path(problem, route)
    if problem.streets is None or problem.coordinates is None or len(path) < 2:
        return None
    legs = problem.streets.lines(problem.networks_for(route.type)[route.network], path)
    pairs = zip(legs, pairwise(path), strict=True)
    return [leg if len(leg) else problem.coordinates[list(ends)] for leg, ends in pairs]


def strokes(problem: Problem, route: Route) -> Iterator[tuple[Floats, bool]]:
    """The line in pieces, each with whether it runs between stops or chargers, and not a depot."""
    assert problem.coordinates is not None
    path, legs = drawn_path(problem, route), street_legs(problem, route)
    stops, first = {*route.nodes, *(charge.node for charge in route.charges)}, 0
    for between, run in groupby(tail in stops and head in stops for tail, head in pairwise(path)):
        last = first + len(list(run))
        straight = problem.coordinates[path[first : last + 1]]
        yield np.concatenate(legs[first:last]) if legs else straight, between
        first = last


def whole_line(problem: Problem, route: Route) -> Floats:
    """At least two points, in the problem's coordinates."""
    assert problem.coordinates is not None
    if legs := street_legs(problem, route):
        points = np.concatenate(legs)
        points = points[np.r_[True, np.diff(points, axis=0).any(axis=1)]]
    else:
        points = problem.coordinates[drawn_path(problem, route)]
    return points if len(points) > 1 else points[[0, 0]]
