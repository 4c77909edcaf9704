"""Plans the rest of a day, or a whole day that has locks. See docs/under-way.md."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from functools import partial
from math import fsum, inf

from hfcvrp.dispatch.briefing import Briefing
from hfcvrp.dispatch.changes import with_changes
from hfcvrp.dispatch.drivers import with_old_drivers
from hfcvrp.dispatch.offer import Offer, Routes
from hfcvrp.dispatch.repair import holds, repaired, within_reach
from hfcvrp.dispatch.searches import Searches
from hfcvrp.engine.appraisal import made_valid
from hfcvrp.engine.instance import Instance
from hfcvrp.model.errors import InputError, listed
from hfcvrp.model.plan import Plan
from hfcvrp.model.under_way.day import Day, Log
from hfcvrp.rules.scoring import score
from hfcvrp.rules.under_way.leniency import Judge, Leniency, may_be_late, open_until
from hfcvrp.rules.under_way.rest import Rest
from hfcvrp.rules.under_way.verdict import misplaced, score_day, visits_to_score

REPAIR_SHARE = 0.15  # of the budget, to order the parcels of the vehicles that are late
PUNCTUAL_SHARE = 0.1  # ... to find out whether handed-over parcels can all be on time
_SPARE = 1e-6  # minutes, for the error of a sum


def replan(briefing: Briefing, searches: Searches) -> Plan:
    assert briefing.day
    notices: list[str] = []
    judge = within_reach(briefing.day, notices)
    holding, locked = _holding(briefing, judge, notices)
    ties = _locks(briefing, judge.rest, set(briefing.locked) - locked, notices)
    judge = repaired(judge, holding, partial(searches.quick, share=REPAIR_SHARE))
    search = _Search(briefing, judge, holding, locked, ties)
    plan = search.best(searches)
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
            fault, *_ = [*misplaced(rest, number)] or judge.score(
                number, visits_to_score(rest, number)
            )[1]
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


class _Search:
    """A vehicle is *settled* if its route is not searched: it is locked, or can take no more."""

    def __init__(
        self,
        briefing: Briefing,
        judge: Judge,
        holding: Collection[int],
        locked: Collection[int],
        ties: Mapping[str, int],
    ) -> None:
        rest = self.rest = judge.rest
        self.briefing, self.ties = briefing, dict(ties)
        self.routes = {n: visits_to_score(rest, n) for n in rest.day.logs if n in rest.vehicle_of}
        self.settled = {number: self.routes.get(number, []) for number in locked}
        late: dict[int, float] = {}
        for number in self.routes.keys() - self.settled.keys():
            late |= self._lateness(judge, number, number in holding)
        self.problem = (
            rest.problem.replace(**open_until(rest.problem, late)) if late else rest.problem
        )
        self.offer = self._offer()
        if self._trim(holding):
            self.offer = self._offer()
        routed = {node for visits in self.routes.values() for node in visits}
        waiting = (
            rest.problem.ids[s]
            for s in rest.new.values()
            if rest.problem.is_stop[s] and s not in routed
        )
        self.is_quiet = rest.day.now is not None and set(waiting) <= set(briefing.left)
        if self.is_quiet:  # with nothing to place, no stop changes its vehicle
            ids = rest.problem.ids
            self.ties |= {
                ids[s]: n
                for n, visits in self.routes.items()
                for s in visits
                if rest.problem.is_stop[s]
            }
            self.offer = self._offer()

    def best(self, searches: Searches) -> Plan:
        rest, offer = self.rest, self.offer
        start = offer.assignment(self.routes)
        handed = [
            s for s in rest.fetches if offer.problem.is_stop[s] and offer.problem.due[s] < inf
        ]
        problem = offer.problem
        if handed and not problem.rostered:
            start = searches.quick(problem, start, PUNCTUAL_SHARE)
            if set(handed).difference(*start.values()):
                problem = problem.replace(**may_be_late(problem, handed))
        usual, sunk = self._usual(), fsum(self._sunk_costs()) if self.briefing.usual else 0.0
        found = searches.last(problem, start, usual, sunk).assignment
        if usual is None:
            found = with_old_drivers(problem, found, offer.assignment(self.routes))
        routes = offer.routes(found)
        plan = self._scored(routes) if not offer.required.keys() - _nodes(routes) else None
        if plan and not plan.faults and not (self.is_quiet and usual is None):
            return plan
        kept = self._scored(self.routes)
        return min(filter(None, (kept, plan)), key=_standing)

    def _lateness(self, judge: Judge, number: int, holding: bool) -> dict[int, float]:
        """When its late stops start. A vehicle that needs more than that is settled."""
        rest = self.rest
        if number not in rest.anchors and not (holding and rest.fetches):
            return {}
        own = [rest.anchors.get(number, -1), *rest.owed(number)]
        visits = self.routes[number] if holding else own
        self.routes[number] = self.routes[number] or own * (number in rest.anchors)
        if not (visits := visits or self.routes[number]):
            return {}
        route, faults, leniency = judge.score(number, visits)
        if faults or leniency > Leniency.LATE:
            self.settled[number] = self.routes[number] = visits
        elif leniency and route.schedule:
            starts = zip(route.nodes, route.schedule.starts, strict=True)
            return {
                s: at + _SPARE
                for s, at in starts
                if rest.nodes[s] in rest.holders and s < len(rest.new)
            }
        return {}

    def _offer(self) -> Offer:
        rest, problem = self.rest, self.problem
        vehicles = set(rest.numbers) - self.settled.keys()
        taken = _nodes(self.settled) | set(rest.anchors.values())
        ties = {problem.node_of[s]: n for s, n in self.ties.items() if s in problem.node_of}
        return Offer(rest, problem, vehicles, set(problem.stops.tolist()) - taken, ties)

    def _trim(self, holding: Collection[int]) -> bool:
        """Make each route one that the search can start from. Whether that settles a vehicle.

        The search times and charges a route with less care than the scorer, and may refuse it.
        """
        offer, instance, before = self.offer, Instance(self.offer.problem), len(self.settled)
        for vehicle, visits in offer.assignment(self.routes).items():
            number = offer.numbers[vehicle]
            depot = offer.problem.depot(offer.problem.vehicles.type(vehicle))
            tours = made_valid(instance, instance.tours({vehicle: visits}))
            kept = tours[0].places(depot) if tours else []
            own = [node for node in visits if offer.required.get(node) == number]
            if number in holding and kept != list(visits):
                self.settled[number] = list(visits)
            elif set(own) <= set(kept):
                self.routes[number] = kept
            else:
                self.routes[number] = own
                if instance.cost(instance.tours({vehicle: own})[0]) == inf:
                    self.settled[number] = own
        return len(self.settled) > before

    def _usual(self) -> dict[int, int] | None:
        if (usual := self.briefing.usual) is None:
            return None
        new, offered = self.rest.new, {n: at for at, n in enumerate(self.offer.numbers)}
        return {new[s]: offered[n] for s, n in usual.items() if s in new and n in offered}

    def _sunk_costs(self) -> Iterator[float]:
        """What the day costs beyond the routes that are searched."""
        yield self._scored(self.routes).cost
        yield -score(self.offer.problem, self.offer.assignment(self.routes)).cost

    def _scored(self, routes: Routes) -> Plan:
        rest, day = self.rest, self.rest.day
        routes = routes | self.settled
        if day.now is None:
            whole = {n: [rest.nodes[node] for node in visits] for n, visits in routes.items()}
            return replace(score(day.problem, whole), locked=day.locked)
        return score_day(Rest(_with_routes(rest, day, routes), rest))


def _with_routes(rest: Rest, day: Day, routes: Routes) -> Day:
    """A route that has not changed keeps its log, and so its charging."""
    logs = dict(day.logs)
    for number in day.logs.keys() | routes.keys():
        visits = routes.get(number, [])
        if number not in logs or not visits or visits != rest.visits(number):
            logs[number] = replace(logs.get(number, Log()), ahead=rest.ahead(visits))
    return replace(day, logs=logs)


def _nodes(routes: Routes) -> set[int]:
    return {node for visits in routes.values() for node in visits}


def _standing(plan: Plan) -> tuple[object, ...]:
    return len(plan.faults), plan.rank.priority, plan.rank.undelivered, round(plan.cost, 9)
