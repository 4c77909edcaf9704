"""`--fewest-vehicles` ranks the number of vehicles after the parcels and before the cost."""

from dataclasses import replace
from math import inf

import numpy as np
import pytest
from random_days import random_day, some_day_rules
from trials import day, street

import hfcvrp
from hfcvrp import VehicleType
from hfcvrp.commands.runs import Runs
from hfcvrp.hfcvrp import run
from hfcvrp.model.settings import Settings
from hfcvrp.rules.scoring import score

FLEET = "name,count,capacity,cost_per_km,fixed_cost\nsmall,2,1,1,0\nlarge,1,2,5,7\n"
STOPS = "id,type,x,y,demand\nYard,depot,0,0,\nA,,-10,0,1\nB,,10,0,1\n"


def two_towns(stops):
    """A cheap van for each town, or one dear van for both."""
    points = np.random.default_rng(0).random((stops, 2)) + np.array(
        [(-50, 0), (50, 0)] * (stops // 2)
    )
    small = VehicleType(name="small", count=2, capacity=stops // 2, rate=1)
    return day(*points, fleet=[small, VehicleType(name="large", count=1, rate=9, fixed_cost=50)])


def fewest(problem, **more):
    return hfcvrp.solve(
        problem, **{"iterations": 20_000, "threads": 1} | more, fewest_vehicles=True
    )


def test_the_command_takes_one_dear_van_and_reports_its_true_cost(cli):
    cli.write("stops.csv", STOPS)
    cli.write("fleet.csv", FLEET)
    given = "stops.csv", "--fleet", "fleet.csv", "--iterations", 10
    [cheapest], [few] = cli.results(*given), cli.results(*given, "--fewest-vehicles")
    assert (len(cheapest["routes"]), cheapest["cost"]) == (2, 40)
    assert (len(few["routes"]), few["cost"], few["stages"][-1]["cost"]) == (1, 207, 207)


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("stops", [4, 80])
def test_one_dear_van_beats_two_cheap_ones(stops, threads):
    problem = two_towns(stops)
    cheapest = hfcvrp.solve(problem, iterations=2000, threads=1)
    plan = fewest(problem, start=cheapest, threads=threads)
    assert (len(cheapest.routes), len(plan.routes), plan.delivered) == (2, 1, stops)


def test_a_parcel_outranks_a_vehicle():
    plan = fewest(street(*range(1, 14), fleet=[VehicleType(count=5, capacity=4)]))
    assert (plan.delivered, len(plan.routes)) == (13, 4)


def test_cost_decides_among_plans_of_as_many_vehicles():
    problem = street(*range(-10, 0), *range(1, 11), fleet=[VehicleType(capacity=10)])
    assert fewest(problem).cost == 40


def test_a_courier_of_any_price_is_used_to_spare_a_vehicle():
    prices = [inf] * 3 + [1000]
    plan = fewest(street(1, 2, 3, fleet=[VehicleType(capacity=2)], outsource_cost=prices))
    assert (len(plan.routes), plan.cost) == (1, 1004)


@pytest.mark.parametrize("seed", range(3))
def test_loads_that_fit_only_exactly_are_found(seed):
    rng = np.random.default_rng(seed)
    cuts = np.sort([rng.choice(np.arange(1, 300), 2, replace=False) for _ in range(8)])
    demand = rng.permutation(np.diff(cuts, prepend=0, append=300).ravel())
    problem = day(*rng.random((24, 2)), fleet=[VehicleType(capacity=300)], demand=[0, *demand])
    plan = fewest(problem, iterations=100_000)
    assert (len(plan.routes), plan.delivered) == (8, 24)


@pytest.mark.parametrize("seed", range(25))
def test_a_small_day_gets_the_plan_that_a_huge_fixed_cost_gives(seed):
    problem = random_day(seed, 5, some_day_rules(seed), vehicles=3)
    fleet = [replace(kind, fixed_cost=kind.fixed_cost + 1e6) for kind in problem.fleet]
    plan, dear = fewest(problem), hfcvrp.solve(problem.replace(fleet=fleet), iterations=1)
    assert (len(plan.routes), len(plan.missed)) == (len(dear.routes), len(dear.missed))
    assert plan.cost == pytest.approx(dear.cost - 1e6 * len(dear.routes))


@pytest.mark.parametrize("method", ["full", "paper"])
def test_every_stage_and_report_tells_the_true_cost(method):
    heard = []
    settings = Settings(iterations=3000, threads=1, method=method, fewest_vehicles=True)
    plan = run(two_towns(80), settings, listener=heard.append)
    costs = [each.cost for each in (*heard, *plan.stages) if each.cost is not None]
    assert costs[-1] == pytest.approx(plan.cost)
    assert 400 < min(costs) <= max(costs) < 20_000


def test_balancing_adds_no_vehicle():
    problem = street(-10, 10, fleet=[VehicleType(count=2)])
    assert len(hfcvrp.solve(problem, iterations=10, balance=5).routes) == 2
    assert len(fewest(problem, balance=5).routes) == 1


@pytest.mark.parametrize(("asked", "vehicles"), [(False, 2), (True, 1)])
def test_the_best_of_several_runs_is_chosen_by_the_same_ranking(asked, vehicles):
    problem, runs = two_towns(2), Runs()
    for seed, routes in enumerate([{0: [1], 1: [2]}, {2: [1, 2]}]):
        runs.add(replace(score(problem, routes), seed=seed, fewest_vehicles=asked))
    assert len(runs.best.routes) == vehicles
