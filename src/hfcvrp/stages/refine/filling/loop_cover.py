"""Loops from a depot through as many stops as a very sparse matrix allows, by integer programming.

With only a few legs at each stop there may be one way round, and no slope that leads to it.
"""

import numpy as np

from hfcvrp.engine.appraisal import made_valid
from hfcvrp.engine.budget import Budget
from hfcvrp.engine.instance import Instance
from hfcvrp.engine.tour import Tour
from hfcvrp.model.geometry import Nodes

MAX_STOPS = 300  # with more, bridges do better
MAX_ROUNDS, MAX_BRANCHES = 40, 200
POLL_SECONDS = 1  # for one round, since the solver does not hear an interrupt


def is_sparse(instance: Instance, stops: Nodes, degree: float) -> bool:
    if len(stops) > MAX_STOPS:
        return False
    nodes, tails, _ = _legs(instance, stops)
    return 0 < len(tails) <= degree * len(nodes)


def covering_tours(instance: Instance, stops: Nodes, budget: Budget) -> list[Tour]:
    """Valid tours, on the roads of the first kind of vehicle. The loops heed no other rule."""
    nodes, tails, heads = _legs(instance, stops)
    kinds = [
        kind for kind, count in enumerate(instance.counts) for _ in range(min(count, len(stops)))
    ]
    loops = _loops(tails, heads, len(nodes), len(kinds), budget)
    pairs = zip(kinds, loops, strict=False)
    return made_valid(instance, [Tour(kind, nodes[loop].tolist()) for kind, loop in pairs])


def _legs(instance: Instance, stops: Nodes) -> tuple[Nodes, Nodes, Nodes]:
    """The depot and the stops, and the places among them at which each leg begins and ends."""
    nodes = np.append(instance.problem.depot(instance.kinds[0]), stops)
    joined = np.isfinite(instance.problem.distance(nodes[:, None], nodes, instance.networks[0]))
    np.fill_diagonal(joined, False)
    tails, heads = np.nonzero(joined)
    return nodes, tails, heads


def _loops(tails: Nodes, heads: Nodes, size: int, most: int, budget: Budget) -> list[list[int]]:
    """Take the most legs that form loops. Forbid each that misses node 0, until none does."""
    from scipy.optimize import LinearConstraint, milp

    def no_loop_within(nodes: list[int]) -> LinearConstraint:
        return LinearConstraint(np.isin(tails, nodes) & np.isin(heads, nodes), ub=len(nodes) - 1)

    leaving, entering = (ends == np.arange(size)[:, None] for ends in (tails, heads))
    rules = [LinearConstraint(1.0 * leaving - entering, 0, 0)]
    rules += [LinearConstraint(leaving, ub=[most, *[1] * (size - 1)])]
    legs = set(zip(tails.tolist(), heads.tolist(), strict=True))
    rules += [no_loop_within([a, b]) for a, b in sorted(legs) if 0 < a < b and (b, a) in legs]
    best: list[list[int]] = []
    for _ in range(MAX_ROUNDS):
        if budget.expired():
            break
        limits = {
            "time_limit": min(budget.seconds_left(), POLL_SECONDS),
            "node_limit": MAX_BRANCHES,
        }
        taken = milp(
            -1.0 * (heads > 0), constraints=rules, integrality=1, bounds=(0, 1), options=limits
        ).x
        if taken is None:
            break
        loops, strays = _followed(tails[taken > 0.5], heads[taken > 0.5])
        best = max(best, loops, key=lambda rival: sum(map(len, rival)))
        if not strays:
            break
        rules += map(no_loop_within, strays)
    return best


def _followed(tails: Nodes, heads: Nodes) -> tuple[list[list[int]], list[list[int]]]:
    """The loops that these legs form through node 0, and the others."""
    onward = dict(zip(tails[tails > 0].tolist(), heads[tails > 0].tolist(), strict=True))

    def loop_from(node: int) -> list[int]:
        loop = []
        while node in onward:
            loop.append(node)
            node = onward.pop(node)
        return loop

    loops, strays = [loop_from(node) for node in heads[tails == 0].tolist()], []
    while onward:
        strays.append(loop_from(next(iter(onward))))
    return loops, strays
