"""An urgent parcel is put in by force, where it needs more room than a step can clear."""

from collections.abc import Iterator
from itertools import islice
from math import ceil, inf

import numpy as np

from hfcvrp.engine.appraisal import poured
from hfcvrp.engine.instance import Instance
from hfcvrp.engine.tour import Tour, is_stop
from hfcvrp.model.geometry import Floats
from hfcvrp.stages.refine.search import Search
from hfcvrp.stages.refine.state.flat_plan import flatten
from hfcvrp.stages.refine.state.scales import scales

ROUTES_TRIED = 6  # the nearest that could serve the stop at all
POSITIONS_TRIED = 24  # in each, evenly spread
MAX_FAILURES = 6
MAX_TRIES = 200  # since --iterations does not count those that need no steps


def force_urgent(search: Search, share: float) -> None:
    """Try those that outrank a parcel on board, highest first, for this share of the budget."""
    instance, budget, plan = search.lookups.instance, search.budget, search.best
    priority, left = instance.problem.priority, instance.problem.required(plan.left())
    left = left[priority[left] > priority[np.setdiff1d(plan.stops(), plan.left())].min(initial=inf)]
    left = left[~instance.problem.follows[left]]
    if not (len(left) and share):
        return
    worth, until, failures = scales(instance).absence_cost, budget.spent() + share, 0
    for stop in left[np.argsort(-priority[left], kind="stable")][:MAX_TRIES].tolist():
        if failures == MAX_FAILURES or budget.spent() > until or not budget.seconds_left():
            break
        if stop in search.best.left():
            _force(search, stop, worth)
            failures += stop in search.best.left()


def _force(search: Search, stop: int, worth: Floats) -> None:
    """Whatever then breaks a rule comes out, and a short anneal finds it room if it can."""
    instance, best, budget = search.lookups.instance, search.best, search.budget
    tours = best.tours()
    offers = list(islice(_offers(instance, tours, stop, worth), ROUTES_TRIED))
    if not offers:
        return
    _, route, tour = min(offers)
    displaced = [entry for entry in tours[route].entries if is_stop(entry)]
    tours[route] = tour
    plan = flatten(instance, tours, best.stops())
    search.offer(plan)
    allowed = (budget.iterations or inf) - budget.done
    if (steps := min(search.parameters.forcing_steps * len(displaced), allowed)) > 0:
        anneal = search.annealed(plan, search.parameters.contest_heat, ceil(steps), displaced)
        search.offer(anneal.best or anneal.end)


def _offers(
    instance: Instance, tours: list[Tour], stop: int, worth: Floats
) -> Iterator[tuple[float, int, Tour]]:
    """For each route that can take it, nearest first: the worth lost, its number, and its tour."""

    def on_board(tour: Tour) -> float:
        return float(worth[list(filter(is_stop, tour.entries))].sum())

    job = [end for end in (stop, int(instance.problem.partner[stop])) if end >= 0]
    sizes = [len(tour.entries) for tour in tours]
    places = np.concatenate([tour.places(tour.entries[0]) for tour in tours])
    away = np.minimum.reduceat(instance.problem.distance(places, stop), np.cumsum(sizes) - sizes)
    for route in np.argsort(away, kind="stable").tolist():
        kind, entries = tours[route]
        if instance.cost(Tour(kind, job)) < inf:
            positions = range(0, len(entries) + 1, 1 + len(entries) // POSITIONS_TRIED)
            tried = (Tour(kind, [*entries[:at], *job, *entries[at:]]) for at in positions)
            valid = (poured(instance, tour) for tour in tried)
            if taking := [tour for tour in valid if stop in tour.entries]:
                fullest = max(taking, key=on_board)
                yield on_board(tours[route]) - on_board(fullest), route, fullest
