"""What a route pays for its zones, the bans that it breaks, and the stops that bans close."""

from collections.abc import Iterator
from functools import partial
from math import fsum, inf

from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.network import Network
from hfcvrp.model.plan import Violation
from hfcvrp.model.problem import Problem, Zone
from hfcvrp.rules.best_case import BestCase, Obstacle
from hfcvrp.rules.itinerary import Itinerary


def applies(problem: Problem, kind: VehicleType) -> bool:
    return not kind.exempt and any(zone.ban for zone in problem.zones)


def charges(route: Itinerary) -> float:
    unpaid = set(() if route.kind.exempt else route.zones).difference(route.kind.start.zones)
    return fsum(route.problem.zones[at].charge for at in unpaid)


def faults(route: Itinerary) -> Iterator[Violation]:
    problem = route.problem
    bans = [problem.zones[at] for at in route.zones if problem.zones[at].ban]
    if not problem.zones_by_line:
        for zone in bans if route.distance < inf else ():
            for node in route.stops:
                if zone.inside[node]:
                    yield _banned(f"stop {problem.ids[node]} is in", zone.name, problem.ids[node])
    elif route.distance < inf:
        if problem.streets is not None:
            yield from (_banned("its line enters", zone.name) for zone in bans)
    elif closed := _closed(problem, route.network):
        leg = route.legs.index(inf)
        ends = route.path[leg : leg + 2]
        if not any(node in route.network.off_map for node in ends):
            names = _names([zone for zone in closed if zone.inside[ends].any()] or closed)
            yield _banned(f"the way to {route.place(leg)} is closed by", names, route.stop(leg))


def obstacles(case: BestCase) -> Iterator[Obstacle]:
    problem = case.problem
    blocked = partial(Obstacle, "zone", remedy="A vehicle that is exempt")
    if not problem.zones_by_line:
        for zone in problem.zones:
            if zone.ban:
                yield blocked(zone.inside[case.stops], partial(_outside, zone))
    closed, cut_off = _closed(problem, case.network), case.closed_by_ban
    for zone in closed:
        yield blocked(cut_off & zone.inside[case.stops], partial(_outside, zone))
    if around := _names([zone for zone in closed if zone.inside[case.depot]]):
        depot = problem.ids[case.depot]
        yield blocked(cut_off, lambda: f"banned from {around}, where its depot {depot} is")
    yield blocked(cut_off, lambda: f"banned from {_names(closed)}, which closes every way")


def _closed(problem: Problem, network: Network) -> list[Zone]:
    return [problem.zones[at] for at in sorted(network.closed) if problem.zones[at].ban]


def _names(zones: list[Zone]) -> str:
    return " or ".join(zone.name for zone in zones)


def _outside(zone: Zone) -> str:
    return f"banned from {zone.name}"


def _banned(what: str, zone: str, stop: str | None = None) -> Violation:
    return Violation(f"{what} zone {zone}, which bans the vehicle", stop)
