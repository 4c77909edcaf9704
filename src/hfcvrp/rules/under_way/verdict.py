"""Scores a day under way. What lies ahead is judged by every rule, and the past is only costed."""

from collections import Counter
from collections.abc import Iterator

from hfcvrp.model.limits import padded
from hfcvrp.model.plan import Plan, Route, Violation
from hfcvrp.model.under_way.changes import UnderWay
from hfcvrp.model.under_way.day import Day
from hfcvrp.rules.best_case import clock_time, figure
from hfcvrp.rules.under_way.cargo import is_from_depot
from hfcvrp.rules.under_way.leftovers import left_over
from hfcvrp.rules.under_way.leniency import Judge, Leniency
from hfcvrp.rules.under_way.rest import Rest
from hfcvrp.rules.under_way.stitching import whole_day
from hfcvrp.rules.under_way.trace import Trace
from hfcvrp.rules.under_way.whole_route import whole_route


def score_day(rest: Rest) -> Plan:
    day, judge = rest.day, Judge(rest)
    assert day.now is not None
    routes, faults, notices = [], list[Violation](), list[str]()
    for number, log in sorted(day.logs.items()):
        standing, name = rest.standings[number], day.problem.vehicles.name(number)
        broken, ahead = list(misplaced(rest, number)), None
        if visits := visits_to_score(rest, number):
            ahead, more, leniency = judge.score(number, visits)
            broken += more
            if leniency == Leniency.RESERVE and not more:
                notices.append(f"{name} needs its reserve to finish its day")
        faults += [fault.on_route(name) for fault in broken]
        ahead = ahead if ahead and ahead.timed else None
        if ahead or log.fixed:
            trace = Trace(standing.roads, whole_day(rest, number, ahead), log.readings)
            routes.append(whole_route(trace, number, day.promises))
    faults += _repeated(routes)
    overruns = {route.vehicle: minutes for route in routes if (minutes := _overrun(day, route))}
    names = day.problem.vehicles.name
    under_way = UnderWay(
        now=day.now,
        out_of_service=tuple(names(n) for n, log in sorted(day.logs.items()) if log.out_of_service),
        overruns=overruns,
        readings={names(n): log.readings for n, log in sorted(day.logs.items()) if log.readings},
    )
    notices += (text for route in routes for text in _told(day, route, overruns))
    return Plan(
        day.problem,
        tuple(routes),
        tuple(left_over(rest, routes)),
        tuple(fault.text for fault in faults),
        violations=tuple(faults),
        under_way=under_way,
        promises=day.promises,
        locked=day.locked,
        notices=tuple(notices),
    )


def visits_to_score(rest: Rest, number: int) -> list[int]:
    """None for a vehicle that stays where it is, and no reload for one that has a single trip."""
    standing = rest.standings[number]
    visits = [] if standing.retired else rest.visits(number)
    if standing.kind.max_trips == 1:
        visits = [node for node in visits if rest.problem.is_stop[node]]
    return [] if visits == [rest.anchors.get(number)] and standing.is_home else visits


def misplaced(rest: Rest, number: int) -> Iterator[Violation]:
    """The stops ahead whose parcels the vehicle will not have with it."""
    problem, standing = rest.day.problem, rest.standings[number]
    reloaded = standing.at_base or not standing.fixed
    for event in rest.day.logs[number].ahead:
        if event.type == "reload" and standing.kind.max_trips == 1:
            yield Violation("it reloads, and may make one trip", rule="trips")
        reloaded |= event.type == "reload"
        if event.type != "stop":
            continue
        stop = problem.node_of[event.id]
        holder = rest.holders.get(stop)
        if stop in rest.visited:
            cause = "has been visited already"
        elif standing.retired:
            cause = "comes after the vehicle's day has ended"
        elif holder == number:
            cause = "is on board, and must be served before the vehicle reloads" * reloaded
        elif holder is not None and not rest.is_stranded(stop):
            cause = f"is on board {problem.vehicles.name(holder)}"
        elif stop not in rest.new:
            cause = "is half a shipment"
        else:
            lacking = holder is None and not reloaded and is_from_depot(problem, stop)
            cause = "lies at the depot, and the vehicle has left" * lacking
        if cause:
            yield Violation(f"stop {event.id} {cause}", event.id, rule="under_way")


def _repeated(routes: list[Route]) -> Iterator[Violation]:
    seen = Counter[str]()
    for route in routes:
        for stop in route.stops:
            seen[stop] += 1
            if seen[stop] > 1:
                fault = Violation(f"stop {stop} is served twice", stop, rule="repeated_stop")
                yield fault.on_route(route.vehicle)


def _overrun(day: Day, route: Route) -> float:
    assert route.schedule
    kind, end = route.type, day.problem.end(route.type)
    latest = min(kind.shift_end, route.schedule.departure + kind.max_duration)
    latest = latest if end is None else min(latest, float(day.problem.closes[end]))
    return route.schedule.end - latest if route.schedule.end > padded(latest) else 0.0


def _told(day: Day, route: Route, overruns: dict[str, float]) -> Iterator[str]:
    """Of the lateness still to come that has no price, and of an overrun."""
    problem, unit = day.problem, " min" * day.problem.real_units
    for step in route.steps:
        if not step.late or step.state == "done":
            continue
        promised = step.id in day.promises and (step.start or 0) > padded(day.promises[step.id][1])
        allowed = problem.may_be_late[step.node] and step.late <= padded(
            problem.max_late[step.node]
        )
        if promised or not allowed:
            yield (
                f"{route.vehicle} will be {figure(round(step.late, 1))}{unit} late for the "
                f"{'promise to' if promised else 'window of'} stop {step.id}, "
                f"at {clock_time(problem, step.start or 0.0)}"
            )
    if route.schedule and route.vehicle in overruns:
        yield (
            f"{route.vehicle} ends at {clock_time(problem, route.schedule.end)}, "
            f"{figure(round(overruns[route.vehicle], 1))}{unit} beyond its working day"
        )
