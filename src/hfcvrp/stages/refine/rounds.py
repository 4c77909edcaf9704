"""A short round of steps on one plan, its routes shared among the threads."""

from math import ceil, inf

import numpy as np
from numpy.typing import NDArray

from hfcvrp.model.geometry import Floats
from hfcvrp.stages.refine import groups
from hfcvrp.stages.refine.annealer import Anneal
from hfcvrp.stages.refine.search import Search
from hfcvrp.stages.refine.state.flat_plan import FlatPlan

LEAST_STOPS = 1000  # a smaller plan gets the steps of a round of this many
LEAST_ROUNDS = 200  # so that the temperature falls smoothly
ROUND_SECONDS = 0.01  # where each thread has one group, and all can stop together
LONE_ROUND_SECONDS = 0.025  # on one thread there is no border to move
ANNEAL_SECONDS = 0.05  # at most
ANNEALS_PER_POLL = 16  # for each thread, between looks at the clock


def advance(
    search: Search,
    plan: FlatPlan,
    temperature: float,
    urgency: Floats | None = None,
) -> FlatPlan:
    """Where the walk stands after the round. The best on its way is offered to the search."""
    count = search.threads * ceil(plan.size / search.threads / search.parameters.group_stops)
    least = search.parameters.group_routes
    least = least if plan.routes >= least * search.threads else ceil(least / 2)
    count = min(count, plan.routes // least)
    parts = [plan] * search.threads  # too few routes to share: the threads race on all of them
    if count > 1:
        parts = groups.split(search.lookups, plan, count, search.rng)
    steps, seconds = _allowance(search, plan, len(parts))
    idle = search.lookups.idle_vehicles(plan)[None]
    if count > 1:
        idle = _shared(idle[0], len(parts), search.rng)
    ends, bests = list(parts), list(parts)
    batch = ANNEALS_PER_POLL * search.threads
    for first in range(0, len(parts), batch):
        if search.budget.expired():
            break
        anneals = [
            Anneal(
                part,
                idle[i % len(idle)],
                temperature=temperature * search.unit,
                steps=steps,
                seconds=seconds,
                urgency=urgency,
            )
            for i, part in enumerate(parts[first : first + batch], first)
        ]
        search.run(anneals)
        ends[first : first + batch] = [anneal.end for anneal in anneals]
        bests[first : first + batch] = [anneal.best or anneal.end for anneal in anneals]
    if count <= 1:
        search.offer(min(bests, key=lambda best: best.rank))
        return min(ends, key=lambda end: end.rank)
    search.offer(groups.join(bests))
    return groups.join(ends)


def _allowance(search: Search, plan: FlatPlan, parts: int) -> tuple[int, float]:
    """The steps and seconds that each part may take."""
    budget = search.budget
    if budget.iterations is None and parts <= search.threads:
        seconds = ROUND_SECONDS if parts > 1 else LONE_ROUND_SECONDS
        return 1 << 60, min(seconds, (budget.deadline - budget.began) / LEAST_ROUNDS)
    steps = search.parameters.round_steps * max(plan.size, LEAST_STOPS)
    steps = min(steps, search.steps_in_all() / LEAST_ROUNDS)
    steps = max(steps, min(plan.size / 4, budget.iterations or inf))
    return ceil(steps / parts), ANNEAL_SECONDS if budget.deadline < inf else inf


def _shared(idle: NDArray[np.int32], parts: int, rng: np.random.Generator) -> NDArray[np.int32]:
    """Row p holds the idle vehicles of each kind that part p may use."""
    turn = (np.arange(parts)[:, None] + rng.integers(parts, size=len(idle))) % parts
    return np.asarray((idle + turn) // parts, np.int32)
