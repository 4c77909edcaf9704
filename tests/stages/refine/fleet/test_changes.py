"""Which changes of fleet are tried, and the plan with which each begins."""

from collections import Counter

import pytest
from searches import assert_sound, lookups_for, plan_of, rough_plan, ruled_day, search_from
from trials import street

from hfcvrp import VehicleType
from hfcvrp.engine.tour import RELOAD, Tour
from hfcvrp.stages.refine.fleet.changes import Change, changed, drawn_change

DIESEL, EV = 0, 1


def one_diesel(**ev):
    """It carries all four parcels, and two EVs stand idle."""
    diesel = VehicleType(count=1, capacity=4, rate=3, fixed_cost=10)
    ev = VehicleType(**{"count": 2, "capacity": 4, "rate": 1, "fixed_cost": 10} | ev)
    lookups = lookups_for(street(1, 2, 3, 4, fleet=[diesel, ev]))
    return search_from(lookups, plan_of(lookups, [1, 2, 3, 4]), 100)


def draws(search, failures=None):
    return Counter(drawn_change(search, search.best, failures or {}) for _ in range(100))


def test_only_a_fleet_with_room_for_the_load_is_tried():
    assert set(draws(one_diesel(capacity=2))) == {Change((DIESEL,), (EV, EV))}
    assert set(draws(one_diesel(capacity=1))) == {None}


def test_the_greater_saving_is_drawn_more_often_until_it_has_failed():
    one, two = Change((DIESEL,), (EV,)), Change((DIESEL,), (EV, EV))
    search = one_diesel()
    assert draws(search)[one] > 60
    assert draws(search, {one: 5})[two] > 60


@pytest.mark.parametrize(
    ("ev", "added", "tours"),
    [
        ({}, (EV,), [[1, 2, 3, 4]]),
        ({}, (EV, EV), [[1, 2], [3, 4]]),
        ({"range": 6}, (EV,), [[1, 2, 3]]),
        ({"capacity": 2, "max_trips": 2}, (EV,), [[1, 2, RELOAD, 3, 4]]),
        ({}, (), []),
    ],
)
def test_the_new_vehicles_take_what_they_can_in_the_old_order(ev, added, tours):
    search = one_diesel(**ev)
    plan, displaced = changed(search, search.best, Change((DIESEL,), added))
    assert (plan.tours(), displaced) == ([Tour(EV, own) for own in tours], [1, 2, 3, 4])
    assert_sound(search.lookups, plan)


@pytest.mark.parametrize("seed", range(20))
def test_a_changed_plan_keeps_every_rule(seed):
    lookups = ruled_day(seed, stops=14)
    search = search_from(lookups, rough_plan(lookups, seed), 100, seed=seed)
    for _ in range(5):
        change = drawn_change(search, search.best, {}) or Change((), ())
        assert_sound(lookups, changed(search, search.best, change)[0])
