"""The most that a stop or a plan can cost, for prices that must outweigh either."""

from collections.abc import Sequence
from math import ceil, log2

import numpy as np

from hfcvrp.model.fleet import HOUR, VehicleType
from hfcvrp.model.geometry import Floats
from hfcvrp.model.network import Network
from hfcvrp.model.problem import Problem


def largest(values: Floats) -> float:
    return float(np.max(values, where=np.isfinite(values), initial=0))


def dearest_stop(
    problem: Problem, kinds: Sequence[VehicleType], networks: Sequence[Network], span: float
) -> float:
    """A vehicle, every zone, the longest wait, and a leg of this length."""
    cost = max(kind.fixed_cost for kind in kinds) + max(map(problem.rate, kinds)) * span
    cost += sum(zone.charge for zone in problem.zones)
    if problem.chargers:  # the way there may take energy that is bought
        use = max(max(k.use_empty, k.use_full or 0, k.use_fast or 0) for k in kinds)
        cost += 2 * use * span * float(problem.price_per_kwh.max())
    wage = max(kind.dearest_hour for kind in kinds) / HOUR
    if price := wage + largest(problem.late_cost[problem.may_be_late]):
        cost += price * _longest_wait(problem, kinds, networks, span)
    return cost


def above_any_plan(
    problem: Problem, kinds: Sequence[VehicleType], networks: Sequence[Network]
) -> float:
    """A power of two, so that its multiples are exact. A plan has two legs at most for a stop."""
    span = 0.0
    for network in {id(each.distances): each for each in networks}.values():
        if network.distances is None:
            from_one = problem.distance(0, np.arange(problem.size), network)
            span = max(span, 2 * largest(from_one) + 2)  # either half may have been rounded down
        else:
            span = max(span, largest(network.distances))
    couriers = problem.outsource_cost[np.isfinite(problem.outsource_cost)].sum()
    most = 2 * problem.size * dearest_stop(problem, kinds, networks, span) + couriers
    return float(2.0 ** ceil(log2(2 * most or 1)))


def _longest_wait(
    problem: Problem, kinds: Sequence[VehicleType], networks: Sequence[Network], span: float
) -> float:
    """About the most that one stop can add to a working day."""
    matrices = {id(n.times): n.times for n in networks if n.times is not None}
    driving = max([span / min(k.speed for k in kinds), *map(largest, matrices.values())])
    driving *= max(problem.delays(kind)[1] for kind in kinds)
    stays = max(
        k.break_min
        + k.reload_min
        + (HOUR * min(k.battery, 1e3) / k.charge_kw if k.charge_kw else 0)
        for k in kinds
    )
    ready = max(problem.windows[:, :, 0].max(), problem.release.max())
    return float(ready + driving + stays + (problem.service + problem.setup).max())
