"""One vehicle serves both ends of a shipment on one trip, the pickup first, or neither."""

from math import inf

import numpy as np
import pytest
from all_plans import Judge, assert_as_good, best_rank, may_serve, servable_stops, splits
from random_days import random_day, some_day_rules
from trials import street

import hfcvrp
from hfcvrp import InputError, VehicleType
from hfcvrp.rules.reasons import reasons
from hfcvrp.rules.scoring import score

PAIR = {"shipments": [(1, 2)], "ids": ["Yard", "P", "D"], "demand": [0, 0, 5]}


def left(problem):
    return {each.stop: (each.reason, each.detail) for each in hfcvrp.solve(problem).undelivered}


def test_either_end_may_state_the_load_and_the_callers_array_stays_as_it_was():
    demand = np.zeros(3)
    problem = street(10, 20, **PAIR | {"demand": demand, "pickup": [0, 5, 0]})
    assert (problem.demand.tolist(), demand.tolist()) == ([0, 0, 5], [0, 0, 0])
    assert street(10, 20, **PAIR).pickup.tolist() == [0, 5, 0]


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"pickup": [0, 4, 0]}, "load is 4 at its pickup P, and 5 at its delivery D"),
        ({"shipments": [(0, 2)]}, "both ends of a shipment must be stops"),
        ({"shipments": [(1, 3)]}, "both ends of a shipment must be stops"),
        ({"shipments": [(1, 2), (2, 1)]}, "stop P is named twice"),
        ({"shipments": [(1, 2, 0)]}, "must be pairs"),
        ({"deliveries_first": True}, "cannot be planned with deliveries_first"),
        ({"set_aside": [1]}, "whole or not at all"),
    ],
)
def test_a_shipment_that_makes_no_sense_is_refused(given, cause):
    with pytest.raises(InputError, match=cause):
        street(10, 20, **PAIR | given)


def test_one_end_is_set_aside_with_the_other():
    assert street(10, 20, **PAIR).without([2]).stops.tolist() == []


def test_it_is_on_board_only_between_its_ends():
    [route] = score(street(10, 20, **PAIR), {0: [1, 2]}).routes
    assert [step.load_out for step in route.steps] == [(0,), (5,), (0,), (0,)]


@pytest.mark.parametrize(
    ("routes", "fault"),
    [
        ({0: [2, 1]}, "it delivers to stop D before it collects at P"),
        ({0: [1]}, "its delivery D is not on this route"),
        ({0: [2], 1: [1]}, "its pickup P is not on this route"),
        ({0: [1, 0, 2]}, "its delivery D is not on this trip"),
    ],
)
def test_a_broken_shipment_is_a_fault(routes, fault):
    plan = score(street(10, 20, fleet=[VehicleType(max_trips=2)], **PAIR), routes)
    assert fault in plan.violations[0].text
    assert plan.violations[0].rule == "shipments"


@pytest.mark.parametrize(
    ("van", "day", "reason", "words"),
    [
        ({}, {"closes": [inf, inf, 49]}, "time_window", "at its delivery at 50 at best"),
        ({}, {"closes": [inf, 29, inf]}, "time_window", "for the pickup P: there at 30"),
        ({"range": 70}, {"coordinates": [(0, 0), (30, 0), (-10, 0)]}, "out_of_range", "80 by way"),
        ({"capacity": 4}, {}, "too_heavy", "capacity 4"),
        ({"max_stops": 1}, {}, "unreachable", "a shipment is two stops"),
        ({}, {"skills": ["", "", "lift"]}, "unreachable", "for the delivery D: lacks lift"),
        ({}, {"outsource_cost": [inf, inf, 7]}, "outsourced", "takes the shipment for 7"),
    ],
)
def test_both_ends_have_one_reason(van, day, reason, words):
    told = left(street(30, 10, fleet=[VehicleType(**van)], **PAIR | day))
    assert told["P"] == told["D"]
    assert (told["P"][0], words in told["P"][1]) == (reason, True), told


def test_an_end_with_no_position_keeps_the_other_at_home():
    told = left(street(30, 10, not_found={1: "No such street."}, **PAIR))
    assert told["D"] == ("not_found", "Its pickup P was not found. No such street.")


def test_half_a_shipment_in_a_start_is_mended():
    problem = street(10, 20, 30, shipments=[(3, 1)])
    start = score(problem, {0: [1, 2], 1: [3]})
    for method in ("full", "paper"):
        plan = hfcvrp.solve(problem, start=start, method=method, iterations=20)
        assert (plan.faults, plan.undelivered) == ((), ())


@pytest.mark.parametrize("seed", range(40))
def test_any_route_gets_the_verdict_and_cost_of_the_enumeration(seed):
    problem = random_day(seed, 5, some_day_rules(seed, 0.2) | {"shipments"})
    rng, [(pickup, delivery), *_] = np.random.default_rng(seed), problem.shipments
    for kind, first in zip(problem.fleet, problem.vehicles.firsts, strict=False):
        judges = [Judge(problem, kind, network) for network in problem.networks_for(kind)]
        orders = [rng.permutation(problem.stops)[:size].tolist() for size in (1, 2, 3, 4)]
        other = next(stop for stop in problem.stops.tolist() if stop not in (pickup, delivery))
        for order in [*orders, [pickup, delivery], [pickup, other, delivery]]:
            for trips in splits(tuple(order), kind.max_trips):
                plan = score(problem, {first: [n for t in trips for n in (kind.depot, *t)][1:]})
                prices = [price[0] for judge in judges if (price := judge.price(trips))]
                valid = bool(prices) and may_serve(problem, kind, 0, order)
                assert valid == (not plan.faults), (trips, plan.faults)
                assert not valid or plan.routes[0].cost == pytest.approx(min(prices))


@pytest.mark.parametrize("seed", range(40))
def test_a_shipment_that_some_route_serves_is_fleet_full(seed):
    problem = random_day(seed, 4, some_day_rules(seed) | {"shipments"})
    servable = servable_stops(problem)
    why = dict(zip(problem.stops.tolist(), reasons(problem, problem.stops), strict=True))
    assert {stop for stop, reason in why.items() if reason == "fleet_full"} >= servable
    assert all(why[pickup] == why[delivery] for pickup, delivery in problem.shipments)


def small_day(seed):
    """Up to three shipments and two deliveries."""
    rng = np.random.default_rng(seed)
    pairs, deliveries = ((3, 2), (3, 1), (2, 2), (3, 0), (1, 2))[seed % 5]
    rules = some_day_rules(seed, 0.15) - {"backhaul", "pickups", "ends", "start", "closures"}
    day = random_day(
        seed, 2 * pairs + deliveries, rules - {"trips", "charging"} if pairs > 2 else rules
    )
    ends = rng.permutation(day.stops)[: 2 * pairs].reshape(-1, 2)
    ends = np.take_along_axis(ends, day.opens[ends].argsort(axis=1), 1)
    others = ~np.isin(np.arange(day.size), ends[:, 0])
    demands = {name: each * others for name, each in day.demands.items()}
    return day.replace(shipments=ends, demand=day.demand * others, demands=demands)


@pytest.mark.parametrize("seed", range(30))
def test_up_to_three_shipments_and_two_deliveries_get_the_optimum(seed):
    problem = small_day(seed)
    assert_as_good(hfcvrp.solve(problem, iterations=3000, threads=1), best_rank(problem))
