"""A finished route is one list of steps."""

import pickle
import re
from itertools import pairwise
from math import fsum, inf

import numpy as np
import pytest
from random_days import random_day, some_day_rules

from hfcvrp import Problem, VehicleType
from hfcvrp.formats.plans.json_writer import route_result
from hfcvrp.rules.scoring import score


def two_trips(changes=None, **van):
    """A kilometre takes a minute and a kWh. The second trip needs 60 kWh, and finds 40."""
    usual = {"count": 1, "capacity": 9, "electric": True, "battery": 60, "use_empty": 1}
    usual |= {"range": 70, "charge_kw": 40, "shift_start": 480, "max_trips": 2, "reload_min": 10}
    usual |= {"break_min": 15, "break_open": 540, "break_close": 541}
    problem = Problem(
        ids=["D", "A", "B", "C"],
        coordinates=[(0, 0), (10, 0), (20, 0), (30, 0)],
        demand=[0, 5, 4, 0],
        pickup=[0, 1, 0, 3],
        service=[0, 5, 5, 5],
        closes=[inf, 490, inf, inf],
        fleet=[VehicleType(**usual | van)],
        real_units=True,
    )
    return score(problem.replace(**changes or {}), {0: [1, 0, 2, 3]}).routes[0]


def test_each_step_has_its_place_times_load_and_what_is_left():
    told = [
        (s.type, s.id, s.trip, s.start, s.end, *s.load_in, *s.load_out, s.range_left, s.charge_left)
        for s in two_trips().steps
    ]
    expected = [
        ("depart", "D", 0, 480, 480, 5, 5, 70, 60),
        ("stop", "A", 0, 490, 495, 5, 1, 60, 50),
        ("reload", "D", 1, 505, 535, 1, 4, 50, 40),
        ("depart", "D", 1, 535, 535, 4, 4, 70, 60),
        ("break", "B", 1, 540, 555, 4, 4, 65, 55),
        ("stop", "B", 1, 570, 575, 4, 0, 50, 40),
        ("stop", "C", 1, 585, 590, 0, 3, 40, 30),
        ("end", "D", 1, 620, 620, 3, 3, 10, 0),
    ]
    assert told == [pytest.approx(row) for row in expected]


def test_spans_fill_the_time_from_one_step_to_the_next():
    assert [[(what, round(end)) for what, end in step.spans] for step in two_trips().steps] == [
        [],
        [("drive", 490)],
        [("service", 495), ("drive", 505)],
        [("reload", 515), ("charge", 535)],
        [("drive", 540)],
        [("break", 555), ("drive", 570)],
        [("service", 575), ("drive", 585)],
        [("service", 590), ("drive", 620)],
    ]


@pytest.mark.parametrize(
    ("start", "follows", "on_road"),
    [(495, "stop", True), (500, "stop", True), (505, "reload", False), (510, "reload", False)],
)
def test_a_break_follows_the_last_step_that_began_no_later(start, follows, on_road):
    steps = two_trips(break_open=start, break_close=start, break_min=5, charge_kw=20).steps
    [(before, rest)] = [pair for pair in pairwise(steps) if pair[1].type == "break"]
    assert (before.type, rest.start, rest.on_road) == (follows, start, on_road)


def test_a_stop_starts_after_the_wait_for_its_window():
    *_, last, _ = two_trips({"opens": [0, 0, 0, 600], "closes": [inf, 490, 570, inf]}).steps
    assert (last.set_off, last.arrival, last.waited, last.start) == (575, 585, 15, 600)


def test_a_route_that_ends_at_its_last_stop_ends_when_that_is_served():
    *_, last, end = two_trips(end_at="last stop").steps
    assert (end.type, end.id, end.start, end.distance) == ("end", "C", last.end, 0)


def test_the_range_used_is_the_most_between_two_charges():
    assert two_trips().range_used == pytest.approx(1)
    assert two_trips(battery=inf).range_used == pytest.approx(60 / 70)
    assert two_trips(battery=inf, range=inf, charge_kw=0).range_used is None


def test_no_step_after_a_missing_road_has_a_start():
    distances = np.full((4, 4), 10.0)
    distances[2, 3] = inf
    steps = route_result(two_trips({"distances": distances}))["steps"]
    assert [step["start"] is None for step in steps] == [False] * 5 + [True] * 2


def test_a_day_without_times_still_has_its_steps():
    problem = Problem(coordinates=[(0, 0), (3, 4)], demand=[0, 2], fleet=[VehicleType()])
    [route] = score(problem, {0: [1]}).routes
    assert [(step.type, step.start, step.distance, step.load_out) for step in route.steps] == [
        ("depart", None, None, (2,)),
        ("stop", None, 5, (0,)),
        ("end", None, 5, (0,)),
    ]


def test_scoring_makes_no_steps_until_they_are_asked_for(monkeypatch):
    asked = []
    monkeypatch.setattr("hfcvrp.rules.scoring.steps", lambda *given: asked.append(given) or ())
    route = two_trips()
    assert not asked
    assert (route.steps, len(asked)) == ((), 1)


def test_a_route_is_pickled_with_its_steps_and_without_the_matrices():
    distances = np.ones((300, 300))
    problem = Problem(distances=distances, demand=[0] * 300, fleet=[VehicleType()])
    [route] = score(problem, {0: [1, 2]}).routes
    packed = pickle.dumps(route)
    assert len(packed) < distances.nbytes / 20
    assert pickle.loads(packed).steps == route.steps != ()


def random_routes(seed):
    """Stops dealt out at random, so that many routes break a rule."""
    problem = random_day(seed, 5, some_day_rules(seed) - {"no-road"} | {"time", "break"})
    if seed % 2:  # with no windows, a break has room
        problem = problem.replace(closes=None, more_windows=None)
    rng, routes = np.random.default_rng(seed), {}
    for stop in rng.permutation(problem.stops).tolist():
        number = int(rng.integers(len(problem.vehicles)))
        kind, listed = problem.vehicles.type(number), routes.setdefault(number, [])
        reloads = listed and kind.max_trips > 1 and rng.random() < 0.5
        listed += [problem.depot(kind), stop] if reloads else [stop]
    return [route for route in score(problem, routes).routes if route.timed]


def test_steps_are_in_order_and_agree_with_the_other_keys_of_a_route():
    routes = [route for seed in range(200) for route in random_routes(seed)]
    assert (
        sum(
            "break" in [step.type for step in route.steps] and len(route.trips) > 1
            for route in routes
        )
        > 10
    )
    for route in routes:
        written = route_result(route)
        steps, trips = written["steps"], written["trips"]

        def of(*types, key="start", steps=steps):
            return [step[key] for step in steps if step["type"] in types]

        assert re.fullmatch("(ds+r)*ds+e", "".join(s["type"][0] for s in steps).replace("b", ""))
        for before, after in pairwise(steps):
            assert before["start"] <= after["start"]
            assert before["type"] != "break" or before["start"] < after["start"]
        assert (of("stop", key="id"), of("stop")) == (written["stops"], written["starts"])
        assert of("depart") == [trip["departure"] for trip in trips]
        assert of("reload", "end") == [trip["end"] for trip in trips]
        assert of("break") == ([written["break"]] if "break" in written else [])
        assert fsum(step.distance or 0 for step in route.steps) == route.distance
        for before, step in pairwise(route.steps):
            ends = [before.start, *(end for _, end in step.spans)]
            assert (ends[-1], ends) == (pytest.approx(step.start), sorted(ends))
            assert before.load_out == step.load_in
        if route.energy:
            left = route.type.battery - fsum(route.energy) + fsum(t.charged for t in route.trips)
            left -= route.type.start.energy
            assert route.steps[-1].charge_left == pytest.approx(left, abs=1e-9)
