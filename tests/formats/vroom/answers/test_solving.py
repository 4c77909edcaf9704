"""Solving mode, on places that lie 100 seconds and 1 km apart, and on random requests."""

from itertools import pairwise

import numpy as np
import pytest
from vroom_requests import (
    SINCE_1970,
    answered,
    column,
    on_a_line,
    only_route,
    random_request,
    steps,
    task,
)

from hfcvrp.formats.vroom.answers.writer import polyline


def test_an_answer_has_vrooms_keys():
    job = task(2, delivery=[3], setup=5, service=20, priority=9, description="a", location=[1, 2])
    van = {"capacity": [4], "description": "b", "costs": {"fixed": 1000, "per_km": 10}}
    answer, said = answered(on_a_line([job], van))
    idle = {"setup": 0, "service": 0, "waiting_time": 0, "violations": [], "location_index": 0}
    totals = {"cost": 1440, "delivery": [3], "amount": [3], "pickup": [0], "setup": 5}
    totals |= {"service": 20, "duration": 400, "waiting_time": 0, "priority": 9}
    totals |= {"distance": 4000, "violations": []}
    start = idle | {"type": "start", "load": [3], "arrival": 0, "duration": 0, "distance": 0}
    stop = idle | {"type": "job", "load": [0], "arrival": 200, "duration": 200, "distance": 2000}
    stop |= {"id": 2, "job": 2, "setup": 5, "service": 20, "description": "a"}
    stop |= {"location": [1, 2], "location_index": 2}
    end = idle | {"type": "end", "load": [0], "arrival": 425, "duration": 400, "distance": 4000}
    assert answer["summary"].pop("computing_times").keys() == {"loading", "solving", "routing"}
    assert said == ""
    assert answer == {
        "code": 0,
        "summary": totals | {"routes": 1, "unassigned": 0},
        "unassigned": [],
        "routes": [totals | {"vehicle": 7, "description": "b", "steps": [start, stop, end]}],
    }


def test_with_no_start_or_end_the_route_shows_its_first_or_last_task():
    for key, order in ("start_index", [0, 1, 2, 2]), ("end_index", [2, 2, 1, 0]):
        route = only_route(on_a_line(vehicles=[{"id": 1, key: 0}]))
        assert (column(route, "location_index"), route["cost"]) == (order, 200)


def test_no_set_up_is_spent_where_the_vehicle_already_is():
    jobs = [task(0, setup=7), task(1, setup=9), task(1, id=5, setup=9)]
    van = {"id": 1, "start_index": 0, "costs": {"per_task_hour": 3600}}
    assert column(only_route(on_a_line(jobs, vehicles=[van])), "setup") == [0, 0, 9, 0, 0]


def test_a_break_interrupts_a_drive():
    rest = {"id": 3, "service": 60, "time_windows": [[150, 150]]}
    route = only_route(on_a_line([task(4, time_windows=[[0, 460]])], {"breaks": [rest]}))
    assert column(route, "type") == ["start", "break", "job", "end"]
    assert column(route, "arrival") == [0, 150, 460, 860]
    assert column(route, "distance") == [0, 1500, 4000, 8000]


def test_a_vehicle_with_no_window_may_leave_before_midnight():
    midnight = SINCE_1970 // 86_400 * 86_400
    route = only_route(on_a_line([task(4, time_windows=[[midnight + 5, midnight + 9]])]))
    assert column(route, "arrival")[:2] == [midnight - 395, midnight + 5]


def test_a_matrix_of_costs_takes_the_place_of_the_time():
    request = on_a_line([1], {"speed_factor": 2})
    request["matrices"] = {"car": {"durations": [[0, 50], [50, 0]], "costs": [[0, 3], [4, 0]]}}
    route = only_route(request)
    assert (route["cost"], route["duration"], "distance" in route) == (7, 50, False)


@pytest.mark.parametrize(
    ("job", "van", "reason", "detail"),
    [
        ({"skills": [3]}, {}, "unreachable", "Vehicle 7: lacks skill 3."),
        ({}, {"max_tasks": 0}, "unreachable", "max_tasks is 0"),
        ({"pickup": [2]}, {"capacity": [1]}, "too_heavy", "Vehicle 7"),
        ({}, {"range_km": 7}, "out_of_range", "8 km"),
        ({}, {"battery_kwh": 7, "kwh_per_km": 1}, "out_of_range", "8 kWh"),
        ({"time_windows": [[0, 60]]}, {}, "time_window", "window or an earlier start would help"),
        ({"time_windows": [[0, 60]]}, {"time_window": [SINCE_1970] * 2}, "time_window", "7"),
    ],
)
def test_an_unassigned_task_says_why(job, van, reason, detail):
    [left] = answered(on_a_line([task(4, **job)], van))[0]["unassigned"]
    assert (left["id"], left["type"], left["reason"]) == (4, "job", reason)
    assert detail in left["detail"]


def test_steps_that_break_a_rule_are_an_input_error():
    answer, _ = answered(on_a_line(vehicle={"max_tasks": 1, "steps": steps("job 1", "job 2")}))
    assert answer["code"] == 2
    assert "vehicles[0].steps is no valid route for vehicle 7" in answer["error"]


def test_the_search_starts_from_the_steps_and_serves_the_rest_too():
    vans = [{"id": 1, "start_index": 0}, {"id": 2, "start_index": 4, "steps": steps("job 3")}]
    answer, _ = answered(on_a_line([1, 3], vehicles=vans))
    assert (answer["summary"]["cost"], answer["unassigned"]) == (200, [])


def test_breaks_that_fit_no_day_are_an_input_error():
    van = {"time_window": [0, 10], "breaks": [{"id": 1, "service": 11}]}
    assert "vehicles[0].breaks do not fit" in answered(on_a_line(vehicle=van))[0]["error"]


@pytest.mark.parametrize("seeds", [range(20), range(20, 40)])
def test_plan_mode_finds_no_violation_in_a_solved_request(seeds):
    for request in map(random_request, seeds):
        answer, _ = answered(request)
        for route in answer["routes"]:
            named = [{k: step[k] for k in ("type", "id") if k in step} for step in route["steps"]]
            request["vehicles"][route["vehicle"]]["steps"] = named
            for a, b in pairwise(route["steps"]):
                leaves = a["arrival"] + a["waiting_time"] + a["setup"] + a["service"]
                assert b["arrival"] - leaves == b["duration"] - a["duration"] >= 0
        checked = answered(request, "-c")[0]["summary"]
        assert checked["violations"] == []
        assert checked["unassigned"] == answer["summary"]["unassigned"]
        assert checked["cost"] == pytest.approx(answer["summary"]["cost"], abs=checked["routes"])


def test_a_line_is_encoded_as_in_googles_example():
    points = np.array([(-120.2, 38.5), (-120.95, 40.7), (-120.95, 40.7), (-126.453, 43.252)])
    assert polyline(points) == "_p~iF~ps|U_ulLnnqC_mqNvxq`@"
