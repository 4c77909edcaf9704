"""Getting undelivered parcels on board, before cost is looked at closely."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from hfcvrp.stages.refine.filling.ejecting import eject, few_are_left, is_within_reach
from hfcvrp.stages.refine.filling.packing import (
    fitted_tours,
    lightest_that_fit,
    needs_exact_fit,
    packed_tours,
)
from hfcvrp.stages.refine.filling.top_up import topped_up
from hfcvrp.stages.refine.filling.urgent import force_urgent
from hfcvrp.stages.refine.rounds import advance
from hfcvrp.stages.refine.search import Search
from hfcvrp.stages.refine.state.flat_plan import FlatPlan, flatten
from hfcvrp.stages.refine.state.scales import scales

FITTING_POLLS = 300  # at most, since --iterations does not count them


def fill(search: Search) -> None:
    """Try one way after another, until as many are on board as the fleet's capacity allows."""
    instance, every, tuned = search.lookups.instance, search.best.stops(), search.parameters
    stops = instance.problem.required(every)
    lightest = lightest_that_fit(instance, stops)
    excess = len(stops) - len(lightest)

    def wanting(share: float) -> bool:
        in_time = search.budget.spent() < share and not search.over()
        return search.best.undelivered > excess and in_time

    if wanting(tuned.pack_until) and not instance.problem.shipments:
        search.offer(flatten(instance, packed_tours(instance, lightest), every))

    if wanting(1):
        fit_exactly(
            search, search.best, instance.counts, lightest, lambda: wanting(tuned.fit_until)
        )

    if search.best.undelivered:
        search.offer(topped_up(search.lookups, search.best, lambda: wanting(tuned.fit_until)))
        force_urgent(search, tuned.forcing)

    far_short = search.best.undelivered - excess > tuned.trade_from * len(stops) + 2
    if far_short and not instance.problem.reversible:
        _trade(search, stops, excess, lambda: wanting(tuned.trade_until))
        force_urgent(search, tuned.forcing / 4)

    if not instance.problem.reversible and wanting(1) and is_within_reach(search, excess):
        eject(search, lambda: wanting(tuned.eject_until))


def _trade(
    search: Search, stops: NDArray[np.int32], excess: int, wanting: Callable[[], bool]
) -> None:
    """Let one parcel make way for two, until chains of ejections can take over.

    An urgent parcel counts for little more than another at first, so that it can move too, and
    for ever more while it is left. If only an urgent parcel holds them back, it is forced again
    now and then, as the plan changes.
    """
    instance, budget, tuned = search.lookups.instance, search.budget, search.parameters
    plan, began, force_at = search.best, budget.spent(), tuned.eject_from
    worth = scales(instance).absence_cost
    least, required = worth[stops].min(), np.isinf(instance.problem.outsource_cost)
    shares, powers = (
        np.where(required, worth / least, 1),
        np.full(len(worth), tuned.trade_power, float),
    )
    usual = np.where(required, tuned.trade_worth * search.unit / least, 1)
    while wanting():
        if budget.spent() > tuned.eject_from and is_within_reach(search, excess):
            break
        if budget.spent() > force_at and few_are_left(search, excess):
            before, force_at = search.best, budget.spent() + tuned.forcing_every
            force_urgent(search, tuned.forcing_every / 4)
            plan = search.best if search.best.shortfall < before.shortfall else plan
        progress = ((spent := budget.spent()) - began) / (tuned.trade_until - began)
        cooled = (tuned.trade_cold / tuned.trade_hot) ** progress
        urgency = usual * shares ** (np.minimum(powers, 1) - 1)
        plan = advance(search, plan, tuned.trade_hot * cooled, urgency)
        powers[plan.left()] += tuned.trade_rise * (budget.spent() - spent)


def fit_exactly(
    search: Search,
    start: FlatPlan,
    counts: list[int],
    stops: NDArray[np.int32],
    wanting: Callable[[], bool],
) -> None:
    """Offer the search full loads for so many vehicles, if the stops, lightest first, need that."""
    instance = search.lookups.instance
    if search.lookups.bends_load and needs_exact_fit(instance, counts, stops, search.parameters):
        polls, seed = iter(range(FITTING_POLLS)), int(search.rng.integers(1 << 62))

        def go_on() -> bool:
            return wanting() and next(polls, None) is not None

        tours = fitted_tours(instance, counts, start.tours(), stops, seed, go_on)
        search.offer(flatten(instance, tours, start.stops()))
