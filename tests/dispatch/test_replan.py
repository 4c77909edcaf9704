"""Breakdowns, locks and promises, and a replan that does not stir."""

import json
import warnings

import pytest
from days_under_way import Line, day_of, done, reasons, route, stop, table

import hfcvrp

ABC = [stop("A", 10), stop("B", 20), stop("C", 30)]
TWO = ({}, {"name": "spare"})


def broken(folder, *fleet, stops=ABC):
    day = Line(folder, stops, {"van": "A B C"}, *fleet or TWO)
    return day, [*day.progress(done("A", "8:20")), "--out-of-service", "van"]


def test_another_van_collects_all_the_parcels_in_one_handover(tmp_path):
    day, options = broken(tmp_path)
    result = day.replan("8:30", *options, "--handover", 5)
    assert day_of(result) == "Yard@480 A@490 A@500"
    assert day_of(result, "spare").startswith("Yard@510 handover:A@520 ")
    handover = route(result, "spare")["steps"][1]
    assert (handover["end"], handover["from"], sorted(handover["parcels"])) == (
        525,
        "van",
        ["B", "C"],
    )
    assert {(c["stop"], c["change"], c["old_vehicle"]) for c in result["changes"]} == {
        ("B", "moved", "van"),
        ("C", "moved", "van"),
    }


def test_a_handover_is_no_stop_for_max_stops(tmp_path):
    day, options = broken(tmp_path, {}, {"name": "spare", "max_stops": 2})
    assert day.replan("8:30", *options)["delivered"] == 3


def test_a_parcel_that_is_handed_over_is_late_before_it_is_dropped(tmp_path):
    day, options = broken(tmp_path, stops=[*ABC[:2], stop("C", 30, close="8:55")])
    result = day.replan("8:30", *options)
    assert day_of(result, "spare") == "Yard@510 handover:A@520 C@550 B@570 Yard@600"
    assert result["late_stops"] == 1


def test_parcels_that_no_one_can_fetch_are_said_to_be_on_board(tmp_path):
    day, options = broken(tmp_path, {})
    result = day.replan("8:30", *options)
    assert list(reasons(result)) == ["B", "C"]
    assert "on board van, which is out of service" in result["undelivered"][0]["detail"]


@pytest.mark.parametrize("suffix", ["json", "csv"])
def test_the_van_that_took_the_parcels_may_break_down_too(tmp_path, suffix):
    day, options = broken(tmp_path, *TWO, {"name": "third", "cost_per_km": 2})
    day.replan("8:30", *options, suffix=suffix)
    result = day.replan("8:52", "--out-of-service", "spare", suffix=suffix)
    assert result["out_of_service"] == ["van", "spare"]
    assert day_of(result, "third").startswith("Yard@532 handover:A@542 ")
    assert (route(result, "third")["steps"][1]["from"], result["delivered"]) == ("spare", 3)


def test_a_van_stays_out_of_service_until_it_is_said_to_be_back(tmp_path):
    day, options = broken(tmp_path, {})
    day.replan("8:30", *options)
    assert day.replan("8:40")["delivered"] == 1
    result = day.replan("9:00", "--back-in-service", "van")
    assert (result["delivered"], result["distance"], "out_of_service" in result) == (3, 60, False)


def test_the_handover_is_where_the_van_was_last_seen(tmp_path):
    day = Line(tmp_path, ABC, {"van": "A B C"}, *TWO)
    rows = day.progress(done("A", "8:20"), {"vehicle": "van", "time": "8:24", "x": 14, "y": 3})
    result = day.replan("8:30", *rows, "--out-of-service", "van")
    assert (route(result)["distance"], route(result, "spare")["steps"][1]["position"]) == (
        15,
        [14, 3],
    )
    assert day.replan("8:35")["distance"] == pytest.approx(result["distance"])


def test_with_nothing_new_no_stop_changes_its_vehicle_though_that_would_pay(tmp_path):
    stops = [
        stop("A", 10, type="pickup"),
        stop("B", 20, type="pickup"),
        stop("W", -10),
        stop("P", 15, type="pickup"),
    ]
    day = Line(tmp_path, stops, {"van": "A B", "spare": "W P"}, *TWO)
    assert [r["stops"] for r in day.replan("8:05")["routes"]] == [["A", "B"], ["W", "P"]]


def test_alike_vans_that_have_not_left_keep_their_routes(tmp_path):
    stops = [stop("A", 10), stop("W", -10), stop("N", -11)]
    day = Line(tmp_path, stops, {"van-3": "A", "van-2": "W"}, {"count": 4, "max_stops": 2})
    result = day.replan("7:00")
    assert [(c["stop"], c["vehicle"]) for c in result["changes"]] == [("N", "van-2")]


def test_a_new_order_does_not_take_the_place_of_a_planned_one(tmp_path):
    day = Line(tmp_path, [stop("A", 30), stop("N", 1)], {"van": "A"}, {"max_stops": 1})
    assert list(reasons(day.replan("7:00"))) == ["N"]


def test_a_later_plan_keeps_the_promises_though_another_order_would_be_shorter(tmp_path):
    day = Line(tmp_path, ABC, {"van": "A B C"})
    first = route(day.replan("8:05", "--promise", 10))
    day.stops.append(stop("P", 15, type="pickup", close="8:45"))
    later = day.replan("8:10")
    assert list(reasons(later)) == ["P"]
    assert [route(later)[key] for key in ("eta_from", "eta_to")] == [
        first["eta_from"],
        first["eta_to"],
    ]


def test_a_promise_that_cannot_be_kept_is_told_and_counted(tmp_path):
    day = Line(tmp_path, ABC[:2], {"van": "A B"})
    day.replan("8:05", "--promise", 10)
    assert day.replan("9:00", *day.progress(done("A", "9:00")))["late_stops"] == 2
    assert "van will be 35 min late for the promise to stop B" in day.said


def test_promises_are_not_dropped_in_silence_without_now(tmp_path):
    day = Line(tmp_path, ABC, {"van": "A B C"})
    day.replan(None, "--promise", 30)
    assert "does not keep its promises" in day.refusal("--strict")


@pytest.mark.parametrize("now", [None, "8:05"])
def test_a_locked_vehicle_keeps_its_stops_and_their_order(tmp_path, now):
    day = Line(tmp_path, [*ABC, stop("P", 31, type="pickup")], {"van": "B A C"}, *TWO)
    result = day.replan(now, "--lock", "van")
    assert [(r["vehicle"], r["stops"]) for r in result["routes"]] == [
        ("van", list("BAC")),
        ("spare", ["P"]),
    ]


def test_a_locked_vehicle_with_no_route_stays_at_home(tmp_path):
    day = Line(tmp_path, ABC, {"spare": "A"}, {}, {"name": "spare", "cost_per_km": 9})
    assert [r["vehicle"] for r in day.replan(None, "--lock", "van")["routes"]] == ["spare"]


def test_a_locked_stop_is_locked_in_the_next_plan_too(tmp_path):
    day = Line(tmp_path, ABC, {}, {}, {"name": "dear", "cost_per_km": 2})
    day.plan = day.write(
        "sheet.csv", table([{"vehicle": "dear", "sequence": 1, "stop": "A", "locked": "yes"}])
    )
    day.replan(None, suffix="csv")
    result = day.replan(None)
    assert (route(result, "dear")["stops"], result["locked"]) == (["A"], ["A"])


def test_a_deleted_row_is_a_change_and_is_not_lost_in_silence(tmp_path):
    day = Line(tmp_path, ABC[:2], {"van": "A B C"})
    assert "the table no longer has these stops" in day.refusal("--now", "8:05", "--strict")
    result = day.replan("8:05")
    assert ([(c["stop"], c["change"]) for c in result["changes"]], result["rerouted"]) == (
        [("C", "gone")],
        ["van"],
    )


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--out-of-service van", "--out-of-service needs --now"),
        ("--now 9:00 --out-of-service lorry", "the fleet has no vehicle 'lorry'. It has van"),
        ("--now 9:00 --out-of-service van --lock van", "named by both"),
        ("--now 9:00 --balance 3", "cannot go with --now"),
        ("--now noonish", "--now 'noonish'"),
        ("--now 9:00 --handover -1", "--handover: -1.0 is below 0"),
        ("--like-percent 2", "needs --like"),
        ("--lock van", "--lock van: its route breaks a rule: it serves 3 stops"),
    ],
)
def test_options_that_cannot_be_met_are_refused(tmp_path, options, cause):
    day = Line(tmp_path, ABC, {"van": "A B C"}, {"max_stops": 2})
    assert cause in day.refusal(*options.split())


def test_time_does_not_run_backwards(tmp_path):
    day = Line(tmp_path, ABC, {"van": "A B C"})
    day.replan("8:30")
    assert "--now 08:10 is before 08:30" in day.refusal("--now", "8:10")


def test_a_vehicle_that_is_out_cannot_leave_the_fleet(tmp_path):
    day = Line(tmp_path, ABC, {"van": "A", "gone": "B C"})
    assert "route gone: the fleet has no such vehicle" in day.refusal("--now", "8:10")


def test_searches_in_other_processes_replan_alike(tmp_path):
    day, options = broken(tmp_path)
    result = day.replan("8:30", *options, "--runs", 2, "--jobs", 2)
    assert [run["cost"] for run in result["runs"]] == [70, 70]


def test_python_replans_from_a_plan_and_keeps_what_a_program_changed(tmp_path):
    day = Line(tmp_path, ABC, {"van": "A B C"})
    day.fleet[0]["fuel"] = "diesel"
    day.replan(None)
    morning = hfcvrp.solve(
        hfcvrp.read(tmp_path / "day.csv", fleet=tmp_path / "vans.csv"), iterations=9
    )
    day.stops[1] = day.stops[1] | {"status": "cancelled"}
    day.replan(None)
    with warnings.catch_warnings(action="ignore"):
        problem = hfcvrp.read(tmp_path / "day.csv", fleet=tmp_path / "vans.csv")
        plan = hfcvrp.solve(
            problem.replace(service=problem.service * 2), start=morning, now=481, iterations=9
        )
    assert [change.stop for change in plan.under_way.changes if change.change == "gone"] == ["B"]
    last = [step for step in plan.routes[0].steps if step.type == "stop"][-1]
    assert (last.end - last.start, last.load_out) == (20, (1,))


def test_a_benchmark_file_with_no_times_is_replanned_in_its_own_units():
    problem = hfcvrp.Problem(
        coordinates=[(0, 0), (10, 0), (20, 0)],
        demand=[0, 1, 1],
        fleet=[hfcvrp.VehicleType(count=1)],
    )
    morning = hfcvrp.solve(problem, iterations=9)
    plan = hfcvrp.solve(problem, start=morning, now=5, iterations=9)
    assert (plan.cost, plan.routes[0].stops) == (40, morning.routes[0].stops)


def test_a_request_with_listed_breaks_is_replanned(tmp_path):
    minutes = [[abs(a - b) * 600 for a in range(4)] for b in range(4)]
    van = {"start_index": 0, "end_index": 0, "time_window": [0, 9000]}
    rest = {"id": 1, "service": 300, "time_windows": [[1500, 2000]]}
    request = {
        "vehicles": [van | {"id": 1, "breaks": [rest]}, van | {"id": 2, "costs": {"fixed": 9}}],
        "jobs": [{"id": n, "location_index": n, "service": 60, "setup": 30} for n in (1, 2, 3)],
        "matrices": {"car": {"durations": minutes}},
    }
    (tmp_path / "day.json").write_text(json.dumps(request))
    with warnings.catch_warnings(action="ignore"):
        problem = hfcvrp.read(tmp_path / "day.json")
        morning = hfcvrp.solve(problem, iterations=50)
        [first] = morning.routes
        now = first.schedule.starts[0] + 1
        calm = hfcvrp.solve(problem, start=morning, now=now, iterations=50)
        upset = hfcvrp.solve(
            problem, start=morning, now=now, out_of_service=first.vehicle, iterations=50
        )
    assert (calm.cost, len(calm.routes[0].schedule.breaks)) == (pytest.approx(morning.cost), 1)
    assert ([len(r.stops) for r in upset.routes], upset.delivered) == ([1, 2], 3)


def test_check_says_that_a_time_without_progress_does_nothing(tmp_path):
    day = Line(tmp_path, ABC, {"van": "A B C"})
    assert day.run("check", day.plan, "--now", "9:00")[0] == 0
    assert "no use for --now without --progress" in day.said
    assert day.run("check", day.plan, "--now", "9:00", "--strict")[0] == 2
