from itertools import combinations
from math import inf

import numpy as np

from hfcvrp.engine.budget import Budget
from hfcvrp.engine.instance import Instance
from hfcvrp.engine.tour import Tour
from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.problem import Problem
from hfcvrp.model.settings import Settings
from hfcvrp.rules.scoring import score
from hfcvrp.tabu import improve


def improved(problem, *routes, threads=1, budget=None):
    tours = [Tour(0, list(stops)) for stops in routes]
    found = improve(Instance(problem), tours, Settings(threads=threads), budget or Budget())
    return [tour.entries for tour in found]


def by_matrix(distances):
    return Problem(demand=[0] * len(distances), distances=distances, fleet=[VehicleType()])


def square(vehicle=None, demand=(0, 1, 1, 1), **rules):
    corners = [(0, 0), (0, 10), (10, 10), (10, 0)]
    return Problem(demand=demand, coordinates=corners, fleet=[vehicle or VehicleType()], **rules)


def test_a_crossing_is_undone():
    assert improved(square(), [1, 3, 2]) in ([[1, 2, 3]], [[3, 2, 1]])


def test_a_route_turns_round_to_go_with_the_one_way_streets():
    assert improved(by_matrix([[0, 5, 1], [1, 0, 5], [5, 1, 0]]), [1, 2]) == [[2, 1]]


def test_a_reversal_pays_for_the_legs_inside_it():
    # Its two new ends would save 8, but the leg from 2 to 1 costs 99 more.
    assert improved(by_matrix([[0, 5, 1], [1, 0, 1], [5, 100, 0]]), [1, 2]) == [[1, 2]]


def test_a_missing_road_is_never_taken():
    assert improved(by_matrix([[0, 5, 1], [1, 0, 1], [5, inf, 0]]), [1, 2]) == [[1, 2]]


def length(distances, stops):
    return distances[[0, *stops], [*stops, 0]].sum()


def descended(distances, stops):
    """The length after plain steepest 2-opt, with every reversal summed afresh."""
    while True:
        spans = combinations(range(len(stops) + 1), 2)
        turns = [stops[:i] + stops[i:j][::-1] + stops[j:] for i, j in spans]
        best = min(turns, key=lambda order: length(distances, order))
        if length(distances, best) >= length(distances, stops):
            return length(distances, stops)
        stops = best


def nearest_first(distances):
    order = [0]
    while left := set(range(len(distances))) - set(order):
        order.append(min(left, key=lambda stop: distances[order[-1], stop]))
    return order[1:]


def test_on_one_way_distances_it_matches_descent_from_both_starts_and_climbs_past_it():
    gains = []
    for seed in range(20):
        distances, given = np.random.default_rng(seed).random((9, 9)), list(range(1, 9))
        (found,) = improved(by_matrix(distances), given)
        assert descended(distances, found) == length(distances, found)
        plain = min(descended(distances, start) for start in (given, nearest_first(distances)))
        gains.append(plain - length(distances, found))
    assert min(gains) >= 0
    assert max(gains) > 0


def test_windows_keep_a_crossing_that_they_need():
    problem = square(closes=[inf, 10, inf, 25])
    assert improved(problem, [1, 3, 2]) == [[1, 3, 2]]


def test_a_battery_keeps_the_heavy_parcel_first():
    van = VehicleType(electric=True, capacity=1, battery=15, use_empty=0, use_full=1)
    assert improved(square(van, demand=[0, 0, 1, 0]), [2, 1, 3])[0][0] == 2


def test_a_long_route_is_shortened_from_end_to_end():
    line = Problem(
        demand=[0] * 601, coordinates=[(x, 0) for x in range(601)], fleet=[VehicleType()]
    )
    zigzag = np.arange(1, 601).reshape(-1, 4)[:, ::-1].ravel().tolist()
    assert score(line, {0: improved(line, zigzag)[0]}).distance == 1200


def test_routes_keep_their_stops_and_threads_change_nothing():
    problem = by_matrix(np.random.default_rng(1).integers(1, 100, (200, 200)))
    routes = [[1], [], range(2, 30), range(30, 200)]
    found = improved(problem, *routes)
    assert found == improved(problem, *routes, threads=2)
    assert [sorted(stops) for stops in found] == [list(stops) for stops in routes]
    assert score(problem, {0: found[3]}).cost < score(problem, {0: routes[3]}).cost


def test_without_time_the_routes_come_back_as_they_are():
    assert improved(square(), [1, 3, 2], budget=Budget(deadline=0)) == [[1, 3, 2]]
