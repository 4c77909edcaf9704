"""The search changes its fleet where no one step would."""

import numpy as np
import pytest
from searches import assert_sound, lookups_for, plan_of, rough_plan, ruled_day, search_from
from trials import street

from hfcvrp import Problem, VehicleType
from hfcvrp.engine.tour import Tour
from hfcvrp.stages.refine.fleet.contest import Contest, pays, settle_fleet


def village(seed, *fleet):
    """Ninety stops, well out of town."""
    points = np.random.default_rng(seed).uniform(-3, 3, (90, 2)) + np.array([20, 0])
    coordinates = np.vstack([(0, 0), points])
    return lookups_for(Problem(coordinates=coordinates, demand=[0] + [1] * 90, fleet=fleet))


def after_contest(lookups, start, threads=1, steps=20_000):
    search = search_from(lookups, start, steps, threads)
    Contest(search, 1).run()
    assert_sound(lookups, search.best)
    return search.best


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("seed", range(3))
def test_two_small_evs_take_over_from_a_diesel(seed, threads):
    diesel = VehicleType(count=1, capacity=90, rate=3)
    lookups = village(seed, diesel, VehicleType(count=2, capacity=45, rate=1, electric=True))
    plan = after_contest(lookups, plan_of(lookups, list(range(1, 91))), threads)
    assert ([tour.kind for tour in plan.tours()], plan.undelivered) == ([1, 1], 0)


@pytest.mark.parametrize("seed", range(3))
def test_one_large_van_takes_over_from_two_small_ones(seed):
    small = VehicleType(count=2, capacity=45, fixed_cost=100)
    lookups = village(seed, small, VehicleType(count=1, capacity=90, fixed_cost=180))
    start = plan_of(lookups, list(range(1, 46)), list(range(46, 91)))
    assert [tour.kind for tour in after_contest(lookups, start).tours()] == [1]


def test_a_van_that_the_others_can_spare_stays_at_home():
    lookups = village(0, VehicleType(count=3, capacity=45, fixed_cost=100))
    start = plan_of(lookups, *(list(range(first, 91, 3)) for first in (1, 2, 3)))
    plan = after_contest(lookups, start)
    assert (plan.routes, plan.undelivered) == (2, 0)


@pytest.mark.parametrize("seed", range(24))
def test_it_keeps_every_rule_and_loses_nothing(seed):
    lookups = ruled_day(seed, stops=14 + seed)
    start = rough_plan(lookups, seed)
    assert after_contest(lookups, start, 1 + seed % 2, 4000).rank <= start.rank


def test_the_first_anneal_may_leave_no_route_to_challenge():
    van = VehicleType(fixed_cost=100)
    lookups = lookups_for(street(1, 2, 3, fleet=[van], outsource_cost=[np.inf, 1, 1, 1]))
    search = search_from(lookups, plan_of(lookups, [1, 2, 3]), 5000)
    settle_fleet(search)
    assert (search.best.routes, search.best.cost) == (0, 3)


def test_the_same_seed_gives_the_same_winner():
    lookups = village(0, VehicleType(count=3, capacity=50, rate=2), VehicleType(capacity=20))
    start = plan_of(lookups, list(range(1, 46)), list(range(46, 91)))
    assert after_contest(lookups, start, 2).tours() == after_contest(lookups, start, 2).tours()


@pytest.mark.parametrize(
    ("fleet", "steps", "expected"),
    [
        ([VehicleType()], 10_000, False),
        ([VehicleType(fixed_cost=1)], 10_000, True),
        ([VehicleType(rate=1), VehicleType(rate=2)], 10_000, True),
        ([VehicleType(fixed_cost=1)], 10, False),
    ],
)
def test_it_is_held_only_where_vehicles_have_a_price_and_there_are_steps(fleet, steps, expected):
    lookups = lookups_for(street(1, 2, 3, fleet=fleet))
    assert pays(search_from(lookups, plan_of(lookups, Tour(0, [1, 2, 3])), steps)) == expected
