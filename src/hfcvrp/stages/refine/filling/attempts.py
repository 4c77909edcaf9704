"""Getting undelivered parcels on board, before cost is looked at closely."""

import numpy as np

from hfcvrp.stages.refine.filling.packing import (
    fitted_tours,
    is_tight,
    lightest_that_fit,
    packed_tours,
)
from hfcvrp.stages.refine.rounds import advance
from hfcvrp.stages.refine.search import Search
from hfcvrp.stages.refine.state.flat_plan import flatten
from hfcvrp.stages.refine.state.scales import scales

FITTING_POLLS = 300  # at most, since --iterations does not count them
FAR_SHORT = 0.02  # share of the parcels: with more left for want of time, some surely stay
WORTH, TRADING_HEAT = 3, (1.5, 0.2)  # in legs


def fill(search: Search) -> None:
    """Try one way after another, until as many are on board as the fleet's capacity allows."""
    instance, stops = search.lookups.instance, search.best.stops()
    required = np.isinf(instance.problem.outsource_cost)
    every, stops = stops, stops[required[stops]]
    lightest = lightest_that_fit(instance, stops)
    excess = len(stops) - len(lightest)

    def wanting(share: float) -> bool:
        in_time = search.budget.spent() < share and not search.over()
        return search.best.undelivered > excess and in_time

    def fit(share: float) -> None:
        """Fill van after van to the brim."""
        polls = iter(range(FITTING_POLLS))

        def go_on() -> bool:
            return wanting(share) and next(polls, None) is not None

        if share and wanting(1) and search.lookups.bends_load and is_tight(instance, lightest):
            seed = int(search.rng.integers(1 << 62))
            tours = fitted_tours(instance, search.best.tours(), lightest, seed, go_on)
            search.offer(flatten(instance, tours, every))

    def trade(share: float) -> None:
        """Let a parcel be worth only some legs, so that one may make way for two."""
        plan, began, (hot, cold) = search.best, search.budget.spent(), TRADING_HEAT
        least = scales(instance).absence_cost[stops].min()
        urgency = np.where(required, WORTH * search.unit / least, 1)
        while wanting(share):
            progress = (search.budget.spent() - began) / (share - began)
            plan = advance(search, plan, hot * (cold / hot) ** progress, urgency=urgency)

    parameters = search.parameters
    if wanting(parameters.pack_until):
        search.offer(flatten(instance, packed_tours(instance, lightest), every))
    fit(parameters.fit_until)
    far_short = search.best.undelivered - excess > FAR_SHORT * len(stops) + 2
    if far_short and not instance.problem.reversible:
        trade(parameters.trade_until)
