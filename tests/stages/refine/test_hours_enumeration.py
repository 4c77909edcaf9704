"""Whole days under the rules of hours, against trying everything."""

from collections import Counter

import pytest
from hours_days import (
    ALONE,
    COMPANIONS,
    EVERYTHING,
    LEADING,
    WITHOUT,
    hours_day,
    some_of,
    without,
)
from hours_optimum import optimum
from hours_timing import best_timetable
from hours_walk import walked_cost

import hfcvrp


def solved(day, **settings):
    plan = hfcvrp.solve(day, threads=1, **settings)
    assert not plan.faults
    assert sum(walked_cost(day, route) for route in plan.routes) == pytest.approx(plan.cost)
    return plan


def rules_that_bind(seed, rules):
    """Holds one day to its optimum. A rule binds if a route of that would differ without it."""
    day = hours_day(seed, 3 + seed % 4, rules)
    plan = solved(day, iterations=300)
    assert (len(plan.undelivered), plan.cost) == pytest.approx(optimum(day), abs=2e-3), seed

    def timetables(day):
        orders = plan.assignment.values()
        return [value for order in orders for value in best_timetable(day, day.fleet[0], order)]

    same = pytest.approx(timetables(day), abs=2e-3)
    return [rule for rule in WITHOUT if rule in rules and timetables(without(day, rule)) != same]


@pytest.mark.parametrize("rules", ALONE, ids="+".join)
def test_a_day_of_up_to_six_stops_gets_its_optimum_under_one_rule(rules):
    binding = Counter(rule for seed in range(12) for rule in rules_that_bind(seed, rules))
    assert binding.keys() == set(rules)


@pytest.mark.parametrize("leading", LEADING, ids=lambda rules: "+".join(rules) or "plain")
def test_so_it_does_under_every_mixture_for_which_that_is_promised(leading):
    days = ((seed, (*leading, *some_of(COMPANIONS, seed))) for seed in range(100, 116))
    binding = Counter(rule for day in days for rule in rules_that_bind(*day))
    assert binding.keys() >= {*leading, "set-up", "speed factor", "overtime"}


@pytest.mark.parametrize("method", ["full", "paper"])
@pytest.mark.parametrize("seed", range(12))
def test_a_larger_day_that_mixes_all_the_rules_gets_a_valid_plan(seed, method):
    day = hours_day(seed, 20, some_of(EVERYTHING, seed, 0.8), vans=5)
    plan = solved(day, method=method, iterations=300 if method == "full" else 20)
    assert plan.delivered >= 8
