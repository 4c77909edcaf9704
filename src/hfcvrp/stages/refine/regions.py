"""A population for one region after another, in a plan that is too large for one on the whole."""

from dataclasses import replace
from math import ceil, inf

import numpy as np

from hfcvrp.stages.refine import groups
from hfcvrp.stages.refine.evolution import evolve
from hfcvrp.stages.refine.search import Search
from hfcvrp.stages.refine.state.flat_plan import FlatPlan

ROUNDS = 4  # over the whole plan, at most: a larger budget goes to larger populations


def pays(search: Search) -> bool:
    """Whether a region holds several routes, and a second anneal would have steps to spare."""
    best, tuned = search.best, search.parameters
    short_routes = best.routes * tuned.region_stops >= tuned.group_routes * best.size
    wealthy = search.steps_left() >= tuned.regions_from * best.size
    return best.size > 2 * tuned.region_stops and short_routes and wealthy and not len(best.left())


def evolve_each(search: Search, until: float) -> None:
    """Until this share of the budget is spent. Each centres on a stop that has had the least."""
    tuned, stops = search.parameters, search.best.stops()
    for_each = max(tuned.region_steps, search.steps_left() / len(stops) / ROUNDS)
    turns = np.zeros(search.lookups.instance.problem.size)
    while search.best.routes and search.budget.spent() < until and not search.over():
        centre = stops[np.argmin(turns[stops] + search.rng.random(len(stops)))]
        region = groups.around(search.lookups, search.best, centre, tuned.region_stops)
        turns[np.append(region.stops(), centre)] += 1
        left = search.steps_in_all() * (until - search.budget.spent())
        steps = ceil(max(min(for_each * region.size, left), region.size))
        rest = groups.without(search.lookups, search.best, region)
        search.offer(groups.join([rest, _evolved(search, region, rest, steps)]))


def _evolved(search: Search, region: FlatPlan, rest: FlatPlan, steps: int) -> FlatPlan:
    """By a search of its own, with the vehicles that the rest of the plan does not use."""
    lookups, seed = search.lookups, int(search.rng.integers(1 << 62))
    budget = search.budget.share(search.budget.stage, 1, steps)
    budget = replace(budget, listener=lambda _: search.offer(search.best))  # the whole plan's news
    whole_fleet, lookups.fleet = lookups.fleet, lookups.idle_vehicles(rest)
    own = Search(lookups, region, search.threads, seed, budget, inf)
    evolve(own)
    lookups.fleet = whole_fleet
    lookups.tune(search.parameters)
    search.budget.done += budget.done
    return own.best
