"""Sparing vehicles. No one step empties a route, so none feels the fixed cost that it would save.

Early in an anneal each route therefore pays a further cost, concave in its size, which draws
stops from short routes to long ones.
"""

from statistics import fmean

import numpy as np

from hfcvrp.stages.refine.search import Search
from hfcvrp.stages.refine.state.flat_plan import FlatPlan


def usual_pull(search: Search) -> float:
    """0 where vehicles cost nothing, or none can be spared."""
    instance, best = search.lookups.instance, search.best
    if best.routes < 2:
        return 0
    fixed = fmean(instance.kinds[tour.kind].fixed_cost for tour in best.tours())
    if instance.surcharge:  # a pull to match that would drown the cost of every leg
        fixed = instance.real_cost(best.cost) / best.routes
    return search.parameters.gathering * fixed


def gather(search: Search, plan: FlatPlan, pull: float, progress: float) -> None:
    """Set the cost for the next steps of an anneal that has come so far."""
    if pull:
        until = search.parameters.gathering_until
        acts = progress < until and not plan.undelivered and _has_slack(search, plan)
        cost = pull * (1 - progress / until) if acts else 0
        longest = np.diff(plan.firsts()).max(initial=1)
        search.lookups.set_gathering(cost, search.parameters.gathering_full * longest)


def _has_slack(search: Search, plan: FlatPlan) -> bool:
    """Whether the load would fit without the smallest vehicle."""
    instance = search.lookups.instance
    used = search.lookups.fleet - search.lookups.idle_vehicles(plan)
    room = np.sort(np.repeat(instance.capacities, used))
    return bool(room[1:].sum() >= instance.problem.loaded[plan.stops()].sum())
