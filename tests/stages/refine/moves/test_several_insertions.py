"""The summaries stay true from one insertion of a step to the next."""

from dataclasses import replace
from itertools import permutations
from math import inf

import numpy as np
import pytest
from trials import street, trial

from hfcvrp import Problem, VehicleType
from hfcvrp.engine.instance import Instance
from hfcvrp.engine.tour import RELOAD, Tour
from hfcvrp.model.parameters import Parameters

BREAK = {"break_min": 30, "break_open": 100, "break_close": 120}


def only_insertions(lookups):
    lookups.tune(Parameters(founding=0))


def greedily(instance, entries, stops):
    """Each stop in turn at its cheapest place by the walk, or left out."""
    for stop in stops:
        tours = [Tour(0, [*entries[:at], stop, *entries[at:]]) for at in range(len(entries) + 1)]
        if instance.cost(best := min(tours, key=instance.cost)) < inf:
            entries = best.entries
    return instance.cost(Tour(0, entries))


@pytest.mark.parametrize("trips", [1, 2])
@pytest.mark.parametrize("collecting", [False, True])
def test_each_stop_gets_the_cheapest_place_that_has_room(collecting, trips):
    for seed in range(30):
        rng = np.random.default_rng(seed)
        loads = rng.integers(0, 9, (4, 11)) * (np.arange(11) > 0)
        loads[2:] *= collecting
        entries = [*range(1, 6), *[RELOAD] * (trips - 1), *range(6, 11)]
        given = {"coordinates": rng.random((11, 2)) * 100, "demand": loads[0], "pickup": loads[2]}
        given |= {"demands": {"litres": loads[1]}, "pickups": {"litres": loads[3]}}
        for room in range(
            loads[:2].sum(axis=1).max() // trips - 1, 100
        ):  # the least in which the route fits
            van = VehicleType(count=1, capacity=room + 1, capacities={"litres": room + 1})
            problem = Problem(fleet=[replace(van, max_trips=trips)], **given)
            if (instance := Instance(problem)).cost(Tour(0, entries)) < inf:
                break
        step = trial(problem, entries, seed=seed, tune=only_insertions)
        step.take_out(0, len(entries) - 3, 2)
        step.take_out(0, 1, 2)
        [rest], removed = step.tours(), step.removed()
        assert step.make("insertion")
        [tour] = step.tours()
        costs = [greedily(instance, rest.entries, order) for order in permutations(removed)]
        assert min(abs(instance.cost(tour) - cost) for cost in costs) < 1e-3, seed


@pytest.mark.parametrize(("last_opens", "added"), [(0, 10), (125, 40)])
def test_a_stop_that_forces_the_break_is_priced_with_it(last_opens, added):
    """The day must begin by 85. It can end before the break is due, unless stop 2 opens late."""
    van = VehicleType(count=1, rate=0, cost_per_hour=60, **BREAK)
    times = {"opens": [0, 0, last_opens], "closes": [inf, 90, inf], "service": [0, 20, 0]}
    problem = street(5, 10, fleet=[van], **times)
    step = trial(problem, [1, 2], tune=only_insertions)
    step.take_out(0, 1, 1)
    ruined = step.predicted_change()
    step.make("insertion")
    assert step.predicted_change() - ruined == pytest.approx(added, abs=0.01)
    assert step.exact_change() == pytest.approx(0)


@pytest.mark.parametrize("waits", [False, True])
def test_the_wages_to_come_never_end_a_step_that_would_pay(waits):
    """Stops 2 to 4 fill a wait or lengthen the day, and putting them back costs just the same."""
    van = VehicleType(count=1, cost_per_hour=60)
    times = {"opens": [0, 0, 0, 0, 0, 45 * waits], "closes": [inf, 1, inf, inf, inf, inf]}
    problem = street(1, 2, 3, 4, 5, fleet=[van], service=[0] + [10] * 5, **times)
    for allowance, made in ((0.1, True), (-0.1, False)):
        step = trial(problem, [1, 2, 3, 4, 5], tune=only_insertions)
        step.take_out(0, 1, 3)
        assert step.make("insertion", allowance) == made
