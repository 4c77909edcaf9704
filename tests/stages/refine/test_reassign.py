"""Vehicles are exchanged between whole routes. The round trips here are 20 and 100 long."""

from itertools import product

import numpy as np
import pytest
from random_days import random_day
from searches import assert_sound, lookups_for, plan_of, rough_plan, routes_of, ruled_day
from trials import street

from hfcvrp import VehicleType
from hfcvrp.engine.tour import Tour
from hfcvrp.model.problem import Zone
from hfcvrp.stages.refine.reassign import reassigned

DIESELS = VehicleType(name="diesel", count=2, rate=2)


def ev(**fields):
    return VehicleType(**{"name": "ev", "count": 1, "rate": 1, "electric": True} | fields)


def after(fleet, near, far, **more):
    """The rows of the fleet that drive the near and the far route, and the cost."""
    lookups = lookups_for(street(10, 50, fleet=fleet, **more))
    plan = reassigned(lookups, plan_of(lookups, Tour(near, [1]), Tour(far, [2])))
    kinds = {tour.entries[0]: tour.kind for tour in plan.tours()}
    return fleet[kinds[1]].name, fleet[kinds[2]].name, plan.cost


@pytest.mark.parametrize(("near", "far"), [(0, 0), (0, 1), (1, 0)])
def test_the_one_cheap_vehicle_takes_the_longest_route(near, far):
    assert after([DIESELS, ev()], near, far) == ("diesel", "ev", 2 * 20 + 100)


def test_two_routes_trade_vehicles_though_none_is_idle():
    fleet = [VehicleType(name="diesel", count=1, rate=2), ev()]
    assert after(fleet, 1, 0) == ("diesel", "ev", 2 * 20 + 100)


def test_a_vehicle_takes_no_route_beyond_its_range():
    assert after([DIESELS, ev(count=2, range=99)], 0, 0) == ("ev", "diesel", 20 + 2 * 100)


def test_a_fixed_cost_must_be_earned_back():
    assert after([DIESELS, ev(count=2, fixed_cost=21)], 1, 1) == ("diesel", "ev", 2 * 20 + 121)


def test_a_zone_charge_outweighs_a_smaller_saving_on_distance():
    zone = Zone(name="centre", inside=np.array([False, True, False]), charge=81)
    assert after([DIESELS, ev()], 0, 1, zones=[zone]) == ("ev", "diesel", 20 + 2 * 100)


@pytest.mark.parametrize("rate", [0, 1])
@pytest.mark.parametrize("diesel_row", [0, 1])
def test_on_equal_cost_the_ev_takes_the_longer_route(diesel_row, rate):
    fleet = [ev(rate=rate)]
    fleet.insert(diesel_row, VehicleType(name="diesel", count=2, rate=rate))
    assert after(fleet, diesel_row, diesel_row) == ("diesel", "ev", 120 * rate)


def test_a_vehicle_that_one_exchange_took_is_not_idle_for_the_next():
    fleet = [ev(), VehicleType(name="diesel", count=1, rate=2), VehicleType(count=1, rate=3)]
    _, far, cost = after(fleet, 2, 1)
    assert far == "ev"
    assert cost == 2 * 20 + 100


def test_a_plan_that_breaks_a_limit_is_left_as_it_is():
    assert after([DIESELS, ev(range=99)], 0, 1) == ("diesel", "ev", 2 * 20 + 100)


@pytest.mark.parametrize("seed", range(20))
def test_any_plan_stays_sound_keeps_its_routes_and_costs_no_more(seed):
    lookups = ruled_day(seed)
    plan = rough_plan(lookups, seed)
    result = reassigned(lookups, plan)
    assert_sound(lookups, result)
    assert routes_of(result) == routes_of(plan)
    assert result.cost <= plan.cost + 1e-9


@pytest.mark.parametrize("seed", range(10))
def test_with_two_kinds_every_start_leads_to_the_cheapest_choice(seed):
    lookups = lookups_for(random_day(seed, 4, {"zones"}, vehicles=3))
    choices = [kinds for kinds in product((0, 1), repeat=4) if 0 < sum(kinds) < 4]
    plans = [plan_of(lookups, *map(Tour, kinds, ([1], [2], [3], [4]))) for kinds in choices]
    valid = [plan for plan in plans if plan.valid]
    results = [reassigned(lookups, plan) for plan in valid]
    assert {result.cost for result in results} == {min(plan.cost for plan in valid)}
    for result in results:
        assert_sound(lookups, result)
