"""Stage 4, our own: ruin and recreate under simulated annealing. See docs/refinement.md."""

from math import inf

import numpy as np

from hfcvrp.kernels import evolution
from hfcvrp.kernels.cooling import cool, settle_down
from hfcvrp.kernels.draft import draft_of
from hfcvrp.kernels.exact import best_tours, is_tiny
from hfcvrp.kernels.filling import fill
from hfcvrp.kernels.reassign import reassigned
from hfcvrp.kernels.search import HOT, Search
from hfcvrp.kernels.terrain import Terrain
from hfcvrp.model.reasons import reasons

NEIGHBOURS = 64  # how far a ruin can reach for another route; each costs 4 bytes a stop
POLISH = 0.1  # the temperature from which a population's best plan is cooled once more
RESUME = 0.4  # ... and a user's good plan, which a hot anneal would forget
POLISHED = 0.99  # a plan is good if a descent leaves this much of its cost
PATIENCE = 200  # times the square of the stops: steps with no gain that end a default limit


def refine(instance, tours, settings, clock, resumed=False):
    """Valid tours, no worse than the valid ones given, which are the user's if `resumed`."""
    if not instance.kinds:
        return []
    if is_tiny(instance):
        return best_tours(instance)
    neighbours = instance.neighbours(NEIGHBOURS, settings.threads, clock.expired)
    if clock.expired():
        return tours
    start = draft_of(instance, tours, _servable(instance, tours))
    if not start.size:
        return tours
    asked = settings.time_limit or settings.iterations
    patience = inf if asked else PATIENCE * start.size**2
    terrain = Terrain(instance, neighbours)
    search = Search(terrain, start, settings.threads, settings.seed, clock, patience)

    settle_down(search)
    fill(search)
    if evolution.pays(search):
        evolution.evolve(search)
        if not search.over():
            cool(search, POLISH)
    else:
        worth_keeping = resumed and search.best.cost > POLISHED * start.cost
        cool(search, RESUME if worth_keeping else HOT)
    return reassigned(terrain, search.best).tours()


def _servable(instance, tours):
    """The undelivered stops that are worth trying."""
    left = draft_of(instance, tours, instance.stops).left()
    return left[np.array(reasons(instance.problem, left), str) == "fleet_full"]
