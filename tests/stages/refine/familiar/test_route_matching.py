"""Whole routes go to the vehicles that make them cheapest, tolls included."""

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment

from hfcvrp import Problem, VehicleType
from hfcvrp.engine.instance import Instance
from hfcvrp.stages.refine.familiar.matching import cheapest_columns, matched


def three_vans():
    fleet = [VehicleType(name="van", count=3)]
    day = Problem(demand=[0, 1, 1, 1], coordinates=[(0, 0), (1, 0), (2, 0), (3, 0)], fleet=fleet)
    return Instance(day, usual={1: 1, 2: 2})


def test_a_route_pays_the_toll_for_each_stop_that_is_usually_anothers():
    instance = three_vans()
    instance.toll = 100
    costs = [instance.cost(instance.tours({van: [1, 2, 3]})[0]) for van in range(3)]
    assert costs == [206, 106, 106]


def test_three_routes_may_all_change_their_vehicles():
    instance = three_vans()
    instance.toll = 1
    tours = matched(instance, instance.tours({0: [1], 1: [2], 2: [3]}))
    assert instance.assignment(tours) == {1: [1], 2: [2], 0: [3]}


@pytest.mark.parametrize("seed", range(30))
def test_the_columns_are_as_cheap_as_scipys(seed):
    rng = np.random.default_rng(seed)
    rows = rng.integers(1, 12)
    costs = rng.integers(0, 9, (rows, rows + rng.integers(3))).astype(float)
    costs[(rng.random(costs.shape) < 0.3) & ~np.eye(*costs.shape, dtype=bool)] = np.inf
    columns = cheapest_columns(costs)
    assert len(set(columns)) == rows
    assert costs[range(rows), columns].sum() == costs[linear_sum_assignment(costs)].sum()
