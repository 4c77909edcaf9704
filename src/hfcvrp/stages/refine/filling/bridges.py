"""Days whose matrix lacks legs, where a stop may be reached only together with others.

No stop of a one-way lane can be inserted alone. So each missing leg is bridged, at a price, and the
search is left to drive the bridges out.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from hfcvrp.engine.appraisal import made_valid
from hfcvrp.engine.instance import Instance
from hfcvrp.engine.tour import Tour
from hfcvrp.model.geometry import Floats, Nodes
from hfcvrp.model.problem import Problem

# A bridge costs so many times its shortest way round, and so many times the longest of all ways.
# A low price keeps within ranges. At a high and even one, only the number of bridges counts.
PRICES = ((3, 0), (30, 0), (1, 30))
MAX_WAYS = 800  # nodes; the shortest ways take the cube of this


def needs_bridges(instance: Instance, left: Nodes) -> bool:
    """Whether some of these stops lack a leg to or from a depot, so cannot open a route."""
    problem = instance.problem
    return any(
        np.isinf(matrix[problem.depot(kind), left] + matrix[left, problem.depot(kind)]).any()
        for kind, network in zip(instance.kinds, instance.networks, strict=True)
        for matrix in (network.distances, network.times)
        if matrix is not None and not problem.zones_by_line
    )


def bridged(problem: Problem, wanted: Nodes) -> Iterator[Problem]:
    """The problem with only the wanted stops, and every leg there, at one price after another."""
    problem = problem.without(np.setdiff1d(problem.stops, wanted).tolist())
    ways: dict[int, Floats] = {}

    def filled(matrix: Floats | None, own: float, even: float = 0) -> Floats | None:
        if matrix is None or np.isfinite(matrix).all():
            return matrix
        if id(matrix) not in ways:
            ways[id(matrix)] = _ways_round(matrix)
        way = ways[id(matrix)]
        return np.where(np.isinf(matrix), own * way + even * way.max(), matrix)

    for price in PRICES:
        yield problem.replace(
            distances=filled(problem.distances, *price),
            times=filled(problem.times, 1),
            energy=filled(problem.energy, 1),
            networks=[
                replace(each, distances=filled(each.distances, *price), times=filled(each.times, 1))
                for each in problem.networks
            ],
        )


def without_bridges(instance: Instance, tours: list[Tour]) -> list[Tour]:
    """Valid tours: of each, the most stops that real legs join in its order."""
    problem, kept = instance.problem, []
    for tour in tours:
        kind, stops = tour
        depot = problem.depot(instance.kinds[kind])
        path = np.array([depot, *tour.places(depot), depot])
        joined = np.isfinite(problem.distance(path[:, None], path, instance.networks[kind]))
        joined[:, -1] |= problem.end(instance.kinds[kind]) != depot
        most, before = np.full(len(path), -np.inf), [0] * len(path)
        most[0] = 0
        for i in range(1, len(path)):
            options = np.where(joined[:i, i], most[:i] + 1, -np.inf)
            most[i], before[i] = options.max(), int(options.argmax())
        chain, at = [], before[-1]
        while at:
            chain.append(stops[at - 1])
            at = before[at]
        kept.append(Tour(kind, chain[::-1]))
    return made_valid(instance, kept)


def _ways_round(matrix: Floats) -> Floats:
    """The shortest way between each two nodes, and a typical leg more."""
    real = matrix[np.isfinite(matrix)]
    ways = matrix.copy()
    for via in range(len(ways) if len(ways) <= MAX_WAYS else 0):
        np.minimum(ways, ways[:, via, None] + ways[via], out=ways)
    longest = np.max(ways, where=np.isfinite(ways), initial=0)
    return np.asarray(np.minimum(ways, longest) + (real.mean() or 1))
