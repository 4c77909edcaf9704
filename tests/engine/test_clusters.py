"""The clusters, and the directed graph between them."""

from math import inf

import numpy as np
import pytest
from trials import street

from hfcvrp import Problem, VehicleType
from hfcvrp.engine.clusters import Clusters
from hfcvrp.engine.instance import Instance


def ints(*values):
    return np.array(values, np.int32)


def clusters_of(problem, *centres):
    """Each stop has its centre, and every other stop as a neighbour."""
    instance = Instance(problem)
    return Clusters(instance, ints(-1, *centres), instance.neighbours(len(centres)))


def test_stops_with_one_centre_are_one_cluster():
    clusters = clusters_of(street(10, 50, 11, 51, 90), 3, 2, 3, 2, 5)
    assert sorted(map(clusters.members, range(len(clusters)))) == [[1, 3], [2, 4], [5]]


def test_a_cluster_keeps_only_its_shortest_edges():
    clusters = clusters_of(street(*range(1, 31)), *range(1, 31))
    [first] = [c for c in range(30) if clusters.members(c) == [1]]
    lengths = list(clusters.edges(first).values())
    assert 1 < len(lengths) < 29
    assert lengths == list(range(1, len(lengths) + 1))


def test_no_edge_stands_for_a_missing_road():
    problem = Problem(
        demand=[0] * 3, distances=[[0, 1, 1], [1, 0, inf], [1, 4, 0]], fleet=[VehicleType()]
    )
    clusters = clusters_of(problem, 1, 2)
    assert [clusters.edges(0), clusters.edges(1)] == [{}, {0: 4}]


@pytest.mark.parametrize("number", [-1, 1])
def test_a_cluster_that_does_not_exist_is_refused(number):
    with pytest.raises(IndexError, match="no cluster"):
        clusters_of(street(10, 11), 1, 1).members(number)


def test_an_edge_is_the_shortest_leg_in_its_own_direction():
    distances = [
        [0, 9, 9, 9, 9],
        [9, 0, 1, 7, 6],
        [9, 1, 0, 5, inf],
        [9, 8, 4, 0, 1],
        [9, 3, 8, 1, 0],
    ]
    instance = Instance(Problem(demand=[0] * 5, distances=distances, fleet=[VehicleType()]))
    clusters = Clusters(instance, ints(-1, 1, 1, 3, 3), instance.neighbours(3))
    assert [clusters.edges(0), clusters.edges(1)] == [{1: 5}, {0: 3}]
