"""By how much a battery falls short of stops, each served alone."""

from math import inf

import numpy as np

from hfcvrp.model.energy import Consumption
from hfcvrp.model.geometry import Floats, Nodes
from hfcvrp.rules.best_case import BestCase
from hfcvrp.rules.energy.drains import on_even_slopes, rise

NET, DEEPEST, FROM_FULL, WORST = range(4)  # a `Drain`, along the last axis of an array


def used_at_start(case: BestCase) -> float:
    """The kWh that are gone when the best of its trips begins."""
    return 0.0 if case.recharges else case.problem.used_before(case.kind)


def needed(case: BestCase, use: Consumption) -> Floats:
    """For each stop the kWh gone at the lowest point, with any that are gone at the start."""
    there = [_way(case, use, node, False) for node in case.origins]
    whole = _then(
        _then(_even(np.array(used_at_start(case))), np.min(there, axis=0)), _serving(case, use)
    )
    if case.end is not None:
        ends = {case.end, *[case.depot] * case.recharges}
        whole = _then(whole, np.min([_way(case, use, node, True) for node in ends], axis=0))
    return np.where(case.has_road, whole[:, WORST], 0.0)


def lack_between_chargers(case: BestCase, use: Consumption, stops: Nodes) -> Floats:
    """The kWh that each stop lacks, from the best charger in reach to the best that leads home."""
    problem, kind = case.problem, case.kind
    most = problem.usable(kind, kind.battery)
    ends = [] if case.end is None else [case.end]
    places = np.array([problem.origin_of(kind), *problem.chargers_for(kind), *ends])
    hops = _legs(case, use, places[:, None], places, 0.0)
    leaving = np.append(problem.used_before(kind), np.full(len(places) - 1, kind.uncharged))
    can_hop = np.maximum(leaving[:, None] + hops[..., DEEPEST], hops[..., WORST]) <= most
    sources = _spread(can_hop[:, : len(places) - len(ends)], 0)
    sinks = _spread(can_hop.T[:, 1:], len(places) - 1, first=1) if ends else sources[:0]
    lacks, stays = np.empty(len(stops)), problem.service.copy()
    stays[case.stops] += case.setups[0]
    first = problem.measures[0]
    for at, stop in enumerate(stops.tolist()):
        there = _legs(case, use, places[sources], np.array(stop), problem.loaded[stop])
        whole = _then(_then(_even(leaving[sources]), there), _even(use.standing * stays[stop]))
        whole = whole[whole[:, WORST].argmin()]
        if ends:
            whole = _then(
                whole, _legs(case, use, np.array(stop), places[sinks], first.returned[stop])
            )
        lacks[at] = whole[..., WORST].min() - most
    return lacks


def _spread(links: Floats, start: int, first: int = 0) -> Nodes:
    """The rows that can be reached from one. Column j stands for row `first + j`."""
    reached = np.arange(len(links)) == start
    while True:
        further = reached.copy()
        further[first : first + links.shape[1]] |= links[reached].any(axis=0)
        if (further == reached).all():
            return np.flatnonzero(reached)
        reached = further


def _way(case: BestCase, use: Consumption, node: int, inward: bool) -> Floats:
    """Between a node and each stop. With `case.ways`, no figure is lower by way of other stops."""
    problem, network, stops = case.problem, case.network, case.stops
    loads = (problem.measures[0].returned if inward else problem.loaded)[stops]
    tails, heads = (stops, np.array(node)) if inward else (np.array(node), stops)
    direct = _legs(case, use, tails, heads, loads)
    if case.ways is None:
        return direct
    if problem.energy is not None:
        return _even(case.ways.shortest(problem.energy, node, inward)[stops])
    if network.relief is not None:  # a stop between them may lead round a pass
        for at, (tail, head, load) in enumerate(np.broadcast(tails, heads, loads)):
            first = _legs(case, use, np.array(tail), problem.stops, load)
            second = _legs(case, use, problem.stops, np.array(head), load)
            direct[at] = np.minimum(direct[at], _then(first, second).min(axis=0))
        return direct
    km = whole = problem.distance(tails, heads, network)
    if case.matrix is not None:
        driven = case.matrix if network.ferried is None else case.ways.driven(network)
        km = case.ways.shortest(driven, node, inward)[stops]
    shortcut, minutes = km < whole, km / case.kind.speed
    if network.times is not None:
        minutes = case.ways.shortest(network.times, node, inward)[stops]
        shortcut |= minutes < network.times[tails, heads]
    km, minutes = (np.where(each < inf, each, 0.0) for each in (km, minutes))
    slowly = use._replace(per_speed=0, standing=use.standing * (network.ferried is None))
    least = _even(slowly.drawn(km, minutes, rise(problem, tails, heads), loads))
    return np.where(shortcut[:, None], least, direct)


def _legs(
    case: BestCase, use: Consumption, tails: Nodes, heads: Nodes, loads: Floats | float
) -> Floats:
    problem, network = case.problem, case.network
    if network.relief is None or problem.energy is not None:
        return _even(on_even_slopes(problem, case.kind, use, network, tails, heads, loads))
    empty, full = np.moveaxis(network.relief.drains(use)[tails, heads].astype(float), -2, 0)
    share = np.asarray(loads)[..., None] / (use.full_load or 1)
    has_road = problem.distance(tails, heads, network) < inf
    return np.where(has_road[..., None], empty + share * (full - empty), inf)


def _serving(case: BestCase, use: Consumption) -> Floats:
    return _even(use.standing * (case.problem.service[case.stops] + case.setups[0]))


def _even(kwh: Floats) -> Floats:
    drawn = np.maximum(kwh, 0)
    return np.stack([kwh, drawn, drawn, drawn], axis=-1)


def _then(first: Floats, later: Floats) -> Floats:
    """`Drain.then`, for arrays."""
    (net, deepest, from_full, worst), after = np.moveaxis(first, -1, 0), np.moveaxis(later, -1, 0)
    figures = (
        net + after[NET],
        np.maximum(deepest, net + after[DEEPEST]),
        np.maximum(from_full + after[NET], after[FROM_FULL]),
        np.maximum(np.maximum(worst, from_full + after[DEEPEST]), after[WORST]),
    )
    return np.stack(figures, axis=-1)
