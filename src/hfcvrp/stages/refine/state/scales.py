"""How large the distances and costs of an instance are."""

from collections.abc import Sequence
from operator import add
from typing import NamedTuple

import numpy as np

from hfcvrp.engine.dearest import dearest_stop, largest
from hfcvrp.engine.instance import Instance
from hfcvrp.model.fleet import HOUR, VehicleType
from hfcvrp.model.geometry import Floats
from hfcvrp.model.problem import Problem
from hfcvrp.rules.hours.needs import is_forecast

PARCELS_PER_PRIORITY = 8  # what the least step in priority outweighs; a move trades fewer
MAX_WEIGHT = 1e7  # in parcels: beyond it, rounding errors would drown the cost of a leg


class Scales(NamedTuple):
    span: float  # about the longest leg
    round_trip: Floats  # for each node, from the nearest depot
    own_trip: Floats  # ... about the least that a trip for it alone can cost
    own_route: Floats
    stay: Floats  # ... the least wage for serving it; this and the next cover a pickup's delivery
    detour: Floats  # ... about the most that it adds to a route; only a forecast asks
    absence_cost: Floats


def scales(instance: Instance) -> Scales:
    problem, kinds = instance.problem, instance.kinds
    nodes, round_trip = np.arange(problem.size), np.full(problem.size, np.inf)
    ways = {
        (start, problem.end(kind), id(network.distances)): network
        for kind, network in zip(kinds, instance.networks, strict=True)
        for start in (problem.depot(kind), problem.origin_of(kind))
    }
    for (depot, end, _), network in ways.items():
        back = 0 if end is None else problem.distance(nodes, end, network)
        np.minimum(round_trip, problem.distance(depot, nodes, network) + back, out=round_trip)
    matrices = {id(n.distances): n.distances for n in ways.values() if n.distances is not None}
    span = max(map(largest, [*matrices.values()] or [round_trip]))
    round_trip[np.isinf(round_trip)] = 2 * span

    rates, wage = [problem.rate(k) for k in kinds], max(k.dearest_hour for k in kinds)
    dearest = dearest_stop(problem, kinds, instance.networks, span) + instance.surcharge
    absence = (20 * dearest or 1) * (1 + _weights(problem.priority))
    absence = np.where(np.isfinite(problem.outsource_cost), problem.outsource_cost, absence)
    own_trip = min(rates) * round_trip
    if wage and problem.times is None and not problem.networks:
        paid = (k.cheapest_hour / HOUR * problem.delays(k)[0] / k.speed for k in kinds)
        own_trip = min(map(add, rates, paid)) * round_trip
    stay = min(kind.cheapest_hour for kind in kinds) / HOUR * problem.service
    own_route = min(kind.fixed_cost for kind in kinds) + instance.surcharge + own_trip
    detour = _detours(problem, kinds if is_forecast(problem) else (), round_trip)
    pickups = problem.partner[problem.follows]
    stay[pickups] += stay[problem.follows]
    detour[pickups] += detour[problem.follows]
    return Scales(span, round_trip, own_trip, own_route, stay, detour, absence)


def _detours(problem: Problem, kinds: Sequence[VehicleType], round_trip: Floats) -> Floats:
    late, most = largest(problem.late_cost[problem.may_be_late]), np.zeros(problem.size)
    for kind in kinds:
        driving = round_trip * problem.delays(kind)[1] / kind.speed
        minutes = driving + problem.setup + problem.service + kind.break_min
        own = problem.rate(kind) * round_trip + (kind.dearest_hour / HOUR + late) * minutes
        np.maximum(most, own, out=most)
    return most + sum(zone.charge for zone in problem.zones)


def _weights(priority: Floats) -> Floats:
    steps = np.diff(np.unique(np.append(priority, 0)))
    if not len(steps):
        return np.zeros(len(priority))
    return np.asarray(
        priority * min(PARCELS_PER_PRIORITY / steps.min(), MAX_WEIGHT / priority.max())
    )
