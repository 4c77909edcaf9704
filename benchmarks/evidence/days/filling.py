"""Days on which it is hard, or impossible, to get every parcel on board."""

from math import ceil, inf
from typing import Any

import numpy as np
from scipy.spatial.distance import cdist

from evidence.days import whole
from evidence.days.classic import SIDE
from evidence.days.day import Day
from evidence.days.draws import Draws, Floats

CAPACITY = 1000


def tight(draws: Draws) -> Day:
    """Every parcel fits, with 0.1% to 0.4% of the room to spare."""
    per_van = draws.whole(3, 6)
    vans, load = draws.size(100, 400) // per_van, CAPACITY - draws.whole(1, 4)
    spread = draws.between(0.15, 0.4)
    return _packed(draws, [_cut(draws, load, per_van, spread) for _ in range(vans)])


def exact_fit(draws: Draws) -> Day:
    """Every parcel fits only if each van is full to the brim."""
    per_van = draws.whole(3, 5)
    vans = draws.size(40, 150) // per_van
    return _packed(draws, [_cut(draws, CAPACITY, per_van, 0.2) for _ in range(vans)])


def huge_parcels(draws: Draws) -> Day:
    """Most vans must take two or three huge parcels, and the others all the small ones."""
    vans, load = draws.size(15, 50), round(draws.between(0.98, 1) * CAPACITY)
    huge = round(draws.between(0.7, 1) * vans)
    counts = [draws.whole(2, 3) if van < huge else draws.whole(5, 12) for van in range(vans)]
    return _packed(draws, [_cut(draws, load, count, 0.6) for count in counts])


def short_of_capacity(draws: Draws) -> Day:
    stops = draws.size(100, 400)
    demand = draws.parcels(stops) + draws.one_of([0, 10, 30]) * (np.arange(stops + 1) > 0)
    vans = ceil(stops / draws.between(4, 20))
    capacity = ceil(draws.between(0.6, 0.95) * demand.sum() / vans)
    day = {"coordinates": draws.points(stops, SIDE), "demand": np.minimum(demand, capacity)}
    fleet = [{"count": vans, "capacity": capacity}]
    return Day(day | {"priority": _priorities(draws, stops), "fleet": fleet})


def short_of_time(draws: Draws) -> Day:
    stops = draws.size(150, 400)
    day = whole.town(draws, stops, draws.between(0.2, 1))
    vans = max(int(draws.between(0.55, 0.85) * whole.vans_needed(day)), 1)
    van = {"count": vans, "shift_start": whole.START, "shift_end": whole.END, "speed": whole.SPEED}
    return Day(day | {"priority": _priorities(draws, stops), "fleet": [van]})


def short_of_hours(draws: Draws) -> Day:
    """The rules of hours, with too few vans."""
    day = whole.hours(draws).arguments
    vans = max(int(draws.between(0.6, 0.9) * whole.vans_needed(day)), 1)
    van = day["fleet"][-1] | {"count": vans, "capacity": inf}
    return Day(day | {"priority": _priorities(draws, len(day["demand"]) - 1), "fleet": [van]})


def nearly_enough(draws: Draws) -> Day:
    """Shifts that hold all the work but a few parcels, with a break on half the days."""
    stops = draws.size(150, 400)
    day = whole.town(draws, stops, draws.between(0.4, 1))
    vans = max(round(draws.between(0.85, 0.95) * whole.vans_needed(day)), 1)
    van = {"count": vans, "shift_start": whole.START, "shift_end": whole.END, "speed": whole.SPEED}
    van |= draws.one_of([{}, whole.BREAK])
    return Day(day | {"priority": _priorities(draws, stops), "fleet": [van]})


def lanes(draws: Draws) -> Day:
    """Rows of two to five stops that can be driven only in order, from one stop to another."""
    stops = draws.size(40, 200)
    points = draws.points(stops, SIDE)
    full = cdist(points, points)
    roads, free = np.ones(full.shape, bool), np.arange(stops + 1) > 0
    for _ in range(ceil(stops / draws.between(12, 30))):
        around = draws.rng.choice(np.flatnonzero(free))
        path = np.argsort(np.where(free, full[around], np.inf))[: draws.whole(2, 5) + 2]
        roads[path[1:-1]] = roads[:, path[1:-1]] = False
        roads[path[:-1], path[1:]] = True
        free[path] = False
    van = {"capacity": draws.whole(15, 50)}
    return _on_roads(np.where(roads, full, np.inf), van)


def sparse(draws: Draws) -> Day:
    """A few hidden loops through all the stops, and short cuts that lead astray."""
    stops, vans = draws.size(25, 150), draws.whole(1, 3)
    roads = np.zeros((stops + 1, stops + 1), bool)
    for loop in np.array_split(draws.rng.permutation(stops) + 1, vans):
        roads[np.append(0, loop), np.append(loop, 0)] = True
    short_cuts = round(draws.between(0.2, 1.4) * stops)
    roads[tuple(draws.rng.randint(stops + 1, size=(2, short_cuts)))] = True
    roads |= roads.T & draws.one_of([False, True])
    points = draws.points(stops, SIDE)
    return _on_roads(np.where(roads, cdist(points, points), np.inf), {"count": vans})


def _on_roads(distances: Floats, van: dict[str, Any]) -> Day:
    np.fill_diagonal(distances, 0)
    demand = np.append(0.0, np.ones(len(distances) - 1))
    return Day({"distances": distances, "demand": demand, "fleet": [van]})


def _cut(draws: Draws, load: int, parcels: int, spread: float) -> Floats:
    """Whole weights that add up to the load, each within about `spread` of their mean."""
    marks = np.cumsum(draws.rng.uniform(1 - spread, 1 + spread, parcels))
    return np.diff(np.rint(load * marks / marks[-1]), prepend=0)


def _packed(draws: Draws, loads: list[Floats]) -> Day:
    """A van for each load, whose parcels are strewn over the map."""
    demand = np.append(0.0, draws.rng.permutation(np.concatenate(loads)))
    points = draws.points(len(demand) - 1, SIDE)
    fleet = [{"count": len(loads), "capacity": CAPACITY}]
    return Day({"coordinates": points, "demand": demand, "fleet": fleet})


def _priorities(draws: Draws, stops: int) -> Floats:
    """On half the days a fifth of the parcels matter more, and a few far more."""
    levels = 1.0 * draws.some(stops + 1, 0.2) + 10 * draws.some(stops + 1, 0.02)
    return levels * draws.one_of([0, 1])
