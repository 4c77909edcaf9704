"""Getting undelivered parcels on board, before cost is looked at closely."""

import numpy as np

from hfcvrp.kernels.draft import draft_of
from hfcvrp.kernels.packing import lightest_that_fit, packed_tours
from hfcvrp.kernels.rounds import advance
from hfcvrp.kernels.search import Search

SHARE = 0.25  # of the budget, at most
TEMPERATURE = 0.5
IMPATIENCE = 0.02  # what a round of absence adds to a parcel's urgency
LIGHT_BONUS = 0.3  # the urgency that a weightless parcel has over the heaviest; under one parcel


def fill(search: Search) -> None:
    """Try until as many are on board as the fleet's capacity allows, or the share is spent.

    If all could fit, a parcel grows more urgent as it waits (as in Christiaens and Vanden Berghe's
    fleet minimisation). If not, the light ones are the most urgent. Halfway, packing by weight
    alone gets its chance.
    """
    instance, draft = search.terrain.instance, search.best
    lightest = lightest_that_fit(instance, draft.stops())
    excess = draft.size - len(lightest)
    demand = instance.problem.demand
    urgency = 1 + LIGHT_BONUS * (1 - demand / demand.max()) if excess else np.ones(len(demand))
    for share in (SHARE / 2, SHARE):
        while (
            search.best.undelivered > excess and search.clock.spent() < share and not search.over()
        ):
            draft = advance(search, draft, TEMPERATURE, urgency=urgency)
            urgency[draft.left()] += 0 if excess else IMPATIENCE
        if search.best.undelivered > excess and share < SHARE and not search.clock.expired():
            search.offer(draft_of(instance, packed_tours(instance, lightest), draft.stops()))
