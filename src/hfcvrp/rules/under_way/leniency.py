"""The rules that give way, one after another, before a parcel that is on board is dropped."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from enum import IntEnum
from math import inf
from typing import Any

import numpy as np

from hfcvrp.model.fleet import HOUR, VehicleType
from hfcvrp.model.plan import Route, Violation
from hfcvrp.model.problem import Problem
from hfcvrp.rules.scoring import score_route
from hfcvrp.rules.under_way.rest import Rest

LATE_HOURS = 100  # of the dearest vehicle's work: the price of a minute late, above any saving
OVERRUN_SHARE = 0.1  # of that, for a minute beyond the working day


class Leniency(IntEnum):
    NONE = 0
    LATE = 1  # at the stops whose parcels are on board a vehicle
    OVERRUN = 2  # ... and the working day may overrun, if it has only such stops left
    RESERVE = 3  # ... and it may spend its reserve


class Judge:
    """Scores the routes of the rest of a day, each with as little leniency as it needs."""

    def __init__(self, rest: Rest) -> None:
        self.rest = rest
        self._problems = {Leniency.NONE: rest.problem}

    def problem(self, leniency: Leniency) -> Problem:
        if leniency not in self._problems:
            self._problems[leniency] = _lenient(self.rest, leniency)
        return self._problems[leniency]

    def score(self, number: int, visits: list[int]) -> tuple[Route, list[Violation], Leniency]:
        """A route that no leniency makes valid has the faults that even the most leaves."""
        rest = self.rest
        own = {rest.anchors.get(number), *rest.owed(number)}
        most = Leniency.LATE if not own.isdisjoint(visits) or rest.fetches else Leniency.NONE
        if own.issuperset(visits):
            most = Leniency.RESERVE if rest.problem.reserve else Leniency.OVERRUN
        log = rest.day.logs[number]
        leaves = next((e.start for e in log.ahead[:1] if e.type == "depart" and not log.fixed), 0.0)
        judged = rest.vehicle_of[number], visits, rest.charging(number, visits), leaves
        for leniency in list(Leniency)[: most + 1]:
            route, faults = score_route(self.problem(leniency), *judged)
            if not faults:
                break
        return route, faults, leniency


def may_be_late(problem: Problem, stops: Sequence[int]) -> dict[str, Any]:
    """The changes to the problem. A roster knows no price, so its windows just stay open."""
    if problem.rostered:
        return open_until(problem, dict.fromkeys(stops, inf))
    late_cost, max_late = problem.late_cost.copy(), problem.max_late.copy()
    late_cost[list(stops)], max_late[list(stops)] = _late_price(problem), inf
    return {"late_cost": late_cost, "max_late": max_late}


def open_until(problem: Problem, starts: Mapping[int, float]) -> dict[str, Any]:
    """The changes that let these stops start so late, and no later."""
    closes, more, max_late = (
        a.copy() for a in (problem.closes, problem.more_windows, problem.max_late)
    )
    for stop, start in starts.items():
        due, until = problem.due[stop], start + problem.margin
        if problem.may_be_late[stop]:
            max_late[stop] = max(max_late[stop], until - due)
        elif closes[stop] == due:
            closes[stop] = max(due, until)
        else:
            more[stop, more[stop, :, 1] == due, 1] = max(due, until)
    return {"closes": closes, "more_windows": more, "max_late": max_late}


def _late_price(problem: Problem) -> float:
    hour = max(problem.rate(k) * k.speed * HOUR + k.dearest_hour for k in problem.fleet)
    return LATE_HOURS * (hour or 1.0) + max(kind.fixed_cost for kind in problem.fleet)


def _lenient(rest: Rest, leniency: Leniency) -> Problem:
    problem = rest.problem
    changes = may_be_late(problem, [rest.new[s] for s in rest.stops if s in rest.holders])
    if leniency >= Leniency.OVERRUN:
        closes = changes.setdefault("closes", problem.closes.copy())
        closes[[*problem.depots, *problem.parking]] = np.inf
        out = {problem.vehicles.row(rest.vehicle_of[number]) for number in rest.anchors}
        changes["fleet"] = [
            _overrunning(problem, kind, leniency) if row in out else kind
            for row, kind in enumerate(problem.fleet)
        ]
    return problem.replace(**changes)


def _overrunning(problem: Problem, kind: VehicleType, leniency: Leniency) -> VehicleType:
    start = replace(kind.start, spends_reserve=leniency >= Leniency.RESERVE)
    lasts = max(min(problem.hours(kind)[1] - start.time, kind.max_duration), 0.0)
    if lasts < inf and not problem.rostered:
        price = HOUR * OVERRUN_SHARE * _late_price(problem)
        kind = replace(kind, overtime_after_hours=lasts / HOUR, overtime_per_hour=price)
    breaks = tuple(replace(rest, windows=((rest.windows[0][0], inf),)) for rest in kind.breaks)
    kind = replace(kind, shift_end=inf, max_duration=inf, max_driving=inf, max_stops=inf)
    return replace(kind, start=start, breaks=breaks, break_close=max(kind.break_close, start.time))
