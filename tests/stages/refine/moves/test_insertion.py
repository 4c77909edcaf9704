"""A removed stop goes to its cheapest place that keeps the rules."""

from math import cos, inf, sin, tau

import pytest
from trials import day, street, usual

from hfcvrp import VehicleType
from hfcvrp.engine.tour import Tour
from hfcvrp.model.parameters import Parameters
from hfcvrp.stages.refine.scan.scanners import scanners

CORNERS = (30, 0), (30, 40), (0, 40)  # with the depot, a rectangle whose diagonal is 50


@pytest.fixture(autouse=True, params=scanners())
def _every_instruction_set(request, monkeypatch):
    monkeypatch.setenv("HFCVRP_SIMD", request.param)


def inserted(problem, routes, cut, **more):
    return usual("insertion", problem, routes, [cut], **more)


def test_a_corner_goes_back_between_its_neighbours():
    assert inserted(day(*CORNERS), [[2, 1, 3]], (0, 0, 1)) == (((1, 2, 3),), 20)


def test_a_full_van_is_passed_over_for_one_with_room():
    problem = street(10, 20, 15, 5, fleet=[VehicleType(capacity=2)])
    [routes, cost] = inserted(problem, [[1, 2], [3, 4]], (1, 0, 1))
    assert (routes[0], set(routes[1]), cost) == ((1, 2), {3, 4}, 20)


def test_an_early_window_puts_the_stop_first():
    problem = day(*CORNERS, closes=[inf, inf, 50, inf], fleet=[VehicleType(count=1)])
    assert inserted(problem, [[2, 1, 3]], (0, 0, 1)) == (((2, 1, 3),), 60)


def test_a_pickup_waits_until_the_deliveries_have_made_room():
    van = VehicleType(count=1, capacity=2)
    problem = day(*CORNERS, demand=[0, 1, 0, 1], pickup=[0, 0, 2, 0], fleet=[van])
    assert inserted(problem, [[1, 3, 2]], (0, 2, 1)) == (((1, 3, 2),), 40)


def test_the_end_of_an_open_route_costs_only_the_way_there():
    problem = street(10, 20, 30, fleet=[VehicleType(end_at="last stop")])
    assert inserted(problem, [[3, 1, 2]], (0, 0, 1)) == (((1, 2, 3),), 10)


def test_paid_hours_count_in_the_price():
    problem = day(*CORNERS, service=[0, 0, 5, 0], fleet=[VehicleType(cost_per_hour=60)])
    assert inserted(problem, [[2, 1, 3]], (0, 0, 1)) == (((1, 2, 3),), 20 + 20 + 5)


def test_a_stop_that_fits_no_route_opens_one():
    fleet = [VehicleType(capacity=1, fixed_cost=3)]
    assert inserted(street(10, 20, fleet=fleet), [[1], [2]], (1, 0, 1)) == (((1,), (2,)), 43)


def test_a_courier_keeps_a_parcel_that_costs_more_to_drive():
    problem = street(10, 100, outsource_cost=[inf, inf, 5])
    assert inserted(problem, [Tour(0, [1, 2])], (0, 1, 1)) == (((1,),), 0)


@pytest.mark.parametrize("position", range(0, 70, 3))
def test_a_long_route_whose_far_legs_are_passed_over_takes_its_stop_back(position):
    circle = [(100 - 100 * cos(tau * i / 71), 100 * sin(tau * i / 71)) for i in range(1, 71)]
    problem, route = day(*circle, rounding="exact"), list(range(1, 71))
    near = Parameters(near=8)
    routes, _ = inserted(problem, [route], (0, position, 1), tune=lambda tables: tables.tune(near))
    assert routes == (tuple(route),)


@pytest.mark.parametrize("position", range(40))
def test_a_window_of_one_instant_leaves_one_leg_of_a_long_route(position):
    """Every leg of the street would cost nothing more on the way back."""
    times = list(range(1, 41))
    hours = {"opens": [0, *times], "closes": [inf, *times]}
    problem = street(*times, fleet=[VehicleType(count=1)], **hours)
    assert inserted(problem, [times], (0, position, 1))[0] == (tuple(times),)


def test_gathering_draws_a_stop_to_the_longer_route_though_it_is_further():
    """Stop 5 is on the way to stop 4, and adds 2 to the other route."""
    problem, routes = street(10, 20, 30, -10, -1), [[1, 2, 3], [5, 4]]
    assert inserted(problem, routes, (1, 0, 1))[0][0] == (1, 2, 3)
    drawn, _ = inserted(problem, routes, (1, 0, 1), tune=lambda tables: tables.set_gathering(16, 4))
    assert sorted(map(len, drawn)) == [1, 4]
