"""Each fault is also data: its rule, its vehicle, any stop, and by how much."""

from math import inf

import numpy as np
import pytest
from random_days import random_day, some_day_rules

from hfcvrp import Plan, Problem, VehicleType
from hfcvrp.formats.plans.reader import read_plan
from hfcvrp.model.problem import Zone
from hfcvrp.rules.catalogue import RULES
from hfcvrp.rules.scoring import score


def street(day=None, **van):
    """A, B and C lie 10, 20 and 30 from the depot, and a unit of distance takes one of time."""
    given = {"ids": ["D", "A", "B", "C"], "demand": [0, 4, 4, 4]}
    given["coordinates"] = [(0, 0), (10, 0), (20, 0), (30, 0)]
    return Problem(fleet=[VehicleType(name="van", count=2, **van)], **given | (day or {}))


def facts(violations):
    return [(each.rule, each.vehicle, each.stop, each.by) for each in violations]


@pytest.mark.parametrize(
    ("day", "van", "rule", "stop", "by"),
    [
        ({}, {"capacity": 7}, "load", "B", 5),
        ({"pickup": [0, 0, 9, 0]}, {"capacity": 12}, "load", "B", 1),
        ({}, {"range": 25}, "range", "C", 35),
        ({}, {"range": 55}, "range", None, 5),
        ({}, {"electric": True, "battery": 8, "use_empty": 0.5}, "energy", "B", 22),
        ({}, {"allowed": frozenset({1, 3})}, "access", "B", None),
        ({"skills": [[], [], [], ["lift"]]}, {}, "access", "C", None),
        ({"zones": [Zone(name="Z", inside=np.arange(4) == 1, ban=True)]}, {}, "zones", "A", None),
        ({}, {"max_stops": 1}, "max_stops", None, 2),
        ({"closes": [inf, inf, 17, inf]}, {}, "time", "B", 3),
        ({}, {"shift_end": 56}, "time", None, 4),
        ({}, {"max_duration": 54}, "time", None, 6),
        (
            {"demand": [0, 4, 0, 4], "pickup": [0, 0, 1, 0], "deliveries_first": True},
            {},
            "backhaul",
            "C",
            None,
        ),
    ],
)
def test_a_violation_has_its_rule_its_stop_and_its_amount(day, van, rule, stop, by):
    plan = score(street(day, **van), {1: [1, 2, 3]})
    assert facts(plan.violations) == [(rule, "van-2", stop, by)]


def test_trips_beyond_the_most_are_counted():
    plan = score(street(max_trips=2), {0: [1, 0, 2, 0, 3]})
    assert facts(plan.violations) == [("trips", "van-1", None, 1)]


def test_what_a_plan_may_not_list_is_a_violation_too():
    plan = score(street(max_trips=2), {0: [1, 9], 1: [0, 1], 2: [3]})
    assert facts(plan.violations) == [
        ("unknown_stop", "van-1", "9", None),
        ("empty_trip", "van-2", None, None),
        ("repeated_stop", "van-2", "A", None),
        ("unknown_vehicle", "3", None, None),
    ]


def test_a_violation_names_the_vehicle_as_the_fleet_does_whatever_the_file_calls_it(tmp_path):
    (tmp_path / "plan.sol").write_text("Route #2: 1 9")
    assert facts(read_plan(tmp_path / "plan.sol", street()).unknown) == [
        ("unknown_stop", "van-2", "9", None)
    ]


def test_a_plan_can_be_made_from_faults_alone():
    plan = Plan(street(), (), (), ("too late",))
    assert (plan.faults, plan.violations) == (("too late",), ())


def test_every_fault_has_its_violation_under_a_name_from_the_catalogue():
    seen = set()
    for seed in range(150):
        problem = random_day(seed, 5, some_day_rules(seed))
        first, *others = problem.stops.tolist()
        kind = problem.fleet[-1]
        between = [problem.depot(kind)] * (kind.max_trips > 1)
        route = [first, *(node for stop in others for node in (*between, stop))]
        plan = score(problem, {len(problem.vehicles) - 1: route})
        assert tuple(each.text for each in plan.violations) == plan.faults
        for each in plan.violations:
            assert each.text.startswith(f"route {each.vehicle}: ")
            assert each.stop is None or each.stop in plan.routes[0].stops
            assert each.by is None or each.by > 0
            seen.add(each.rule)
    assert seen <= set(RULES.values())
    assert len(seen) >= 8
