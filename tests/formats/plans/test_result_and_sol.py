import json
from math import inf

import pytest
from writer_days import small_day

from hfcvrp.formats.plans.json_writer import csv_line, number, result, summary_row
from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.problem import Problem
from hfcvrp.reports.rendering import render
from hfcvrp.rules.scoring import score


def line_of_stops(*fleet):
    return Problem(coordinates=[(0, 0), (1, 0), (2, 0)], demand=[0, 1, 1], fleet=fleet)


def test_the_result_holds_the_figures_worked_out_by_hand():
    plan = small_day()
    written = json.loads(render(".json", plan, reference=score(plan.problem, {2: [2]})))
    ev = {"vehicle": "ev-1", "electric": True, "stops": ["007", "<script>"], "energy": 3}
    ev |= {"distance": 12, "load": 5, "cost": 6}
    ev |= {"departure": 484, "arrivals": [490, 503], "end": 525, "starts": [490, 510]}
    ev |= {"trips": [{"stops": ev["stops"], "departure": 484, "end": 525}], "zones": []}
    diesel = {"vehicle": "diesel-1", "electric": False, "stops": ["c"]}
    diesel |= {"distance": 12, "load": 4, "cost": 24.5}
    diesel |= {"departure": 480, "arrivals": [492], "end": 509, "starts": [492]}
    diesel |= {"trips": [{"stops": ["c"], "departure": 480, "end": 509}]}
    diesel |= {"zones": list(plan.routes[1].zones)}
    starts = [[step["start"] for step in route.pop("steps")] for route in written["routes"]]
    assert starts == [[484, 490, 510, 525], [480, 492, 509]]
    for entry in (written, *written["routes"]):
        del entry["costs"]
    assert written == {
        "name": "monday",
        "method": None,
        "seed": None,
        "seconds": 0,
        "cost": 30.5,
        "distance": 24,
        "stops": 4,
        "delivered": 3,
        "routed_ratio": 0.75,
        "distance_ratio": 2.4,
        "ev_usage": 0.3,
        "ice_distance": 12,
        "vehicles_used": 2,
        "not_used_cars": 1,
        "co2_kg": 3,
        "longest_day": 41,
        "late_stops": 0,
        "stages": [],
        "routes": [ev, diesel],
        "undelivered": [
            {"stop": "piano", "reason": "too_heavy", "detail": plan.undelivered[0].detail}
        ],
    }


def test_a_plain_route_has_no_times_or_energy():
    (route,) = result(score(line_of_stops(VehicleType()), {0: [1, 2]}))["routes"]
    assert list(route) == ["vehicle", "electric", "stops", "distance", "load", "cost", "costs"]


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (783.0, "783"),
        (-0.0, "0"),
        (0.1 + 0.2, "0.3"),
        (2.9999999999999996, "3"),
        (2.0**53 - 1, "9007199254740991"),
        (inf, "null"),
    ],
)
def test_numbers_print_without_noise(value, text):
    assert json.dumps(number(value)) == text


def test_a_plan_with_no_road_is_still_strict_json():
    problem = Problem(distances=[[0, inf], [1, 0]], demand=[0, 1], fleet=[VehicleType()])
    plan = score(problem, {0: [1]})
    written = json.loads(render(".json", plan, plan), parse_constant=pytest.fail)
    assert [written[key] for key in ("cost", "distance", "distance_ratio")] == [None] * 3


def test_the_summary_row_counts_the_undelivered_and_cannot_run():
    row = summary_row(result(small_day(name="=monday, late")), {"runs": 2})
    assert list(row)[-5:] == ["co2_kg", "undelivered", "runs", "longest_day", "outsourced"]
    assert csv_line(row.values()) == '"\'=monday, late",,,0,30.5,24,4,3,0.75,,0.3,12,2,1,3,1,2,41,0'


def test_each_idle_vehicle_of_a_mixed_fleet_has_an_empty_line():
    text = "Route #1: 1 2\nRoute #2:\nRoute #3: 3\nRoute #4:\nCost 30.5\n"
    assert render(".sol", small_day()).decode() == text


def test_a_fleet_of_one_type_ends_at_its_last_route():
    plan = score(line_of_stops(VehicleType(count=5)), {1: [2, 1]})
    assert render(".sol", plan) == b"Route #1:\nRoute #2: 2 1\nCost 4\n"


def test_an_unlimited_type_adds_no_empty_lines():
    plan = score(line_of_stops(VehicleType(count=1), VehicleType()), {0: [1, 2]})
    assert render(".sol", plan) == b"Route #1: 1 2\nCost 4\n"
