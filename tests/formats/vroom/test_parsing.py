"""A malformed request is refused by the place of its key, and nothing is dropped in silence."""

import json
import re
from dataclasses import replace

import pytest
from vroom_requests import on_a_line, random_request, source, steps, task

from hfcvrp.formats.vroom import document
from hfcvrp.formats.vroom.parsing import read_request
from hfcvrp.model.errors import InputError
from hfcvrp.model.feedback import Feedback


def read(request):
    notices = []
    return read_request(source(request), Feedback(notices.append)), notices


def job(**keys):
    return on_a_line([task(1, **keys)])


def van(**keys):
    return on_a_line(vehicle=keys)


def car(**matrices):
    return on_a_line([1], matrices={"car": matrices})


SQUARE = [[0, 1], [1, 0]]
REFUSED = [
    ("", "the request is empty"),
    ("[]", "the request must be an object"),
    ('{"jobs": [1,]}', "line 1, column 13: not valid JSON"),
    ('{"vehicles": [{"id": 1, "id": 2}]}', "vehicles[0].id is given twice"),
    ('{"vehicles": [{"id": ' + "9" * 5000 + "}]}", "id holds a number far too long"),
    ('{"a": ' + "[" * 100_000, "deeper than the limit of 32"),
    ({"jobs": [task(1)]}, "vehicles is missing"),
    (on_a_line([]), "a request needs a task"),
    (on_a_line(vehicles=[{"id": 1}]), "vehicles[0] needs a start or an end"),
    (on_a_line([1, 1]), "jobs[1].id is a duplicate"),
    (on_a_line([{"location_index": 1}]), "jobs[0].id is missing"),
    (on_a_line([{"id": 1}]), "jobs[0] needs a location"),
    (on_a_line([{"id": 1, "location": [1, 2]}]), "jobs[0].location_index is missing"),
    (on_a_line(matrices={}), "vehicles[0].start_index is given, but"),
    (on_a_line([5]), "jobs[0].location_index is 5, outside"),
    (on_a_line(shipments=[{"pickup": task(1)}]), "shipments[0].delivery is missing"),
    (job(id=2**64), "jobs[0].id must be a whole number"),
    (job(service=1.5), "jobs[0].service must be a whole number"),
    (job(priority=101), "jobs[0].priority must be a whole number from 0 to 100"),
    (job(delivery=[1]), "jobs[0].delivery has length 1, and vehicles[0].capacity has 0"),
    (job(location=[float("nan"), 0]), "jobs[0].location must be [longitude, latitude]"),
    (job(time_windows=[]), "jobs[0].time_windows is empty"),
    (job(time_windows=[0, 5]), "jobs[0].time_windows[0] must be [start, end]"),
    (job(time_windows=[[5, 4]]), "jobs[0].time_windows[0] ends at 4"),
    (job(time_windows=[[5, 9], [0, 5]]), "overlap at 5"),
    (job(service_per_type={"": 1}), "jobs[0].service_per_type has a type with no name"),
    (van(speed_factor=0), "vehicles[0].speed_factor"),
    (van(speed_factor=5.1), "vehicles[0].speed_factor"),
    (van(breaks=[{"id": 1}, {"id": 1}]), "vehicles[0].breaks[1].id is a duplicate"),
    (van(breaks=[{"id": n} for n in range(65)]), "breaks has 65 entries; the limit is 64"),
    (van(breaks=[{"id": 1, "max_load": [1]}]), "breaks[0].max_load has length 1"),
    (van(steps=steps("job 9")), "vehicles[0].steps[0].id names job 9"),
    (van(steps=steps("job 1", "start")), "steps[1].type is start"),
    (van(steps=steps("end", "job 1")), "steps[0].type is end"),
    (van(steps=steps("job 1", "job 1")), "duplicate of job 1"),
    (van(battery_kwh=40), "battery_kwh needs kwh_per_km"),
    (van(battery_kwh=40, kwh_per_km=1, electric=False), "electric is false"),
    (van(profile="bike"), "matrices.bike.distances is missing"),
    (car(durations=[]), "matrices.car.durations is empty"),
    (car(durations=[[0, 1], [1]]), "matrices.car.durations[1] must be an array of 2"),
    (car(durations=[[0, 1], [2**70, 0]]), "matrices.car.durations[1][0] must be"),
    (car(distances=SQUARE), "matrices.car.durations is missing"),
    (
        car(durations=SQUARE, costs=SQUARE)
        | {"vehicles": [{"id": 1, "end_index": 0, "costs": {"per_hour": 1}}]},
        "vehicles[0].costs.per_hour cannot go with matrices.car.costs",
    ),
]


@pytest.mark.parametrize(("given", "cause"), REFUSED, ids=[cause for _, cause in REFUSED])
def test_a_fault_is_named(given, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        read(given)


def numbers_in(value, place=""):
    """Each number's holder, its key there, and its place."""
    for key, each in value.items() if isinstance(value, dict) else enumerate(value):
        at = f"{place}[{key}]" if isinstance(key, int) else f"{place}.{key}".lstrip(".")
        if isinstance(each, dict | list):
            yield from numbers_in(each, at)
        elif not isinstance(each, str):
            yield value, key, at


@pytest.mark.parametrize("wrong", [True, None, "1", -1, float("nan"), 10**400, {}], ids=type)
def test_no_number_may_be_anything_else(wrong):
    tried = set()
    for request in map(random_request, range(12)):
        for holder, key, place in numbers_in(request):
            if (kind := re.sub(r"\d+", "", place)) not in tried:
                tried.add(kind)
                right, holder[key] = holder[key], wrong
                with pytest.raises(InputError, match=re.escape(f"{place} must be")):
                    read(request)
                holder[key] = right
    assert len(tried) > 45


def test_a_request_past_the_size_limit_is_not_parsed(monkeypatch):
    monkeypatch.setattr(document, "MAX_REQUEST_BYTES", 100)
    with pytest.raises(InputError, match="larger than the limit"):
        read("?" * 101)


def test_brackets_in_a_string_are_no_nesting():
    text = '\\"' + "[" * 99
    assert read(job(description=text))[0].tasks[0].description == text


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_byte_order_mark_is_understood(encoding):
    data = json.dumps(job(description="Zoë"), ensure_ascii=False).encode(encoding)
    assert read_request(replace(source(""), data=data), Feedback()).tasks[0].description == "Zoë"


def test_unknown_keys_get_one_notice():
    request = on_a_line([task(1, colour=1), task(2, colour=2)], {"costs": {"toll": 1}}, options={})
    assert read(request)[1] == [
        "unknown keys are ignored: options, jobs[0].colour, vehicles[0].costs.toll"
    ]


def test_vrooms_own_keys_get_none():
    assert [notice for seed in range(20) for notice in read(random_request(seed))[1]] == []


@pytest.mark.parametrize(
    ("given", "said"),
    [
        (on_a_line([task(1, amount=[1], pickup=[2])], {"capacity": [5]}), "jobs[0].amount is not"),
        (on_a_line(matrix=SQUARE), "matrix is not used beside matrices"),
        (job(time_windows=[[1, 2, 3, 4]]), "what follows them is not used"),
        (van(fast_charge_kw=50), "vehicles[0].fast_charge_kw has no effect"),
        (van(kwh_per_km=0.2), "vehicles[0].kwh_per_km has no effect"),
    ],
)
def test_a_key_that_cannot_act_gets_a_notice(given, said):
    [notice] = read(given)[1]
    assert said in notice


def test_the_deprecated_keys_are_a_delivery_and_the_cars_durations():
    given = on_a_line([task(1, amount=[3])], {"capacity": [5]}, matrix=SQUARE)
    del given["matrices"]
    request, notices = read(given)
    assert (request.tasks[0].delivery, notices) == ((3,), [])
    assert request.given("car").durations.tolist() == SQUARE


@pytest.mark.parametrize(("second", "order"), [([0, 999], [1, 2]), ([0, 99], [2, 1])])
def test_breaks_keep_their_order_where_their_windows_allow_it(second, order):
    breaks = [{"id": 1, "time_windows": [[500, 600]]}, {"id": 2, "time_windows": [second]}]
    assert [rest.id for rest in read(van(breaks=breaks))[0].vehicles[0].breaks] == order
