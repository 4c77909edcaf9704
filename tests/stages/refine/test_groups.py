"""A plan is cut into groups of neighbouring routes, and joined again."""

from math import inf

import numpy as np
import pytest
from searches import assert_sound, lookups_for, plan_of, rough_plan, routes_of, ruled_day
from trials import street

from hfcvrp import VehicleType
from hfcvrp.engine.tour import Tour
from hfcvrp.stages.refine.groups import around, join, split
from hfcvrp.stages.refine.state.flat_plan import flatten

SEEDS = range(10)


def parts_of(problem, routes, count, seed):
    lookups = lookups_for(problem)
    parts = split(lookups, plan_of(lookups, *routes), count, np.random.default_rng(seed))
    return sorted(parts, key=routes_of)


@pytest.mark.parametrize("seed", SEEDS)
def test_routes_on_the_same_side_of_town_stay_together(seed):
    parts = parts_of(street(100, -100, 110, -110), [[1], [2], [3], [4]], 2, seed)
    assert [routes_of(part) for part in parts] == [[[1], [3]], [[2], [4]]]
    assert [part.cost for part in parts] == [420, 420]


@pytest.mark.parametrize("seed", SEEDS)
def test_groups_are_even_in_stops_and_not_in_routes(seed):
    parts = parts_of(street(1, 2, 3, 50, 60, 70), [[1, 2, 3], [4], [5], [6]], 2, seed)
    assert [routes_of(part) for part in parts] == [[[1, 2, 3]], [[4], [5], [6]]]


@pytest.mark.parametrize("seed", SEEDS)
def test_an_odd_number_of_groups_is_even_too(seed):
    parts = parts_of(street(*range(1, 7)), [[stop] for stop in range(1, 7)], 3, seed)
    assert [part.size for part in parts] == [2, 2, 2]


def test_a_route_is_never_cut():
    parts = parts_of(street(1, 2, 3, 4), [[1, 2], [3, 4]], 4, seed=0)
    assert [routes_of(part) for part in parts] == [[[1, 2]], [[3, 4]]]


@pytest.mark.parametrize("seed", SEEDS)
def test_an_undelivered_stop_goes_with_the_nearest_routed_one(seed):
    parts = parts_of(street(100, -100, -90, 90), [[1], [2]], 2, seed)
    assert [part.left().tolist() for part in parts] == [[4], [3]]


@pytest.mark.parametrize(
    ("size", "routes"), [(2, [[3, 4]]), (3, [[3, 4], [5, 6]]), (99, [[1, 2], [3, 4], [5, 6]])]
)
def test_a_region_takes_the_nearest_routes_until_it_has_enough_stops(size, routes):
    lookups = lookups_for(street(10, 11, 50, 51, 60, 61, 52))
    region = around(lookups, plan_of(lookups, [1, 2], [3, 4], [5, 6]), 3, size)
    assert (routes_of(region), region.left().tolist()) == (routes, [])


def test_joining_sums_costs_couriers_and_missed_parcels():
    problem = street(100, -100, 90, -90, -80, outsource_cost=[inf, inf, inf, 7, inf, inf])
    whole = join(parts_of(problem, [[1], [2]], 2, seed=0))
    assert (whole.cost, whole.undelivered) == (200 + 200 + 7, 2)


def test_one_overloaded_group_makes_the_whole_invalid():
    problem = street(1, 2, -9, fleet=[VehicleType(capacity=1)])
    overloaded, fitting = parts_of(problem, [[1, 2], [3]], 2, seed=0)
    assert fitting.valid
    assert not join([overloaded, fitting]).valid
    assert not join([fitting, overloaded]).valid


@pytest.mark.parametrize("seed", range(20))
def test_any_plan_is_the_same_once_cut_and_joined(seed):
    lookups, rng = ruled_day(seed), np.random.default_rng(seed)
    plan = rough_plan(lookups, seed)
    for count in (1, 2, 3, 20):
        parts = split(lookups, plan, count, rng)
        whole = join(parts)
        assert 1 <= len(parts) <= count
        assert_sound(lookups, whole)
        assert (sorted(whole.tours()), whole.shortfall) == (sorted(plan.tours()), plan.shortfall)


def test_joined_parts_pay_for_the_couriers_of_each():
    lookups = lookups_for(street(5, -5, 9, outsource_cost=[0, 0, 0, 7]))
    parts = [flatten(lookups.instance, [Tour(0, [1])], [3]), plan_of(lookups, [2], whole=False)]
    joined = join(parts)
    assert (joined.cost, joined.undelivered) == (10 + 7 + 10, 0)
