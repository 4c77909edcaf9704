"""The rules, in plain code that shares nothing with the search. Every plan passes through here."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import groupby, starmap
from math import fsum, inf
from operator import itemgetter

import numpy as np

from hfcvrp.model.fleet import HOUR, VehicleType
from hfcvrp.model.limits import padded
from hfcvrp.model.network import Network
from hfcvrp.model.plan import Assignment, Charge, Costs, Plan, Route, Schedule, Trip, Violation
from hfcvrp.model.problem import Problem
from hfcvrp.model.steps import Step
from hfcvrp.rules.catalogue import RULES, rules_for
from hfcvrp.rules.charging.placing import Visit, ways_to_charge
from hfcvrp.rules.energy.levels import levels
from hfcvrp.rules.hours.needs import is_timetabled
from hfcvrp.rules.hours.timer import Timer
from hfcvrp.rules.itinerary import Itinerary, itineraries
from hfcvrp.rules.reasons import undelivered
from hfcvrp.rules.steps import steps
from hfcvrp.rules.time.near_misses import with_near_misses
from hfcvrp.rules.time.timetable import Timetable
from hfcvrp.rules.zones.verdict import charges


def score(problem: Problem, assignment: Assignment) -> Plan:
    """Cost the routes, name each rule they break, and say why any stop is left."""
    routes: list[Route] = []
    faults: list[tuple[int, Violation]] = []  # each with its vehicle
    by_type: dict[int, dict[int, list[int]]] = {}
    vehicles, stops = problem.vehicles, set(problem.stops.tolist())
    for number in sorted(number for number, listed in assignment.items() if len(listed)):
        if not 0 <= number < len(vehicles):
            fault = Violation(f"the fleet has {len(vehicles)} vehicles", rule="unknown_vehicle")
            faults.append((number, fault.on_route(str(number + 1))))
            continue
        visits = list(map(int, assignment[number]))
        if not stops.issuperset(visits):
            visits, strays = _cleaned(problem, number, visits, stops)
            faults += [(number, stray.on_route(vehicles.name(number))) for stray in strays]
        if visits:
            by_type.setdefault(vehicles.row(number), {})[number] = visits
    served: dict[int, str] = {}
    for row, own in by_type.items():
        for route, broken in _cheapest(problem, problem.fleet[row], own):
            routes.append(route)
            for node in route.nodes:
                if node in served:
                    text = f"stop {problem.ids[node]} is already on route {served[node]}"
                    broken.append(Violation(text, problem.ids[node], rule="repeated_stop"))
                else:
                    served[node] = route.vehicle
            faults += [(route.number, fault.on_route(route.vehicle)) for fault in broken]
    left = undelivered(problem, np.setdiff1d(problem.stops, list(served), assume_unique=True))
    left = with_near_misses(problem, routes, list(left), partial(score_route, problem))
    in_order = tuple(fault for _, fault in sorted(faults, key=itemgetter(0)))
    texts = tuple(fault.text for fault in in_order)
    return Plan(problem, tuple(routes), tuple(left), texts, violations=in_order)


def score_route(
    problem: Problem,
    number: int,
    visits: list[int],
    charging: Sequence[Visit] = (),
    departure: float = 0.0,
) -> tuple[Route, list[Violation]]:
    """One vehicle of the fleet, on stops and on reloads between them.

    Where neither is found exactly, it also tries the charging and the departure that a plan states.
    """
    kinds = [kind := problem.vehicles.type(number)]
    if departure > problem.hours(kind)[0] and is_timetabled(problem, kind):
        kinds.append(replace(kind, start=replace(kind.start, time=departure)))
    options = (next(_cheapest(problem, each, {number: visits}, charging)) for each in kinds)
    return min(options, key=lambda option: (len(option[1]), round(option[0].cost, 9)))


def _cleaned(
    problem: Problem, number: int, listed: list[int], stops: set[int]
) -> tuple[list[int], list[Violation]]:
    """The stops and the reloads between them, and a fault for whatever else is listed.

    A charger is passed over, since charging is placed anew.
    """
    kind = problem.vehicles.type(number)
    reload = problem.depot(kind) if kind.max_trips > 1 else None
    faults = []
    for node in sorted(set(listed) - stops - {reload, *problem.chargers}):
        if 0 <= node < problem.size:
            what = "depot" if node in problem.depots else "parking place"
            name, text = problem.ids[node], f"{problem.ids[node]} is a {what}"
        else:
            name, text = str(node), f"no stop {node}"
        faults.append(Violation(text, name, rule="unknown_stop"))
    known = [node for node in listed if node in stops or node == reload]
    visits: list[int] = []
    for is_stop, nodes in groupby(known, stops.__contains__):
        if is_stop:
            visits += [problem.depot(kind)] * bool(visits) + list(nodes)
    if len(visits) < len(known):
        faults.append(Violation("a trip serves no stop", rule="empty_trip"))
    return visits, faults


def _cheapest(
    problem: Problem,
    kind: VehicleType,
    routes: dict[int, list[int]],
    charging: Sequence[Visit] = (),
) -> Iterator[tuple[Route, list[Violation]]]:
    """Each route on the cheapest network where it is valid, or else where it breaks least."""
    problem, rules = problem.seen_by(kind), rules_for(problem, kind)
    follow = partial(steps, problem.ids, problem.service, problem.measures)

    def judged(position: int, network: Network) -> Iterator[tuple[Route, list[Violation]]]:
        ways = ways_to_charge(problem, kind, network, charging)
        timing = Timer(problem, kind, network).times if is_timetabled(problem, kind) else None
        for route in itineraries(problem, kind, network, routes, timing):
            options = [(_route(way, position, follow), broken(way)) for way in ways(route)]
            yield min(options, key=lambda option: (len(option[1]), round(option[0].cost, 9)))

    def broken(route: Itinerary) -> list[Violation]:
        return [fault._replace(rule=RULES[rule]) for rule in rules for fault in rule.faults(route)]

    def badness(option: tuple[Route, list[Violation]]) -> tuple[float, ...]:
        route, faults = option
        return route.distance == inf, len(faults), route.cost, route.distance

    for options in zip(*starmap(judged, enumerate(problem.networks_for(kind))), strict=True):
        yield min(options, key=badness) if len(options) > 1 else options[0]


def _route(route: Itinerary, network: int, follow: Callable[[Route], tuple[Step, ...]]) -> Route:
    problem, kind, table = route.problem, route.kind, route.timetable
    battery, schedule = levels(route), _schedule(route, table) if table else None
    costs = _costs(route, schedule, battery.charges)
    cost = costs.fixed + costs.distance + costs.zones + costs.charging
    trips: list[Trip] = []
    stops: tuple[str, ...] = ()
    for position, gained in enumerate(battery.at_depot):
        nodes, departure, end = tuple(route.stops_of(route.trips[position])), None, None
        if table:
            departure, end = table.trips[position].departure, table.trips[position].starts[-1]
        trips.append(
            Trip(tuple(map(problem.ids.__getitem__, nodes)), nodes, departure, end, gained)
        )
        stops += trips[-1].stops
    return Route(
        vehicle=problem.vehicles.name(route.number),
        stops=stops,
        distance=route.distance,
        load=fsum(problem.demand[route.stops].tolist()),
        cost=cost + costs.hours + costs.overtime + costs.lateness,
        zone_charges=costs.zones,
        number=route.number,
        type=kind,
        nodes=tuple(route.stops),
        legs=tuple(route.legs),
        energy=None if route.drains is None else tuple(battery.energy),
        schedule=schedule,
        path=tuple(route.path),
        trips=tuple(trips),
        zones=tuple([problem.zones[at].name for at in route.zones]),
        network=network,
        ferried=tuple(route.ferried),
        follow=follow,
        charges=tuple(battery.charges),
        levels=tuple(battery.each),
        range_today=problem.range_today(kind),
        costs=costs,
    )


def _costs(route: Itinerary, schedule: Schedule | None, charges_made: list[Charge]) -> Costs:
    problem, kind = route.problem, route.kind
    hours, overtime, lateness = 0.0, 0.0, 0.0
    if schedule and kind.dearest_hour:
        hours, overtime = kind.wages(schedule.duration) if schedule.end < inf else (inf, 0.0)
    if schedule and schedule.late and schedule.end < inf:
        prices = np.where(problem.may_be_late[route.stops], problem.late_cost[route.stops], 0.0)
        lateness = fsum((prices * schedule.late).tolist())
    if kind.cost_per_driving_hour:
        hours += kind.cost_per_driving_hour * fsum(route.driving) / HOUR
    if kind.cost_per_task_hour:
        stays = fsum([*problem.service[route.stops].tolist(), *route.setups])
        hours += kind.cost_per_task_hour * stays / HOUR
    return Costs(
        fixed=kind.fixed_cost,
        distance=problem.rate(kind) * route.distance + route.priced
        if route.distance < inf
        else inf,
        hours=hours,
        overtime=overtime,
        lateness=lateness,
        zones=charges(route) if route.zones else 0.0,
        charging=fsum(charge.cost for charge in charges_made),
    )


def _schedule(route: Itinerary, table: Timetable) -> Schedule:
    arrivals: list[float] = []
    starts: list[float] = []
    setups: list[float] = []
    for legs, trip in zip(route.trips, table.trips, strict=True):
        each = (arrivals, trip.arrivals), (starts, trip.starts), (setups, route.setups[legs])
        for own, times in each:
            own += [t for leg, t in enumerate(times[:-1], legs.start) if leg not in route.bought]
    dues = zip(starts, route.problem.due[route.stops].tolist(), strict=True)
    late = [
        start - due if due < start < inf and start > padded(due) else 0.0 for start, due in dues
    ]
    breaks = table.breaks
    return Schedule(
        departure=table.departure,
        arrivals=tuple(arrivals),
        starts=tuple(starts),
        end=table.end,
        driving=tuple([time for trip in table.trips for time in trip.driving] or route.driving),
        break_start=breaks[0] if breaks else None,
        breaks=tuple(breaks),
        setups=tuple(setups),
        late=tuple(late) if any(late) else (),
        break_legs=table.break_legs,
    )
