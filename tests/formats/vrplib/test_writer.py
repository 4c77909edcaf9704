"""The writer states a rule or refuses it, and drops only what changes no plan."""

from dataclasses import dataclass
from math import inf

import numpy as np
import pytest

from hfcvrp import InputError, Problem, VehicleType
from hfcvrp.formats.vrplib.writer import instance_text
from hfcvrp.model.records.fields import rule

MATRIX = np.ones((3, 3))
EV = {"electric": True, "range": 50}


def day(*vehicles, **given):
    fleet = [VehicleType(**kind) for kind in vehicles or [{}]]
    return Problem(coordinates=[(0, 0), (1, 0), (2, 0)], demand=[0, 1, 1], fleet=fleet, **given)


@pytest.mark.parametrize(
    ("problem", "words"),
    [
        (day(EV, reserve=10), "a reserve"),
        (day(EV, {}, ice_weight=3), "a weight on combustion distance"),
        (day(not_found={1: "no such street"}), "stops with no position"),
        (day(energy=MATRIX), "energy use"),
        (day(geographic=True), "great-circle distances"),
        (day(outsource_cost=[inf, 0, 1]), "a courier that costs nothing"),
        (day(skills=["", "lift", ""]), "skills"),
        (day().without([1]), "stops that are set aside"),
        (day({"use_empty": 0.2}), "energy use"),
        (day({"price": 30_000}), "costs of owning"),
        (day({}, {"break_min": 30}), "breaks"),
        (day(setup=[0, 4, 4]), "set-up times"),
        (day(closes=[9, 9, 9], late_cost=[inf, 0, 1]), "lateness at a price"),
        (day(traffic=[(0, 2)]), "traffic"),
        (day({"speed_factor": 0.5}), "a speed factor"),
        (day({"overtime_after_hours": 8, "overtime_per_hour": 30}), "overtime"),
        (day({"end_at": "last stop"}), "routes that end elsewhere"),
    ],
)
def test_a_rule_that_a_file_cannot_state_is_refused_by_its_words(problem, words):
    with pytest.raises(InputError, match=f"^problem: a VRPLIB file cannot state {words}$"):
        instance_text(problem)


def test_a_rule_that_the_writer_has_never_heard_of_is_refused():
    @dataclass(frozen=True, kw_only=True)
    class Newer(VehicleType):
        max_zone_stops: float = rule("a limit on stops in a zone", inf)

    assert instance_text(day().replace(fleet=[Newer()])) == instance_text(day())
    with pytest.raises(InputError, match="cannot state a limit on stops in a zone"):
        instance_text(day().replace(fleet=[Newer(max_zone_stops=3)]))


@pytest.mark.parametrize(
    "problem",
    [
        day(reserve=10, ice_weight=3, distances=MATRIX),
        day(geographic=True, detour=1.3, distances=MATRIX),
        day(skills=[None] * 3, labels=["a", "b", "c"], distances=MATRIX),
        day({"end_at": 0, "skills": "lift", "break_open": 9, "driver": "Ada"}, distances=MATRIX),
    ],
)
def test_what_changes_no_plan_is_left_out(problem):
    assert instance_text(problem) == instance_text(day(distances=MATRIX))
