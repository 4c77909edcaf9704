from math import inf, nan

import numpy as np

from hfcvrp import Problem, VehicleType
from hfcvrp.reports.itinerary import figures
from hfcvrp.rules.scoring import score


def figures_of(**day):
    """Out 10 km to one stop, and on 20 km to a parking place."""
    van = VehicleType(range=50, end_at=2)
    places = {"coordinates": [(0, 0), (10, 0), (30, 0)], "parking": [2]}
    problem = Problem(**places, demand=[0, 4, 0], service=[0, 5, 0], fleet=[van], **day)
    [route] = score(problem, {0: [1]}).routes
    return figures(route.steps, route.timed)


def test_each_leg_has_its_times_and_what_is_left_on_arrival():
    known = figures_of(closes=[inf, 99, inf])
    expected = [[10, 10, 10, 40, nan, 4], [35, nan, 20, 20, nan, 0]]
    np.testing.assert_array_equal(known.calls, expected)
    assert (known.kinds, known.ends.tolist()) == ("dsd", [10, 15, 35])


def test_a_wait_for_the_parking_place_to_open_is_not_shown_as_driving():
    known = figures_of(closes=[inf, 10, inf], opens=[0, 0, 60])
    assert (known.kinds, known.ends.tolist()) == ("dsdw", [10, 15, 35, 60])


def test_a_route_with_a_missing_road_has_no_timeline():
    known = figures_of(closes=[inf, 99, inf], distances=[[0, 1, 1], [1, 0, inf], [1, 1, 0]])
    assert (known.kinds, np.isnan(known.calls[:, :2]).all()) == ("", True)
