"""Shipments and the rules of a request in the JSON and the route sheet, and reading both back."""

import csv
import io

import pytest
from written_days import courier_day, request_day

from hfcvrp.formats.options import ReadOptions
from hfcvrp.formats.plans.json_writer import result
from hfcvrp.formats.plans.missing_breaks import score_as_read
from hfcvrp.formats.plans.positions import unplaced
from hfcvrp.formats.plans.reader import read_plan
from hfcvrp.formats.plans.reference import score_reference
from hfcvrp.formats.reading import read_problem
from hfcvrp.formats.text.source import Source
from hfcvrp.model.feedback import Feedback
from hfcvrp.reports.rendering import render
from hfcvrp.rules.scoring import score


def rows(plan):
    return list(csv.DictReader(io.StringIO(render(".csv", plan).decode("utf-8-sig"))))


def test_the_json_names_each_shipments_ends_load_and_vehicle():
    record = result(courier_day())
    assert record["shipments"] == [
        {"pickup": "P1", "delivery": "D1", "load": 6, "vehicle": "van-1"},
        {"pickup": "P2", "delivery": "D2", "load": 3, "vehicle": "van-1"},
        {"pickup": "P3", "delivery": "D3", "load": 99, "vehicle": None},
    ]
    assert (record["stops"], record["delivered"], record["routes"][0]["load"]) == (7, 5, 11)


@pytest.mark.parametrize("routes", [{0: [4, 2]}, {0: [2], 1: [4]}, {0: [2]}])
def test_a_shipment_that_a_plan_parts_or_turns_round_has_no_vehicle(routes):
    assert result(courier_day(routes))["shipments"][0]["vehicle"] is None


def test_a_shipment_that_is_set_aside_is_not_listed():
    plan = score(courier_day().problem.without([6]), {})
    assert [each["pickup"] for each in result(plan)["shipments"]] == ["P1", "P2"]


def test_the_sheet_ends_with_the_other_end_of_each_shipment():
    sheet = rows(courier_day())
    assert list(sheet[0])[-2:] == ["goes_to", "collected_at"]
    assert [(r["stop"], r["load"], r["goes_to"], r["collected_at"]) for r in sheet] == [
        ("S", "2", "", ""),
        ("P1", "0", "D1", ""),
        ("P2", "6", "D2", ""),
        ("D1", "9", "", "P1"),
        ("D2", "3", "", "P2"),
        ("Yard", "0", "", ""),
        ("P3", "", "D3", ""),
        ("D3", "", "", "P3"),
    ]


def test_the_sheet_gives_the_load_at_a_pickup_whose_row_left_it_empty():
    pickup = rows(courier_day(columns={"pickup": [""] * 8, "goes to": ["x"] * 8}))[1]
    assert (pickup["pickup"], pickup["goes_to"], pickup["input_goes to"]) == ("6", "D1", "x")


def test_a_day_without_shipments_says_nothing_of_them():
    plan = courier_day(shipments=())
    assert "shipments" not in result(plan)
    assert list(rows(plan)[0])[-2:] == ["reason", "detail"]


def test_each_listed_break_has_its_own_length():
    plan = request_day()
    breaks = [step for step in result(plan)["routes"][0]["steps"] if step["type"] == "break"]
    assert [(step["start"], step["end"]) for step in breaks] == [(1400, 1410), (1440, 1485)]
    times = [(r["service_start"], r["until"]) for r in rows(plan) if r["sequence"] == "break"]
    assert times == [("23:20", "23:30"), ("24:00", "24:45")]


def test_the_sheet_has_the_set_up_of_the_vehicles_category_and_every_window():
    second = next(row for row in rows(request_day()) if row["stop"] == "B")
    assert (second["setup_spent_min"], second["open6"], second["close6"]) == ("2", "23:50", "24:00")


@pytest.mark.parametrize("day", [courier_day, request_day])
@pytest.mark.parametrize("name", ["plan.json", "plan.csv", "plan.sol"])
def test_a_plan_reads_back_as_it_was_written(day, name, tmp_path):
    plan, path, notices = day(), tmp_path / name, []
    path.write_bytes(render(name, plan))
    read = read_plan(path, plan.problem)
    again = score_as_read(plan.problem, read, notices.append)
    assert (read.unknown, notices, again.faults) == ([], [], ())
    assert result(again) == result(plan)
    assert score_reference(Source.open(path), plan.problem, Feedback()).distance == plan.distance


def test_a_real_depot_may_be_called_anywhere():
    assert unplaced(request_day().problem) == [0]
    assert unplaced(courier_day(ids=["anywhere", *"abcdefg"]).problem) == []


ONE_ROW = "x,y,pickup_x,pickup_y", ["10,0,5,5", "20,0,5,5", "30,0,5,5"]
TO_ONE_HUB = "pickup_x,pickup_y,x,y", ONE_ROW[1]
TWO_ROWS = (
    "x,y,type,shipment",
    [row for n in (1, 2, 3) for row in (f"5,5,pickup,J{n}", f"{n}0,0,,J{n}")],
)


@pytest.mark.parametrize(("header", "lines"), [ONE_ROW, TO_ONE_HUB, TWO_ROWS])
@pytest.mark.parametrize("name", ["plan.json", "plan.csv"])
def test_ends_at_one_place_stay_with_their_shipments_when_rows_move(header, lines, name, tmp_path):
    def read(rows):
        (tmp_path / "stops.csv").write_text("\n".join([header, *rows]))
        options = ReadOptions(depot=(0, 0), vehicles=3)
        return read_problem(tmp_path / "stops.csv", options, Feedback())

    problem, today = read(lines), read(lines[::-1])
    plan = score(problem, dict(enumerate(problem.shipments)))
    (tmp_path / name).write_bytes(render(name, plan))
    again = score(today, read_plan(tmp_path / name, today).assignment)
    assert (again.faults, again.delivered) == ((), 6)
    assert [r.distance for r in again.routes] == [r.distance for r in plan.routes]
