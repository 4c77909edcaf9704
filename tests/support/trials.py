"""A few stops on which to try one move of refinement."""

import numpy as np

from hfcvrp import Problem, VehicleType
from hfcvrp.engine.instance import Instance
from hfcvrp.engine.tour import Tour
from hfcvrp.model.parameters import Parameters
from hfcvrp.stages.refine.moves.trial import Trial
from hfcvrp.stages.refine.state.flat_plan import flatten
from hfcvrp.stages.refine.state.lookups import Lookups


def day(*points, fleet=None, **more):
    """The depot is at the origin and stop 1 at the first point. Each parcel weighs 1."""
    given = {"demand": [0] + [1] * len(points), "coordinates": [(0, 0), *points]}
    return Problem(fleet=fleet or [VehicleType()], **given | more)


def street(*distances, **more):
    """Stops along one straight street, on either side of the depot."""
    return day(*((x, 0) for x in distances), **more)


def trial(problem, *routes, seed=0, tune=lambda lookups: None):
    """A route is its stops, on the first kind of vehicle; or a Tour."""
    instance = Instance(problem)
    tours = [route if isinstance(route, Tour) else Tour(0, route) for route in routes]
    start = flatten(instance, tours, instance.stops)
    assert np.isfinite(start.cost)
    lookups = Lookups(instance, instance.neighbours(64), Parameters())
    tune(lookups)
    return Trial(lookups, start, seed)


def outcomes(move, problem, routes, cuts, seeds=60, **more):
    """Each set of routes that the move makes after these cuts, with what it adds to their cost."""
    found = {}
    for seed in range(seeds):
        step = trial(problem, *routes, seed=seed, **more)
        for cut in cuts:
            step.take_out(*cut)
        before = step.predicted_change()
        step.make(move)
        after = tuple(sorted(tuple(tour.entries) for tour in step.tours()))
        found.setdefault(after, []).append(round(step.predicted_change() - before, 4))
    return {after: changes[0] for after, changes in sorted(found.items(), key=_rarity)}


def usual(move, problem, routes, cuts, **more):
    """The most frequent outcome: an insertion opens a route now and then."""
    return next(iter(outcomes(move, problem, routes, cuts, seeds=15, **more).items()))


def _rarity(outcome):
    return -len(outcome[1])
