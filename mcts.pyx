"""Stage 2, section 4.2 of the paper: Monte Carlo tree search gives the clusters to vehicles."""

from collections.abc import Iterator
from itertools import islice
from math import inf

from hfcvrp.engine.appraisal import appraise
from hfcvrp.engine.budget import Budget
from hfcvrp.engine.clusters import Clusters
from hfcvrp.engine.instance import Instance
from hfcvrp.engine.tour import Tour
from hfcvrp.model.settings import Settings
from hfcvrp.stages.mcts.forest import Forest
from hfcvrp.stages.mcts.game import Game
from hfcvrp.stages.mcts.leftovers import offer_leftovers


def search(
    instance: Instance, clusters: Clusters, settings: Settings, budget: Budget
) -> list[Tour]:
    """Valid tours. One rollout is played however little time there is."""
    if not len(clusters) or not instance.kinds:
        return []
    seconds = budget.seconds_left()
    reserve = settings.parameters.leftover_share * seconds if seconds < inf else 0.0
    rollouts = budget.iterations or inf
    forest = Forest(Game(instance, clusters, settings.theta), settings)
    budget.done += 1

    while budget.done < rollouts and budget.seconds_left() > reserve * bool(forest.undelivered):
        if not forest.pending and not forest.expand():
            break
        budget.done += forest.simulate(rollouts - budget.done)
        forest.backpropagate()
        budget.report(instance.real_cost(forest.cost), forest.undelivered)

    offered, steps = settings.parameters.plans_offered, inf
    if settings.method == "full" and settings.iterations:  # no clock holds it to its share
        offered, steps = 1, settings.parameters.first_plan_share * settings.iterations
    plans = islice(forest.best_plans(), offered)
    return _completed(instance, plans, clusters, forest.undelivered, budget, steps)


def _completed(
    instance: Instance,
    plans: Iterator[list[Tour]],
    clusters: Clusters,
    undelivered: int,
    budget: Budget,
    steps: float,
) -> list[Tour]:
    """The best of the plans, once their leftover parcels have been offered one by one."""
    if not undelivered and instance.problem.outsource_cost.min() == inf:
        return next(plans)
    offered = []
    for tours in plans:
        offered.append(offer_leftovers(instance, tours, clusters.neighbours, budget, steps))
        if budget.seconds_left() <= 0:
            break
    return min(offered, key=lambda tours: appraise(instance, tours))
