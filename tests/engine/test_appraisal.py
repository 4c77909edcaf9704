"""Quick verdicts on tours."""

from math import inf

import pytest
from random_days import random_day, some_day_rules
from trials import street

from hfcvrp import VehicleType
from hfcvrp.engine.appraisal import appraise, made_valid
from hfcvrp.engine.instance import Instance
from hfcvrp.engine.tour import RELOAD, Tour
from hfcvrp.rules.scoring import score


def three_stops(*fleet, **more):
    return Instance(street(10, 20, 30, fleet=fleet, **more))


def test_a_rank_counts_cost_couriers_missed_parcels_and_combustion():
    fleet = VehicleType(rate=2, fixed_cost=5), VehicleType(rate=1, electric=True)
    instance = Instance(street(10, 20, 30, 40, fleet=fleet, outsource_cost=[inf, inf, inf, 7, inf]))
    rank = appraise(instance, [Tour(0, [1]), Tour(0, []), Tour(1, [2])])
    assert (rank.undelivered, rank.cost, rank.ice_distance) == (1, 5 + 2 * 20 + 40 + 7, 20)


def test_one_urgent_parcel_outranks_two_plain_ones():
    instance = three_stops(priority=[0, 0, 0, 1])
    assert appraise(instance, [Tour(0, [3])]) < appraise(instance, [Tour(0, [1, 2])])


@pytest.mark.parametrize("limit", [{"capacity": 2}, {"range": 59}, {"shift_end": 59}])
def test_tours_that_break_a_rule_have_no_rank(limit):
    instance = three_stops(VehicleType(**limit))
    assert appraise(instance, [Tour(0, [1, 2])]).cost == 40
    assert appraise(instance, [Tour(0, [1, 2, 3])]) is None


@pytest.mark.parametrize(
    ("van", "stops", "kept"),
    [
        ({}, [3, 1, 2], [3, 1, 2]),
        ({"capacity": 2}, [3, 1, 2], [3, 1]),
        ({"range": 40}, [1, 3, 2], [1, 2]),
        ({"max_trips": 2, "range": 60}, [1, RELOAD, 3, 2], [1, RELOAD, 2]),
        ({"max_trips": 2, "range": 40}, [1, RELOAD, 3], [1]),
        ({"max_trips": 2, "range": 40}, [3, RELOAD, 1], [1]),
        ({"max_trips": 1}, [1, RELOAD, 2], [1, 2]),
    ],
)
def test_a_tour_loses_only_the_stops_and_reloads_that_break_a_rule(van, stops, kept):
    assert made_valid(three_stops(VehicleType(**van)), [Tour(0, stops)]) == [Tour(0, kept)]


def test_a_tour_with_no_stop_left_is_dropped():
    assert made_valid(three_stops(VehicleType(range=19)), [Tour(0, [1]), Tour(0, [])]) == []


@pytest.mark.parametrize("seed", range(30))
def test_mended_tours_get_the_scorers_verdict_and_figures(seed):
    problem = random_day(seed, 12, some_day_rules(seed) - {"closures"})
    instance, stops = Instance(problem), problem.stops.tolist()
    last = len(instance.kinds) - 1
    tours = [Tour(0, stops[:5]), Tour(last, [*stops[5:7], RELOAD, *stops[7:]])]
    tours = made_valid(instance, tours)
    rank, plan = appraise(instance, tours), score(problem, instance.assignment(tours))
    assert (plan.faults, rank.undelivered) == ((), plan.rank.undelivered)
    assert (rank.cost, rank.ice_distance) == pytest.approx((plan.cost, plan.ice_distance))
