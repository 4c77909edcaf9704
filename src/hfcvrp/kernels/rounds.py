"""A short round of steps on one plan, its routes shared among the threads."""

from collections.abc import Callable
from math import ceil, inf

import numpy as np
from numpy.typing import NDArray

from hfcvrp.kernels import groups
from hfcvrp.kernels.annealer import Job
from hfcvrp.kernels.draft import Draft
from hfcvrp.kernels.search import Search
from hfcvrp.model.geometry import Floats

GROUP_STOPS = 1000  # at most: larger groups scan more routes, smaller ones have more border
GROUP_ROUTES = 4  # at least
STEPS_PER_STOP = 4  # in a round: fewer move the borders more often, and spend more on splitting
LEAST_ROUNDS = 200  # so that the temperature falls smoothly
ROUND_SECONDS = 0.005  # where each thread has one group, and all can stop together
JOB_SECONDS = 0.05  # at most
JOBS_PER_POLL = 16  # for each thread, between looks at the clock


def advance(
    search: Search,
    draft: Draft,
    temperature: float,
    prices: Callable[[Draft], list[float]] = lambda part: [inf, inf],
    urgency: Floats | None = None,
) -> Draft:
    """Where the walk stands after the round. The best on its way is offered to the search.

    `prices` gives each part's, for a `Job`. By default all limits are hard.
    """
    count = search.threads * ceil(draft.size / search.threads / GROUP_STOPS)
    count = min(count, draft.routes // GROUP_ROUTES)
    parts = groups.split(search.terrain, draft, count, search.rng) if count > 1 else [draft]
    steps, seconds = _allowance(search, draft, len(parts))
    idle = _shared(search.terrain.idle_vehicles(draft), len(parts), search.rng)
    ends, bests = list(parts), list(parts)
    batch = JOBS_PER_POLL * search.threads
    for first in range(0, len(parts), batch):
        if search.clock.expired():
            break
        jobs = [
            Job(
                part,
                idle[i],
                temperature=temperature * search.unit,
                steps=steps,
                seconds=seconds,
                prices=prices(part),
                urgency=urgency,
            )
            for i, part in enumerate(parts[first : first + batch], first)
        ]
        search.run(jobs)
        ends[first : first + batch] = [job.end for job in jobs]
        bests[first : first + batch] = [job.best or job.end for job in jobs]
    search.offer(groups.join(bests))
    return groups.join(ends)


def _allowance(search: Search, draft: Draft, parts: int) -> tuple[int, float]:
    """The steps and seconds that each part may take."""
    clock = search.clock
    if clock.iterations is None and parts <= search.threads:
        return 1 << 60, min(ROUND_SECONDS, (clock.deadline - clock.began) / LEAST_ROUNDS)
    steps = min(STEPS_PER_STOP * max(draft.size, GROUP_STOPS), search.steps_in_all() / LEAST_ROUNDS)
    steps = max(steps, min(draft.size / 4, clock.iterations or inf))
    return ceil(steps / parts), JOB_SECONDS if clock.deadline < inf else inf


def _shared(idle: NDArray[np.int32], parts: int, rng: np.random.Generator) -> NDArray[np.int32]:
    """Row p holds the idle vehicles of each kind that part p may use."""
    turn = (np.arange(parts)[:, None] + rng.integers(parts, size=len(idle))) % parts
    return np.asarray((idle + turn) // parts, np.int32)
