"""Why a stop is undelivered on a day under way."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import inf

import numpy as np

from hfcvrp.model.plan import Route, Undelivered
from hfcvrp.model.problem import Problem
from hfcvrp.rules.best_case import clock_time
from hfcvrp.rules.reasons import undelivered
from hfcvrp.rules.under_way.cargo import is_from_depot
from hfcvrp.rules.under_way.rest import Rest, can_be_handed_over


def left_over(rest: Rest, routes: Sequence[Route]) -> Iterator[Undelivered]:
    problem = rest.day.problem
    left = np.setdiff1d(problem.stops, [node for route in routes for node in route.nodes])
    failed = {
        step.node: f"{route.vehicle} left it at {clock_time(problem, step.end or 0.0)}."
        for route in routes
        for step in route.steps
        if step.type == "failed"
    }
    for usual in undelivered(_from_now(rest), left) if len(left) else ():
        stop, other = usual.node, int(problem.partner[usual.node])
        if stop in failed:
            yield replace(usual, reason="failed", detail=f"The visit failed. {failed[stop]}")
        elif other in failed:
            yield replace(usual, reason="failed", detail=f"Its pickup failed. {failed[other]}")
        elif stop in rest.holders:
            yield _on_board(rest, usual)
        elif usual.reason == "fleet_full" and rest.anchors and is_from_depot(problem, stop):
            where = "It lies at the depot, so a vehicle that is out needs a further trip for it."
            yield replace(usual, detail=f"{where} {usual.detail}")
        else:
            yield usual


def _from_now(rest: Rest) -> Problem:
    """The day for a fleet that sets off now. No courier takes what is on board."""
    day, problem = rest.day, rest.day.problem
    prices, closes = problem.outsource_cost.copy(), problem.closes.copy()
    prices[problem.with_partners(np.array(list(rest.holders), np.intp))] = inf
    for stop, (_, until) in day.promises.items():
        if stop in problem.node_of:
            node = problem.node_of[stop]
            closes[node] = max(min(closes[node], until), problem.opens[node])
    fleet = [replace(kind, start=replace(kind.start, time=day.now or 0)) for kind in problem.fleet]
    return problem.replace(fleet=fleet, outsource_cost=prices, closes=closes)


def _on_board(rest: Rest, usual: Undelivered) -> Undelivered:
    number = rest.holders[usual.node]
    held = f"It is on board {rest.day.problem.vehicles.name(number)}"
    if rest.is_stranded(usual.node) and not can_be_handed_over(rest.day.problem, usual.node):
        cause = "which is out of service, and this day's rules allow no handover of it"
        return replace(usual, reason="unreachable", detail=f"{held}, {cause}.")
    if rest.is_stranded(usual.node):
        cause = "which is out of service, and no other vehicle can fetch and deliver it"
        return replace(usual, detail=f"{held}, {cause}. {usual.detail}")
    kind = rest.standings[number].kind
    if min(kind.range, kind.battery) < inf:
        cause = "which lacks the range to deliver it and get home"
        return replace(usual, reason="out_of_range", detail=f"{held}, {cause}.")
    return replace(usual, reason="unreachable", detail=f"{held}, which cannot serve it.")
