"""Changes of fleet: which are worth a try, and the plan with which each begins."""

from collections.abc import Mapping
from itertools import combinations_with_replacement, product
from math import exp
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hfcvrp.engine.appraisal import poured
from hfcvrp.engine.instance import Instance
from hfcvrp.engine.tour import Tour, is_stop
from hfcvrp.model.geometry import Floats
from hfcvrp.stages.refine.search import Search
from hfcvrp.stages.refine.state.flat_plan import FlatPlan, flatten

SHAPES = (1, 0), (1, 1), (1, 2), (2, 1)  # how many vehicles stay at home, and how many leave
MAX_POOLS = 5  # drawn at a time, of those in use and of those with idle vehicles
SMALL_FIRST = 3  # the power that bends the draw of a route towards the shortest


class Change(NamedTuple):
    """The pools of the vehicles that stay at home, and of those that leave instead."""

    retired: tuple[int, ...]
    added: tuple[int, ...]


def drawn_change(search: Search, plan: FlatPlan, failures: Mapping[Change, int]) -> Change | None:
    """Of those that have room for the load: by what each might save, and how often it failed."""
    instance, tuned = search.lookups.instance, search.parameters
    idle, stops = search.lookups.idle_vehicles(plan), plan.stops()
    used, capacities = instance.counts - idle, np.array(instance.capacities)
    load = instance.problem.loaded[instance.problem.required(stops)].sum()
    lengths, weights = _lengths(instance, plan) / np.maximum(used, 1), {}
    rates = np.array([instance.problem.rate(kind) for kind in instance.kinds])
    fixed = np.array([kind.fixed_cost for kind in instance.kinds]) + instance.surcharge
    in_use, at_home = _drawn_pools(search, used), _drawn_pools(search, idle)
    for fewer, more in SHAPES:
        for retired, added in product(_picks(in_use, used, fewer), _picks(at_home, idle, more)):
            after = used - np.bincount(retired, minlength=len(used))
            room = after @ capacities + capacities[list(added)].sum()
            if room >= load and not {*retired} & {*added} and not (instance.surcharge and more > 1):
                change = Change(retired, added)
                saving = min(_saving(change, rates, fixed, used, lengths), tuned.contest_saving)
                weights[change] = exp(tuned.contest_greed * saving) / fewer**2
                weights[change] /= (1 + failures.get(change, 0)) ** 2
    if not weights:
        return None
    shares = np.array(list(weights.values())) / sum(weights.values())
    return list(weights)[search.rng.choice(len(weights), p=shares)]


def _drawn_pools(search: Search, counts: NDArray[np.int32]) -> list[int]:
    return sorted(search.rng.permutation(np.flatnonzero(counts > 0))[:MAX_POOLS].tolist())


def _picks(pools: list[int], counts: NDArray[np.int32], size: int) -> list[tuple[int, ...]]:
    picks = combinations_with_replacement(pools, size)
    return [pick for pick in picks if all(pick.count(pool) <= counts[pool] for pool in pick)]


def _lengths(instance: Instance, plan: FlatPlan) -> Floats:
    """About how far the vehicles of each pool drive."""
    lengths = np.zeros(len(instance.kinds))
    for tour in plan.tours():
        depot = instance.problem.depot(instance.kinds[tour.kind])
        places = np.array([depot, *tour.places(depot), depot])
        legs = instance.problem.distance(places[:-1], places[1:], instance.networks[tour.kind])
        lengths[instance.pools[tour.kind]] += legs[np.isfinite(legs)].sum()
    return lengths


def _saving(
    change: Change, rates: Floats, fixed: Floats, used: NDArray[np.int32], lengths: Floats
) -> float:
    """If the distance stayed the same, as a share of what the dearer side costs."""
    retired, added = list(change.retired), list(change.added)
    rate = rates[added].mean() if added else np.average(rates, weights=used)
    before = fixed[retired].sum() + rates[retired] @ lengths[retired]
    after = fixed[added].sum() + rate * lengths[retired].sum()
    return float((before - after) / (max(before, after) or 1))


def changed(search: Search, plan: FlatPlan, change: Change) -> tuple[FlatPlan, list[int]]:
    """The plan with the change made, and the stops that it displaced. Some may now be left."""
    instance, tours = search.lookups.instance, plan.tours()
    displaced: list[int] = []
    for pool in change.retired:
        own = [tour for tour in tours if instance.pools[tour.kind] == pool]
        own.sort(key=lambda tour: len(tour.entries))
        tour = own[int(len(own) * search.rng.random() ** SMALL_FIRST)]
        tours.remove(tour)
        displaced += filter(is_stop, tour.entries)
    waiting = displaced
    for place, pool in enumerate(change.added):
        share = len(waiting) // (len(change.added) - place)
        tours.append(poured(instance, Tour(pool, waiting[:share])))
        taken = set(tours[-1].entries)
        waiting = [stop for stop in waiting if stop not in taken]
    return flatten(instance, tours, plan.stops()), displaced
