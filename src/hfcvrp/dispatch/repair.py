"""Gives each vehicle that is out a way to deliver what it has on board, whatever has happened."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace

from hfcvrp.dispatch.offer import Offer
from hfcvrp.model.limits import padded
from hfcvrp.model.plan import Assignment
from hfcvrp.model.problem import Problem
from hfcvrp.model.under_way.day import Day, Log
from hfcvrp.model.under_way.events import Event
from hfcvrp.rules.under_way.advancing import unfixed
from hfcvrp.rules.under_way.leniency import Judge, Leniency
from hfcvrp.rules.under_way.rest import Rest
from hfcvrp.rules.under_way.verdict import misplaced, visits_to_score

Search = Callable[[Problem, Assignment], Assignment]


def within_reach(day: Day, notices: list[str]) -> Judge:
    """Of the day in which no vehicle goes where it cannot get home from."""
    while True:
        judge = Judge(Rest(day))
        idle = {number: replace(log, ahead=()) for number, log in day.logs.items()}
        homeward = Judge(Rest(replace(day, logs=idle), judge.rest))
        short = {n: log for n, log in day.logs.items() if _is_short(judge, homeward, n)}
        if not short:
            return judge
        for number, log in short.items():
            short[number] = unfixed(log)
            if short[number] == log:
                short[number] = replace(log, ahead=(), out_of_service=True)
                name = day.problem.vehicles.name(number)
                notices.append(f"{name} cannot get home from where it is, so it is out of service")
        day = replace(day, logs={**day.logs, **short})


def repaired(judge: Judge, holding: Collection[int], search: Search) -> Judge:
    """Of the day in which each vehicle that is not `holding` to its route can deliver its load.

    Its other stops of this trip are left for the search to place. Its later trips are not judged.
    """
    rest = judge.rest
    broken = [number for number in rest.anchors if number not in holding]
    logs = {n: _with_load(rest, n, rest.owed(n)) for n in broken}
    needy = [n for n in broken if _need(judge, n, _first_trip(rest, n, logs[n])) != Leniency.NONE]
    for leniency in (Leniency.OVERRUN, Leniency.RESERVE)[: 1 + bool(rest.problem.reserve)]:
        if not needy:
            break
        offer = Offer(rest, judge.problem(leniency), needy, (), {})
        start = offer.assignment({n: _first_trip(rest, n, logs[n]) for n in needy})
        found = offer.routes(search(offer.problem, start))
        logs |= {n: _with_load(rest, n, found.get(n, [])) for n in needy}
        needy = [n for n in needy if len(found.get(n, ())) <= len(rest.owed(n))]
    while logs:  # a parcel that stays on board weighs on the rest of the way
        judge = Judge(rest := Rest(replace(rest.day, logs={**rest.day.logs, **logs}), rest))
        trips = {number: _first_trip(rest, number, log) for number, log in logs.items()}
        stuck = [n for n, trip in trips.items() if trip[1:] and _need(judge, n, trip) is None]
        logs = {number: _with_load(rest, number, trips[number][:-1]) for number in stuck}
    return judge


def holds(judge: Judge, number: int, starts: Mapping[str, float] | None) -> bool:
    """Whether the vehicle can keep its route, late at most where it was to start at `starts`.

    With None for those, it may be as late as it must.
    """
    rest = judge.rest
    if any(misplaced(rest, number)):
        return False
    if not (visits := visits_to_score(rest, number)):
        return True
    route, faults, leniency = judge.score(number, visits)
    if faults or leniency == Leniency.NONE or starts is None:
        return not faults
    stops = (step for step in route.steps if step.type == "stop" and step.node < len(rest.new))
    return bool(starts) and all((s.start or 0) <= padded(starts.get(s.id, 0.0), 1e3) for s in stops)


def _is_short(judge: Judge, homeward: Judge, number: int) -> bool:
    """`homeward` is of the day in which every vehicle goes home with its load."""
    rest = judge.rest
    standing = rest.standings[number]
    coming = (step for step in standing.trace.steps if step.state == "next")
    if any(min(step.charge_left or 0, step.range_left or 0) < -1e-6 for step in coming):
        return not rest.day.logs[number].out_of_service
    if not standing.is_out or _need(homeward, number, [homeward.rest.anchors[number]]) is not None:
        return False
    return not holds(judge, number, None)


def _need(judge: Judge, number: int, visits: list[int]) -> Leniency | None:
    """None if no leniency is enough."""
    if not visits[1:] and judge.rest.standings[number].is_home:
        return Leniency.NONE
    _, faults, leniency = judge.score(number, visits)
    return None if faults else leniency


def _first_trip(rest: Rest, number: int, log: Log) -> list[int]:
    return rest.visits(number, log.ahead[: _first_reload(rest, number, log.ahead)])


def _with_load(rest: Rest, number: int, visits: Sequence[int]) -> Log:
    """Its log, with these visits for the trip that it is on."""
    log = rest.day.logs[number]
    later = log.ahead[_first_reload(rest, number, log.ahead) :]
    stops = (
        e
        for e in later
        if rest.holders.get(rest.day.problem.node_of[e.id]) != number or e.type != "stop"
    )
    return replace(log, ahead=(*rest.ahead(visits), *stops))


def _first_reload(rest: Rest, number: int, ahead: Sequence[Event]) -> int:
    if rest.standings[number].at_base:
        return 0
    return next((at for at, event in enumerate(ahead) if event.type == "reload"), len(ahead))
