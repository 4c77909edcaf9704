"""Set-up, lateness, overtime and several breaks in the result and the route sheet."""

import csv
from math import inf

import pytest
from call_days import late_round, long_haul, round_with_a_door

from hfcvrp.formats.plans.json_writer import result
from hfcvrp.formats.plans.reader import read_plan
from hfcvrp.model.feedback import Feedback
from hfcvrp.reports.rendering import render


def sheet(plan):
    return list(csv.DictReader(render(".csv", plan).decode("utf-8-sig").splitlines()))


def test_only_a_late_stop_says_how_late_it_is():
    written = result(late_round())
    late = [step for step in written["routes"][0]["steps"] if "late" in step]
    assert late == [{"type": "stop", "id": "D", "start": 520, "late": 10}]
    assert (written["late_stops"], result(round_with_a_door())["late_stops"]) == (1, 0)


def test_the_parts_of_a_cost_add_up_to_it():
    written = result(late_round())
    paid = {"fixed": 20, "distance": 60, "hours": 30, "overtime": 16, "lateness": 5}
    for entry in (written, *written["routes"]):
        assert entry["costs"] == paid | {"zones": 0, "charging": 0, "couriers": 0}
        assert entry["cost"] == sum(paid.values())


def test_a_route_has_overtime_only_if_its_vehicle_can():
    assert result(late_round())["routes"][0]["overtime_min"] == 16
    assert "overtime_min" not in result(round_with_a_door())["routes"][0]


def test_every_break_is_a_step_and_a_row_and_the_first_is_the_routes_break():
    plan = long_haul()
    (route,) = result(plan)["routes"]
    starts = [step["start"] for step in route["steps"] if step["type"] == "break"]
    assert len(starts) == sum(row["sequence"] == "break" for row in sheet(plan)) == 4
    assert route["break"] == starts[0]


def test_a_steps_time_keeps_its_digits():
    plan = round_with_a_door({"speed": 0.7})
    starts = [step["start"] for step in result(plan)["routes"][0]["steps"]]
    assert starts == pytest.approx([step.start for step in plan.routes[0].steps], abs=1e-9)


def test_set_up_and_lateness_are_the_last_columns_of_a_day_that_has_them():
    rows = sheet(late_round())
    assert list(rows[0])[-2:] == ["setup_spent_min", "late_min"]
    minutes = [(row["stop"], row["setup_spent_min"], row["late_min"]) for row in rows]
    assert minutes[:4] == [("A", "4", ""), ("B", "", ""), ("C", "", ""), ("D", "4", "10")]
    assert list(sheet(round_with_a_door())[0])[-1] == "reason"


def test_a_window_is_shown_as_given_however_late_its_stop_may_be():
    assert sheet(late_round(max_late=[60] * 5))[3]["close"] == "08:30"


def test_a_stop_that_is_late_against_the_rules_is_marked_too():
    plan = round_with_a_door(closes=[inf] * 4 + [510])
    assert (len(plan.faults), result(plan)["late_stops"], sheet(plan)[3]["late_min"]) == (1, 1, "6")


def test_the_inputs_own_columns_keep_their_cells():
    row = sheet(late_round(columns={"setup_min": ["4"] * 5, "late_min": ["x"] * 5}))[1]
    assert (row["setup_min"], row["input_late_min"], row["late_min"]) == ("4", "x", "")


@pytest.mark.parametrize("day", [late_round, long_haul])
@pytest.mark.parametrize("extension", [".csv", ".json", ".sol"])
def test_such_a_plan_is_read_back(day, extension, tmp_path):
    plan, file = day(), tmp_path / f"plan{extension}"
    file.write_bytes(render(extension, plan))
    read = read_plan(file, plan.problem, Feedback(pytest.fail))
    assert list(read.assignment[0]) == [1, 2, 3, 4]
