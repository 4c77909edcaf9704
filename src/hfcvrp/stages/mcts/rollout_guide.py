"""What the tree search works out about an instance before its first rollout."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hfcvrp.engine.clusters import Clusters
from hfcvrp.engine.instance import Instance
from hfcvrp.model.geometry import Floats, Nodes
from hfcvrp.model.limits import padded

MAX_DEPOT_LEGS = 2_000_000  # with more than this, a sample of the depots stands for all


class RolloutGuide(NamedTuple):
    wanted: NDArray[np.bool_]  # for each node: a parcel that rollouts try to deliver
    farthest: Nodes  # the clusters, in three orders for opening routes
    nearest: Nodes
    bulkiest: Nodes
    least_leg: Floats  # for each node, a lower bound on the leg that reaches it
    alpha: float  # the cost of a trip of its own for each parcel, in the dearest vehicle
    spacing: float  # the mean distance from a stop to its nearest
    speed: float  # a typical one


def rollout_guide(instance: Instance, clusters: Clusters) -> RolloutGuide:
    """For an instance with at least one stop and one vehicle."""
    problem, kinds = instance.problem, instance.kinds
    nodes = np.arange(problem.size)
    depots = sorted({problem.depot(kind) for kind in kinds})
    sample = depots[:: 1 + len(depots) * problem.size // MAX_DEPOT_LEGS]
    way_out, round_trip = np.full(problem.size, np.inf), np.full(problem.size, np.inf)
    for depot in sample:
        out = problem.distance(depot, nodes)
        way_out = np.minimum(way_out, out)
        round_trip = np.minimum(round_trip, out + problem.distance(nodes, depot))
    round_trip = np.minimum(round_trip, round_trip.max(where=round_trip < np.inf, initial=0))

    wanted = _lightest_that_fit(instance, round_trip)
    to_nearest = np.zeros(problem.size)
    if clusters.neighbours.shape[1]:
        nearest = clusters.neighbours[:, 0].astype(np.intp)
        to_nearest = np.minimum(problem.distance(nodes, nearest), problem.distance(nearest, nodes))
    spacings = to_nearest[wanted & (to_nearest < np.inf)]
    per_trip = max(kind.fixed_cost for kind in kinds) + sum(zone.charge for zone in problem.zones)
    dearest = max(problem.rate(kind) for kind in kinds)

    centres = clusters.centres
    far = round_trip[centres]
    due = problem.windows[centres, :, 1].max(
        axis=1
    )  # a route only grows at its end, so it must start early
    bulky = problem.loaded[centres] > max(kind.capacity for kind in kinds) / 2
    return RolloutGuide(
        wanted=wanted,
        farthest=np.lexsort((-far, due)),
        nearest=np.lexsort((far, due)),
        bulkiest=np.lexsort((-far, due, ~bulky)),
        least_leg=np.minimum(to_nearest, way_out if sample == depots else 0),
        alpha=float((per_trip + dearest * round_trip[wanted]).sum()) or 1.0,
        spacing=float(spacings.mean()) if len(spacings) else 0.0,
        speed=_typical_speed(instance, depots[0]),
    )


def _lightest_that_fit(instance: Instance, round_trip: Floats) -> NDArray[np.bool_]:
    """A fleet that cannot carry everything takes the most urgent, and of those the lightest."""
    problem, demand, stops = instance.problem, instance.problem.loaded, instance.stops
    capacities = instance.capacities
    room = sum(count * each for count, each in zip(instance.counts, capacities, strict=True))
    stops = stops[demand[stops] <= padded(max(capacities))]
    if demand[stops].sum() > padded(room):
        optional = np.isfinite(problem.outsource_cost)
        keys = round_trip, demand, -problem.priority, optional
        stops = stops[np.lexsort([key[stops] for key in keys])]
        stops = stops[np.cumsum(demand[stops]) <= padded(room)]
    wanted = np.zeros(len(demand), np.bool_)
    wanted[stops] = True
    wanted[problem.follows] = wanted[problem.partner[problem.follows]]
    return wanted


def _typical_speed(instance: Instance, depot: int) -> float:
    problem = instance.problem
    if problem.times is None:
        return instance.kinds[0].speed
    lengths, times = problem.distance(depot, problem.stops), problem.times[depot, problem.stops]
    known = np.isfinite(lengths + times)
    return float(lengths[known].sum() / (times[known].sum() or 1.0))
