"""The search of mixes, against planning every mix on every day."""

import random
import re
from dataclasses import replace
from itertools import product

import pytest
from purchase_days import DIESEL, EV, Searcher, case_of, day

from hfcvrp.hfcvrp import run
from hfcvrp.model.settings import Settings
from hfcvrp.reports.transition.purchase_answer import extent

STOPS = 4  # so few that each plan is the best there is


def random_days(seed, stops=STOPS):
    draw = random.Random(seed)
    fleet = [
        replace(kind, count=draw.randrange(3), capacity=draw.randint(1, 3), **changes)
        for kind, changes in (
            (DIESEL, {"fixed_cost": draw.choice([0, 20])}),
            (EV, {"price": draw.randrange(12, 40) * 1000, "range": draw.randrange(60, 160)}),
        )
    ]
    places = [[(draw.randint(-35, 35), draw.randint(-35, 35)) for _ in range(stops)] for _ in "ab"]
    return [day(name, points, fleet) for name, points in zip("ab", places, strict=True)]


def lowest_total(days, winter):
    def plan(problem, counts, share):
        fleet = zip(problem.fleet, counts, strict=True)
        fleet = [replace(kind, count=n, range=kind.range * share) for kind, n in fleet]
        return run(problem.replace(fleet=fleet), Settings(iterations=1, threads=1), start={})

    totals = []
    for counts in product(range(STOPS + 1), repeat=2):
        if any(counts) and not any(plan(d, counts, 1 - winter / 100).missed for d in days):
            kinds = zip(days[0].fleet, counts, strict=True)
            owning = sum(n * (k.price - k.resale + 5 * k.cost_per_year) for k, n in kinds)
            totals.append(owning + 1250 * sum(plan(d, counts, 1).cost for d in days) / len(days))
    return min(totals)


@pytest.mark.parametrize("seed", range(10))
def test_the_recommended_mix_is_the_cheapest_of_all(seed):
    days, winter = random_days(seed), 25 * (seed % 2)
    case = case_of(days, Searcher(slots=1 + seed % 3), winter=winter)
    assert case["recommended"]["total_cost"] == pytest.approx(lowest_total(days, winter))
    assert case["complete"]


@pytest.mark.parametrize("ranges", [None, [60, 120]])
def test_the_limit_that_an_unfinished_search_asks_for_finishes_it(ranges):
    fleet = [replace(DIESEL, capacity=1), replace(EV, capacity=1, price=14000)]
    days, mixes = [day("mon", [10, 20, 25, -10, -55, -70], fleet)], {"ranges": ranges}
    case, rounds = case_of(days, allowance=1, mixes=mixes), 0
    while hint := re.search(r"--max-searches (\d+)", extent(case)):
        before, case = case, case_of(days, allowance=int(hint[1]), mixes=mixes)
        assert case["searches"] > before["searches"]
        rounds += 1
    assert case["complete"]
    assert rounds in (1, 2)


def test_a_plan_that_leaves_vehicles_idle_settles_other_mixes():
    searcher = Searcher()
    case = case_of([day("mon", [10], [replace(DIESEL, count=12), EV])], searcher)
    assert len(case["mixes"]) >= 13
    assert len([task for task in searcher.tasks if task.seed == 0]) <= 6


def test_a_larger_fleet_never_plans_worse_and_seeds_give_a_margin():
    case = case_of(random_days(3, stops=14)[:1], Searcher(iterations=5), allowance=12)
    for small, large in product(case["mixes"], repeat=2):
        if small["evs"] <= large["evs"] and small["ices"] <= large["ices"]:
            assert (large["undelivered"], large["cost"]) <= (small["undelivered"], small["cost"])
    assert 0 < case["least_difference"] < case["recommended"]["total_cost"]
