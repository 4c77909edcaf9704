"""Days like the public benchmark sets: a plane, loads, and at most one further rule."""

from dataclasses import replace
from math import ceil, inf
from typing import Any

import numpy as np

from evidence.days.day import Day
from evidence.days.draws import Draws, from_depot, route_length
from hfcvrp.studies.generator.benchmark import Recipe, generate

SIDE = 1000


def loaded(draws: Draws, stops: int, per_route: float) -> dict[str, Any]:
    """A problem's arguments, with as many equal vehicles as it likes."""
    demand = draws.demand(stops)
    capacity = max(ceil(per_route * demand[1:].mean()), demand.max())
    points = np.rint(draws.points(stops, SIDE))
    fleet = [{"capacity": capacity}]
    return {"coordinates": points, "rounding": "round", "demand": demand, "fleet": fleet}


def small(draws: Draws) -> Day:
    return Day(loaded(draws, draws.size(100, 200), draws.between(4, 20)))


def plain(draws: Draws) -> Day:
    return Day(loaded(draws, draws.size(300, 1000), draws.between(4, 25)))


def long_routes(draws: Draws) -> Day:
    return Day(loaded(draws, draws.size(400, 1000), draws.between(50, 180)))


def tour(draws: Draws) -> Day:
    stops = draws.size(500, 2000)
    points = draws.points(stops, SIDE)
    return Day({"coordinates": points, "demand": np.zeros(stops + 1), "fleet": [{"count": 1}]})


def interrupted(draws: Draws) -> Day:
    day = Day(loaded(draws, draws.size(300, 500), draws.between(6, 25)))
    return replace(day, interrupt_at=draws.between(0.2, 0.9))


def mixed(draws: Draws) -> Day:
    """Cheap EVs for about half the routes, with a range that many routes would exceed."""
    stops, per_route = draws.size(150, 500), draws.between(6, 25)
    day, routes = loaded(draws, stops, per_route), stops / per_route
    [van] = day["fleet"]
    reach = draws.between(0.7, 1.1) * route_length(day["coordinates"], routes)
    count = ceil(draws.between(0.3, 0.7) * routes)
    ev = van | {"electric": True, "count": count, "range": reach, "rate": 1}
    return Day(day | {"fleet": [ev, van | {"rate": 2}]})


def types(draws: Draws) -> Day:
    """Larger vehicles cost less for each parcel if full. On half the days each type is scarce."""
    stops, per_route = draws.size(150, 500), draws.between(4, 10)
    day, scarce = loaded(draws, stops, per_route), draws.one_of([False, True])
    smallest = day["fleet"][0]["capacity"]
    fixed_cost = draws.between(0.2, 1.5) * route_length(day["coordinates"], stops / per_route)
    sizes = np.geomspace(1, draws.between(2, 4), draws.whole(3, 6)).tolist()
    load_each = 1.4 * day["demand"].sum() / len(sizes)
    fleet = [
        {
            "capacity": ceil(size * smallest),
            "fixed_cost": fixed_cost * size ** draws.between(0.9, 1.2),
            "rate": size ** draws.between(0.5, 0.8),
            "count": ceil(load_each / size / smallest) if scarce else None,
        }
        for size in sizes
    ]
    return Day(day | {"fleet": fleet})


def windows(draws: Draws) -> Day:
    """Narrow or wide windows on most stops. Each stop can be served on a route of its own."""
    stops, per_route = draws.size(150, 600), draws.between(8, 40)
    day = loaded(draws, stops, 1.3 * per_route)
    points, service = day["coordinates"], draws.one_of([10, 30, 90])
    away = from_depot(points) + 1
    work = 1.5 * route_length(points, stops / per_route) + per_route * service
    end = max(work, 2.2 * away.max() + service)
    middle = draws.rng.uniform(away, end - away - service)
    half = end * draws.between(0.02, 0.15) * draws.rng.uniform(0.5, 1.5, stops + 1)
    half[~draws.some(stops + 1, draws.one_of([0.5, 0.75, 1]))] = inf
    times = {"opens": np.maximum(middle - half, 0), "closes": np.minimum(middle + half, end)}
    return Day(day | times | {"service": np.full(stops + 1, service)})


def one_way(draws: Draws) -> Day:
    day = loaded(draws, draws.size(150, 500), draws.between(8, 80))
    return Day(day | {"distances": draws.road_distances(day["coordinates"])})


def depots(draws: Draws) -> Day:
    return _by_recipe(draws, windows=True, depots=draws.whole(2, 5))


def couriers(draws: Draws) -> Day:
    return _by_recipe(draws, rules=("outsourcing",), windows=draws.one_of([False, True]))


def _by_recipe(draws: Draws, **recipe: Any) -> Day:
    """A day of `hfcvrp generate`, as arguments."""
    recipe |= {"stops": draws.size(150, 500), "seed": draws.whole(0, 2**30), "fleet": "plain"}
    problem, _ = generate(Recipe(layout=draws.one_of(["clustered", "uniform"]), **recipe))
    names = "coordinates rounding depots demand opens closes service outsource_cost"
    fleet = [{"count": v.count, "capacity": v.capacity, "depot": v.depot} for v in problem.fleet]
    return Day({name: getattr(problem, name) for name in names.split()} | {"fleet": fleet})
