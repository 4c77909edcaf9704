"""Getting undelivered parcels on board, before cost is looked at closely."""

import numpy as np

from hfcvrp.kernels.draft import Draft, draft_of
from hfcvrp.kernels.packing import lightest_that_fit, packed_tours
from hfcvrp.kernels.search import Search

SHARE = 0.3  # of the budget, at most
TEMPERATURE = 0.5


def fill(search: Search) -> Draft:
    """Deliver as many as the fleet's capacity allows, or try for a share of the budget."""
    instance, draft = search.terrain.instance, search.best
    lightest = lightest_that_fit(instance, draft.stops())
    floor = draft.size - len(lightest)
    demand = instance.problem.demand
    urgency = 1 + (0.3 * (1 - demand / demand.max()) if floor else np.zeros(len(demand)))
    packed = False
    while search.best.undelivered > floor and search.clock.spent() < SHARE:
        draft = search.advance(draft, TEMPERATURE, strict=True, urgency=urgency)
        if not floor:
            urgency[draft.left()] += 0.02
        if not packed and search.best.undelivered > floor and search.clock.spent() > SHARE / 4:
            search.offer(draft_of(instance, packed_tours(instance, lightest), draft.stops()))
            packed = True
    return search.best
