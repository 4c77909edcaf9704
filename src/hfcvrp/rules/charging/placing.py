"""Routes with their visits to chargers put in."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.network import Network
from hfcvrp.model.problem import Problem
from hfcvrp.rules.charging.placer import Placer
from hfcvrp.rules.energy.verdict import faults
from hfcvrp.rules.itinerary import Itinerary

Visit = tuple[int, int, float]  # the leg that it interrupts, the charger, and the kWh

_NOTHING = 1e-10  # kWh


def ways_to_charge(
    problem: Problem, kind: VehicleType, network: Network, stated: Sequence[Visit] = ()
) -> Callable[[Itinerary], Iterator[Itinerary]]:
    """For a route with no charging, the ways to drive it that are worth judging, plainest first.

    The last is the way that a plan has `stated`, which the placer need not find again.
    """
    placer = Placer(problem, kind, network) if problem.chargers_for(kind) else None

    def ways(route: Itinerary) -> Iterator[Itinerary]:
        if placer is None or route.distance == np.inf:
            yield route
            return
        visits, lasts = placer.visits(route.path[1:-1]), not any(faults(route))
        if visits is None and not lasts:  # it is late, then, which says more than a flat battery
            visits = placer.visits(route.path[1:-1], in_time=False)
        if lasts or not visits:
            yield route
        yield from _charging_at(route, visits)
        if route.timing and (timed := placer.visits(route.path[1:-1], timetabled=True)) != visits:
            yield from _charging_at(route, timed)
        if stated and {visit[1] for visit in stated} <= set(problem.chargers_for(kind)):
            yield _with_visits(route, list(stated))

    return ways


def _charging_at(route: Itinerary, visits: list[Visit] | None) -> Iterator[Itinerary]:
    if visits:
        buying = [visit for visit in visits if visit[2] > _NOTHING]
        if 0 < len(buying) < len(visits):  # a charger that lies on the way need not be named
            yield _with_visits(route, buying)
        yield _with_visits(route, visits)


def _with_visits(route: Itinerary, visits: list[Visit]) -> Itinerary:
    legs, chargers, amounts = zip(*visits, strict=True)
    nodes = np.insert(np.array(route.path, np.intp), np.add(legs, 1), chargers)
    bought = {
        leg + earlier: kwh for earlier, (leg, kwh) in enumerate(zip(legs, amounts, strict=True))
    }
    lengths = route.problem.distance(nodes[:-1], nodes[1:], route.network)
    return Itinerary(
        route.problem, route.kind, route.network, route.number, nodes, lengths, route.timing, bought
    )
