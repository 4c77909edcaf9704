"""Where time is only distance, the longest day becomes a range."""

from itertools import permutations
from math import inf

import numpy as np
import pytest
from trials import street

from hfcvrp import VehicleType
from hfcvrp.engine.simplified import simplified
from hfcvrp.rules.scoring import score


def day_of_30(van=None, **more):
    return street(10, 30, -5, fleet=[VehicleType(**{"max_duration": 30} | (van or {}))], **more)


@pytest.mark.parametrize(
    ("van", "reach"), [({}, 30), ({"speed": 2}, 60), ({"speed": 2, "range": 50}, 50)]
)
def test_the_clock_goes_and_the_same_routes_are_valid(van, reach):
    problem = day_of_30(van)
    simple = simplified(problem)
    assert (simple.timed, simple.fleet[0].range) == (False, reach)
    for route in (*permutations((1, 2, 3), 1), *permutations((1, 2, 3), 2)):
        assert bool(score(simple, {0: route}).faults) == bool(score(problem, {0: route}).faults)


@pytest.mark.parametrize(
    ("van", "more"),
    [
        ({}, {"service": [0, 1, 0, 0]}),
        ({}, {"opens": [0, 1, 0, 0]}),
        ({}, {"closes": [inf, 99, inf, inf]}),
        ({}, {"release": [0, 1, 0, 0]}),
        ({}, {"times": np.ones((4, 4))}),
        ({"electric": True}, {"reserve": 10}),
        ({"shift_end": 99}, {}),
        ({"cost_per_hour": 1}, {}),
        ({"break_min": 5, "break_open": 10, "break_close": 20}, {}),
        ({"max_trips": 2}, {}),
        ({"speed": 0.5}, {}),
    ],
)
def test_a_day_whose_time_is_more_than_distance_keeps_its_clock(van, more):
    problem = day_of_30(van, **more)
    assert simplified(problem) is problem
