"""Which routes have their order searched, for how long, and among which legs."""

from math import ceil

import numpy as np
from numpy.typing import NDArray

from hfcvrp.engine.instance import Instance
from hfcvrp.engine.tour import Tour
from hfcvrp.model.geometry import Floats, Nodes, flattened
from hfcvrp.stages.refine.order.ring_search import CANDIDATES, RingSearch
from hfcvrp.stages.refine.search import Search
from hfcvrp.stages.refine.state.flat_plan import flatten

ALL_PAIRS = 600  # places; a longer ring takes its candidates from a triangulation
LOOKS_PER_POLL, KICKS_PER_POLL = 2000, 150  # about 10 ms
STEPS_PER_KICK = 20  # what a kick counts for against --iterations


def reordering_share(search: Search) -> float:
    """Of the budget. It is 0 unless the shortest order is likely to keep the rules."""
    sizes = np.diff(search.best.firsts())
    long = sizes[sizes >= search.parameters.reorder_from]
    if not (search.lookups.instance.problem.reversible and len(long)):
        return 0.0
    return min(float(np.square(long).sum() / sizes.sum()) / 3000, search.parameters.reorder_share)


def reorder(search: Search, until: float, kicks_per_stop: float) -> None:
    """Search the best plan's long routes, at most until this share of the budget is spent."""
    instance, budget, tours = search.lookups.instance, search.budget, search.best.tours()
    least = search.parameters.reorder_from
    long = [i for i, tour in enumerate(tours) if len(tour.entries) >= least and tour.only_stops]
    if not long or budget.spent() >= until:
        return
    waiting = sum(len(tours[i].entries) for i in long)
    for i in long:
        size, began = len(tours[i].entries), budget.spent()
        if began >= until:
            break
        own_end = began + (until - began) * size / waiting
        tours[i] = _reordered(search, tours[i], own_end, kicks_per_stop * size)
        waiting -= size
    search.offer(flatten(instance, tours, search.best.stops()))


def _reordered(search: Search, tour: Tour, until: float, kicks: float) -> Tour:
    instance, budget = search.lookups.instance, search.budget
    vehicle = instance.kinds[tour.kind]
    depot, end = instance.problem.origin_of(vehicle), instance.problem.end(vehicle)
    nodes = np.array([depot, *tour.entries, *[-1 if end is None else end] * (end != depot)])
    near, lengths = _candidates(instance, tour.kind, nodes, end != depot)
    seed = int(search.rng.integers(1 << 62))
    places, has_end = nodes.astype(np.int32), end != depot
    ring = RingSearch(instance, tour.kind, places, has_end, near, lengths, search.threads, seed)
    while not ring.descend(LOOKS_PER_POLL) and not budget.expired():
        pass
    spacing = float(np.nan_to_num(np.median(lengths[:, 1]), posinf=0))
    began, done = budget.spent(), 0
    while done < kicks and budget.spent() < until:
        batch = ceil(min(KICKS_PER_POLL, (kicks - done) / search.threads))
        progress = max((budget.spent() - began) / (until - began), done / kicks)
        ring.run(batch, search.parameters.kick_tolerance * spacing * max(1 - 1.1 * progress, 0))
        done += batch * search.threads
        budget.done += STEPS_PER_KICK * batch * search.threads
        search.offer(search.best)
    stops = ring.stops()
    rivals = tour, Tour(tour.kind, stops), Tour(tour.kind, stops[::-1])
    return min(rivals, key=instance.cost)


def _candidates(
    instance: Instance, kind: int, nodes: Nodes, has_end: bool
) -> tuple[NDArray[np.int32], Floats]:
    """For each place the others that it may lead to, nearest first, and how far they are."""
    problem, network, size = instance.problem, instance.networks[kind], len(nodes)
    places = np.arange(size)[:, None]
    if network.distances is None and size > ALL_PAIRS:
        points = problem.points[nodes]
        others = _triangulated(flattened(points) if problem.geographic else points)
    else:
        others = np.broadcast_to(places.T, (size, size))
    lengths = problem.distance(nodes[places], nodes[others], network)
    lengths[(others == places) | (others < 0) | (nodes[others] < 0) | (nodes[places] < 0)] = np.inf
    if has_end:  # the leg from there to the depot stays for good
        lengths[(places * others == 0) & (places + others == size - 1)] = np.inf
    nearest = np.argsort(lengths, axis=1, kind="stable")[:, :CANDIDATES]
    others, lengths = (
        np.take_along_axis(others, nearest, 1),
        np.take_along_axis(lengths, nearest, 1),
    )
    return np.where(np.isinf(lengths), -1, others).astype(np.int32), lengths


def _triangulated(points: Floats) -> NDArray[np.intp]:
    """Each point's neighbours in the Delaunay graph, which joins clusters too, then its nearest."""
    from scipy.spatial import Delaunay, KDTree

    size = len(points)
    nearest = KDTree(points).query(points, CANDIDATES + 1)[1]
    jitter = np.random.default_rng(0).random((size, 2)) * 1e-7 * (np.ptp(points) or 1)
    firsts, heads = Delaunay(points - points.mean(axis=0) + jitter).vertex_neighbor_vertices
    tails = np.repeat(np.arange(size), np.diff(firsts))
    apart = np.square(points[tails] - points[heads]).sum(axis=1)
    heads = heads[np.lexsort((apart, tails))]
    rank = np.arange(len(heads)) - firsts[tails]
    others = np.full((size, 2 * CANDIDATES + 1), -1)
    others[tails[rank < CANDIDATES], rank[rank < CANDIDATES]] = heads[rank < CANDIDATES]
    known = (nearest[:, :, None] == others[:, None, :CANDIDATES]).any(axis=2)
    others[:, CANDIDATES:] = np.where(known | (nearest == np.arange(size)[:, None]), -1, nearest)
    return np.take_along_axis(others, np.argsort(others < 0, axis=1, kind="stable"), 1)[
        :, :CANDIDATES
    ]
