"""Replans of random days with all the rules: every output keeps to the routes' steps."""

import json
import random
import warnings

import pytest
from random_days import (
    random_day,
    some_day_rules,
    some_energy_rules,
    some_hours_rules,
    some_shipment_rules,
)
from replanned_days import printed

import hfcvrp
from hfcvrp.reports.rendering import render

RULES = (some_day_rules, some_energy_rules, some_hours_rules, some_shipment_rules)
CALLS = """return day.routes.map(route => [
    route.calls.filter(call => call.order).map(call => [day.ids[call.node], figure(call, START)]),
    (route.kinds ? spansOf(route) : []).filter(span => span.kind === "s" && span.end > span.start)
        .map(span => span.words.split(/ at |,/)[1])])"""


def random_replan(seed, folder):
    """One vehicle's first visit fails, and on most days it or another then breaks down."""
    draw, rules = (
        random.Random(seed),
        {"time", *RULES[seed % len(RULES)](seed)} - {"start"},
    )
    problem = random_day(seed, 12, rules)
    morning = hfcvrp.solve(problem, iterations=100, threads=1)
    first = next(step for step in draw.choice(morning.routes).steps if step.type == "stop")
    (folder / "rows.csv").write_text(f"id,status,time\n{first.id},failed,{first.end}\n", "utf-8")
    broken = [draw.choice(morning.routes).vehicle] * (seed % 3 > 0)
    terms = {"now": first.end + draw.choice([1, 20, 90]), "progress": folder / "rows.csv"}
    with warnings.catch_warnings(action="ignore"):
        return hfcvrp.solve(
            problem, start=morning, out_of_service=broken, iterations=100, threads=1, **terms
        )


@pytest.mark.parametrize("seed", range(8))
def test_the_outputs_of_a_replan_keep_to_its_steps(seed, show, tmp_path):
    plan = random_replan(seed, tmp_path)
    assert printed(plan).startswith("Planned again at")
    features = json.loads(render(".geojson", plan))["features"]
    lines = [f["geometry"]["coordinates"] for f in features if f["properties"]["kind"] == "route"]
    ends = [plan.problem.coordinates[route.path[-1]].tolist() for route in plan.routes]
    assert [line[-1] for line in lines] == ends
    assert b"Done by" in render(".svg", plan)

    page = show(render(".html", plan, tiles="none"))
    for route, (calls, stays) in zip(plan.routes, page.run(CALLS), strict=True):
        stops = [step for step in route.steps if step.type == "stop"]
        assert calls == [[step.id, step.start] for step in stops]
        assert stays == [step.id for step in stops if step.end - step.start - step.setup > 1e-6]
    page.run("day.routes.forEach(route => follow(route))")
    assert page.errors() == []
