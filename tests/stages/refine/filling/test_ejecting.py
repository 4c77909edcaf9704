"""Chains of ejections keep every rule, and find room where steps alone do not."""

import numpy as np
import pytest
from random_days import DAY_RULES, RULES
from searches import assert_sound, day_under, lookups_for, plan_of, rough_plan, search_from
from trials import street

from hfcvrp import Problem, VehicleType
from hfcvrp.stages.refine.annealer import Anneal, Annealer
from hfcvrp.stages.refine.filling.ejecting import eject, is_within_reach


def diary(hours):
    """An hour holds one stop. Each takes its own, or that of the stop numbered before it."""
    stops = len(hours)
    early, late = 60.0 * np.sort([hours[:-1], hours[1:]], axis=0)
    second = np.full((stops + 1, 1, 2), np.nan)
    second[2:, 0] = late[:, None] + (0, 1)
    opens = np.array([0, 60 * hours[0], *early])
    return Problem(
        coordinates=np.random.default_rng(0).uniform(0, 5, (stops + 1, 2)),
        demand=[0] + [1] * stops,
        service=[0] + [50] * stops,
        opens=opens,
        closes=[np.inf, *opens[1:] + 1],
        more_windows=second,
        fleet=[VehicleType(count=1)],
    )


@pytest.mark.parametrize("rule", sorted({*RULES, *DAY_RULES} - {"closures"}))
def test_a_chain_keeps_every_rule(rule):
    links = 0
    for seed in range(6):
        lookups = day_under(rule, seed, timed=seed % 2, trips=seed % 3 == 2, eject_every=1)
        tours = rough_plan(lookups, seed).tours()
        start = plan_of(lookups, *tours[: (len(tours) + 1) // 2])
        weights = np.ones(lookups.instance.problem.size)
        chain = Anneal(
            start,
            0 * lookups.idle_vehicles(start),
            temperature=1,
            steps=100,
            seconds=np.inf,
            weights=weights,
            recalled_from=np.inf,
        )
        Annealer(lookups, 1, seed).run([chain])
        assert_sound(lookups, chain.end)
        links += (weights - 1).sum()
    assert links > 20


@pytest.mark.parametrize("seed", range(4))
def test_one_parcel_gets_in_though_each_of_forty_must_move(seed):
    hours = np.random.default_rng(seed).permutation(41) + 1
    lookups = lookups_for(diary(hours), eject_every=1)
    start = plan_of(lookups, (np.argsort(hours[:-1]) + 2).tolist())
    search = search_from(lookups, start, 100, seed=seed)
    eject(search, lambda: search.best.undelivered and not search.over())
    assert search.best.tours()[0].entries == (np.argsort(hours) + 1).tolist()


@pytest.mark.parametrize(
    ("served", "priority", "excess", "reached"),
    [(47, 0, 0, True), (46, 0, 0, False), (46, 0, 1, True), (47, 1, 0, False)],
)
def test_they_are_for_a_few_parcels_of_the_lowest_priority(served, priority, excess, reached):
    lookups = lookups_for(street(*range(1, 51), priority=[0] + [2] * 49 + [2 + priority]))
    search = search_from(lookups, plan_of(lookups, list(range(1, served + 1))), 1)
    assert is_within_reach(search, excess) == reached


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize(("patience", "steps"), [(np.inf, 6000), (6000, 2000)])
def test_they_give_up_on_a_parcel_that_never_fits_and_keep_the_best_plan(threads, patience, steps):
    lookups = lookups_for(street(1, 2, 3, 9, fleet=[VehicleType(count=1, capacity=3)]))
    search = search_from(lookups, plan_of(lookups, [1, 2, 3]), 20_000, threads)
    search.patience = patience
    eject(search, lambda: not search.over())
    assert search.best.left().tolist() == [4]
    assert search.budget.done == steps
