"""`-c`, on places that lie 100 seconds and 1 km apart."""

import pytest
from vroom_requests import HOUR, answered, column, on_a_line, only_route, steps, task


def followed(jobs, *words, shipments=(), **van):
    return only_route(on_a_line(jobs, van | {"steps": steps(*words)}, shipments=shipments), "-c")


def causes(route):
    return [" ".join(each["cause"] for each in found) for found in column(route, "violations")]


@pytest.mark.parametrize(
    ("van", "expected"),
    [
        ({"capacity": [2]}, ["load", "load", "", ""]),
        ({"max_tasks": 1}, ["", "", "max_tasks", ""]),
        ({"skills": []}, ["", "skills", "", ""]),
        ({"max_travel_time": 100}, ["", "", "max_travel_time", "max_travel_time"]),
        ({"max_distance": 2000}, ["", "", "", "max_distance"]),
    ],
)
def test_a_limit_is_named_at_each_step_that_is_past_it(van, expected):
    jobs = [task(1, delivery=[1], skills=[4]), task(2, delivery=[3])]
    route = followed(jobs, "job 1", "job 2", **{"capacity": [4], "skills": [4]} | van)
    assert causes(route) == expected
    assert route["violations"] == [{"cause": max(expected)}]


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        (["pickup 1", "delivery 2"], ["", ""]),
        (["delivery 2", "pickup 1"], ["precedence", "precedence"]),
        (["pickup 1"], ["precedence"]),
        (["delivery 2"], ["precedence"]),
    ],
)
def test_a_shipment_needs_both_ends_in_order(words, expected):
    route = followed([], *words, shipments=[{"pickup": task(1), "delivery": task(2)}])
    assert causes(route)[1:-1] == expected


def test_a_break_may_be_too_heavy_or_missing():
    breaks = [{"id": 1, "max_load": [0]}, {"id": 2}]
    route = followed([task(1, delivery=[1])], "break 1", "job 1", breaks=breaks, capacity=[1])
    assert causes(route) == ["", "max_load", "", ""]
    assert route["violations"] == [{"cause": "missing_break"}, {"cause": "max_load"}]


def test_an_early_start_is_taken_where_it_spares_more_delay():
    jobs = [task(n, time_windows=[[HOUR, HOUR + 50]]) for n in (1, 2)]
    words = ("start", {"service_after": HOUR - 30}), "job 1", "job 2"
    route = followed(jobs, *words, time_window=[HOUR, 2 * HOUR])
    assert column(route, "arrival") == [HOUR - 30, HOUR + 70, HOUR + 170, HOUR + 370]
    assert route["violations"] == [
        {"cause": "lead_time", "duration": 30},
        {"cause": "delay", "duration": 20 + 120},
    ]


def test_close_to_time_0_no_route_starts_before_the_first_opening():
    route = followed([task(4, time_windows=[[100, 200]])], "job 4", time_window=[100, HOUR])
    assert route["violations"] == [{"cause": "delay", "duration": 300}]


def test_service_times_are_hard_limits():
    route = followed([1, 2], ("job 1", {"service_at": 500}), ("job 2", {"service_after": 900}))
    assert column(route, "arrival") == [400, 500, 600, 1100]
    assert column(route, "waiting_time") == [0, 0, 300, 0]
    late = steps(("job 1", {"service_at": 500}), ("job 2", {"service_before": 599}))
    answer, _ = answered(on_a_line(vehicle={"steps": late}), "-c")
    assert answer["code"] == 2
    assert "vehicles[0].steps is infeasible" in answer["error"]


def test_a_task_in_no_steps_is_unassigned():
    answer, _ = answered(on_a_line(), "-c")
    assert answer["routes"] == []
    assert [(left["id"], left["reason"]) for left in answer["unassigned"]] == [
        (1, "not_in_steps"),
        (2, "not_in_steps"),
    ]
