"""Plans the rest of a day, or a whole day that has locks. See docs/architecture.md."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from functools import partial
from math import inf

from hfcvrp.dispatch.briefing import Briefing
from hfcvrp.dispatch.changes import with_changes
from hfcvrp.dispatch.offer import Routes
from hfcvrp.dispatch.repair import holds, repaired, within_reach
from hfcvrp.dispatch.searches import Searches
from hfcvrp.dispatch.starting import Starting, nodes_of
from hfcvrp.engine.appraisal import appraise
from hfcvrp.engine.instance import Instance
from hfcvrp.model.errors import InputError, listed
from hfcvrp.model.parameters import Parameters
from hfcvrp.model.plan import Plan
from hfcvrp.model.settings import Staying
from hfcvrp.model.under_way.day import Log
from hfcvrp.rules.scoring import score
from hfcvrp.rules.under_way.leniency import Judge, may_be_late
from hfcvrp.rules.under_way.rest import Rest
from hfcvrp.rules.under_way.verdict import misplaced, score_day, visits_to_score

_TIE = 1e-6  # of a stop's mean cost: a toll that decides only between equally cheap plans


def replan(briefing: Briefing, searches: Searches) -> Plan:
    assert briefing.day
    notices: list[str] = []
    judge = within_reach(briefing.day, notices)
    holding, locked = _holding(briefing, judge, notices)
    ties = _locks(briefing, judge.rest, set(briefing.locked) - locked, notices)
    judge = repaired(judge, holding, partial(searches.quick, share=searches.tuned.repair_share))
    plan = _best(briefing, Starting(judge, holding, locked, ties), searches)
    if plan.faults:
        raise RuntimeError(f"the replan broke a rule, which is a bug: {plan.faults[0]}")
    plan = replace(searches.stamped(plan), notices=(*notices, *plan.notices))
    return with_changes(plan, briefing.plans, briefing.deleted) if plan.under_way else plan


def _holding(briefing: Briefing, judge: Judge, notices: list[str]) -> tuple[set[int], set[int]]:
    """The vehicles that can keep their routes, and those of them that are locked."""
    rest, holding = judge.rest, set[int]()
    for number in rest.day.logs:
        plan = briefing.plans.get(number, ()) if briefing.was_replan else ()
        starts = {event.id: event.start for event in plan if event.type == "stop"}
        if holds(judge, number, None if number in briefing.locked else starts):
            holding.add(number)
        elif number in briefing.locked:
            name = rest.day.problem.vehicles.name(number)
            visits = visits_to_score(rest, number)
            fault, *_ = [*misplaced(rest, number)] or judge.score(number, visits)[1]
            if rest.day.now is None:
                raise InputError(f"--lock {name}: its route breaks a rule: {fault.text}")
            notices.append(f"--lock {name}: it keeps its stops, but not their order: {fault.text}")
    return holding, {n for n in briefing.locked if n in holding or n not in rest.day.logs}


def _locks(
    briefing: Briefing, rest: Rest, loosened: Collection[int], notices: list[str]
) -> dict[str, int]:
    """The vehicle of each stop that is locked, or whose parcel has been on board."""
    day, ids = rest.day, rest.day.problem.ids
    working = [number for number, log in day.logs.items() if not log.out_of_service]
    ties = {ids[stop]: n for n in working for stop in rest.standings[n].trace.cargo.carried}
    for number in working:
        stops = day.logs[number].stops_ahead
        ties |= {stop: number for stop in stops if stop in day.locked or number in loosened}
    ties = {s: n for s, n in ties.items() if not rest.is_stranded(day.problem.node_of[s])}
    if freed := [ids[s] for s in rest.stops if ids[s] in day.locked and ids[s] not in ties]:
        notices.append(f"locked, but with no vehicle in service to stay on: {listed(freed)}")
    return ties


def _best(briefing: Briefing, starting: Starting, searches: Searches) -> Plan:
    """The search does not see the pay for a wait at the depot, so its start may be better."""
    rest = starting.rest
    routed = {rest.nodes[stop] for stop in starting.vehicles}
    waiting = {rest.day.problem.ids[stop] for stop in rest.stops if stop not in routed}
    is_quiet = rest.day.now is not None and waiting <= set(briefing.left)
    if is_quiet:
        starting.tie_all()
    routes = _searched(
        briefing, starting, searches, upset=rest.day.now is not None and not is_quiet
    )
    plan = None if starting.offer.required.keys() - nodes_of(routes) else _scored(starting, routes)
    if plan and not plan.faults and (briefing.usual or not is_quiet):
        return plan
    return min(filter(None, (_scored(starting, starting.routes), plan)), key=_standing)


def _searched(briefing: Briefing, starting: Starting, searches: Searches, upset: bool) -> Routes:
    """A plan that is `upset` has stops to place, so the search takes it for no good start."""
    rest, offer, tuned = starting.rest, starting.offer, searches.tuned
    problem, start = offer.problem, offer.assignment(starting.routes)
    staying = _staying(starting, tuned) if upset and briefing.usual is None else None
    handed = [stop for stop in rest.fetches if problem.is_stop[stop] and problem.due[stop] < inf]
    if handed and not problem.rostered:
        start = searches.quick(problem, start, tuned.punctual_share, staying)
        if set(handed).difference(*start.values()):
            problem = problem.replace(**may_be_late(problem, handed))
    if briefing.usual is None:
        return offer.routes(searches.last(problem, start, upset, staying).assignment)
    usual = _offered(starting, {rest.new[s]: n for s, n in briefing.usual.items() if s in rest.new})
    sunk = _scored(starting, starting.routes).cost - _cost_of_start(starting)
    return offer.routes(searches.familiar(problem, start, usual, sunk, upset).assignment)


def _staying(starting: Starting, tuned: Parameters) -> Staying | None:
    if not (usual := _offered(starting, starting.vehicles)):
        return None
    share = tuned.staying if len(usual) >= tuned.staying_from else _TIE
    return Staying(usual, share * (_cost_of_start(starting) or 1.0) / len(usual))


def _offered(starting: Starting, vehicles: Mapping[int, int]) -> dict[int, int]:
    """With each vehicle's number in the offer, where it has one."""
    offered = {number: at for at, number in enumerate(starting.offer.numbers)}
    return {stop: offered[number] for stop, number in vehicles.items() if number in offered}


def _cost_of_start(starting: Starting) -> float:
    instance = Instance(starting.offer.problem)
    rank = appraise(instance, instance.tours(starting.offer.assignment(starting.routes)))
    return rank.cost if rank else 0.0


def _scored(starting: Starting, routes: Routes) -> Plan:
    """The whole day. A route that has not changed keeps its log, and so its charging."""
    rest, day, routes = starting.rest, starting.rest.day, routes | starting.settled
    if day.now is None:
        whole = {n: [rest.nodes[node] for node in visits] for n, visits in routes.items()}
        return replace(score(day.problem, whole), locked=day.locked)
    logs = dict(day.logs)
    for number in day.logs.keys() | routes.keys():
        visits = routes.get(number, [])
        if number not in logs or not visits or visits != rest.visits(number):
            logs[number] = replace(logs.get(number, Log()), ahead=rest.ahead(visits))
    return score_day(Rest(replace(day, logs=logs), rest))


def _standing(plan: Plan) -> tuple[object, ...]:
    return len(plan.faults), plan.rank.priority, plan.rank.undelivered, round(plan.cost, 9)
