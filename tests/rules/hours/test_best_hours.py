"""The timetable that the scorer gives a route, against the best that there is."""

from collections import Counter
from math import inf

import pytest
from hours_days import (
    ALONE,
    COMPANIONS,
    EVERYTHING,
    LEADING,
    WITHOUT,
    hours_day,
    some_of,
    some_route,
    without,
)
from hours_timing import IMPOSSIBLE, best_timetable, calls_of, programmed, swept
from hours_walk import walked_cost

from hfcvrp.rules.scoring import score

CLOSE = 2e-3  # the program's flags are whole only to 1e-6, and each waives a day's minutes


def near(value):
    return pytest.approx(value, abs=CLOSE)


def rules_that_bind(seed, rules):
    """Holds one route to its best timetable. A rule binds if that would be another without it."""
    day = hours_day(seed, 3 + seed % 4, rules)
    order = some_route(day, seed)
    best, plan = best_timetable(day, day.fleet[0], order), score(day, {0: order})
    assert bool(plan.faults) == (best == IMPOSSIBLE), seed
    if plan.faults:
        return []
    [route] = plan.routes
    assert walked_cost(day, route) == near(route.cost), seed
    assert route.cost == near(best.cost), seed
    if day.traffic or route.type.counts_spells or day.late_cost[day.may_be_late].any():
        assert route.schedule.duration == near(best.duration), seed
    else:  # the shortest day is then the one that is so without its break
        rest = route.type.break_min * len(route.schedule.breaks)
        assert route.schedule.duration - rest < best.duration + CLOSE, seed
    freer = {rule: without(day, rule) for rule in rules if rule in WITHOUT}
    return [r for r, d in freer.items() if best_timetable(d, d.fleet[0], order) != near(best)]


@pytest.mark.parametrize("rules", ALONE, ids="+".join)
def test_under_one_rule_a_route_gets_its_cheapest_and_then_shortest_timetable(rules):
    binding = Counter(rule for seed in range(40) for rule in rules_that_bind(seed, rules))
    assert min(binding[rule] for rule in rules) >= 3, binding


@pytest.mark.parametrize("leading", LEADING, ids=lambda rules: "+".join(rules) or "plain")
def test_so_it_does_under_every_mixture_for_which_that_is_promised(leading):
    days = ((seed, (*leading, *some_of(COMPANIONS, seed))) for seed in range(100, 160))
    binding = Counter(rule for day in days for rule in rules_that_bind(*day))
    assert binding.keys() == {*leading, *COMPANIONS} & WITHOUT.keys()


def test_under_any_other_mixture_a_timetable_without_faults_is_valid():
    valid = 0
    for seed in range(200):
        day = hours_day(seed, 3 + seed % 4, some_of(EVERYTHING, seed, 0.7))
        if not (plan := score(day, {0: some_route(day, seed)})).faults:
            assert walked_cost(day, plan.routes[0]) == near(plan.cost), seed
            valid += 1
    assert valid >= 50


def test_the_two_ways_to_find_the_best_timetable_agree_where_both_apply():
    valid = 0
    for seed in range(40):
        day = hours_day(seed, 4, ("six hours", *some_of(COMPANIONS, seed)))
        route = day, day.fleet[0], calls_of(day, day.fleet[0], some_route(day, seed))
        assert swept(*route) == near(programmed(*route)), seed
        valid += swept(*route).cost < inf
    assert valid >= 10
