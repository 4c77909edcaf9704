"""Vehicles with a fixed cost are spared."""

import numpy as np

from hfcvrp import Problem, VehicleType
from hfcvrp.hfcvrp import run
from hfcvrp.model.parameters import Parameters
from hfcvrp.model.settings import Settings


def day_of_waves(seed):
    """Three waves of parcels, each of which fills three vans; a van may serve all three."""
    rng = np.random.default_rng(seed)
    opens = np.append(0, rng.choice([0, 200, 400], 150))
    return Problem(
        demand=[0] + [1] * 150,
        coordinates=np.vstack([(0, 0), rng.uniform(-20, 20, (150, 2))]),
        opens=opens,
        closes=np.append(900, opens[1:] + 190),
        service=[0] + [3] * 150,
        fleet=[VehicleType(count=20, capacity=18, fixed_cost=60, max_trips=4)],
    )


def total_cost(**parameters):
    settings = Settings(iterations=6000, threads=1, parameters=Parameters(**parameters))
    return sum(run(day_of_waves(seed), settings).cost for seed in range(5))


def test_the_pull_makes_days_of_several_trips_cheaper():
    assert total_cost() < 0.99 * total_cost(gathering=0)
