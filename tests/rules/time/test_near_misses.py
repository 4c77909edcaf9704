"""What is told of a parcel that only a window keeps off the routes."""

import re
from math import inf

import numpy as np
import pytest
from random_days import random_day, some_hours_rules
from trials import street

import hfcvrp
from hfcvrp import VehicleType
from hfcvrp.rules.scoring import score


def told(routes=((1,),), closes=(inf, 30, 50), van=None, **more):
    """Of the last stop, 30 km west. The others are 30 km east, and a kilometre takes a minute."""
    fleet = [VehicleType(count=len(routes), name="van", **van or {})]
    places = [30] * (len(closes) - 2) + [-30]
    day = street(*places, closes=closes, fleet=fleet, real_units=True, **more)
    [left] = score(day, dict(enumerate(routes))).undelivered
    assert left.reason == "fleet_full"
    return left.detail.partition("would help.")[2].strip()


def test_it_says_how_late_the_parcel_would_be():
    assert told() == "On van it would be 40 min late, which --late-cost would allow."


def test_or_how_late_it_would_make_others_if_that_is_less():
    assert told(closes=(inf, 88, 50)).startswith("On van it would make 1 2 min late,")
    both = told([(1, 2)], closes=(inf, 88, 85, 50))
    assert both.startswith("On van it would make 2 stops up to 5 min late,")


def test_a_part_of_a_minute_counts_as_one():
    assert "be 1 min late" in told(closes=(inf, 30, 89.9))


def test_beyond_its_cap_the_minutes_count_from_the_close():
    capped = told(late_cost=[inf, inf, 1], max_late=[inf, inf, 30])
    assert capped.endswith(
        "be 40 min late, which --late-cost with a higher --max-late would allow."
    )


def test_it_names_the_route_on_which_it_is_least_late():
    assert told([(1,), (2,)], (inf, 30, 30, 50), service=[0, 9, 2, 0]).startswith(
        "On van-2 it would be 42 min late"
    )


def test_traffic_counts():
    assert "be 100 min late" in told(traffic=[(0, 1), (30, 2)])


@pytest.mark.parametrize(
    "van", [{"capacity": 1}, {"shift_end": 119}, {"max_duration": 119}, {"range": 119}]
)
def test_nothing_is_told_if_lateness_would_not_help(van):
    assert told(van=van) == ""


def test_nothing_is_told_of_a_parcel_that_a_plan_leaves_without_need():
    assert told(closes=(inf, 30, 90)) == ""


def test_whenever_it_names_the_option_that_route_can_then_take_the_parcel():
    seen = 0
    for seed in range(150):
        day = random_day(seed, 10, some_hours_rules(seed) - {"margin"} | {"time"})
        plan = hfcvrp.solve(day, iterations=30, threads=1)
        lenient = day.replace(late_cost=np.ones(day.size), max_late=np.full(day.size, inf))
        for left in plan.undelivered:
            if named := re.search(r"On (\S+) it would", left.detail):
                [route] = [route for route in plan.routes if route.vehicle == named[1]]
                visits = route.visits
                orders = ([*visits[:at], left.node, *visits[at:]] for at in range(len(visits) + 1))
                assert any(not score(lenient, {route.number: o}).faults for o in orders), seed
                seen += 1
    assert seen >= 5
