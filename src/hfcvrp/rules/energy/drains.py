"""What legs take from a battery, for the scorer."""

from collections.abc import Sequence
from math import inf

import numpy as np

from hfcvrp.model.energy import Consumption, Drain, Stretches
from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.geometry import Floats, Nodes
from hfcvrp.model.network import Network
from hfcvrp.model.problem import Problem


def is_detailed(problem: Problem, kind: VehicleType, network: Network) -> bool:
    """Whether a battery's use is more than a matrix, or a rate for the distance and the load."""
    if kind.battery == inf:
        return False
    use = problem.consumption(kind)
    hills = use.lift and (problem.elevation is not None or network.relief is not None)
    shaped = problem.energy is None and (hills or use.per_speed)
    return bool(shaped or use.standing or problem.chargers_for(kind))


def on_legs(
    problem: Problem,
    kind: VehicleType,
    network: Network,
    path: Nodes,
    loads: Floats,
    driven: Sequence[float],
) -> list[Drain]:
    """For each leg of a path, in as much detail as the day has."""
    if is_detailed(problem, kind, network):
        return along(problem, kind, network, path, loads)
    if problem.energy is not None:
        drawn = np.where(path[:-1] == path[1:], 0.0, problem.energy[path[:-1], path[1:]])
        return list(map(even, drawn.tolist()))
    uses = zip((kind.use_empty + kind.use_per_load * loads).tolist(), driven, strict=True)
    return [even(use * leg if use else 0.0) for use, leg in uses]


def along(
    problem: Problem, kind: VehicleType, network: Network, path: Nodes, loads: Floats
) -> list[Drain]:
    """For each leg of a path, with so much on board."""
    use = problem.consumption(kind)
    if network.relief is None or problem.energy is not None:
        drawn = on_even_slopes(problem, kind, use, network, path[:-1], path[1:], loads)
        return list(map(even, drawn.tolist()))
    legs = zip(network.relief.stretches(path.tolist()), loads.tolist(), strict=True)
    return [Drain.of(on_stretches(use, leg, load).tolist()) for leg, load in legs]


def on_stretches(use: Consumption, leg: Stretches, load: float) -> Floats:
    return use.drawn(leg.driven, leg.minutes, np.diff(leg.heights), load)


def on_even_slopes(
    problem: Problem,
    kind: VehicleType,
    use: Consumption,
    network: Network,
    tails: Nodes,
    heads: Nodes,
    loads: Floats | float,
) -> Floats:
    """The kWh of each leg from a tail to a head; they broadcast. Infinite with no road."""
    lengths = problem.distance(tails, heads, network)
    moves = (tails != heads) & (lengths < inf)
    driven = whole = np.where(moves, lengths, 0.0)
    minutes = whole / kind.speed if network.times is None else network.times[tails, heads]
    minutes = np.where(moves & (minutes < inf), minutes, 0.0)
    if network.ferried is not None:
        driven = whole - np.where(moves, network.ferried[tails, heads], 0.0)
        minutes = minutes * np.divide(driven, whole, np.ones(whole.shape), where=driven < whole)
    if problem.energy is not None:
        drawn = problem.energy[tails, heads] + use.standing * minutes / use.speed_factor
    else:
        drawn = use.drawn(driven, minutes, rise(problem, tails, heads), loads)
    return np.where(moves, drawn, np.where(tails == heads, 0.0, inf))


def rise(problem: Problem, tails: Nodes | int, heads: Nodes | int) -> Floats:
    heights = problem.elevation
    return np.zeros(()) if heights is None else np.asarray(heights[heads] - heights[tails])


def even(kwh: float) -> Drain:
    """Of one stretch."""
    drawn = kwh if kwh > 0 else 0.0
    return Drain(kwh, drawn, drawn, drawn)
