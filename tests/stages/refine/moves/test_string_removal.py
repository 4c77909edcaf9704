"""Removal takes runs of stops from routes that pass near each other."""

from trials import street, trial

from hfcvrp import VehicleType
from hfcvrp.engine.tour import RELOAD


def test_taking_out_the_farthest_stops_saves_the_way_to_them_and_back():
    step = trial(street(10, 20, 30, 40), [1, 2, 3, 4])
    step.take_out(0, 2, 2)
    assert step.removed() == [3, 4]
    assert step.predicted_change() == -40


def test_an_emptied_route_saves_its_fixed_cost_too():
    step = trial(street(10, 20, fleet=[VehicleType(fixed_cost=7)]), [1], [2])
    step.take_out(1, 0, 1)
    assert step.predicted_change() == -47


def test_two_routes_each_lose_a_stop_and_keep_their_order():
    for seed in range(30):
        step = trial(street(10, 20, 30, 11, 21, 31), [1, 2, 3], [4, 5, 6], seed=seed)
        step.make("string_removal")
        removed = set(step.removed())
        assert removed & {1, 2, 3}
        assert removed & {4, 5, 6}
        kept = [stop for tour in step.tours() for stop in tour.entries]
        assert kept == sorted({1, 2, 3, 4, 5, 6} - removed)


def test_an_emptied_trip_takes_its_reload_with_it():
    problem = street(10, 20, 30, fleet=[VehicleType(capacity=1, max_trips=3)])
    left = set()
    for seed in range(30):
        step = trial(problem, [1, RELOAD, 2, RELOAD, 3], seed=seed)
        step.make("string_removal")
        left.add(tuple(stop for tour in step.tours() for stop in tour.entries))
    assert left <= {(), (1,), (2,), (3,)}
    assert len(left) > 1
