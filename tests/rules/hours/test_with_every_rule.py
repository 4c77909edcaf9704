"""The rules of hours among all the others: the search, the scorer and the reasons must agree."""

from itertools import pairwise
from math import fsum, inf

import numpy as np
import pytest
from random_days import SHORTCUTS, random_day, some_hours_rules, some_visits

import hfcvrp
from hfcvrp.engine.instance import Instance
from hfcvrp.rules.reasons import reasons
from hfcvrp.rules.scoring import score


def scored_routes(seed):
    """A day, and random routes of its EV with their plans."""
    rules, rng = some_hours_rules(seed) - {"tied"}, np.random.default_rng(seed)
    day = random_day(seed, 9, rules)
    routes = ({day.vehicles.firsts[1]: some_visits(day, rng)} for _ in range(20))
    return rules, day, [(route, score(day, route)) for route in routes]


@pytest.mark.parametrize("seeds", [range(first, first + 50) for first in range(0, 200, 50)])
def test_the_search_and_the_scorer_agree_on_routes(seeds):
    rested = late = 0
    for seed in seeds:
        rules, day, routes = scored_routes(seed)
        instance = Instance(day)
        why = dict(zip(day.stops.tolist(), reasons(day, day.stops), strict=True))
        for route, plan in routes:
            cost = instance.cost(instance.tours(route)[0])
            scored = inf if plan.faults else plan.routes[0].cost
            assert scored <= cost + 1e-6, (seed, route)
            if not ("chargers" in rules and rules & SHORTCUTS):
                assert scored == pytest.approx(cost), (seed, route)
            if not plan.faults:
                assert {why[stop] for stop in plan.routes[0].nodes} == {"fleet_full"}, (seed, route)
                rested += bool(plan.routes[0].schedule and plan.routes[0].schedule.breaks)
                late += plan.late_stops
    assert rested >= 20
    assert late >= 3


def test_the_steps_of_a_route_tell_its_whole_day():
    plans = (plan for seed in range(60) for _, plan in scored_routes(seed)[2])
    routes = [plan.routes[0] for plan in plans if not plan.faults and plan.routes[0].schedule]
    assert sum(len(route.schedule.breaks) > 1 for route in routes) >= 20
    for route in routes:
        day, steps = route.schedule, route.steps
        assert tuple(step.start for step in steps if step.type == "break") == day.breaks
        assert fsum(step.setup for step in steps) == pytest.approx(fsum(day.setups))
        assert fsum(step.late for step in steps) == pytest.approx(fsum(day.late))
        assert fsum(route.costs) == pytest.approx(route.cost)
        for before, step in pairwise(steps):
            ends = np.array([before.start, *(end for _, end in step.spans)])
            assert ends[-1] == pytest.approx(step.start)
            assert (np.diff(ends) > -1e-9).all()


def test_balancing_shortens_the_longest_day_within_its_price():
    shortened = 0
    for seed in range(10):
        day = random_day(seed, 14, some_hours_rules(seed, 0.1) | {"time"}, vehicles=4)
        cheapest, fair = (
            hfcvrp.solve(day, iterations=600, threads=1, balance=each) for each in (None, 20)
        )
        assert (fair.faults, fair.delivered) == ((), cheapest.delivered), seed
        assert fair.cost <= 1.2 * cheapest.cost * (1 + 1e-9), seed
        assert fair.longest_day <= cheapest.longest_day, seed
        shortened += fair.longest_day < cheapest.longest_day
    assert shortened >= 3
