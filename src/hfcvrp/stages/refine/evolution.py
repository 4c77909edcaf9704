"""A population of annealed plans that trade routes, for budgets that one anneal cannot use."""

from collections.abc import Sequence
from itertools import cycle, islice
from math import ceil
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hfcvrp.stages.refine import groups
from hfcvrp.stages.refine.annealer import Anneal
from hfcvrp.stages.refine.cooling import cool
from hfcvrp.stages.refine.crossover import adjacency, crossed
from hfcvrp.stages.refine.gathering import gather, usual_pull
from hfcvrp.stages.refine.search import Search
from hfcvrp.stages.refine.state.flat_plan import FlatPlan

PULLS = (1, 0, 3, 0.3)  # of the usual, in turn, so that founders differ in their vehicles
PIECE_STEPS = 20_000  # between looks at the clock
FADING_PIECES = 8  # at least, where a pull must fade


class Member(NamedTuple):
    plan: FlatPlan
    adjacency: NDArray[np.int32]


def pays(search: Search) -> bool:
    size, tuned = search.best.size, search.parameters
    for_each = tuned.evolve_from * (1 + (size / tuned.evolve_large) ** 2)
    return search.steps_left() >= for_each * size


def evolve(search: Search) -> None:
    """Each era ends in a settled plan. The next mixes its better half with new founders."""
    members: list[Member] = []
    began, steps = search.budget.spent(), min(search.steps_left(), search.patience)
    for share in (search.parameters.first_share, search.parameters.evolve_until):
        if not search.over():
            runners_up = sorted(members, key=lambda member: member.plan.rank)[1 : len(members) // 2]
            members = _founders(search, search.parameters.founders_share * steps) + runners_up
            _breed(search, members, began + share * (1 - began))
    if not search.over():
        cool(search, search.parameters.polish)


def _breed(search: Search, members: list[Member], until: float) -> None:
    began = search.budget.spent()
    while not search.over() and search.budget.spent() < until:
        children, focuses = zip(
            *(_child(search, members) for _ in range(search.threads)), strict=True
        )
        steps = search.parameters.child_steps * sum(map(len, focuses)) // len(focuses)
        left = (until - search.budget.spent()) / (until - began)
        apart = search.parameters.different * search.best.size * left
        for child in _annealed(search, children, focuses, search.parameters.child_heat, steps):
            _admit(members, child, apart)


def _founders(search: Search, budget: float) -> list[Member]:
    """The best plan so far, and anneals from it that are hot enough to forget it."""
    start, threads = search.best, search.threads
    founders = budget / (search.parameters.founder_steps * start.size)
    batches = ceil(min(max(founders, 2), search.parameters.most_founders) / threads)
    steps = ceil(budget / batches / threads)
    members = [Member(start, adjacency(search.lookups, start))]
    plans, focuses, usual = [start] * threads, [()] * threads, usual_pull(search)
    for pull in islice(cycle(PULLS), batches):
        members += _annealed(search, plans, focuses, search.parameters.hot, steps, pull * usual)
    return members


def _child(search: Search, members: list[Member]) -> tuple[FlatPlan, NDArray[np.intp]]:
    """One member with a region from another, and the stops around which it needs mending."""
    lookups, rng, most = search.lookups, search.rng, search.parameters.donated_stops
    parent, donor = (members[i] for i in rng.choice(len(members), 2, replace=len(members) < 2))
    differing = np.flatnonzero(parent.adjacency != donor.adjacency)
    stop = int(rng.choice(differing if len(differing) else parent.plan.stops()))
    child, unsettled = parent.plan, np.zeros(len(parent.adjacency), bool)
    if len(differing) and rng.random() >= search.parameters.patch_children:
        size = rng.uniform(0.1, 1) * min(child.size / 2, most)
        child = crossed(lookups, child, groups.around(lookups, donor.plan, stop, ceil(size)))
        joined = adjacency(lookups, child)
        unsettled = (joined != parent.adjacency) & (joined != donor.adjacency)
        unsettled[child.left()[:most]] = True
    else:
        unsettled[lookups.neighbours[stop, : search.parameters.patch]] = True
    unsettled[stop] = True
    unsettled[lookups.neighbours[unsettled, : search.parameters.seam]] = True
    return child, np.intersect1d(np.flatnonzero(unsettled), child.stops(), assume_unique=True)


def _annealed(
    search: Search,
    plans: Sequence[FlatPlan],
    focuses: Sequence[ArrayLike],
    hot: float,
    steps: int,
    pull: float = 0,
) -> list[Member]:
    """The best valid plan on each plan's way from hot to cold, a thread to each."""
    pieces = max(ceil(steps / PIECE_STEPS), FADING_PIECES if pull else 1)
    cooling = (search.parameters.cold / hot) ** (1 / pieces)
    soft = search.rng.random(len(plans)) < search.parameters.overloading_children
    found: list[list[FlatPlan]] = [[] for _ in plans]
    for piece in range(pieces):
        if search.budget.expired():
            break
        gather(search, plans[0], pull, piece / pieces)
        anneals = [
            Anneal(
                plan,
                search.lookups.idle_vehicles(plan),
                temperature=search.unit * hot * cooling**piece,
                cooling=cooling,
                steps=steps // pieces,
                seconds=search.budget.seconds_left(),
                prices=search.prices(soft_load),
                focus=focus,
            )
            for plan, focus, soft_load in zip(plans, focuses, soft, strict=True)
        ]
        search.run(anneals)
        plans = [anneal.end for anneal in anneals]
        for anneal, bests in zip(anneals, found, strict=True):
            if anneal.best:
                search.offer(anneal.best)
                bests[:] = [min([*bests, anneal.best], key=lambda plan: plan.rank)]
    gather(search, plans[0], pull, 1)
    return [Member(best, adjacency(search.lookups, best)) for bests in found for best in bests]


def _admit(members: list[Member], child: Member, apart: float) -> None:
    """It ousts the worst member; or the worst of those much like it, if it beats them all."""
    ranks = [member.plan.rank for member in members]
    alike = [
        i
        for i, m in enumerate(members)
        if np.count_nonzero(m.adjacency != child.adjacency) <= apart
    ]
    worst = max(alike or range(len(members)), key=ranks.__getitem__)
    if all(child.plan.rank < ranks[i] for i in alike or [worst]):
        members[worst] = child
