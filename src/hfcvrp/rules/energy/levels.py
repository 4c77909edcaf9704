"""A battery's charge through a day whose timetable is known."""

from math import inf
from typing import NamedTuple

from hfcvrp.model.fleet import HOUR
from hfcvrp.model.plan import Charge, Level
from hfcvrp.rules.itinerary import Itinerary


class Levels(NamedTuple):
    each: list[Level]  # for each leg
    energy: list[float]  # ... what the battery gave on it, and for the service at its end
    at_depot: list[float]  # gained in the stay before each trip
    charges: list[Charge]


def levels(route: Itinerary) -> Levels:
    """A stay at the depot may give more than was counted on. Less is then bought on the road."""
    problem, kind, table = route.problem, route.kind, route.timetable
    day = Levels([], [], [0.0] * len(route.trips), [])
    if route.drains is None:
        return day
    full, used = kind.battery, problem.used_before(kind)
    for number, trip in enumerate(route.trips):
        if number and table and table.end < inf:
            stay = table.trips[number].departure - table.trips[number - 1].starts[-1]
            day.at_depot[number] = min(used, kind.charge_kw * stay / HOUR)
            used -= day.at_depot[number]
        for leg in range(trip.start, trip.stop):
            net, deepest, from_full, worst = route.drains[leg]
            drawn, lowest = max(net, from_full - used), full - max(used + deepest, worst)
            day.each.append(Level(full - used, lowest, full - used - drawn))
            day.energy.append(drawn + route.serving[leg])
            used += day.energy[-1]
            if leg in route.bought and table:
                node, start = route.path[leg + 1], table.trips[number].starts[leg - trip.start]
                kwh = max(min(route.bought[leg], used - route.kind.uncharged), 0.0)
                end = start + float(problem.service[node]) + kwh * route.pace(node)
                cost = kwh * float(problem.price_per_kwh[node])
                day.charges.append(Charge(problem.ids[node], kwh, cost, start, end, node, leg))
                used -= kwh
    return day
