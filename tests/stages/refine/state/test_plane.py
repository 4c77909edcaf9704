"""Positions tell near legs from far ones, on a matrix too."""

import numpy as np
import pytest

from hfcvrp import Problem, VehicleType
from hfcvrp.engine.instance import Instance
from hfcvrp.stages.refine.state.plane import on_a_plane

POINTS = np.random.default_rng(0).random((200, 2)) * 10
STRAIGHT = np.linalg.norm(POINTS[:, None] - POINTS, axis=2)


def laid_out(**given):
    problem = Problem(demand=np.ones(200), fleet=[VehicleType()], **given)
    nearby = Instance(problem).neighbours(8)
    points, radius = on_a_plane(problem, nearby)
    return np.linalg.norm(points[:, None] - points, axis=2), radius, nearby


def test_positions_take_the_unit_of_the_matrix():
    apart, radius, nearby = laid_out(coordinates=POINTS, distances=1000 * STRAIGHT)
    assert apart == pytest.approx(1000 * STRAIGHT)
    assert radius == pytest.approx(1000 * STRAIGHT[np.arange(200), nearby[:, -1]])


def test_the_nearest_by_road_are_in_reach_wherever_they_lie():
    apart, radius, nearby = laid_out(coordinates=POINTS[::-1], distances=STRAIGHT)
    assert radius.min() > 0
    assert (np.take_along_axis(apart, nearby, 1) <= radius[:, None] * (1 + 1e-9)).all()


@pytest.mark.parametrize("coordinates", [None, np.zeros((200, 2))])
def test_with_no_positions_no_leg_is_passed_over(coordinates):
    assert not laid_out(coordinates=coordinates, distances=STRAIGHT)[1].any()
