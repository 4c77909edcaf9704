"""Charging in the JSON result, the route sheet and a .sol file, and reading them back."""

import csv
import io
import json

import pytest
from charging_days import BREAK, charging_day, day_over_a_pass
from report_days import whole_day

from hfcvrp.formats.plans.json_writer import result
from hfcvrp.formats.plans.reader import read_plan
from hfcvrp.formats.plans.reference import score_reference
from hfcvrp.formats.text.source import Source
from hfcvrp.model.feedback import Feedback
from hfcvrp.reports.rendering import render
from hfcvrp.rules.scoring import score

NEW_KEYS = {"charged", "charging_cost", "lowest_charge", "temperature"}


def sheet(plan):
    return list(csv.DictReader(io.StringIO(render(".csv", plan).decode("utf-8-sig"))))


def as_csv(rows):
    text = io.StringIO()
    writer = csv.DictWriter(text, rows[0])
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue().encode()


def read_back(path, content, problem):
    """The plan, which must come with no fault and no notice."""
    path.write_bytes(content)
    notices = []
    read = read_plan(path, problem, Feedback(notices.append))
    plan = score(problem, read.assignment)
    assert (read.unknown, notices, plan.faults) == ([], [], ())
    return plan


def test_a_charge_is_a_step_and_no_stop():
    record = result(charging_day())
    (route,) = record["routes"]
    assert route["steps"][3] == {"type": "charge", "id": "C", "start": 620, "kwh": 10}
    assert (route["stops"], route["arrivals"], record["stops"]) == (["A", "B"], [530, 580], 2)
    for entry in (record, route):
        assert (entry["cost"], entry["charged"], entry["charging_cost"]) == (205, 10, 5)


def test_the_lowest_charge_may_lie_between_stops():
    (route,) = result(day_over_a_pass())["routes"]
    assert route["lowest_charge"] == pytest.approx(40 - 15.77, abs=0.01)


def test_the_result_has_the_temperature_where_it_was_given():
    assert result(charging_day(temperature=0))["temperature"] == 0


def test_a_battery_at_a_flat_rate_gains_no_key_or_column():
    record = result(whole_day())
    assert not NEW_KEYS & {*record, *record["routes"][0]}
    assert list(sheet(whole_day())[0])[-2:] == ["reason", "detail"]


def test_the_sheet_has_a_row_for_a_charge_and_its_columns_last():
    rows = sheet(charging_day())
    assert [row["sequence"] for row in rows] == ["1", "2", "charge", "return"]
    assert list(rows[2].items())[-5:] == [
        ("reason", ""),
        ("until", "10:37"),
        ("charged_kwh", "10"),
        ("charge_to_percent", "40"),
        ("charging_cost", "5"),
    ]
    assert (rows[2]["stop"], rows[2]["demand"], rows[2]["charge_left_kwh"]) == ("C", "", "2")


def test_no_column_of_the_sheet_comes_twice():
    van = BREAK | {"max_trips": 2, "charge_kw": 11}
    plan = charging_day(van, columns={"charging_cost": ["x"] * 5})
    header, *rows = csv.reader(io.StringIO(render(".csv", plan).decode("utf-8-sig")))
    assert len(set(header)) == len(header)
    assert {len(row) for row in rows} == {len(header)}
    assert [sheet(plan)[2][name] for name in ("until", "charged_kwh")] == ["10:37", "10"]


@pytest.mark.parametrize("name", ["plan.json", "plan.csv", "plan.sol"])
@pytest.mark.parametrize("van", [{}, BREAK], ids=["plain", "break"])
def test_a_round_trip_gives_the_same_plan(name, van, tmp_path):
    plan = charging_day(van)
    assert read_back(tmp_path / name, render(name, plan), plan.problem).routes == plan.routes


def test_a_sol_file_holds_no_charger_and_one_that_does_is_read(tmp_path):
    plan = charging_day()
    assert render(".sol", plan) == b"Route #1: 1 2\nCost 205\n"
    other = b"Route #1: 0 4 1 2 3 0 3\nRoute #2: 3\n"
    assert read_back(tmp_path / "other.sol", other, plan.problem).routes == plan.routes


@pytest.mark.parametrize("sequences", [["1", "charge", "2", "return"], "1234", [""] * 4])
def test_charging_is_placed_anew_in_a_sheet_that_was_put_in_another_order(sequences, tmp_path):
    plan = charging_day()
    a, b, charge, end = sheet(plan)
    rows = [row | {"sequence": n} for row, n in zip((b, charge, a, end), sequences, strict=True)]
    again = read_back(tmp_path / "plan.csv", as_csv(rows), plan.problem)
    assert again.routes == charging_day(route=(2, 1)).routes


@pytest.mark.parametrize("name", ["plan.json", "plan.csv"])
def test_a_charger_that_is_gone_since_is_no_fault(name, tmp_path):
    today = charging_day(ids=["Yard", "A", "B", "new", "far"]).problem
    (route,) = read_back(tmp_path / name, render(name, charging_day()), today).routes
    assert [charge.id for charge in route.charges] == ["new"]


def test_a_charger_among_the_stops_of_a_result_is_passed_over(tmp_path):
    text = json.dumps({"routes": [{"vehicle": "ev", "stops": ["C", "A", "C", "B"]}]})
    assert read_back(tmp_path / "plan.json", text.encode(), charging_day().problem).cost == 205


def test_a_reference_includes_its_way_to_a_charger(tmp_path):
    distances = charging_day().problem.distances.copy()
    distances[3, 0] += 4
    distances[0, 3] += 4
    distances[1, 3] += 4
    plan = charging_day(distances=distances)
    (tmp_path / "plan.sol").write_bytes(render(".sol", plan))
    reference = score_reference(Source.open(tmp_path / "plan.sol"), plan.problem, Feedback())
    assert reference.distance == plan.distance == 204
