"""Stage 1, section 4.1 of the paper: gather stops into clusters that any vehicle can take."""

from collections.abc import Callable
from itertools import combinations
from math import ceil, inf

import numpy as np

from hfcvrp.engine.budget import Budget
from hfcvrp.engine.clusters import Clusters
from hfcvrp.engine.instance import Instance
from hfcvrp.model.limits import padded
from hfcvrp.model.settings import Settings
from hfcvrp.stages.clustering.centres import Ints, cluster_count
from hfcvrp.stages.clustering.kmedian import (
    assign_nearest,
    links_between,
    medoids,
    spanning_parts,
    too_long,
    tour_estimate,
)

MAX_ROUNDS = 10  # of the k-median, which can cycle under capacities
INSTANT_STOPS = 2000  # up to here the k-median takes milliseconds, so it ignores the budget
MAX_PAIRS = 2000  # in one matching model, so that building it cannot hold up the budget


def cluster(instance: Instance, settings: Settings, budget: Budget) -> Clusters:
    """The clusters and their graph. Where time runs out, stops stay on their own."""
    problem, stops, parameters = instance.problem, instance.stops, settings.parameters
    centre_of = np.full(problem.size, -1, np.int32)
    centre_of[stops] = stops

    def late() -> bool:
        return len(stops) > INSTANT_STOPS and budget.expired()

    budget.report()
    neighbours = None
    if len(stops) > 1 and instance.kinds:
        neighbours = instance.neighbours(parameters.cluster_neighbours, settings.threads, late)
    if neighbours is None:
        return Clusters(instance, centre_of, np.empty((problem.size, 0), np.int32))
    capacity = settings.cluster_capacity * min([kind.capacity for kind in instance.kinds])  # Ĉ
    reach = min([problem.usable(kind, kind.nominal_range) for kind in instance.kinds])  # R̂
    if not late():
        centre_of = _by_capacity(instance, neighbours, capacity, parameters.cluster_members, late)
    if reach < inf:
        _by_range(instance, centre_of, padded(reach), budget)
    return Clusters(instance, centre_of, neighbours)


def _by_capacity(
    instance: Instance, neighbours: Ints, capacity: float, members: float, late: Callable[[], bool]
) -> Ints:
    """The first step: spanning-tree centres, then the capacitated k-median."""
    problem, stops = instance.problem, instance.stops
    count, singular = cluster_count(problem.loaded[stops], capacity, ceil(len(stops) / members))
    links = links_between(instance, neighbours, singular)
    centres = stops[:0]  # with none, the first round founds its own
    if not late():
        centres = medoids(instance, spanning_parts(problem.size, links, len(stops) - count))
    for _ in range(MAX_ROUNDS):
        centre_of = assign_nearest(instance, links, centres, padded(capacity))
        if late():
            break
        previous, centres = centres, medoids(instance, centre_of)
        if np.array_equal(previous, centres):
            break
    return centre_of


def _by_range(instance: Instance, centre_of: Ints, reach: float, budget: Budget) -> None:
    """The second step, Algorithm 2: rebuild each cluster that is too long by rounds of matching."""
    broken = too_long(instance, centre_of, reach)
    for stops in broken:
        centre_of[stops] = stops
    rebuilding = [[[stop] for stop in stops] for stops in broken]
    while rebuilding and not budget.expired():
        graphs, pairs = [], 0
        for nodes in rebuilding:
            if pairs >= MAX_PAIRS or budget.expired():
                break
            graph = _pairs_in_range(instance, nodes, reach)
            graphs.append(graph)
            pairs += len(graph)
        if not pairs:
            break
        from hfcvrp.stages.clustering.matching import match  # PuLP is slow to load

        unified = []
        for nodes, matched in zip(rebuilding, match(graphs, budget.seconds_left)):
            for a, b in matched:
                centre_of[nodes[b]] = centre_of[nodes[a][0]]
                nodes[a], nodes[b] = nodes[a] + nodes[b], []
            if matched:
                unified.append([node for node in nodes if node])
        rebuilding = unified


def _pairs_in_range(
    instance: Instance, nodes: list[list[int]], reach: float
) -> dict[tuple[int, int], float]:
    """The tour estimate of each pair of nodes that fits the range. An outlier is in no pair."""
    estimates = {
        (a, b): tour_estimate(instance, nodes[a] + nodes[b])
        for a, b in combinations(range(len(nodes)), 2)
    }
    return {pair: length for pair, length in estimates.items() if length <= reach}
