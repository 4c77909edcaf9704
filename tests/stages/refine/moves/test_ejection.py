"""A parcel that is left goes in, and the lightest that make room for it come out."""

import numpy as np
import pytest
from trials import street, trial

from hfcvrp import VehicleType
from hfcvrp.engine.tour import RELOAD


def ejected(problem, route, weights, seed=0):
    """The stops that are left after one ejection, or None if there is none; and the weights."""
    step, weights = trial(problem, route, seed=seed), np.array([0, *weights], float)
    made = step.eject(weights)
    [tour] = step.tours()
    assert made or tour.entries == route
    return set(range(1, problem.size)) - set(tour.entries) if made else None, weights[1:].tolist()


def full_van(*demands, capacity, **more):
    van = VehicleType(count=1, capacity=capacity, **more)
    return street(*range(1, len(demands) + 1), fleet=[van], demand=[0, *demands])


def test_one_that_fits_goes_in_and_gets_no_heavier():
    assert ejected(full_van(1, 1, 1, capacity=3), [1, 2], [5, 5, 5]) == (set(), [5, 5, 5])


@pytest.mark.parametrize("seed", range(5))
def test_the_lightest_that_makes_room_comes_out(seed):
    problem = full_van(2, 1, 2, 2, 2, capacity=7)
    assert ejected(problem, [1, 2, 3, 4], [9, 4, 6, 8, 5], seed) == ({3}, [9, 4, 6, 8, 6])


@pytest.mark.parametrize(("weight", "out"), [(4, {1, 3}), (6, {4})])
def test_two_come_out_if_they_weigh_less_than_one(weight, out):
    problem = full_van(1, 1, 1, 2, 2, capacity=5)
    assert ejected(problem, [1, 2, 3, 4], [weight, 20, weight, 10, 5])[0] == out


def test_nothing_changes_where_two_are_too_few():
    assert ejected(full_van(1, 1, 1, 1, 3, capacity=4), [1, 2, 3, 4], [5] * 5) == (None, [5] * 5)


def test_the_one_that_holds_its_hour_comes_out_however_heavy():
    slots = {"opens": [0, 0, 20, 40, 20], "closes": [99, 5, 25, 45, 25], "service": [0] + [10] * 4}
    problem = street(1, 2, 3, 4, fleet=[VehicleType(count=1)], **slots)
    assert ejected(problem, [1, 2, 3], [1, 50, 1, 1])[0] == {2}


def test_no_trip_is_left_empty():
    problem = full_van(2, 1, 1, 1, capacity=2, max_trips=2)
    assert ejected(problem, [1, RELOAD, 2, 3], [1, 9, 8, 5])[0] == {3}


def test_a_couriers_parcel_pushes_none_out():
    problem = full_van(1, 1, 1, capacity=2).replace(outsource_cost=[np.inf] * 3 + [50])
    assert ejected(problem, [1, 2], [5] * 3)[0] is None
