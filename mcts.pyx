"""Stage 2, section 4.2 of the paper: Monte Carlo tree search gives the clusters to vehicles."""

from math import inf

from hfcvrp.kernels.appraisal import appraise
from hfcvrp.kernels.forest import Forest
from hfcvrp.kernels.game import Game
from hfcvrp.kernels.leftovers import offer_leftovers

LEFTOVER_SHARE = 0.15  # of the time, kept for offering parcels if the rollouts leave any
PLANS_OFFERED = 4  # the best rollout need not be the one whose leftovers fit best


def search(instance, clusters, settings, clock):
    """Valid tours. One rollout is played however little time there is."""
    if not len(clusters) or not instance.kinds:
        return []
    seconds = clock.seconds_left()
    reserve = LEFTOVER_SHARE * seconds if seconds < inf else 0.0
    rollouts = clock.iterations or inf
    forest = Forest(Game(instance, clusters, settings.theta), settings)
    clock.done += 1

    while clock.done < rollouts and clock.seconds_left() > (reserve if forest.undelivered else 0):
        if not forest.pending and not forest.expand():
            break
        clock.done += forest.simulate(rollouts - clock.done)
        forest.backpropagate()
        clock.report(forest.cost, forest.undelivered)

    return _completed(instance, forest.best_plans(), clusters.neighbours, forest.undelivered, clock)


def _completed(instance, plans, neighbours, undelivered, clock):
    """The best of the plans, once their leftover parcels have been offered one by one."""
    if not undelivered:
        return next(plans)
    offered = []
    for tours in plans:
        offered.append(offer_leftovers(instance, tours, neighbours, clock))
        if len(offered) == PLANS_OFFERED or clock.seconds_left() <= 0:
            break
    return min(offered, key=lambda tours: appraise(instance, tours))
