"""A population of annealed plans that trade routes, for budgets that one anneal cannot use."""

from collections.abc import Sequence
from math import ceil
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hfcvrp.kernels import groups
from hfcvrp.kernels.annealer import Job
from hfcvrp.kernels.crossover import graft, links
from hfcvrp.kernels.draft import Draft
from hfcvrp.kernels.search import COLD, HOT, Search

WORTHWHILE = 7000  # steps for each stop; with fewer, one anneal does better
UNTIL = 0.97  # of the budget; the rest polishes the best plan
FOUNDING = 0.35  # of the budget
FOUNDER_STEPS = 500  # for each stop: fewer give more members, and worse ones
MAX_MEMBERS = 24  # past this, a larger budget goes to longer anneals
MAX_SCION = 100  # stops that a child takes from its donor
REHEATING = 0.1  # share of children that have no donor, just a patch to anneal again
PATCH = 25  # stops
MARGIN = 6  # neighbours of each unsettled stop that are annealed with it
WARM = 0.55  # a child's first temperature: hotter mends more, and forgets more of its parents
CHILD_STEPS = 45  # for each unsettled stop
OVERLOADING = 0.8  # share of anneals with soft capacities; each way finds plans the other misses
DIFFERENT = 0.3  # share of the stops in whose links two members must differ, at first
JOB_STEPS = 20_000  # between looks at the clock


class Member(NamedTuple):
    draft: Draft
    links: NDArray[np.int32]


def pays(search: Search) -> bool:
    return search.steps_in_all() >= WORTHWHILE * search.best.size


def evolve(search: Search) -> None:
    members = _founders(search)
    began = search.clock.spent()
    while not search.over() and search.clock.spent() < UNTIL:
        children, focuses = zip(
            *(_child(search, members) for _ in range(search.threads)), strict=True
        )
        steps = CHILD_STEPS * sum(map(len, focuses)) // len(focuses)
        apart = DIFFERENT * search.best.size * (UNTIL - search.clock.spent()) / (UNTIL - began)
        for child in _annealed(search, children, focuses, WARM, steps):
            _admit(members, child, apart)


def _founders(search: Search) -> list[Member]:
    """The best plan so far, and anneals from it that are hot enough to forget it."""
    start, threads = search.best, search.threads
    budget = FOUNDING * min(search.steps_in_all(), search.patience)
    batches = ceil(min(max(budget / (FOUNDER_STEPS * start.size), 2), MAX_MEMBERS) / threads)
    steps = ceil(budget / batches / threads)
    members = [Member(start, links(search.terrain, start))]
    for _ in range(batches):
        members += _annealed(search, [start] * threads, [()] * threads, HOT, steps)
    return members


def _child(search: Search, members: list[Member]) -> tuple[Draft, NDArray[np.intp]]:
    """One member with a region from another, and the stops around which it needs mending."""
    terrain, rng = search.terrain, search.rng
    stock, donor = (members[i] for i in rng.choice(len(members), 2, replace=len(members) < 2))
    differing = np.flatnonzero(stock.links != donor.links)
    stop = int(rng.choice(differing if len(differing) else stock.draft.stops()))
    child, unsettled = stock.draft, np.zeros(len(stock.links), bool)
    if len(differing) and rng.random() >= REHEATING:
        size = rng.uniform(0.1, 1) * min(child.size / 2, MAX_SCION)
        child = graft(terrain, child, groups.around(terrain, donor.draft, stop, ceil(size)))
        joined = links(terrain, child)
        unsettled = (joined != stock.links) & (joined != donor.links)
        unsettled[child.left()[:MAX_SCION]] = True
    else:
        unsettled[terrain.neighbours[stop, :PATCH]] = True
    unsettled[stop] = True
    unsettled[terrain.neighbours[unsettled, :MARGIN]] = True
    return child, np.intersect1d(np.flatnonzero(unsettled), child.stops(), assume_unique=True)


def _annealed(
    search: Search,
    drafts: Sequence[Draft],
    focuses: Sequence[ArrayLike],
    hot: float,
    steps: int,
) -> list[Member]:
    """The best valid plan on each draft's way from hot to cold, a thread to each."""
    pieces = ceil(steps / JOB_STEPS)
    cooling = (COLD / hot) ** (1 / pieces)
    soft = search.rng.random(len(drafts)) < OVERLOADING
    found: list[list[Draft]] = [[] for _ in drafts]
    for piece in range(pieces):
        if search.clock.expired():
            break
        jobs = [
            Job(
                draft,
                search.terrain.idle_vehicles(draft),
                temperature=search.unit * hot * cooling**piece,
                cooling=cooling,
                steps=steps // pieces,
                seconds=search.clock.seconds_left(),
                prices=search.prices(soft_load, True),
                focus=focus,
            )
            for draft, focus, soft_load in zip(drafts, focuses, soft, strict=True)
        ]
        search.run(jobs)
        drafts = [job.end for job in jobs]
        for job, bests in zip(jobs, found, strict=True):
            if job.best:
                search.offer(job.best)
                bests[:] = [min([*bests, job.best], key=lambda draft: draft.rank)]
    return [Member(best, links(search.terrain, best)) for bests in found for best in bests]


def _admit(members: list[Member], child: Member, apart: float) -> None:
    """It ousts the worst member; or the worst of those much like it, if it beats them all."""
    ranks = [member.draft.rank for member in members]
    alike = [i for i, m in enumerate(members) if np.count_nonzero(m.links != child.links) <= apart]
    worst = max(alike or range(len(members)), key=ranks.__getitem__)
    if all(child.draft.rank < ranks[i] for i in alike or [worst]):
        members[worst] = child
