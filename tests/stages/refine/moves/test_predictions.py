"""What each move says that it changes is what the scorer finds."""

from math import fsum, isfinite

import pytest
from random_days import random_day, some_day_rules, some_rules

import hfcvrp
from hfcvrp.engine.instance import Instance
from hfcvrp.model.parameters import Parameters
from hfcvrp.rules.scoring import score
from hfcvrp.stages.refine.moves.trial import Trial
from hfcvrp.stages.refine.state.flat_plan import flatten
from hfcvrp.stages.refine.state.lookups import Lookups

MOVES = {  # and the rules without which each has nothing to do
    "insertion": set(),
    "tail_exchange": set(),
    "reversal": set(),
    "route_split": set(),
    "vehicle_change": set(),
    "trip_exchange": {"trips"},
    "reload_shift": {"trips"},
}


def cost_of(plan):
    return fsum(route.cost for route in plan.routes)


@pytest.mark.parametrize("move", MOVES)
def test_a_moves_predicted_change_is_the_scorers(move):
    compared = 0
    for seed in range(24):
        rules = (some_day_rules(seed) if seed % 2 else some_rules(seed)) - {"closures"}
        problem = random_day(seed, 25, rules | MOVES[move], vehicles=4)
        before = hfcvrp.solve(problem, iterations=100, threads=1)
        instance = Instance(problem)
        start = flatten(instance, instance.tours(before.assignment), instance.stops)
        lookups = Lookups(instance, instance.neighbours(64), Parameters())
        for draw in range(24):
            step = Trial(lookups, start, draw)
            step.make("string_removal")
            ruined = step.tours()
            if not isfinite(step.predicted_change()):  # no road spans a gap, so no sum can be kept
                continue
            step.make(move)
            predicted, exact = step.predicted_change(), step.exact_change()
            after = score(problem, instance.assignment(step.tours()))
            assert bool(after.faults) == (exact is None or exact > 1e12), (seed, draw)
            if not after.faults:
                change = pytest.approx(cost_of(after) - cost_of(before), abs=1e-3)
                assert exact == change, (seed, draw)
                if not any(kind.cost_per_hour for kind in problem.fleet):  # whose sums are hopeful
                    assert predicted == change, (seed, draw)
                compared += step.tours() != ruined
    assert compared >= 10
