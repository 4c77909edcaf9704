"""Where a route charges and how much, against trying everything."""

from dataclasses import replace
from math import inf

import numpy as np
import pytest
from charging_optimum import charging_day, cheapest, optimum
from random_days import SHORTCUTS, random_day, some_day_rules, some_energy_rules, some_visits

import hfcvrp
from hfcvrp.engine.instance import Instance
from hfcvrp.rules.reasons import reasons
from hfcvrp.rules.scoring import score


@pytest.mark.parametrize("seed", range(28))
def test_a_day_of_up_to_six_stops_and_two_chargers_gets_its_optimum(seed):
    day = charging_day(seed, stops=3 + seed % 4)
    plan, (left, cost) = hfcvrp.solve(day, iterations=100), optimum(day)
    assert len(plan.undelivered) == left
    assert plan.cost == pytest.approx(cost, abs=1e-5)


def test_two_trips_share_their_charging_between_the_depot_and_the_road_at_least_cost():
    on_the_road = 0
    for seed in range(40):
        day, order = charging_day(seed, stops=3, trips=True), [3, 0, 4, 5]
        plan = score(day, {0: order})
        assert (inf if plan.faults else plan.cost) == pytest.approx(
            cheapest(day, day.fleet[0], order), abs=1e-5
        ), seed
        on_the_road += not plan.faults and bool(plan.routes[0].charges)
    assert on_the_road >= 10


@pytest.mark.parametrize("seed", range(8))
def test_a_long_route_gets_its_cheapest_charging_too(seed):
    day = charging_day(seed, stops=14)
    van = replace(day.fleet[0], shift_end=700, max_duration=inf, capacity=2000, battery=40)
    day = day.replace(fleet=[van], opens=None, closes=None)
    order = day.stops[np.argsort(np.arctan2(*day.coordinates[day.stops].T))].tolist()
    plan, instance = score(day, {0: order}), Instance(day)
    assert not plan.faults
    assert plan.routes[0].charges
    assert plan.cost == pytest.approx(cheapest(day, van, order, plan.cost + 1), abs=1e-5)
    assert instance.cost(instance.tours({0: order})[0]) == pytest.approx(plan.cost, rel=0.01)


@pytest.mark.parametrize("seed", [19, 65, 309, 427])
def test_an_urgent_parcel_that_needs_a_charger_is_offered_to_routes_that_cannot_take_it(seed):
    day = random_day(seed, 10, {*some_day_rules(seed), *some_energy_rules(seed), "chargers"})
    plan = hfcvrp.solve(day, iterations=60, threads=1)
    assert plan.delivered
    assert score(day, plan.assignment).faults == ()


@pytest.mark.parametrize("seeds", [range(first, first + 50) for first in range(0, 200, 50)])
def test_the_search_and_the_scorer_agree_on_routes_under_every_rule(seeds):
    charged = 0
    for seed in seeds:
        rules, rng = some_energy_rules(seed) - {"tied"}, np.random.default_rng(seed)
        day = random_day(seed, 9, rules)
        instance = Instance(day)
        why = dict(zip(day.stops.tolist(), reasons(day, day.stops), strict=True))
        for _ in range(20):
            visits = some_visits(day, rng)
            route = {day.vehicles.firsts[1]: visits}
            cost, plan = instance.cost(instance.tours(route)[0]), score(day, route)
            scored = inf if plan.faults else plan.routes[0].cost
            assert scored <= cost + 1e-6, (seed, visits)
            if not rules & SHORTCUTS:
                assert scored == pytest.approx(cost), (seed, visits)
                assert plan.faults or {why[stop] for stop in visits if stop in why} == {
                    "fleet_full"
                }
            charged += not plan.faults and bool(plan.routes[0].charges)
    assert charged >= 20
