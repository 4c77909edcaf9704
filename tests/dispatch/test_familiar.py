"""`--like`: the most stops on their usual vehicle, within the extra cost."""

from dataclasses import replace
from math import inf

import numpy as np
import pytest
import random_days
from all_plans import cheapest_routes, may_serve
from random_days import random_day

import hfcvrp
from hfcvrp import InputError, Problem, VehicleType
from hfcvrp.dispatch.familiar import familiar_ratio, run_familiar
from hfcvrp.hfcvrp import run
from hfcvrp.model.settings import Settings
from hfcvrp.rules.scoring import score

STEPS = Settings(iterations=4000, threads=1)
VANS = VehicleType(name="van", count=2)


def street(*xs, fleet=(VANS,), **more):
    points = [(x, 0) for x in (0, *xs)]
    return Problem(demand=[0] + [1] * len(xs), coordinates=points, fleet=fleet, **more)


def served(plan):
    return {route.vehicle: sorted(route.nodes) for route in plan.routes}


def familiar(plan, usual):
    return sum(usual.get(node) == route.number for route in plan.routes for node in route.nodes)


def town(seed=1, stops=80):
    """Six vans, each of which knows a sixth of the circle about the depot."""
    points = np.random.default_rng(seed).uniform(-50, 50, (stops + 1, 2))
    points[0] = 0
    sectors = (np.arctan2(*points.T) + np.pi) // (np.pi / 3)
    fleet = [VehicleType(name="van", count=6, capacity=16)]
    problem = Problem(demand=[0] + [1] * stops, coordinates=points, fleet=fleet)
    return problem, {node: int(sectors[node]) for node in range(1, stops + 1)}


@pytest.mark.parametrize("east", [0, 1])
def test_vehicles_of_one_row_are_different_drivers(east):
    day = street(10, 20, -10, -20, fleet=[replace(VANS, capacity=2)])
    plan = run_familiar(day, STEPS, {1: east, 2: east, 3: 1 - east, 4: 1 - east}, 0)
    assert served(plan) == {f"van-{east + 1}": [1, 2], f"van-{2 - east}": [3, 4]}
    assert (plan.cost, plan.familiar_ratio) == (80, 1)


@pytest.mark.parametrize(
    ("percent", "sunk_cost", "cost", "ratio"), [(9, 0, 200, 0.5), (10, 0, 220, 1), (5, 200, 220, 1)]
)
def test_the_percent_is_of_the_cheapest_plan_and_the_sunk_cost(percent, sunk_cost, cost, ratio):
    plan = run_familiar(street(10, 100), STEPS, {1: 0, 2: 1}, percent, sunk_cost=sunk_cost)
    assert (plan.cost, plan.familiar_ratio) == (cost, ratio)


def test_no_vehicle_is_added_to_the_fewest():
    settings = replace(STEPS, fewest_vehicles=True)
    plan = run_familiar(street(10, 100), settings, {1: 0, 2: 1}, 50)
    assert (len(plan.routes), plan.cost) == (1, 200)


def test_a_courier_does_not_get_a_stop_for_being_a_strangers():
    fleet = [VehicleType(name="ann", count=1), VehicleType(name="bo", count=1, fixed_cost=1000)]
    day = street(*range(10, 130, 10), fleet=fleet, outsource_cost=[inf] + [1] * 11 + [inf])
    plan = run_familiar(day, STEPS, dict.fromkeys(range(1, 12), 1), 50)
    assert (plan.delivered, plan.cost, plan.familiar_ratio) == (12, 240, 0)


def test_the_ratio_counts_only_delivered_stops_that_have_a_usual_vehicle():
    plan = score(street(10, 20, 30, 40), {0: [1, 2, 3]})
    assert familiar_ratio(plan, {1: 0, 2: 1, 4: 0}) == 0.5
    assert familiar_ratio(plan, {}) == 0


def test_with_no_usual_vehicle_the_plan_is_the_plain_one():
    day, _ = town()
    assert run_familiar(day, STEPS, {}, 3).assignment == run(day, STEPS).assignment


def test_balance_is_refused_beside_it():
    with pytest.raises(InputError, match="--like and --balance"):
        run_familiar(street(10), replace(STEPS, balance=5), {1: 0}, 3)


def test_a_higher_percent_buys_more_familiar_stops_and_is_kept_to():
    day, usual = town()
    plans = {p: run_familiar(day, replace(STEPS, iterations=20_000), usual, p) for p in (0, 3, 40)}
    for percent, plan in plans.items():
        cheapest, like = plan.stages[-2:]
        assert (like.name, like.cost) == ("like", pytest.approx(plan.cost))
        assert plan.cost <= cheapest.cost * (1 + percent / 100) + 1e-6
    sizes = np.bincount(list(usual.values()))
    assert familiar(plans[40], usual) == np.minimum(sizes, 16).sum()
    assert plans[0].familiar_ratio < plans[3].familiar_ratio < plans[40].familiar_ratio


@pytest.mark.parametrize("threads", [1, 2])
def test_iterations_are_shared_and_repeat(threads):
    day, usual = town()
    one, other = (run_familiar(day, replace(STEPS, threads=threads), usual, 3) for _ in range(2))
    assert one.assignment == other.assignment
    assert sum(stage.iterations for stage in one.stages[-2:]) == pytest.approx(4000, rel=0.1)


def test_a_start_that_is_familiar_enough_is_not_lost():
    day, usual = town()
    start = run_familiar(day, replace(STEPS, iterations=20_000), usual, 40)
    again = run_familiar(day, replace(STEPS, iterations=1), usual, 40, start=start.assignment)
    assert again.familiar_ratio >= start.familiar_ratio


def test_an_interrupted_run_still_gives_whole_routes_to_their_drivers():
    day = street(*range(10, 70, 10), *range(-10, -70, -10), fleet=[replace(VANS, capacity=6)])
    usual, start = {n: n // 7 for n in range(1, 13)}, {1: range(1, 7), 0: range(7, 13)}
    plan = run_familiar(day, STEPS, usual, 0, start=start, interrupted=lambda: True)
    assert plan.familiar_ratio == 1


def some_usual(problem, seed):
    vehicles = np.random.default_rng(seed).integers(-1, len(problem.vehicles), problem.size)
    return {node: int(vehicles[node]) for node in problem.stops.tolist() if vehicles[node] >= 0}


def most_familiar(problem, usual, percent):
    """Of all the plans that deliver the most, within the percent of the cheapest of them."""
    plans = {(frozenset(), 0): 0.0}
    for kind, first in zip(problem.fleet, problem.vehicles.firsts, strict=False):
        routes = cheapest_routes(problem, kind)
        for vehicle in range(kind.count):
            for (done, count), cost in list(plans.items()):
                for more, (price, _) in routes.items():
                    if not done & more and may_serve(problem, kind, vehicle, more):
                        key = (
                            done | more,
                            count + sum(usual.get(s) == first + vehicle for s in more),
                        )
                        plans[key] = min(cost + price, plans.get(key, inf))
    worth = {key: (problem.priority[list(key[0])].sum(), len(key[0])) for key in plans}
    costs = {key: cost for key, cost in plans.items() if worth[key] == max(worth.values())}
    most = min(costs.values()) * (1 + percent / 100) + 1e-9
    return max((count, -cost) for (_, count), cost in costs.items() if cost <= most)


@pytest.mark.parametrize("seed", range(40))
def test_a_tiny_day_gets_the_best_of_all_plans(seed):
    day = random_day(seed, 5, random_days.some_day_rules(seed, 0.2) - {"outsource"})
    usual, percent = some_usual(day, seed), (0, 5, 20, 50)[seed % 4]
    plan = run_familiar(day, STEPS, usual, percent)
    assert (familiar(plan, usual), -plan.cost) == pytest.approx(most_familiar(day, usual, percent))


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("rules", ["day", "energy", "hours", "shipment", "request"])
def test_under_any_rules_it_delivers_as_much_within_the_percent(rules, seed):
    day = random_day(seed, 24, getattr(random_days, f"some_{rules}_rules")(seed))
    settings = replace(STEPS, iterations=1000, fewest_vehicles=seed % 4 == 3)
    usual = some_usual(day, seed)
    cheapest = run(day, replace(settings, iterations=400))
    plan = run_familiar(day, settings, usual, 10, start=cheapest.assignment)
    assert not plan.faults
    assert plan.cost == score(day, plan.assignment).cost

    def need(each):
        vehicles = len(each.routes) * settings.fewest_vehicles
        return each.rank.priority, each.rank.undelivered, vehicles

    assert need(plan) <= need(cheapest)
    assert need(plan) < need(cheapest) or plan.cost <= 1.1 * cheapest.cost + 1e-6


@pytest.fixture
def sides(tmp_path):
    """It would be cheaper for the drivers to trade sides."""
    files = {
        "stops": "id,type,x,y\nYard,depot,0,0\nE1,,10,0\nE2,,15,0\nW1,,-10,0\nW2,,-20,0\n",
        "fleet": "name,fuel,capacity,cost_per_km,speed_kmh,shift_start,max_stops\n"
        "ann,diesel,9,1,60,8:00,2\nbo,diesel,9,1.1,60,8:00,2\n",
        "sheet": "vehicle,sequence,stop,x,y\nann,1,Y1,11,1\nbo,1,Y2,-12,0\n",
    }
    for name, text in files.items():
        (tmp_path / f"{name}.csv").write_text(text)
    day = hfcvrp.read(tmp_path / "stops.csv", fleet=tmp_path / "fleet.csv")
    return day, tmp_path / "sheet.csv"


@pytest.mark.parametrize(("percent", "cost", "ratio"), [(None, 74, 1), (1, 73, 0)])
def test_solve_takes_sheets_and_a_percent(sides, percent, cost, ratio):
    day, sheet = sides
    plan = hfcvrp.solve(day, like=sheet, like_percent=percent, iterations=100)
    assert (plan.cost, plan.familiar_ratio) == (pytest.approx(cost), ratio)


def test_a_replan_states_the_ratio_of_the_whole_day(sides):
    day, sheet = sides
    morning = hfcvrp.solve(day, like=sheet, iterations=100)
    plan = hfcvrp.solve(day, start=morning, now="8:17", like=sheet, iterations=100)
    assert (served(plan), plan.familiar_ratio) == (served(morning), 1)
