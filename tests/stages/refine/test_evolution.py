"""A population of plans that trade routes."""

import numpy as np
import pytest
from searches import (
    assert_sound,
    lookups_for,
    plan_of,
    rough_plan,
    routes_of,
    ruled_day,
    search_from,
)
from trials import street

from hfcvrp import VehicleType
from hfcvrp.stages.refine.crossover import adjacency
from hfcvrp.stages.refine.evolution import Member, _admit, _child, evolve, pays

# Plans for stops at 10, 20, 30 and 40, by their cost.
PLANS = {
    80: [[1, 2, 3, 4]],
    100: [[1], [2, 3, 4]],  # stops 1 and 2 have other stops beside them than in 80
    120: [[1, 2], [3, 4]],  # ... 2 and 3
    140: [[1], [2], [3, 4]],  # ... 1, 2 and 3
    200: [[1], [2], [3], [4]],  # ... all four
}


def member_of(lookups, plan):
    return Member(plan, adjacency(lookups, plan))


def admitted(costs, child, apart):
    """The members' costs afterwards. Plans are alike if at most `apart` stops differ."""
    lookups = lookups_for(street(10, 20, 30, 40))
    members = [member_of(lookups, plan_of(lookups, *PLANS[cost])) for cost in costs]
    _admit(members, member_of(lookups, plan_of(lookups, *PLANS[child])), apart)
    return sorted(member.plan.cost for member in members)


def test_a_child_like_no_member_ousts_the_worst():
    assert admitted([200, 80], child=120, apart=1) == [80, 120]


def test_a_child_worse_than_every_member_stays_out():
    assert admitted([80, 120], child=200, apart=0) == [80, 120]


def test_a_child_stays_out_if_a_member_like_it_is_better():
    assert admitted([80, 200], child=120, apart=2) == [80, 200]


def test_a_copy_of_a_member_stays_out():
    assert admitted([80, 200], child=80, apart=0) == [80, 200]


def test_a_child_ousts_the_worst_member_like_it_and_spares_a_worse_one_that_differs():
    assert admitted([100, 120, 200], child=80, apart=2) == [80, 100, 200]


@pytest.mark.parametrize(
    ("stops", "steps_each", "worthwhile"),
    [(20, 100, False), (20, 10_000, True), (2000, 10_000, False)],
)
def test_a_population_needs_many_steps_for_each_stop_and_more_in_a_large_plan(
    stops, steps_each, worthwhile
):
    lookups = lookups_for(street(*range(1, stops + 1)))
    start = plan_of(lookups, list(range(1, stops + 1)))
    assert pays(search_from(lookups, start, stops * steps_each)) == worthwhile


def test_stops_on_either_side_of_the_depot_end_in_a_van_for_each_side():
    lookups = lookups_for(street(10, -10, 20, -20, 30, -30, fleet=[VehicleType(capacity=3)]))
    search = search_from(lookups, plan_of(lookups, [1, 2, 3], [4, 5, 6]), 5000)
    evolve(search)
    assert sorted(map(sorted, routes_of(search.best))) == [[1, 3, 5], [2, 4, 6]]
    assert search.best.cost == 60 + 60


@pytest.mark.parametrize("seed", range(10))
def test_a_child_is_sound_and_is_mended_around_stops_of_its_own(seed):
    lookups = ruled_day(seed)
    members = [member_of(lookups, rough_plan(lookups, other)) for other in range(3)]
    search = search_from(lookups, members[0].plan, 1000, seed=seed)
    for _ in range(5):
        child, focus = _child(search, members)
        assert_sound(lookups, child)
        assert len(focus) > 0
        assert np.isin(focus, child.stops()).all()


@pytest.mark.parametrize("seed", range(12))
def test_evolution_betters_a_rough_plan_and_keeps_it_sound(seed):
    lookups = ruled_day(seed)
    rough = rough_plan(lookups, seed)
    start = plan_of(lookups, *rough.tours()[1:])  # since a rough plan is now and then the best
    search = search_from(lookups, start, 8000, threads=1 + seed % 2, seed=seed)
    evolve(search)
    assert_sound(lookups, search.best)
    assert search.best.shortfall <= rough.shortfall
    assert search.best.rank < start.rank


@pytest.mark.parametrize("threads", [1, 2])
def test_the_same_seed_evolves_the_same_plan(threads):
    def evolved():
        lookups = ruled_day(0)
        search = search_from(lookups, rough_plan(lookups, 0), 8000, threads)
        evolve(search)
        return search.best.tours(), search.budget.done

    assert evolved() == evolved()


@pytest.mark.parametrize("polls", [0, 3, 30, 60])
def test_an_interrupt_ends_evolution_with_a_sound_plan(polls):
    lookups, answers = ruled_day(0), iter([False] * polls)
    start = rough_plan(lookups, 0)
    search = search_from(lookups, start, 100_000, interrupted=lambda: next(answers, True))
    evolve(search)
    assert search.budget.done < 50_000
    assert search.best.rank <= start.rank
    assert_sound(lookups, search.best)
