"""The line that a route draws: along the streets where they are known, else straight."""

from collections.abc import Iterable, Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from hfcvrp.formats.plans.positions import is_anywhere
from hfcvrp.model.geometry import Floats
from hfcvrp.model.network import on_networks
from hfcvrp.model.plan import Route
from hfcvrp.model.problem import Problem
from hfcvrp.model.steps import Step


class Stroke(NamedTuple):
    points: Floats
    between: bool  # it runs between stops or chargers, and not from or to a depot
    past: bool


def drawn_positions(problem: Problem, route: Route) -> list[int]:
    """Those in the route's path, less the nodes that are on no map and the repeat that ends it."""
    path = route.path
    start = path[0] if is_anywhere(problem, path[0]) else None
    kept = [at for at, node in enumerate(path) if node != start and node not in problem.not_found]
    if len(kept) < 2 or path[kept[-1]] != path[kept[-2]]:
        return kept
    return kept[:-1] if route.networks or path[kept[-1]] in route.nodes else kept


def drawn_path(problem: Problem, route: Route) -> list[int]:
    return [route.path[at] for at in drawn_positions(problem, route)]


def street_legs(problem: Problem, route: Route) -> list[Floats] | None:
    """The points of each leg of `drawn_path`; None where the streets are not known."""
    if problem.streets is None or problem.coordinates is None:
        return None
    kept, legs = drawn_positions(problem, route), list[Floats]()
    path, networks = [route.path[at] for at in kept], problem.networks_for(route.type)
    taken = [route.networks[at - 1] if route.networks else route.network for at in kept[1:]]
    for network, part in on_networks(taken, path):
        legs += problem.streets.lines(networks[network], part)
    pairs = zip(legs, pairwise(path), strict=True)
    return [leg if len(leg) else problem.coordinates[list(ends)] for leg, ends in pairs] or None


def legs_done(steps: Iterable[Step]) -> int:
    """How many of a route's first legs are past."""
    return sum(step.state == "done" and step.distance is not None for step in steps)


def strokes(problem: Problem, route: Route, done: int = 0) -> Iterator[Stroke]:
    """The line in pieces. Its first `done` legs are past."""
    assert problem.coordinates is not None
    kept, legs = drawn_positions(problem, route), street_legs(problem, route)
    path, first = [route.path[at] for at in kept], 0
    bases = {route.path[0], problem.depot(route.type), route.path[-1]}.difference(route.nodes)
    looks = (
        (bases.isdisjoint(ends), at <= done)
        for ends, at in zip(pairwise(path), kept[1:], strict=True)
    )
    for look, run in groupby(looks):
        last = first + len(list(run))
        straight = problem.coordinates[path[first : last + 1]]
        yield Stroke(np.concatenate(legs[first:last]) if legs else straight, *look)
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
