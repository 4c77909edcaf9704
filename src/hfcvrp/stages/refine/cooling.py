"""One plan, annealed over all the budget that is left."""

from hfcvrp.engine.appraisal import made_valid
from hfcvrp.stages.refine.filling.packing import is_tight
from hfcvrp.stages.refine.gathering import gather
from hfcvrp.stages.refine.rounds import advance
from hfcvrp.stages.refine.search import Search
from hfcvrp.stages.refine.state.flat_plan import FlatPlan, flatten

# Shares of the way from hot to cold.
REPAIR_AT = 0.7  # stops that still break a limit come off, to be placed again
LOST_AFTER = 0.08  # invalid for this long, a walk has undone a packing that it will not find again

MAX_SOFT = 2000  # stops; a larger plan is seldom valid in all its parts at once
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
        _anneal(search, _repaired(search, plan), min(temperature, QUENCH_FROM), 1, soft=False)
        search.budget = budget


def _anneal(
    search: Search, plan: FlatPlan, hot: float, until: float, pull: float = 0, soft: bool = True
) -> tuple[FlatPlan, float]:
    """Ranges are `soft` at first, and so are capacities if the fleet is tight.

    Returns where the anneal stands, and its temperature.
    """
    instance, budget = search.lookups.instance, search.budget
    small = plan.size <= MAX_SOFT
    soft_load, soft_range = soft and small and is_tight(instance, plan.stops()), soft
    began, progress, temperature = budget.spent(), 0.0, hot
    last_whole, whole_at = plan, 0.0

    def prices(part: FlatPlan) -> list[float]:
        firm = progress >= search.parameters.soft_until and part.valid
        return search.prices(soft_load and not firm, soft_range and not firm)

    while (spent := budget.spent()) < until:
        progress = (spent - began) / (until - began)
        temperature = hot * (search.parameters.cold / hot) ** progress
        gather(search, plan, pull, progress)
        plan = advance(search, plan, temperature, prices)
        if plan.valid and plan.shortfall <= search.best.shortfall:
            last_whole, whole_at = plan, progress
        elif small and progress > whole_at + LOST_AFTER:
            plan, soft_load, soft_range = min(last_whole, search.best, key=_left), False, False
        elif not plan.valid and progress > REPAIR_AT:
            plan = _repaired(search, plan)
    gather(search, plan, pull, 1)
    return plan, temperature


def _repaired(search: Search, plan: FlatPlan) -> FlatPlan:
    instance = search.lookups.instance
    return flatten(instance, made_valid(instance, plan.tours()), plan.stops())


def _left(plan: FlatPlan) -> tuple[int, int]:
    return plan.shortfall
