"""One plan, annealed over all the budget that is left."""

from hfcvrp.kernels.draft import Draft
from hfcvrp.kernels.packing import fleet_capacity
from hfcvrp.kernels.rounds import GROUP_STOPS, advance
from hfcvrp.kernels.search import COLD, Search

TIGHT = 0.9  # a fleet this full has too little room to shuffle parcels without overloads
FIRM_FROM = 0.8  # of the way: from here a part that keeps its limits must go on keeping them
STEPS_TO_CALIBRATE = 10  # for each stop: by then the legs are about as short as they will be


def settle_down(search: Search) -> None:
    """A quick descent from the best plan, after which its legs give a fair unit of temperature."""
    clock, draft = search.clock, search.best
    enough, until = clock.done + STEPS_TO_CALIBRATE * draft.size, clock.spent() + 0.05
    while not clock.expired() and clock.done < enough and clock.spent() < until:
        draft = advance(search, draft, COLD)
    search.calibrate()


def cool(search: Search, hot: float) -> None:
    instance, clock, draft = search.terrain.instance, search.clock, search.best
    load = instance.problem.demand[draft.stops()].sum()
    soft_load = load > TIGHT * fleet_capacity(instance) and draft.size <= 2 * GROUP_STOPS
    began, progress = clock.spent(), 0.0

    def prices(part: Draft) -> list[float]:
        if not part.valid:
            return search.prices(True, True)
        return search.prices(soft_load and progress < FIRM_FROM, progress < FIRM_FROM)

    while not clock.expired():
        progress = (clock.spent() - began) / (1 - began)
        draft = advance(search, draft, hot * (COLD / hot) ** progress, prices)
