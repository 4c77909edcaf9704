"""The problem that a request states, as `hfcvrp.read` and the other commands get it."""

import json
from dataclasses import replace
from datetime import UTC, datetime
from math import inf

import pytest
from vroom_requests import SINCE_1970, answered, on_a_line, source, steps, task

import hfcvrp
from hfcvrp.formats.detection import instances_in
from hfcvrp.formats.options import ReadOptions
from hfcvrp.formats.reading import read_problem
from hfcvrp.formats.vroom import mapping
from hfcvrp.model.errors import InputError
from hfcvrp.model.feedback import Feedback
from hfcvrp.rules.scoring import score


def read(request, notices=None, **options):
    feedback = Feedback() if notices is None else Feedback(notices.append)
    return read_problem(source(request), ReadOptions(**options), feedback)


def test_starts_are_depots_and_other_ends_are_parking_places():
    ends = [{"start_index": 0}, {"start_index": 0, "end_index": 4}, {"end_index": 0}]
    problem = read(on_a_line(vehicles=[{"id": n} | keys for n, keys in enumerate(ends)]))
    assert problem.ids == ("depot 1", "anywhere", "end 1", "1", "2")
    assert [(kind.depot, kind.end_at) for kind in problem.fleet] == [
        (0, "last stop"),
        (0, 2),
        (1, 0),
    ]
    assert [score(problem, {n: [3, 4]}).cost for n in range(3)] == pytest.approx([200, 400, 300])


def test_a_shipments_end_is_marked_only_where_its_id_is_taken():
    problem = read(on_a_line([1], shipments=[{"pickup": task(1), "delivery": task(2)}]))
    assert problem.ids[1:] == ("1", "p1", "2")
    assert problem.shipments == ((2, 3),)


def test_a_rule_that_is_not_used_is_left_out():
    vans = [{"id": n, "start_index": 0, "type": kind} for n, kind in enumerate("ab")]
    problem = read(on_a_line([task(1, service=60, service_per_type={"a": 60})], vehicles=vans))
    assert not problem.rostered
    assert replace(problem.fleet[0], name="1") == problem.fleet[1]


def test_times_since_1970_count_from_the_last_midnight():
    midnight = SINCE_1970 // 86_400 * 86_400
    windows = [[5, 9], [midnight - 60, midnight + 7200]]
    shift = {"time_window": [midnight + 3600, 2**32 - 1]}
    problem = read(on_a_line([task(1, time_windows=windows)], shift))
    assert problem.hours(problem.fleet[0]) == (60, inf)
    assert problem.windows[1].tolist() == [[0, 120]]
    assert problem.date == datetime.fromtimestamp(midnight, UTC).date().isoformat()
    assert not read(on_a_line()).date


def test_dimensions_that_cannot_bind_make_room_for_those_that_can():
    def request(capacity):
        return on_a_line([task(n, delivery=[2] * 10) for n in (1, 2)], {"capacity": capacity})

    assert read(request([4] * 9 + [3])).fleet[0].capacity == 3
    assert answered(request([4] * 9 + [3]))[0]["summary"]["delivery"] == [2] * 10
    with pytest.raises(InputError, match="capacity has 9 dimensions"):
        read(request([4] + [3] * 9))


def test_only_prices_in_another_ratio_count_against_the_size_limit(monkeypatch):
    def request(*rates):
        costs = [{"per_hour": hour, "per_km": km} for hour, km in rates]
        return on_a_line(vehicles=[{"id": 1, "start_index": 0, "costs": each} for each in costs])

    monkeypatch.setattr(mapping, "MAX_CELLS", 9)
    assert [kind.name for kind in read(request((10, 1), (20, 2))).fleet] == ["1", "1 (2)"]
    with pytest.raises(InputError, match=r"2 different mixes .* the limit is 1"):
        read(request((10, 1), (10, 2)))


def test_a_reserve_takes_from_a_range_and_not_from_max_distance():
    for key, limit, faults in ("max_distance", 4000, 0), ("range_km", 4, 1):
        problem = read(on_a_line(vehicle={key: limit, "electric": True}), reserve=20)
        assert len(score(problem, {0: [1, 2]}).faults) == faults


def test_no_distance_is_invented(cli):
    request, notices = on_a_line(vehicle={"max_distance": 1}), []
    del request["matrices"]["car"]["distances"]
    plan = score(read(request, notices), {0: [1, 2]})
    assert (plan.distance, plan.faults) == (0, ())
    assert "vehicles[0].max_distance has no effect" in notices[0]
    assert "shown as 0" in notices[1]
    cli.write("r.json", json.dumps(request))
    assert "no distances to save" in cli.here("r.json", "--save-matrix", "m.csv", code=2).stderr


def test_positions_alone_give_straight_lines_with_a_notice():
    request = {"vehicles": [{"id": 1, "start": [0, 0]}], "jobs": [{"id": 1, "location": [0, 1]}]}
    notices = []
    assert read(request, notices, detour=2).distances[0, 1] == pytest.approx(222.4, abs=0.1)
    assert "straight lines" in notices[0]


@pytest.mark.parametrize(
    "option", [{"capacity": 5}, {"hybrid": True}, {"setup": 1}, {"detour": 2}, {"vehicles": 3}]
)
def test_an_option_that_cannot_apply_is_refused(option):
    with pytest.raises(InputError, match=f"r.json: --{next(iter(option))} "):
        read(on_a_line(), **option)


def test_the_other_commands_take_a_request_and_its_answer(cli):
    shipments = [{"pickup": task(1), "delivery": task(3)}]
    request = on_a_line([task(1, description="Bakery")], shipments=shipments)
    path = cli.write("r.json", json.dumps(request))
    cli.here("r.json", "--iterations", 50, "-o", "p.html", "-o", "p.json", "--driver-pages", "d")
    assert "Bakery" in next((cli.folder / "d").glob("7*.html")).read_text("utf-8")
    cli.write("a.json", json.dumps(answered(request)[0]))
    for plan in "p.json", "a.json":
        result = json.loads(cli.here("check", "r.json", plan, "--json").stdout)
        assert (result["cost"], result["delivered"]) == (600, 3)
    assert "this is a plan" in cli.here("a.json", code=2).stderr
    assert instances_in(cli.folder) == [path]
    assert hfcvrp.solve(hfcvrp.read(path), iterations=50).cost == pytest.approx(600)


def test_check_tells_an_answers_tasks_apart_by_type(cli):
    cli.write("r.json", json.dumps(on_a_line()))
    routes = [{"vehicle": 7, "steps": steps("start", "job 1", "pickup 2", "end")}]
    cli.write("a.json", json.dumps({"code": 0, "routes": routes}))
    assert "no stop pickup 2" in cli.here("check", "r.json", "a.json", code=1).stdout
