"""Refinement: ruin and recreate under simulated annealing, from the plan of the paper's stages."""

import numpy as np

from hfcvrp.kernels.draft import draft_of
from hfcvrp.kernels.exact import best_tours, is_tiny
from hfcvrp.kernels.filling import fill
from hfcvrp.kernels.search import P, Search
from hfcvrp.kernels.terrain import Terrain
from hfcvrp.model.reasons import reasons


def refine(instance, tours, settings, clock):
    if is_tiny(instance) or not instance.kinds:
        return best_tours(instance) if instance.kinds else []
    left = draft_of(instance, tours, instance.stops).left()
    wanted = left[np.array(reasons(instance.problem, left), str) == "fleet_full"]
    start = draft_of(instance, tours, wanted)
    if not start.size or clock.expired():
        return tours
    search = Search(Terrain(instance), start, settings.threads, settings.seed, clock)
    draft = fill(search)
    began = clock.spent()
    while not clock.expired():
        progress = (clock.spent() - began) / (1 - began)
        search.calibrate()
        draft = search.advance(draft, P["HOT"] * (P["COLD"] / P["HOT"]) ** progress, strict=True)
    return search.best.tours()
