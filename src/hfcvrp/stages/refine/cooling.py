"""One plan, annealed over all the budget that is left."""

from hfcvrp.stages.refine.gathering import gather
from hfcvrp.stages.refine.rounds import advance
from hfcvrp.stages.refine.search import Search
from hfcvrp.stages.refine.state.flat_plan import FlatPlan

LOST_AFTER = 0.08  # of an anneal: one that has left more parcels for so long goes back
MAX_GOING_BACK = 2000  # stops; a larger plan would lose too much by it
QUENCH_FROM = 0.25  # the temperature, at most, from which an interrupted anneal is cooled
MAX_QUENCHED = 20_000  # stops; a larger plan gains nothing in that time

FIRST_SHARE = 0.47  # of the budget, for the first of two anneals

DESCENT_STEPS = 10  # for each stop: by then the legs are about as short as they will be
DESCENT_SHARE = 0.05  # of the budget, at most


def descend(search: Search) -> None:
    """A quick descent from the best plan, after which its legs give a fair unit of temperature."""
    budget, plan = search.budget, search.best
    while budget.done < DESCENT_STEPS * plan.size and budget.spent() < DESCENT_SHARE:
        plan = advance(search, plan, search.parameters.cold)
    search.calibrate()


def cool_twice(search: Search, until: float, pull: float) -> None:
    """A hot anneal and a warm one end as well as one long one, and hold a cold plan much sooner."""
    hot = search.parameters.hot
    if search.steps_in_all() >= search.parameters.twice_from * search.best.size:
        began = search.budget.spent()
        cool(search, hot, began + FIRST_SHARE * (until - began), pull)
        hot, pull = search.parameters.reheat, 0
    if not search.budget.expired():
        cool(search, hot, until, pull)


def cool(search: Search, hot: float, until: float = 1, pull: float = 0) -> None:
    """Anneal the best plan until this share of the budget is spent.

    An anneal is at its best at its end, so one that is interrupted is given a quick end.
    """
    budget, parameters = search.budget, search.parameters
    plan, temperature = _anneal(search, search.best, hot, until, pull)
    if budget.cut_short() and plan.size <= MAX_QUENCHED and temperature > parameters.cold:
        search.budget = budget.extra_time(min(parameters.quench_seconds, budget.elapsed() / 10))
        _anneal(search, plan, min(temperature, QUENCH_FROM), 1)
        search.budget = budget


def _anneal(
    search: Search, plan: FlatPlan, hot: float, until: float, pull: float = 0
) -> tuple[FlatPlan, float]:
    """Returns where the anneal stands, and its temperature."""
    began, temperature = search.budget.spent(), hot
    last_whole, whole_at = plan, 0.0
    while (spent := search.budget.spent()) < until:
        progress = (spent - began) / (until - began)
        temperature = hot * (search.parameters.cold / hot) ** progress
        gather(search, plan, pull, progress)
        plan = advance(search, plan, temperature)
        if plan.shortfall <= search.best.shortfall:
            last_whole, whole_at = plan, progress
        elif plan.size <= MAX_GOING_BACK and progress > whole_at + LOST_AFTER:
            plan = min(last_whole, search.best, key=lambda rival: rival.shortfall)
    gather(search, plan, pull, 1)
    return plan, temperature
