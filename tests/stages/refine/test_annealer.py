"""What the annealer counts and keeps."""

from math import inf

import numpy as np
import pytest
from random_days import random_day
from searches import lookups_for, plan_of
from trials import day, street

from hfcvrp import VehicleType
from hfcvrp.hfcvrp import run
from hfcvrp.model.parameters import Parameters
from hfcvrp.model.settings import Settings
from hfcvrp.stages.refine.annealer import Anneal, Annealer


def planned(threads=1, **parameters):
    problem = random_day(1, 40, {"trips"})
    settings = Settings(iterations=4000, threads=threads, parameters=Parameters(**parameters))
    return run(problem, settings)


def test_counting_changes_no_plan_and_is_off_unless_asked():
    plain, counted = planned(), planned(counting=True)
    assert plain.assignment == counted.assignment
    assert not any(stage.moves for stage in plain.stages)


@pytest.mark.parametrize("threads", [1, 2])
def test_each_count_of_a_move_is_a_part_of_the_one_before(threads):
    stage = planned(threads, counting=True).stages[-1]
    for move in stage.moves:
        assert stage.iterations >= move.tried >= move.made >= move.kept >= move.gains, move
    [alone] = [move for move in stage.moves if move.name == "ruin and recreation alone"]
    assert stage.iterations == alone.tried > alone.made > alone.kept > alone.gains > 0


@pytest.mark.parametrize("share", [0, 0.3])
def test_a_move_is_tried_in_the_share_of_steps_that_its_parameter_gives(share):
    stage = planned(counting=True, vehicle_change=share).stages[-1]
    [tried] = [move.tried for move in stage.moves if move.name == "vehicle change"]
    assert tried == pytest.approx(share * stage.iterations, rel=0.1)


@pytest.mark.parametrize("seed", range(8))
def test_the_best_plan_on_the_way_counts_what_couriers_are_paid(seed):
    """A van serves both for 22. Couriers ask 24, and are cheaper for either alone."""
    lookups = lookups_for(street(10, 11, outsource_cost=[inf, 12, 12]))
    start = plan_of(lookups, [1, 2])
    hot = Anneal(start, lookups.idle_vehicles(start), temperature=100, steps=200, seconds=inf)
    Annealer(lookups, 1, seed).run([hot])
    assert hot.best.cost == 22


@pytest.mark.parametrize("seed", range(3))
def test_an_idle_ev_gets_a_route_that_no_one_stop_would_pay_for(seed):
    """The diesel's route is too long for an EV, and no detour on it costs an EV's fixed cost."""
    points = np.random.default_rng(seed).random((80, 2)) * 20 + [5, -10]
    ev = VehicleType(count=2, electric=True, range=60, rate=0.3, fixed_cost=15)
    problem = day(*points, fleet=[VehicleType(count=1, rate=1), ev])

    def from_the_diesel(**parameters):
        given = {"iterations": 30_000, "threads": 1, "parameters": Parameters(**parameters)}
        return [run(problem, Settings(seed=s, **given), start={0: range(1, 81)}) for s in range(7)]

    plans, without = from_the_diesel(), from_the_diesel(founding=0)
    assert sum(any(route.electric for route in plan.routes) for plan in plans) > len(plans) / 2
    assert sum(plan.cost for plan in plans) < sum(plan.cost for plan in without)
