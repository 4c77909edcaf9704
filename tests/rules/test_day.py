"""The faults and the reasons of the day's rules, on the line of `line_days`."""

from math import inf, nan

import numpy as np
import pytest
from line_days import AT_B, BREAK, at_b, day, without

from hfcvrp import VehicleType
from hfcvrp.model.network import Network
from hfcvrp.model.problem import Zone
from hfcvrp.rules.reasons import reasons
from hfcvrp.rules.scoring import score


@pytest.mark.parametrize(
    ("van", "more", "visits", "fault"),
    [
        (
            {"capacity": 6},
            {"pickup": at_b(5)},
            [1, 2, 3],
            "load 7 exceeds the capacity of 6, from the pickup at stop B",
        ),
        (
            {"capacities": {"m3": 1}},
            {"demands": {"m3": at_b(2)}},
            [2],
            "m3 2 exceeds the capacity of 1, from stop B",
        ),
        ({"max_trips": 2}, {}, [1, 0, 2, 0, 3], "it makes 3 trips, and may make 2"),
        ({"max_trips": 3}, {}, [1, 0, 0, 2], "a trip serves no stop"),
        (
            {"max_trips": 2, "range": 50},
            {},
            [1, 0, 2],
            "distance 60 exceeds the range of 50, from the depot",
        ),
        (
            {"max_trips": 2},
            {"closes": [25, inf, inf, inf, inf], "release": at_b(30)},
            [2],
            "it leaves at 30, after the depot closes at 25",
        ),
        ({}, {}, [1, 4], "P is a parking place"),
        (
            {"end_at": 4, "range": 45},
            {},
            [1],
            "distance 50 exceeds the range of 45, from its end P",
        ),
        ({}, {"skills": at_b("lift", "")}, [2], "the vehicle lacks lift for stop B"),
        (
            {"count": 2, "allowed": [], "tied": [(2, 1)]},
            {},
            [2],
            "the vehicle may not serve stop B",
        ),
        ({}, {"not_found": {2: "?"}}, [2], "the address of stop B was not found"),
        (
            {},
            {"pickup": at_b(1), "deliveries_first": True},
            [2, 1],
            "it collects at stop B before it has delivered",
        ),
        (
            {},
            {"pickup": at_b(1), "deliveries_first": True},
            [1, 2, 3],
            "it delivers to stop C after it has collected",
        ),
        (
            {},
            {"closes": at_b(24, inf), "margin": 5},
            [2],
            "stop B is reached at 20, after its window closes at 19",
        ),
        (BREAK | {"shift_end": 50}, {}, [2], "it returns at 55, after the shift ends at 50"),
        (
            BREAK,
            {"closes": at_b(20, inf), "service": at_b(20)},
            [2],
            "it has no room for a break of 15 that starts between 25 and 35",
        ),
    ],
)
def test_each_rule_names_its_fault(van, more, visits, fault):
    assert score(day(van, **more), {0: visits}).faults[0].partition(": ")[2] == fault


@pytest.mark.parametrize(
    ("van", "more", "reason", "detail"),
    [
        ({}, {}, "fleet_full", "van: could serve it alone"),
        ({"capacity": 4}, {"pickup": at_b(5)}, "too_heavy", "van: pickup 5, capacity 4."),
        ({"range": 39}, {"real_units": True}, "out_of_range", "40 km there and back, range 39."),
        ({"range": 39, "end_at": "last stop"}, {}, "fleet_full", "van"),
        ({"range": 49, "end_at": 4}, {}, "out_of_range", "50 there and on to its end"),
        ({"range": 49, "end_at": 4, "max_trips": 2, "charge_kw": 9}, {}, "fleet_full", "van"),
        ({"allowed": [], "tied": [(2, 1)]}, {}, "unreachable", "not among the stop's vehicles"),
        ({}, {"skills": at_b("lift", "")}, "unreachable", "van: lacks lift."),
        (BREAK | {"shift_end": 50}, {}, "time_window", "no room for a break"),
        ({}, {"release": at_b(9), "closes": at_b(28, inf)}, "time_window", "there at 29 at best"),
        ({}, {"distances": without((0, ...))}, "unreachable", "no road leaves the depot D"),
        ({}, {"distances": without((0, 2), (2, 0))}, "fleet_full", "van"),
        ({}, {"distances": without((0, 2), (2, 0), (3, 2), (2, 3))}, "unreachable", "passes A"),
        ({}, {"distances": without((0, 2), (1, 2), (3, 2))}, "unreachable", "no road to it"),
        (
            {},
            {"networks": [Network(distances=without((..., 2)), off_map={2: 7})]},
            "unreachable",
            "off the map, 7.0 km",
        ),
        ({}, {"outsource_cost": at_b(9, nan)}, "outsourced", "A courier takes it for 9."),
        ({}, {"outsource_cost": at_b(9), "not_found": {2: "Which?"}}, "not_found", "Which?"),
    ],
)
def test_an_undelivered_stop_gets_its_true_cause(van, more, reason, detail):
    problem = day(van, **more)
    left = score(problem, {}).undelivered[1]
    assert left.reason == reason
    assert detail in left.detail
    assert reasons(problem, np.array([2])) == [reason.replace("outsourced", "fleet_full")]


def test_the_detail_names_what_stops_each_type_and_what_would_help():
    fleet = [VehicleType(name="e-van", electric=True, range=30), VehicleType(name="diesel")]
    problem = day(fleet=fleet, zones=[Zone(name="centre", inside=AT_B, ban=True)], real_units=True)
    assert score(problem, {}).undelivered[1].detail == (
        "e-van: 40 km there and back, range 30. diesel: banned from centre. "
        "A longer range or a nearer depot would help."
    )


def test_types_that_are_merely_full_share_one_sentence():
    problem = day(fleet=[VehicleType(name="a"), VehicleType(name="b", capacity=1), VehicleType()])
    assert score(problem, {}).undelivered[0].detail == (
        "b: load 2, capacity 1. a, vehicle 7: could serve it alone, but the plan has no room. "
        "Another vehicle or trip would help."
    )


def test_rounding_can_make_a_shortcut():
    places = [(0, 0), (1.4, 0), (2.8, 0), (1.4, 0), (0, 0)]  # 1 + 1 each way, against 3
    problem = day({"range": 4}, coordinates=places, rounding="round")
    assert not score(problem, {0: [1, 2, 3]}).faults
    assert reasons(problem, np.array([2])) == ["fleet_full"]
