"""Chains of ejections, for the last parcels that no single step finds room for."""

from collections.abc import Callable
from math import ceil, inf

import numpy as np

from hfcvrp.stages.refine.annealer import Anneal
from hfcvrp.stages.refine.search import Search
from hfcvrp.stages.refine.state.scales import scales

ROUND_STEPS = 1000  # between looks at the clock


def few_are_left(search: Search, excess: int) -> bool:
    """Beyond the `excess` over the fleet's capacity."""
    best, tuned = search.best, search.parameters
    return best.undelivered - excess <= min(tuned.eject_left * best.size, tuned.eject_most)


def is_within_reach(search: Search, excess: int) -> bool:
    """Whether few are left, and none is urgent."""
    if not few_are_left(search, excess):
        return False
    best, problem = search.best, search.lookups.instance.problem
    lowest = problem.priority[problem.required(best.stops())].min()
    return bool((problem.priority[problem.required(best.left())] == lowest).all())


def eject(search: Search, wanting: Callable[[], bool]) -> None:
    """Each thread follows a chain of its own, with a few steps between one link and the next.

    Those steps would undo a link, so they bring in only parcels above the lowest priority.
    """
    instance, budget, tuned = search.lookups.instance, search.budget, search.parameters
    worth = scales(instance).absence_cost
    least = worth[instance.problem.required(search.best.stops())].min()
    first = tuned.eject_weight * (worth / least) ** tuned.eject_power
    plans, weights = [search.best] * search.threads, np.tile(first, (search.threads, 1))
    gained_at = budget.spent()
    quiet = tuned.eject_quiet * min(search.patience / max(search.steps_in_all(), 1), 1)
    while wanting() and budget.spent() < gained_at + quiet:
        allowed = (budget.iterations or inf) - budget.done
        anneals = [
            Anneal(
                plan,
                search.lookups.idle_vehicles(plan),
                temperature=tuned.eject_heat * search.unit,
                steps=ceil(min(ROUND_STEPS, allowed / search.threads)),
                seconds=budget.seconds_left(),
                weights=own,
                recalled_from=np.nextafter(least, np.inf),
            )
            for plan, own in zip(plans, weights, strict=True)
        ]
        search.run(anneals)
        plans, before = [anneal.end for anneal in anneals], search.best.shortfall
        for anneal in anneals:
            search.offer(anneal.best or anneal.end)
        if search.best.shortfall < before:
            gained_at = budget.spent()
