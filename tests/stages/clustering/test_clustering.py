from math import inf, sqrt

import numpy as np
import pytest

from hfcvrp.clustering import cluster
from hfcvrp.engine.budget import Budget
from hfcvrp.engine.instance import Instance
from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.problem import Problem, Zone
from hfcvrp.model.settings import Settings
from hfcvrp.stages.clustering.centres import Links, cluster_count
from hfcvrp.stages.clustering.kmedian import (
    assign_nearest,
    links_between,
    medoids,
    spanning_parts,
    tour_estimate,
)


def on_a_line(xs, *fleet, **rules):
    """A depot at 0, and a parcel of weight 1 at each x."""
    points = [(x, 0) for x in (0, *xs)]
    demand = [0] + [1] * len(xs)
    return Instance(
        Problem(demand=demand, coordinates=points, fleet=fleet or [VehicleType()], **rules)
    )


def groups(instance, budget=None):
    clusters = cluster(instance, Settings(threads=1), budget or Budget())
    return sorted(clusters.members(c) for c in range(len(clusters)))


def ints(*values):
    return np.array(values, np.int32)


@pytest.mark.parametrize(
    ("demand", "least", "count", "singular"),
    [
        ([3, 9, 2, 8, 3, 4, 1], 1, 4, [1, 3]),  # 4 + 3 + 3 fit, so m = 3: ceil(5 / 3) + 2
        ([5, 5, 5], 1, 2, []),
        ([5, 5, 5], 3, 3, []),
        ([11, 12], 1, 2, [0, 1]),
        ([0, 0, 0], 1, 1, []),
    ],
)
def test_count_follows_algorithm_1(demand, least, count, singular):
    found, flags = cluster_count(np.array(demand, float), 10, least)
    assert (found, np.flatnonzero(flags).tolist()) == (count, singular)


def test_cutting_the_spanning_tree_removes_its_longest_edge():
    shortest_first = Links(ints(0, 3, 1, 0, 2), ints(1, 4, 2, 2, 3))
    assert spanning_parts(5, shortest_first, 3).tolist() == [0, 0, 0, 3, 3]


def test_the_medoid_is_a_real_stop_that_an_outlier_does_not_drag():
    assert medoids(on_a_line([1, 2, 3, 4, 100]), ints(-1, 0, 0, 0, 0, 0)).tolist() == [3]


def test_the_nearest_parcel_has_priority_at_a_centre():
    instance = on_a_line([10, 12, 11, 20])
    links = links_between(instance, instance.neighbours(3), np.zeros(4, bool))
    assert assign_nearest(instance, links, ints(1, 4), 2).tolist() == [-1, 1, 4, 1, 4]


def test_two_hamlets_make_two_clusters():
    instance = on_a_line([10, 11, 12, 50, 51, 52], VehicleType(capacity=6))
    assert groups(instance) == [[1, 2, 3], [4, 5, 6]]


def test_no_cluster_exceeds_half_the_smallest_capacity():
    rng = np.random.default_rng(1)
    demand = rng.integers(0, 25, 301)
    fleet = [VehicleType(capacity=40), VehicleType(capacity=400)]
    found = groups(Instance(Problem(demand=demand, coordinates=rng.random((301, 2)), fleet=fleet)))
    assert sorted(stop for stops in found for stop in stops) == list(range(1, 301))
    assert len(found) < 300
    assert all(demand[stops].sum() <= 20 for stops in found if len(stops) > 1)


@pytest.mark.parametrize(
    ("vehicle", "rules"),
    [
        (VehicleType(), {"zones": [Zone(name="z", inside=np.arange(5) % 2 == 1, charge=5)]}),
        (VehicleType(), {"closes": [inf, 50, 90, 50, 90]}),
        (VehicleType(allowed={1, 3}), {}),
    ],
)
def test_stops_under_different_rules_are_clustered_apart(vehicle, rules):
    assert groups(on_a_line([10, 11, 12, 13], vehicle, **rules)) == [[1, 3], [2, 4]]


def test_the_tour_estimate_is_the_root_of_count_times_area():
    ring = [(np.cos(t), np.sin(t)) for t in np.arange(8) * np.pi / 4]  # in a square of area 4
    instance = Instance(Problem(demand=[0] * 9, coordinates=[(5, 5), *ring], fleet=[VehicleType()]))
    assert tour_estimate(instance, range(1, 9)) == pytest.approx(sqrt(8 * 4))


def test_stops_on_a_line_have_no_area_but_still_a_length():
    assert tour_estimate(on_a_line([1, 2, 8]), [1, 2, 3]) == pytest.approx(14)


def test_a_cluster_beyond_the_range_is_rebuilt_by_rounds_of_matching():
    instance = on_a_line([1, 2, 4, 5, 30, 90], VehicleType(electric=True, range=8))
    assert groups(instance) == [[1, 2, 3, 4], [5], [6]]


def test_matching_is_skipped_once_time_is_up():
    instance = on_a_line([1, 2, 30], VehicleType(electric=True, range=8))
    assert groups(instance, Budget(interrupted=lambda: True)) == [[1], [2], [3]]


def test_a_large_instance_is_left_unclustered_once_time_is_up():
    assert len(groups(on_a_line(range(3000)), Budget(deadline=0))) == 3000
