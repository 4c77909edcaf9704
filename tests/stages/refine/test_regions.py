"""A population for one region of a plan at a time."""

from dataclasses import replace

import numpy as np
import pytest
from searches import assert_sound, lookups_for, plan_of, rough_plan, ruled_day, search_from
from trials import street

from hfcvrp import Problem, VehicleType
from hfcvrp.engine.tour import Tour
from hfcvrp.hfcvrp import run
from hfcvrp.model.parameters import Parameters
from hfcvrp.model.settings import Settings
from hfcvrp.stages.refine import groups, regions

SMALL = {"region_stops": 8, "region_steps": 100}


def small_regions(seed):
    return lookups_for(ruled_day(seed).instance.problem, **SMALL)


@pytest.mark.parametrize(
    ("stops", "route", "steps_each", "worthwhile"),
    [
        (1000, 20, 10_000, True),
        (1000, 20, 1000, False),
        (1000, 100, 10_000, False),
        (300, 20, 10_000, False),
    ],
)
def test_regions_need_many_steps_and_a_large_plan_of_short_routes(
    stops, route, steps_each, worthwhile
):
    lookups = lookups_for(street(*range(1, stops + 1), fleet=[VehicleType(count=stops)]))
    start = plan_of(lookups, *np.arange(1, stops + 1).reshape(-1, route).tolist())
    assert regions.pays(search_from(lookups, start, stops * steps_each)) == worthwhile


@pytest.mark.parametrize("seed", range(8))
def test_a_region_and_the_rest_make_up_the_plan(seed):
    lookups = ruled_day(seed)
    plan = rough_plan(lookups, seed)
    region = groups.around(lookups, plan, plan.stops()[seed], 8)
    whole = groups.join([groups.without(lookups, plan, region), region])
    assert_sound(lookups, whole)
    assert sorted(whole.tours()) == sorted(plan.tours())


@pytest.mark.parametrize("seed", range(12))
def test_the_plan_stays_sound_under_any_rules_and_the_steps_are_counted(seed):
    lookups = small_regions(seed)
    start = rough_plan(lookups, seed)
    search = search_from(lookups, start, 6000, threads=1 + seed % 2, seed=seed)
    regions.evolve_each(search, 1)
    assert_sound(lookups, search.best)
    assert search.best.rank <= start.rank
    assert 6000 <= search.budget.done < 9000
    assert lookups.fleet.tolist() == lookups.instance.counts


def test_a_region_may_take_an_idle_vehicle_but_not_one_that_drives_elsewhere():
    cheap = VehicleType(name="cheap", count=2, capacity=2, rate=1)
    fleet = [cheap, replace(cheap, name="dear", count=3, rate=5)]
    lookups = lookups_for(street(10, 11, 50, 51, 90, 91, fleet=fleet), region_stops=2)
    start = plan_of(lookups, Tour(1, [1, 2]), Tour(1, [3, 4]), Tour(0, [5, 6]))
    search = search_from(lookups, start, 30_000)
    regions.evolve_each(search, 1)
    assert_sound(lookups, search.best)
    assert sorted(tour.kind for tour in search.best.tours()) == [0, 0, 1]


def test_progress_is_always_that_of_the_whole_plan(monkeypatch):
    monkeypatch.setattr("hfcvrp.engine.budget.REPORT_EVERY", 0)
    lookups, heard = small_regions(0), []
    search = search_from(lookups, rough_plan(lookups, 0), 3000)
    search.budget.listener = lambda news: heard.append(news.cost == search.best.cost)
    regions.evolve_each(search, 1)
    assert len(heard) > 20
    assert all(heard)


@pytest.mark.parametrize("polls", [0, 3, 30, 200])
def test_an_interrupt_leaves_a_sound_plan(polls):
    lookups, answers = small_regions(0), iter([False] * polls)
    start = rough_plan(lookups, 0)
    search = search_from(lookups, start, 1_000_000, interrupted=lambda: next(answers, True))
    regions.evolve_each(search, 1)
    assert search.budget.done < 500_000
    assert search.best.rank <= start.rank
    assert_sound(lookups, search.best)


def test_a_whole_run_reaches_the_regions_and_repeats_exactly(monkeypatch):
    rng, evolve, sizes = np.random.default_rng(1), regions.evolve, []
    vans = VehicleType(count=120, capacity=5)
    problem = Problem(coordinates=rng.random((121, 2)) * 99, demand=[0] + [1] * 120, fleet=[vans])
    parameters = Parameters(region_stops=30, region_steps=100, regions_from=100)
    settings = Settings(iterations=40_000, threads=2, parameters=parameters)
    monkeypatch.setattr(regions, "evolve", lambda own: (sizes.append(own.best.size), evolve(own)))
    assert run(problem, settings).assignment == run(problem, settings).assignment
    assert 30 <= min(sizes) <= max(sizes) < 35
