"""A search that is stopped half way has a finished plan to show."""

from math import inf

import numpy as np
import pytest

from hfcvrp import Problem, VehicleType
from hfcvrp.hfcvrp import run
from hfcvrp.model.parameters import Parameters
from hfcvrp.model.settings import Settings
from hfcvrp.stages.refine.search import Search

STOPS, STEPS = 400, 260_000


@pytest.fixture
def loss_half_way(monkeypatch):
    """How much dearer the best plan is half way through a search than at its end."""
    rng = np.random.default_rng(1)
    demand = np.r_[0, rng.integers(1, 20, STOPS)]
    vans = VehicleType(count=STOPS, capacity=120)
    problem = Problem(coordinates=rng.random((STOPS + 1, 2)) * 1000, demand=demand, fleet=[vans])
    offer, early = Search.offer, []

    def watched(search, plan):
        offer(search, plan)
        if search.budget.spent() < 0.5:
            early.append(search.best.cost)

    def loss(seed, parameters):
        plan = run(problem, Settings(iterations=STEPS, threads=1, seed=seed, parameters=parameters))
        return early[-1] / plan.cost - 1

    monkeypatch.setattr(Search, "offer", watched)
    return lambda **set_: np.mean([loss(seed, Parameters(**set_)) for seed in range(3)])


def test_two_anneals_hold_a_cold_plan_half_way(loss_half_way):
    assert loss_half_way() < loss_half_way(twice_from=inf) / 2
