import csv
import io
import json
from math import inf

import pytest

from hfcvrp.formats.plans.reader import ReadPlan, read_plan
from hfcvrp.formats.plans.reference import score_reference
from hfcvrp.formats.text.source import Source
from hfcvrp.model.errors import InputError
from hfcvrp.model.feedback import Feedback
from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.problem import Problem
from hfcvrp.reports.rendering import render
from hfcvrp.rules.scoring import score

ROUTE = [1, 0, 2, 3]


def day(changes=None, **van):
    """A kilometre takes a minute and a kWh. The second trip needs 60 kWh, and finds 40."""
    usual = {"name": "ev", "count": 1, "capacity": 9, "capacities": {"m3": 9}, "electric": True}
    usual |= {"battery": 60, "use_empty": 1, "range": 70, "charge_kw": 40, "shift_start": 480}
    usual |= {"max_trips": 2, "reload_min": 10, "break_min": 15}
    problem = Problem(
        ids=["D", "A", "B", "C", "P"],
        coordinates=[(0, 0), (10, 0), (20, 0), (30, 0), (0, 0)],
        demand=[0, 5, 4, 0, 0],
        pickup=[0, 1, 0, 3, 0],
        demands={"m3": [0, 2, 1, 0, 0]},
        service=[0, 5, 5, 5, 0],
        closes=[inf, 490, inf, inf, inf],
        parking=[4],
        fleet=[VehicleType(**usual | {"break_open": 540, "break_close": 541} | van)],
        real_units=True,
    )
    return score(problem.replace(**changes or {}), {0: ROUTE})


def sheet(plan):
    return list(csv.DictReader(io.StringIO(render(".csv", plan).decode("utf-8-sig"), newline="")))


@pytest.fixture
def read(tmp_path):
    def read(content, problem=None, feedback=None):
        if isinstance(content, list):
            lines = [[row[key] for key in ("vehicle", "sequence", "stop")] for row in content]
            content = "\n".join(map(",".join, [("vehicle", "sequence", "stop"), *lines])).encode()
        (tmp_path / "plan").write_bytes(content)
        return read_plan(tmp_path / "plan", problem or day().problem, feedback)

    return read


def test_the_sheet_has_a_row_for_the_reload_and_the_break():
    keys = [
        "sequence",
        "stop",
        "trip",
        "arrival",
        "service_start",
        "until",
        "load",
        "load_m3",
        "pickup",
        "charged_kwh",
    ]
    assert [",".join(row[key] for key in keys) for row in sheet(day())] == [
        "1,A,1,08:10,08:10,,5,2,1,",
        "reload after 1,D,2,08:25,,08:55,1,0,,20",
        "break,(break),2,,09:00,09:15,,,,",
        "2,B,2,09:30,09:30,,4,1,0,",
        "3,C,2,09:45,09:45,,0,0,3,",
        "return,D,2,10:20,,,3,0,,",
    ]


def test_a_rule_that_the_table_carries_is_shown_once_as_typed():
    first = sheet(day({"priority": [0, 10, 1, 1, 0], "columns": {"Priority": ["high"] * 5}}))[0]
    assert [cell for header, cell in first.items() if "riority" in header] == ["high"]


def test_a_label_stands_beside_its_id_and_an_unknown_address_has_no_position():
    problem = day(
        {"labels": ["", "Ann", "Bo", "Cy", ""], "not_found": {3: "no such street"}}
    ).problem
    plan = score(problem, {0: [1, 2]})
    first, *_, left = sheet(plan)
    assert (list(first)[2:4], first["label"], left["label"]) == (["stop", "label"], "Ann", "Cy")
    assert (left["x"], left["y"], "no such street" in left["detail"]) == ("", "", True)
    written = json.loads(render(".json", plan))
    assert (written["routes"][0]["labels"], written["undelivered"][0]["label"]) == (
        ["Ann", "Bo"],
        "Cy",
    )


def test_the_result_has_the_trips_and_the_break():
    written = json.loads(render(".json", day()))
    (route,) = written["routes"]
    assert (route["starts"], route["break"], written["longest_day"]) == ([490, 570, 585], 540, 140)
    assert route["trips"] == [
        {"stops": ["A"], "departure": 480, "end": 505},
        {"stops": ["B", "C"], "departure": 535, "end": 620, "charged": 20},
    ]


def test_the_result_lists_the_whole_day_as_steps():
    (route,) = json.loads(render(".json", day(end_at=4)))["routes"]
    assert route["steps"] == [
        {"type": "depart", "id": "D", "start": 480},
        {"type": "stop", "id": "A", "start": 490},
        {"type": "reload", "id": "D", "start": 505},
        {"type": "depart", "id": "D", "start": 535},
        {"type": "break", "start": 540},
        {"type": "stop", "id": "B", "start": 570},
        {"type": "stop", "id": "C", "start": 585},
        {"type": "end", "id": "P", "start": 620},
    ]


def test_a_result_without_times_has_no_steps():
    problem = Problem(coordinates=[(0, 0)] * 4, demand=[0] * 4, fleet=[VehicleType(max_trips=2)])
    (route,) = json.loads(render(".json", score(problem, {0: ROUTE})))["routes"]
    assert not route.keys() & {"departure", "steps"}


def test_stops_and_trips_decide_where_steps_differ(read):
    written = json.loads(render(".json", day()))
    written["routes"][0]["steps"].reverse()
    assert read(json.dumps(written).encode()) == ReadPlan({0: ROUTE}, [])


@pytest.mark.parametrize("suffix", [".sol", ".json", ".csv"])
@pytest.mark.parametrize("end_at", [None, 4, "last stop"])
def test_every_format_reads_back_with_its_reloads(read, suffix, end_at):
    plan = day(end_at=end_at)
    assert read(render(suffix, plan), plan.problem) == ReadPlan({0: ROUTE}, [])


@pytest.mark.parametrize("end_at", [None, "last stop"])
def test_a_reference_is_measured_whatever_rules_it_breaks(tmp_path, end_at):
    plan = day(end_at=end_at)
    (tmp_path / "plan.json").write_bytes(render(".json", plan))
    rules = {"skills": [[], ["lift"], [], [], []], "release": [0, 999, 0, 0, 0], "margin": 30}
    rules |= {"more_windows": [[(1, 2)]] * 5, "deliveries_first": True}
    stricter = day(rules, end_at=end_at, max_trips=1, capacity=1).problem
    reference = score_reference(Source.open(tmp_path / "plan.json"), stricter, Feedback())
    assert reference.distance == (50 if end_at else 80)


def test_a_route_may_have_trips_alone(read):
    route = {"vehicle": "ev", "trips": [{"stops": ["A"]}, {"stops": ["B", "C"]}]}
    assert read(json.dumps({"routes": [route]}).encode()) == ReadPlan({0: ROUTE}, [])


def test_trips_read_back_where_there_are_no_times(read):
    problem = Problem(coordinates=[(0, 0)] * 4, demand=[0] * 4, fleet=[VehicleType(max_trips=2)])
    assert read(render(".json", score(problem, {0: ROUTE})), problem).assignment == {0: ROUTE}


@pytest.mark.parametrize("end_at", [None, 4, "last stop"])
@pytest.mark.parametrize(
    ("edit", "route"),
    [
        (lambda rows: sorted(rows, key=lambda row: row["stop"], reverse=True), ROUTE),
        (lambda rows: [row | {"sequence": ""} for row in rows], ROUTE),
        (lambda rows: [row | {"sequence": str(n)} for n, row in enumerate(rows)], ROUTE),
        (lambda rows: [rows[0], *rows[2:]], [1, 2, 3]),
        (lambda rows: rows[1:], [2, 3]),
        (lambda rows: [rows[0], rows[1] | {"sequence": "Reload after 2"}, *rows[2:]], [1, 2, 0, 3]),
        (
            lambda rows: [*rows[:4], rows[1] | {"sequence": "reload", "stop": ""}, rows[4]],
            [1, 0, 2, 0, 3],
        ),
        (lambda rows: [*rows[:4], rows[4] | {"sequence": "0.5"}], [3, 1, 0, 2]),
    ],
    ids=["sorted", "emptied", "filled down", "no reload", "no trip", "later", "another", "moved"],
)
def test_reloads_follow_a_planners_edits(read, end_at, edit, route):
    plan = day(end_at=end_at)
    assert read(edit(sheet(plan)), plan.problem) == ReadPlan({0: route}, [])


@pytest.mark.parametrize("trips", [[{"stops": ["A"]}, {"stops": ["B", "C"]}], [1, None]])
def test_stops_decide_where_trips_differ(read, trips):
    route, said = {"vehicle": "ev", "stops": ["C", "A", "B"], "trips": trips}, []
    plan = read(json.dumps({"routes": [route]}).encode(), feedback=Feedback(said.append))
    assert (plan.assignment, "read as one trip" in said[0]) == ({0: [3, 1, 2]}, True)


@pytest.mark.parametrize("suffix", [".json", ".csv"])
def test_a_cancelled_stop_is_a_notice_and_takes_its_trip_along(read, suffix):
    today = day().problem.replace(ids=["D", "new", "B", "C", "P"], left_out={"A": "cancelled"})
    said = []
    plan = read(render(suffix, day()), today, Feedback(said.append, strict=True))
    assert (plan, "A (cancelled)" in said[0]) == (ReadPlan({0: [2, 3]}, []), True)


@pytest.mark.parametrize("depth", [400, 100_000])
def test_a_deeply_nested_plan_is_refused(read, depth):
    with pytest.raises(InputError, match=r"nested too deeply|entry 1"):
        read(b'{"routes": %s%s}' % (b"[" * depth, b"]" * depth))
