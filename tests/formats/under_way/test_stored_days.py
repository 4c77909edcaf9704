"""A replanned day, its promises and its locks, as JSON and as a route sheet."""

import csv
import io
import json
import random
from dataclasses import replace

import pytest
from writer_days import small_day

from hfcvrp.formats.plans import json_writer, route_sheet_writer, sol_writer
from hfcvrp.formats.plans.fleet_index import FleetIndex
from hfcvrp.formats.plans.json_reader import read_json_plan
from hfcvrp.formats.plans.route_sheet_reader import read_sheet_plan
from hfcvrp.formats.text.source import Source
from hfcvrp.model.errors import InputError
from hfcvrp.model.feedback import Feedback
from hfcvrp.model.plan import Undelivered
from hfcvrp.model.under_way.changes import Change, UnderWay
from hfcvrp.model.under_way.events import event_of
from hfcvrp.model.under_way.progress import Reading, RouteProgress, StopProgress

PROMISES = {"007": (480, 490), "<script>": (510, 570), "piano": (1410, 1470.5)}


def morning(**changes):
    return replace(small_day(**changes), promises=PROMISES, locked=frozenset({"007"}))


def midday():
    """The EV has served 007, and will fetch parcels from the diesel, which failed at c."""
    plan = morning()
    ev, diesel = plan.routes
    depart, first, second, end = ev.steps
    ev_steps = (
        depart._replace(state="done", parcels=("a;b", '="x"', "007")),
        first._replace(state="done", reported=True, end=496.25, avoids=("Centre",)),
        first._replace(type="break", state="done", start=496.25, end=500),
        first._replace(type="charge", state="done", start=500, end=501, charged=1.23456),
        first._replace(type="position", state="next", start=502, end=502, position=(2.5, -1)),
        second._replace(type="handover", end=510, parcels=("007",), giver="diesel-1", avoids=()),
        second,
        end,
    )
    depart, visit, end = (step._replace(state="done") for step in diesel.steps)
    stands = end._replace(node=3, id="c", start=visit.end, end=visit.end)
    diesel_steps = depart, visit._replace(type="failed"), stands
    no_stops = {"stops": (), "nodes": (), "trips": (replace(diesel.trips[0], stops=(), nodes=()),)}
    day = UnderWay(
        now=501.5,
        changes=(Change("c", "gone", None, None, "diesel-1", 492, "failed", 3),),
        rerouted=("ev-1",),
        out_of_service=("diesel-1", "ev-2"),
        readings={"ev-1": (Reading(490, 80), Reading(500, 62.5))},
    )
    routes = (
        replace(ev, follow=lambda _: ev_steps),
        replace(diesel, follow=lambda _: diesel_steps, networks=(0, 0), **no_stops),
    )
    left = (*plan.undelivered, Undelivered("c", "failed", 3))
    return replace(plan, routes=routes, undelivered=left, under_way=day)


def from_json(result):
    return read_json_plan("plan.json", json.dumps(result), Feedback())


def sheet(plan):
    return list(csv.DictReader(io.StringIO(route_sheet_writer.render(plan).decode("utf-8-sig"))))


def from_sheet(rows, notices=None, carried=None):
    text = io.StringIO()
    writer = csv.DictWriter(text, list(rows[0]))
    writer.writeheader()
    writer.writerows(rows)
    data = text.getvalue().encode()
    source = Source(label="plan.csv", name="plan", suffix=".csv", path=None, data=data)
    feedback = Feedback() if notices is None else Feedback(notices.append)
    spelling = FleetIndex(small_day().problem).spelling
    return read_sheet_plan(source, None, spelling, feedback, carried)


def stops(written):
    return {r.vehicle: [stop.id for trip in r.trips for stop in trip] for r in written.routes}


def assert_is_midday(written):
    day = midday().under_way
    assert stops(written) == {"ev-1": ["007", "<script>"], "diesel-1": []}
    assert {stop.id for stop in written.left} == {"piano", "c"}
    assert (written.promises, written.locked) == (PROMISES, {"007"})
    assert (written.now, written.readings) == (day.now, day.readings)
    assert set(written.out_of_service) == set(day.out_of_service)


def test_json_keeps_every_step_of_a_replanned_day():
    plan = midday()
    written = from_json(json_writer.result(plan))
    assert_is_midday(written)
    assert written.exact
    assert written.events == {r.vehicle: tuple(map(event_of, r.steps)) for r in plan.routes}


def test_json_names_the_changes_and_the_promises():
    result = json_writer.result(midday())
    gone = {"stop": "c", "change": "gone", "vehicle": None, "time": None}
    assert result["changes"] == [
        gone | {"old_vehicle": "diesel-1", "old_time": 492, "why": "failed"}
    ]
    assert result["readings"]["ev-1"][1] == {"time": 500, "charge": 62.5}
    assert "overruns" not in result
    ev = result["routes"][0]
    assert (ev["eta_from"], ev["eta_to"]) == ([480, 510], [490, 570])
    assert (ev["steps"][5]["from"], ev["steps"][6]["eta_to"]) == ("diesel-1", 570)
    assert result["undelivered"][0]["eta_to"] == 1470.5


def test_json_gives_progress_and_a_familiar_ratio_of_zero():
    driven = RouteProgress("ev-1", (StopProgress("007", "done", 495.0, 500.0),), 5.0, 3.0, 3.0)
    result = json_writer.result(replace(small_day(), progress=(driven,), familiar_ratio=0.0))
    assert result["familiar_ratio"] == 0
    stop = {"stop": "007", "status": "done", "planned": 495, "actual": 500, "late": 0}
    assert result["progress"][0]["stops"] == [stop | {"in_order": True}]


def test_a_morning_plan_gives_its_steps_with_no_ends_and_none_if_they_are_unusable():
    result = json_writer.result(small_day())
    result["routes"][0]["steps"][1]["start"] = "soon"
    events = from_json(result).events
    assert list(events) == ["diesel-1"]
    assert [(e.id, e.start, e.end) for e in events["diesel-1"][:2]] == [
        ("depot", 480, None),
        ("c", 492, None),
    ]


def test_a_promise_stays_with_its_stop_when_a_script_reorders_stops():
    result = json_writer.result(morning())
    result["routes"][0]["stops"].reverse()
    assert from_json(result).promises == PROMISES


def test_a_script_may_change_a_promise_in_the_lists():
    result = json_writer.result(morning())
    result["routes"][0] |= {"eta_from": [None, 500], "eta_to": [None, 520]}
    assert from_json(result).promises == {"<script>": (500, 520), "piano": PROMISES["piano"]}


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"type": "nap"}, 'needs a "type"'),
        ({"start": "08:10"}, '"start" needs a number, in minutes'),
        ({"start": float("nan")}, '"start" needs a number'),
        ({"end": 1}, 'its "end" is before'),
        ({"id": None}, '"id" needs a name'),
        ({"state": "over"}, '"state" is'),
        ({"parcels": "A"}, '"parcels" needs a list'),
        ({"position": [1]}, '"position" needs two'),
        ({"eta_to": None}, '"eta_to" needs a number'),
    ],
)
def test_a_broken_step_of_a_replanned_day_is_named(change, cause):
    result = json_writer.result(midday())
    result["routes"][0]["steps"][1] |= change
    with pytest.raises(InputError, match=f"plan.json, route ev-1, step 2: {cause}"):
        from_json(result)


@pytest.mark.parametrize("seed", range(3))
def test_a_sheet_keeps_the_past_and_the_handovers_however_it_is_sorted(seed):
    plan = midday()
    rows = sheet(plan)
    random.Random(seed).shuffle(rows)
    written = from_sheet(rows)
    assert_is_midday(written)
    assert written.exact
    for route in plan.routes:
        first, *later = map(event_of, route.steps)
        assert list(written.events[route.vehicle][1:]) == later
        assert set(written.events[route.vehicle][0].parcels) >= set(first.parcels)


def test_the_stop_after_a_handover_may_be_taken_off_its_route():
    rows = sheet(midday())
    rows[6]["vehicle"] = ""
    written = from_sheet(rows)
    assert stops(written) == {"ev-1": ["007"], "diesel-1": []}
    assert [event.type for event in written.events["ev-1"][-3:]] == ["handover", "stop", "end"]


def test_the_past_survives_an_emptied_sequence_and_lost_zeros():
    rows = [r | {"sequence": "", "stop": r["stop"].lstrip("0")} for r in sheet(midday())]
    written = from_sheet([row for row in rows if row["stop"] != "depot" or row["step_type"]])
    assert stops(written) == {"ev-1": ["7", "<script>"], "diesel-1": []}
    assert written.events["ev-1"][0].parcels == ("<script>", "a;b", '="x"', "7")


@pytest.mark.parametrize(
    ("row", "change", "fault"),
    [
        (1, {"vehicle": ""}, "row 3: vehicle should be ev-1"),
        (1, {"vehicle": "ev-2"}, "row 3: vehicle should be ev-1"),
        (1, {"step_state": ""}, "row 4: step_number .3. should be 2 for ev-1"),
        (1, {"step_end": "soon"}, "row 3: step_end .soon. is no number"),
        (1, {"locked": "maybe"}, "row 3: locked .maybe. is neither yes nor no"),
        (1, {"eta_to": ""}, "row 3: eta_to is empty"),
        (1, {"eta_to": "07:00"}, "row 3: eta_to .07:00. is before eta_from"),
        (-1, {"step_type": "", "sequence": ""}, "row 2: .* needs one row `now`"),
    ],
)
def test_an_edit_that_would_lose_something_gets_its_row(row, change, fault):
    rows = sheet(midday())
    rows[row] |= change
    with pytest.raises(InputError, match=fault):
        from_sheet(rows)


def test_promises_and_locks_are_the_last_columns_and_may_be_edited():
    rows = sheet(morning())
    assert list(rows[0]) == [*sheet(small_day())[0], "eta_from", "eta_to", "locked"]
    assert list(rows[0].values())[-3:] == ["08:00", "08:10", "yes"]
    rows[1] |= {"eta_from": "9 am", "eta_to": "1:30:00 PM", "locked": "Ja"}
    written = from_sheet(rows)
    assert (written.promises["<script>"], written.locked) == ((540, 810), {"007", "<script>"})
    assert (written.now, written.events) == (None, {})


def test_an_instance_with_its_own_units_has_promises_in_them():
    rows = sheet(morning(real_units=False))
    assert (rows[0]["eta_from"], from_sheet(rows).promises) == ("480", PROMISES)


def test_a_column_of_the_stops_is_not_taken_for_ours():
    columns = {"Locked": ["", "no", "yes", "gate", ""], "ETA from": ["", "noon", "", "", ""]}
    rows = sheet(small_day(columns=columns))
    written = from_sheet(rows, notices := [])
    assert (written.locked, written.promises) == (set(), {})
    assert "add `locked` as the sheet's last column" in notices[0]
    rows = sheet(morning(columns=columns))
    assert (rows[1]["input_Locked"], rows[1]["locked"]) == ("yes", "")
    assert (from_sheet(rows).locked, from_sheet(rows).promises) == ({"007"}, PROMISES)


def test_locked_may_stand_anywhere_if_the_stops_have_no_such_column():
    row = {"vehicle": "ev-1", "stop": "c", "demand": "4", "locked": "x", "reason": ""}
    assert from_sheet([row], carried=["Customer"]).locked == {"c"}


def test_a_sol_file_lists_only_the_stops_that_are_served():
    lines = sol_writer.render(midday()).decode().splitlines()
    assert lines[:3] == ["Route #1: 1 2", "Route #2:", "Route #3:"]
