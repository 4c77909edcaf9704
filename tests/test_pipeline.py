"""What holds for every plan, whatever the day."""

import numpy as np
import pytest
from all_plans import assert_as_good
from random_days import RULES, random_day, some_day_rules, some_rules

from hfcvrp import Problem, VehicleType
from hfcvrp.hfcvrp import run
from hfcvrp.model.settings import Settings
from hfcvrp.rules.scoring import score
from hfcvrp.stages.refine.scan.scanners import scanners


def solve(problem, start=None, **settings):
    plan = run(problem, Settings(**{"iterations": 3000, "threads": 1} | settings), start=start)
    again = score(problem, plan.assignment)
    assert not again.faults
    assert again.rank == plan.rank
    return plan


def town(stops, fleet, seed=0, **more):
    rng = np.random.default_rng(seed)
    given = {"coordinates": rng.random((stops + 1, 2)) * 100, "demand": np.ones(stops + 1)}
    return Problem(fleet=fleet, **given | more)


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("seed", range(25))
def test_every_plan_is_valid_and_no_stage_worsens_it(seed, threads):
    problem = random_day(seed, 12 + 3 * seed, some_rules(seed), vehicles=1 + seed % 5 * 4)
    stages = solve(problem, threads=threads, seed=seed).stages
    ranks = [(stage.undelivered, stage.cost) for stage in stages[1:]]
    assert [stage.name for stage in stages] == ["clustering", "mcts", "tabu", "refine"]
    assert ranks == sorted(ranks, reverse=True)


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("seed", range(10))
def test_the_papers_method_alone_gives_a_valid_plan(seed, threads):
    problem = random_day(seed, 15 + 5 * seed, some_rules(seed), vehicles=3)
    plan = solve(problem, method="paper", iterations=100, threads=threads)
    assert [stage.name for stage in plan.stages] == ["clustering", "mcts", "tabu"]
    assert plan.delivered > 0


@pytest.mark.parametrize("method", ["full", "paper"])
@pytest.mark.parametrize("seed", range(40))
def test_the_days_rules_hold_at_the_cost_that_the_search_reckoned(seed, method):
    rules = some_day_rules(seed, 1 if seed < 8 else 0.35)
    problem = random_day(seed, 15 + 2 * seed, rules, vehicles=1 + seed % 5 * 3)
    iterations = 3000 if method == "full" else 30
    plan = solve(problem, method=method, iterations=iterations, threads=1 + seed % 2)
    assert plan.stages[-1].undelivered == len(plan.missed)
    if problem.zones_by_line:  # the verdict may find cheaper roads for a route
        assert plan.cost <= plan.stages[-1].cost * (1 + 1e-9)
    else:
        assert plan.cost == pytest.approx(plan.stages[-1].cost)


@pytest.mark.parametrize("threads", [1, 2, 3])
@pytest.mark.parametrize(("stops", "iterations"), [(30, 100_000), (2500, 20_000)])
def test_the_same_seed_and_iterations_give_the_same_plan(stops, iterations, threads):
    problem = town(stops, [VehicleType(capacity=7)])
    first, second = (solve(problem, iterations=iterations, threads=threads) for _ in range(2))
    assert first.assignment == second.assignment


@pytest.mark.parametrize("scanner", scanners())
@pytest.mark.parametrize("rules", [(), ("one-way",), ("time", "battery"), RULES])
def test_every_instruction_set_finds_the_same_cost(rules, scanner, monkeypatch):
    problem = random_day(3, 9, rules, vehicles=3)
    best = solve(problem)  # by enumeration
    monkeypatch.setenv("HFCVRP_SIMD", scanner)
    monkeypatch.setattr("hfcvrp.refine.is_tiny", lambda instance: False)
    assert_as_good(solve(problem, iterations=40_000), best.rank)


@pytest.mark.parametrize("scanner", scanners())
def test_a_route_longer_than_a_vector_goes_round_a_circle_in_order(scanner, monkeypatch):
    monkeypatch.setenv("HFCVRP_SIMD", scanner)
    angles = np.random.default_rng(0).permutation(150) * 2 * np.pi / 150
    problem = town(149, [VehicleType(count=1)], coordinates=np.c_[np.cos(angles), np.sin(angles)])
    plan = solve(problem, start={0: range(1, 150)}, iterations=30_000)
    assert plan.distance == pytest.approx(300 * np.sin(np.pi / 150))


@pytest.mark.parametrize("method", ["full", "paper"])
def test_a_valid_start_is_never_made_worse(method):
    problem = random_day(1, 60, {"time", "zones"}, vehicles=6)
    good = solve(problem, iterations=30_000)
    assert solve(problem, good.assignment, iterations=1, method=method).rank <= good.rank


def test_a_broken_start_is_repaired():
    problem = town(40, [VehicleType(capacity=10, count=4)])
    start = {0: range(1, 30), 1: [0, 3, 3, 99], 7: [35]}
    assert solve(problem, start).delivered == 40


def test_an_empty_start_is_filled():
    assert solve(town(400, [VehicleType(capacity=2)]), {}, iterations=20_000).delivered == 400


def test_an_interrupt_at_any_moment_gives_a_valid_plan():
    problem = random_day(2, 80, {"time"}, vehicles=10)
    for polls in (0, 1, 3, 10, 30, 100):
        answers = iter([False] * polls)
        plan = run(problem, Settings(time_limit=3600), interrupted=lambda a=answers: next(a, True))
        assert plan.delivered > 0
        assert not plan.faults


def test_a_short_fleet_takes_the_most_parcels_not_the_nearest():
    demand = np.r_[0, np.full(20, 5), np.full(30, 2)]
    coordinates = np.random.default_rng(0).random((51, 2)) * np.where(demand == 2, 100, 1)[:, None]
    problem = town(50, [VehicleType(capacity=20, count=3)], demand=demand, coordinates=coordinates)
    assert {left.node for left in solve(problem).undelivered} == set(range(1, 21))


def test_a_fleet_with_no_room_to_spare_is_packed():
    heavy = np.arange(51, 91)
    problem = town(80, [VehicleType(capacity=100, count=40)], demand=np.r_[0, heavy, 100 - heavy])
    assert solve(problem, iterations=20_000).delivered == 80


def test_work_moves_to_the_cheaper_kind_of_vehicle():
    fleet = [VehicleType(capacity=10, count=5, rate=3), VehicleType(capacity=10, count=5, rate=1)]
    start = {vehicle: range(1 + 10 * vehicle, 11 + 10 * vehicle) for vehicle in range(5)}
    assert {route.type.rate for route in solve(town(50, fleet), start).routes} == {1}


def test_on_equal_cost_the_ev_drives():
    fleet = [VehicleType(capacity=10, count=5, rate=1, electric=flag) for flag in (False, True)]
    start = {vehicle: range(1 + 10 * vehicle, 11 + 10 * vehicle) for vehicle in range(5)}
    plan = solve(town(50, fleet), start)
    assert sum(route.electric for route in plan.routes) == 5


def test_decimal_loads_fill_a_vehicle_exactly():
    problem = town(30, [VehicleType(capacity=0.3, count=10)], demand=np.full(31, 0.1))
    assert solve(problem).delivered == 30


@pytest.mark.parametrize(
    ("fleet", "more", "delivered"),
    [
        ([VehicleType(count=0)], {}, 0),
        ([VehicleType(capacity=0.5)], {}, 0),
        ([VehicleType(capacity=4, rate=0)], {}, 30),
        ([VehicleType(capacity=0)], {"demand": np.zeros(31)}, 30),
        ([VehicleType(capacity=4)], {"coordinates": np.zeros((31, 2))}, 30),
        ([VehicleType(capacity=4)], {"distances": np.full((31, 31), np.inf)}, 0),
        ([VehicleType(capacity=4)], {"coordinates": np.arange(62).reshape(31, 2) * 1e13}, 30),
        ([VehicleType(capacity=4)], {"coordinates": np.arange(62).reshape(31, 2) * 1e-9}, 30),
        ([VehicleType(capacity=1, count=1, rate=1 + i) for i in range(200)], {}, 30),
    ],
)
def test_degenerate_days_are_planned(fleet, more, delivered):
    assert solve(town(30, fleet, **more), threads=2).delivered == delivered


def test_stops_across_the_date_line_are_near_each_other():
    longitudes = (np.linspace(179.9, 180.1, 21) + 180) % 360 - 180
    coordinates = np.c_[longitudes, np.zeros(21)]
    plan = solve(town(20, [VehicleType()], coordinates=coordinates, geographic=True))
    assert plan.distance == pytest.approx(2 * 0.2 * 111.195, rel=1e-4)


@pytest.mark.parametrize("iterations", [5000, 50_000])
def test_the_tree_search_gets_a_small_share_of_the_iterations(iterations):
    """A rollout visits every stop, and a visit is about the work of a step."""
    plan = run(random_day(0, 100, set()), Settings(iterations=iterations, threads=1))
    [rollouts] = [stage.iterations for stage in plan.stages if stage.name == "mcts"]
    assert 0 < 100 * rollouts <= 0.03 * iterations
