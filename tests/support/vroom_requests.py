"""Requests in VROOM's JSON: tiny ones on a line, and seeded random ones with every key."""

import json
import math
import random
from contextlib import redirect_stderr, redirect_stdout
from io import StringIO

from hfcvrp.commands.main import main
from hfcvrp.formats.text.source import Source

HOUR = 3600
SINCE_1970 = 1_700_000_000


def on_a_line(jobs=(1, 2), vehicle=None, places=5, **keys):
    """Place n is 100 n seconds and n km from place 0. A bare number is a job of that id there."""
    matrices = {
        name: [[unit * abs(a - b) for b in range(places)] for a in range(places)]
        for name, unit in (("durations", 100), ("distances", 1000))
    }
    return {
        "vehicles": [{"id": 7, "start_index": 0, "end_index": 0} | (vehicle or {})],
        "jobs": [job if isinstance(job, dict) else task(job) for job in jobs],
        "matrices": {"car": matrices},
    } | keys


def task(place, **keys):
    return {"id": place, "location_index": place} | keys


def steps(*words):
    """From words like `job 1`, or pairs of one and its further keys."""
    listed = []
    for word in words:
        text, keys = (word, {}) if isinstance(word, str) else word
        kind, *number = text.split()
        listed.append({"type": kind} | ({"id": int(number[0])} if number else {}) | keys)
    return listed


def source(request):
    text = request if isinstance(request, str) else json.dumps(request)
    return Source(label="r.json", name="r", suffix=".json", path=None, data=text.encode())


def random_request(seed, most_jobs=7, speeds=(0.7, 0.8, 1.25, 1.37, 3)):
    """Each rule is in about half of them."""
    draw = random.Random(seed)
    rules = "windows shifts breaks setup types skills priority limits costs speed open profiles"
    uses = {rule for rule in rules.split() if draw.random() < 0.5}
    places, dimensions = draw.randint(2, most_jobs + 3), draw.choice([0, 1, 1, 2])
    dawn = draw.choice([0, 0, 8 * HOUR, SINCE_1970])

    def some(rule, **keys):
        return {key: value for key, value in keys.items() if rule in uses and draw.random() < 0.6}

    def amounts(most, *keys):
        return {k: [draw.randint(0, most) for _ in range(dimensions)] for k in keys if dimensions}

    def windows(first, last):
        ends = sorted(draw.sample(range(dawn + first, dawn + last), 2 * draw.choice([1, 1, 2, 5])))
        return [ends[at : at + 2] for at in range(0, len(ends), 2)]

    def stop(number):
        return (
            {"id": number, "location_index": draw.randrange(places)}
            | {"service": draw.choice([0, 61, 300])}
            | some("windows", time_windows=windows(0, 3 * HOUR))
            | some("setup", setup=draw.randint(1, 400))
            | some("types", service_per_type={"a": 17, "b": 500}, setup_per_type={"a": 90})
        )

    def terms():
        skills = draw.sample([1, 2, 3], draw.randint(0, 2))
        return some("skills", skills=skills) | some("priority", priority=draw.randint(0, 100))

    def rest(number):
        keys = some("breaks", **amounts(12, "max_load"))
        times = windows(number * HOUR + 1000, (number + 1) * HOUR)
        return {"id": number, "service": draw.choice([0, 600]), "time_windows": times} | keys

    def vehicle(number):
        ends = {"start_index": draw.choice([0, 0, 1]), "end_index": draw.choice([0, 0, places - 1])}
        if "open" in uses:
            ends.pop(draw.choice([*ends, None]), None)
        keys = some("profiles", profile="bike")
        costs = some("costs", fixed=draw.randint(0, 2000), per_task_hour=draw.randint(0, 2000))
        if "costs" not in matrices[keys.get("profile", "car")]:
            costs |= some("costs", per_hour=draw.randint(0, 5000), per_km=draw.randint(0, 90))
        limits = {"max_travel_time": draw.randint(500, 6000), "max_tasks": draw.randint(0, 6)}
        shift = [dawn + draw.randint(0, 900), dawn + draw.randint(3 * HOUR, 4 * HOUR)]
        return (
            {"id": number, **ends, **keys, "costs": costs, **amounts(20, "capacity")}
            | some("shifts", time_window=shift)
            | some("breaks", breaks=[rest(n) for n in range(draw.randint(1, 2))])
            | some("types", type=draw.choice("abc"))
            | some("skills", skills=draw.sample([1, 2, 3], 2))
            | some("speed", speed_factor=draw.choice(speeds))
            | some("limits", **limits, max_distance=draw.randint(5000, 60_000))
        )

    def matrix(unit):
        return [[round(unit * math.dist(a, b) * draw.uniform(1, 1.5)) for b in at] for a in at]

    at = [(draw.random(), draw.random()) for _ in range(places)]
    matrices = {
        "car": {"durations": matrix(1200), "distances": matrix(12_000)},
        "bike": {"durations": matrix(2000), "distances": matrix(10_000)}
        | some("costs", costs=matrix(700)),
    }
    shipments = [
        {"pickup": stop(n), "delivery": stop(n), **amounts(6, "amount"), **terms()}
        for n in range(draw.choice([0, draw.randint(1, most_jobs // 2)]))
    ]
    jobs = [
        stop(n) | amounts(6, *draw.sample(["delivery", "pickup"], draw.randint(0, 2))) | terms()
        for n in range(draw.randint(not shipments, most_jobs))
    ]
    vehicles = [vehicle(n) for n in range(draw.randint(1, most_jobs // 2))]
    return {"jobs": jobs, "shipments": shipments, "vehicles": vehicles, "matrices": matrices}


def answered(request, *flags):
    """The answer of `hfcvrp vroom` in this process, and what it said on standard error."""
    out, err = StringIO(), StringIO()
    text = request if isinstance(request, str) else json.dumps(request)
    with redirect_stdout(out), redirect_stderr(err):
        code = main(["vroom", "--iterations", "300", "-t", "1", *map(str, flags), text])
    answer = json.loads(out.getvalue())
    assert answer["code"] == code
    return answer, err.getvalue()


def only_route(request, *flags):
    answer, _ = answered(request, *flags)
    assert answer["code"] == 0, answer
    [route] = answer["routes"]
    return route


def column(route, key):
    return [step.get(key) for step in route["steps"]]
