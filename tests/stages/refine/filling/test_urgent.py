"""An urgent parcel rides, even if many lesser ones must make way for it."""

import numpy as np
import pytest
from searches import assert_sound, lookups_for, plan_of, search_from
from trials import street

from hfcvrp import Problem, VehicleType
from hfcvrp.hfcvrp import run
from hfcvrp.model.settings import Settings
from hfcvrp.stages.refine.filling.attempts import _trade
from hfcvrp.stages.refine.filling.urgent import force_urgent

URGENT = 1


def busy_town(seed, far_off=40, weight=1):
    """Two vans for the work of four. One parcel may be far out of town, or fill most of a van."""
    rng = np.random.default_rng(seed)
    return Problem(
        coordinates=np.vstack([(0, 0), (far_off, 0), rng.uniform(-3, 3, (200, 2))]),
        demand=[0, weight] + [1] * 200,
        service=[0] + [2] * 201,
        priority=[0, 100, *rng.integers(2, size=200)],
        fleet=[VehicleType(count=2, capacity=50, shift_end=120)],
    )


def one_van(priority):
    """It carries twenty small parcels, or the large one and two of those."""
    van = VehicleType(count=1, capacity=20)
    return lookups_for(
        street(*range(1, 22), fleet=[van], demand=[0, 18] + [1] * 20, priority=[0, *priority])
    )


@pytest.mark.parametrize("iterations", [1, 2000])
@pytest.mark.parametrize("needs", [{}, {"far_off": 1, "weight": 45}], ids=["time", "room"])
@pytest.mark.parametrize("seed", range(4))
def test_it_is_forced_into_a_plan_that_is_full_without_it(seed, needs, iterations):
    problem, settings = busy_town(seed, **needs), Settings(iterations=iterations, threads=1)
    start = run(problem.without([URGENT]), settings)
    plan = run(problem, settings, start=start.assignment)
    assert URGENT not in [left.node for left in plan.undelivered]


@pytest.mark.parametrize(("priority", "left"), [(19, 18), (17, 1)])
def test_it_goes_in_only_if_it_outweighs_all_that_come_out(priority, left):
    lookups = one_van([priority] + [1] * 20)
    search = search_from(lookups, plan_of(lookups, list(range(2, 22))), 1000)
    force_urgent(search, 1)
    assert_sound(lookups, search.best)
    assert search.best.undelivered == left


def test_the_least_urgent_are_the_ones_to_come_out():
    lookups = one_van([50] + [0] * 18 + [3, 3])
    search = search_from(lookups, plan_of(lookups, list(range(2, 22))), 1000)
    force_urgent(search, 1)
    assert sorted(search.best.tours()[0].entries) == [URGENT, 20, 21]


@pytest.mark.parametrize(("few", "forced"), [(200, True), (0, False)])
def test_it_is_forced_again_while_trading_if_few_are_left(few, forced):
    problem = busy_town(0)
    start = run(problem.without([URGENT]), Settings(iterations=2000, threads=1))
    lookups = lookups_for(problem, eject_left=1, eject_most=few)
    routes = ([problem.ids.index(stop) for stop in route.stops] for route in start.routes)
    search = search_from(lookups, plan_of(lookups, *routes), 5000)
    _trade(search, search.best.stops(), 0, lambda: search.budget.spent() < 0.8)
    assert (URGENT not in search.best.left()) == forced
