"""What `check` holds against a plan that was made during the day."""

import csv
import json

import pytest
from days_under_way import Line, done, route, stop, table

STOPS = [stop("A", 10), stop("B", 20), stop("C", 30), stop("W", -10), stop("X", -20)]


@pytest.fixture
def day(tmp_path):
    day = Line(tmp_path, STOPS, {"van": "A B C", "west": "W X"}, {}, {"name": "west"})
    day.replan("8:05")
    return day


def faults(day, **stops):
    plan = json.loads(day.plan.read_text())
    for vehicle, ids in stops.items():
        route(plan, vehicle).update(stops=ids.split(), trips=None)
    code, result = day.run("check", day.write("edited.json", json.dumps(plan)))
    assert code == bool(result["faults"])
    return result["faults"]


def test_the_stops_ahead_may_be_put_in_another_order(day):
    assert faults(day, van="A C B") == []


def test_a_parcel_cannot_change_its_vehicle(day):
    assert faults(day, van="A B", west="W X C") == ["route west: stop C is on board van"]


def test_a_new_parcel_is_not_on_board(day):
    day.stops.append(stop("N", 25))
    assert faults(day, van="A B N C") == [
        "route van: stop N lies at the depot, and the vehicle has left"
    ]


def test_a_stop_is_not_visited_twice(day):
    assert faults(day, west="W X A") == ["route west: stop A has been visited already"]


def test_only_a_parcel_on_board_excuses_lateness(day):
    day.stops.append(stop("P", 40, type="pickup", close="8:30"))
    [fault] = faults(day, van="A B C P")
    assert fault.startswith("route van: stop P is reached at 09:10, after its window closes")


def test_progress_is_set_beside_the_plan(tmp_path):
    day = Line(tmp_path, STOPS[:3], {"van": "A B C"})
    _, result = day.run(
        "check", day.plan, *day.progress(done("B", "8:35"), done("A", "8:55", "failed"))
    )
    [driven] = result["progress"]
    assert (driven["behind"], driven["distance"], driven["planned_distance"]) == (35, 30, 20)
    assert [
        (s["stop"], s["status"], s["planned"], s["actual"], s["in_order"]) for s in driven["stops"]
    ] == [
        ("B", "done", 520, 515, True),
        ("A", "failed", 500, 535, False),
        ("C", "open", 540, None, True),
    ]


@pytest.mark.parametrize("vehicle", ["west", None])
def test_a_sheet_knows_where_a_parcel_is_though_its_row_is_moved_or_written_anew(day, vehicle):
    day.replan("8:06", suffix="csv")
    rows = list(csv.DictReader(day.plan.read_text("utf-8-sig").splitlines()))
    [row] = (row for row in rows if row["stop"] == "C")
    row.update({"vehicle": vehicle, "sequence": 9} if vehicle else dict.fromkeys(row, ""))
    rows += [] if vehicle else [{"vehicle": "west", "sequence": 9, "stop": "C"}]
    _, result = day.run("check", day.write("edited.csv", table(rows)))
    assert result["faults"] == ["route west: stop C is on board van"]
