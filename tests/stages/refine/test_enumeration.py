"""Tiny days, where every plan can be tried."""

import pytest
from all_plans import assert_as_good
from random_days import enumerated_best, random_day, same_rank, some_day_rules, some_rules

import hfcvrp
from hfcvrp import refine


@pytest.mark.parametrize("seed", range(42))
def test_one_way_distances_and_a_short_mixed_fleet_give_the_optimum(seed):
    problem = random_day(seed, 1 + seed % 7, {"one-way"})
    assert same_rank(hfcvrp.solve(problem, iterations=100), enumerated_best(problem))


@pytest.mark.parametrize("seed", range(80))
def test_any_mix_of_rules_gives_the_optimum(seed):
    problem = random_day(seed, 3 + seed % 4, some_rules(seed))
    assert same_rank(hfcvrp.solve(problem, iterations=100), enumerated_best(problem))


@pytest.mark.parametrize("seed", range(60))
def test_annealing_alone_finds_the_optimum_where_detours_never_shorten(seed, monkeypatch):
    monkeypatch.setattr(refine, "is_tiny", lambda instance: False)
    problem = random_day(seed, 6, some_rules(seed) - {"one-way", "time-matrix"})
    problem = problem.replace(energy=None)
    plan = hfcvrp.solve(problem, iterations=20_000, threads=1)
    assert_as_good(plan, enumerated_best(problem))


@pytest.mark.parametrize("seed", range(120))
def test_any_mix_of_the_days_rules_gives_the_optimum(seed):
    problem = random_day(seed, 3 + seed % 3, some_day_rules(seed, 1 if seed < 20 else 0.35))
    assert same_rank(hfcvrp.solve(problem, iterations=100), enumerated_best(problem))


@pytest.mark.parametrize("seed", range(60))
def test_annealing_alone_finds_the_optimum_under_the_days_rules(seed, monkeypatch):
    rules = some_day_rules(seed) - {"one-way", "no-road", "time-matrix", "profiles", "closures"}
    problem = random_day(seed, 5, rules - {"ferries"}).replace(energy=None)
    best = hfcvrp.solve(problem, iterations=100)
    monkeypatch.setattr(refine, "is_tiny", lambda instance: False)
    plan = hfcvrp.solve(problem, iterations=20_000, threads=1)
    assert_as_good(plan, best.rank)
