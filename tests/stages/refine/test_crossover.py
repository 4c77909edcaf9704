"""A child takes some routes from a donor, and what they leave from the other parent."""

import pytest
from searches import assert_sound, lookups_for, plan_of, rough_plan, routes_of, ruled_day
from trials import street

from hfcvrp import VehicleType
from hfcvrp.engine.tour import RELOAD, Tour
from hfcvrp.stages.refine.crossover import adjacency, crossed
from hfcvrp.stages.refine.groups import around

SIX = (10, 20, 30, 40, 50, 60)


def child_of(problem, routes, donated):
    lookups = lookups_for(problem)
    return crossed(lookups, plan_of(lookups, *routes), plan_of(lookups, *donated, whole=False))


def test_donated_routes_stay_whole_and_the_others_lose_their_stops():
    child = child_of(street(*SIX), [[1, 2, 3], [4, 5, 6]], [[4, 3]])
    assert routes_of(child) == [[1, 2], [4, 3], [5, 6]]
    assert child.cost == 40 + 80 + 120


@pytest.mark.parametrize(
    ("donated", "routes", "left"),
    [
        ([1, 2], [[1, 2], [3, 4], [5, 6]], []),
        ([1, 2, 3], [[1, 2, 3], [5, 6]], [4]),
    ],
)
def test_a_route_is_broken_up_only_if_it_lost_over_half_its_stops(donated, routes, left):
    child = child_of(street(*SIX), [[1, 2, 3, 4], [5, 6]], [donated])
    assert (routes_of(child), child.left().tolist()) == (routes, left)


def test_no_more_routes_are_broken_up_than_were_donated():
    child = child_of(street(*SIX, 70), [[1, 2, 3], [4, 5, 6, 7]], [[2, 3, 4, 5, 6]])
    assert (routes_of(child), child.left().tolist()) == ([[1], [2, 3, 4, 5, 6]], [7])


def test_where_vehicles_run_out_the_route_that_lost_least_stays():
    problem = street(*SIX, fleet=[VehicleType(count=2)])
    child = child_of(problem, [[1, 2], [3, 4, 5, 6]], [[2, 3]])
    assert (routes_of(child), child.left().tolist()) == ([[2, 3], [4, 5, 6]], [1])


def test_each_route_keeps_its_kind_of_vehicle():
    problem = street(10, 20, 30, fleet=[VehicleType(rate=1), VehicleType(rate=3)])
    child = child_of(problem, [Tour(1, [1, 2, 3])], [Tour(0, [3])])
    assert sorted(child.tours()) == [Tour(0, [3]), Tour(1, [1, 2])]


def test_a_trip_that_lost_all_its_stops_loses_its_reload():
    problem = street(10, 20, 30, fleet=[VehicleType(capacity=1, max_trips=3)])
    child = child_of(problem, [[1, RELOAD, 2, RELOAD, 3]], [[2]])
    assert routes_of(child) == [[1, RELOAD, 3], [2]]


def test_a_route_that_needs_a_lost_stop_as_a_shortcut_is_broken_up():
    distances = [[0, 1, 1, 1], [1, 0, 1, 9], [1, 1, 0, 1], [1, 9, 1, 0]]
    problem = street(1, 2, 3, distances=distances, fleet=[VehicleType(range=5)])
    child = child_of(problem, [[1, 2, 3]], [[2]])
    assert (routes_of(child), child.left().tolist()) == ([[2]], [1, 3])


def test_a_donor_may_deliver_what_the_other_parent_left():
    child = child_of(street(10, 20, 30), [[1]], [[2]])
    assert (routes_of(child), child.left().tolist()) == ([[1], [2]], [3])


@pytest.mark.parametrize(
    ("routes", "differing"),
    [
        ([[5, 4], [3, 2, 1]], []),
        ([[1, 2, 3, RELOAD, 4, 5]], []),
        ([[1, 2, 3, 4, 5]], [3, 4]),
        ([[1, 2], [3, 4, 5]], [2, 3, 4]),
    ],
)
def test_plans_differ_only_at_stops_that_have_other_stops_beside_them(routes, differing):
    lookups = lookups_for(street(1, 2, 3, 4, 5, fleet=[VehicleType(max_trips=2)]))
    one = adjacency(lookups, plan_of(lookups, [1, 2, 3], [4, 5]))
    other = adjacency(lookups, plan_of(lookups, *routes))
    assert (one != other).nonzero()[0].tolist() == differing


@pytest.mark.parametrize("seed", range(20))
def test_a_child_of_any_parents_is_sound_and_holds_the_donated_routes(seed):
    lookups = ruled_day(seed)
    parent, donor = rough_plan(lookups, 1), rough_plan(lookups, 2)
    for stop in lookups.instance.stops[::7].tolist():
        donated = around(lookups, donor, stop, 1 + stop // 2)
        child = crossed(lookups, parent, donated)
        assert_sound(lookups, child)
        assert [tour for tour in donated.tours() if tour not in child.tours()] == []
