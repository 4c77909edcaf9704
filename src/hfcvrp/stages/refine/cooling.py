"""One plan, annealed over all the budget that is left."""

from hfcvrp.stages.refine.gathering import gather
from hfcvrp.stages.refine.rounds import advance
from hfcvrp.stages.refine.search import Search
from hfcvrp.stages.refine.state.flat_plan import FlatPlan

MAX_QUENCHED = 20_000  # stops; a larger plan gains nothing in that time


def descend(search: Search) -> None:
    """A quick descent from the best plan, after which its legs give a fair unit of temperature."""
    budget, plan, tuned = search.budget, search.best, search.parameters
    while budget.done < tuned.descent_steps * plan.size and budget.spent() < tuned.descent_share:
        plan = advance(search, plan, tuned.cold)
    search.calibrate()


def cool_twice(search: Search, until: float, pull: float) -> None:
    """A hot anneal and a warm one end as well as one long one, and hold a cold plan much sooner."""
    hot = search.parameters.hot
    if search.steps_left() >= search.parameters.twice_from * search.best.size:
        cool_first(search, until, pull)
        hot, pull = search.parameters.reheat, 0
    if not search.budget.expired():
        cool(search, hot, until, pull)


def cool_first(search: Search, until: float, pull: float) -> None:
    """A hot anneal that ends about half way to this share of the budget."""
    began, tuned = search.budget.spent(), search.parameters
    cool(search, tuned.hot, began + tuned.first_share * (until - began), pull)


def cool(search: Search, hot: float, until: float = 1, pull: float = 0) -> None:
    """Anneal the best plan until this share of the budget is spent.

    An anneal is at its best at its end, so one that is interrupted is given a quick end.
    """
    budget, parameters = search.budget, search.parameters
    plan, temperature = anneal_from(search, search.best, hot, until, pull)
    if budget.cut_short() and plan.size <= MAX_QUENCHED and temperature > parameters.cold:
        search.budget = budget.extra_time(min(parameters.quench_seconds, budget.elapsed() / 10))
        anneal_from(search, plan, min(temperature, parameters.quench_from), 1)
        search.budget = budget


def anneal_from(
    search: Search, plan: FlatPlan, hot: float, until: float, pull: float = 0
) -> tuple[FlatPlan, float]:
    """Returns where the anneal stands, and its temperature."""
    began, temperature = search.budget.spent(), hot
    while (spent := search.budget.spent()) < until:
        progress = (spent - began) / (until - began)
        temperature = hot * (search.parameters.cold / hot) ** progress
        gather(search, plan, pull, progress)
        plan = advance(search, plan, temperature)
    gather(search, plan, pull, 1)
    return plan, temperature
