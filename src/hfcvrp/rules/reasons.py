"""Why a stop is undelivered: the rule that excludes its last possible vehicle."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.geometry import Nodes
from hfcvrp.model.network import Network
from hfcvrp.model.plan import Reason, Undelivered
from hfcvrp.model.problem import Problem
from hfcvrp.model.records.node_sets import as_array
from hfcvrp.rules.best_case import BestCase, Obstacle, figure
from hfcvrp.rules.catalogue import rules_for
from hfcvrp.rules.ways import Ways, WaysFromAnyBase

# A vehicle is held against the reasons in this order; one that passes them all was merely full.
_ORDER: tuple[Reason, ...] = (
    "unreachable",
    "too_heavy",
    "zone",
    "out_of_range",
    "time_window",
    "fleet_full",
)
_FULL = len(_ORDER) - 1
_NO_ROOM = ": could serve it alone, but the plan has no room."
MAX_TYPES_TOLD = 6  # in one detail, besides the type that comes closest

Texts = NDArray[np.object_]


class _Outcome(NamedTuple):
    """For each stop: how far in `_ORDER` a type gets, what stops it, and what would help."""

    passed: NDArray[np.intp]
    causes: Texts
    remedies: Texts

    def take(self, at: Nodes) -> "_Outcome":
        return _Outcome(self.passed[at], self.causes[at], self.remedies[at])

    def improve(self, other: "_Outcome", at: Nodes) -> None:
        """Take the other's entries, which are for the stops `at`, where they get further."""
        better = other.passed > self.passed[at]
        for own, others in zip(self, other, strict=True):
            own[at[better]] = others[better]


def reasons(problem: Problem, stops: Nodes) -> list[Reason]:
    """For each stop, what keeps every vehicle from it, or `fleet_full` if nothing does.

    Couriers are not considered: no reason is `outsourced`.
    """
    best, _ = _judge(problem, stops, told=False)
    pairs, lost = zip(stops.tolist(), best.passed.tolist(), strict=True), _not_found(problem)
    return ["not_found" if stop in lost else _ORDER[at] for stop, at in pairs]


def undelivered(problem: Problem, stops: Nodes) -> Iterator[Undelivered]:
    """Each stop that no route serves, with its reason and detail."""
    best, causes = _judge(problem, stops, told=True)

    @cache
    def told(remedy: str, *causes: str) -> str:
        blocked = [cause for cause in dict.fromkeys(causes) if not cause.endswith(_NO_ROOM)]
        able = [c.removesuffix(_NO_ROOM) for c in dict.fromkeys(causes) if c.endswith(_NO_ROOM)]
        merely_full = [", ".join(able) + _NO_ROOM] if able else []
        return " ".join([*blocked, *merely_full, f"{remedy} would help."])

    nodes, why = stops.tolist(), [_ORDER[at] for at in best.passed.tolist()]
    details = list(map(told, *(texts.tolist() for texts in (best.remedies, *causes, best.causes))))
    for at in np.flatnonzero(np.isfinite(problem.outsource_cost[stops])).tolist():
        courier = f"A courier takes {_price(problem, nodes[at])}."
        details[at] = courier if why[at] == "fleet_full" else f"{courier} {details[at]}"
        why[at] = "outsourced"
    lost = _not_found(problem)
    for at in np.flatnonzero(np.isin(stops, list(lost))).tolist():
        why[at], details[at] = "not_found", lost[nodes[at]]
    return map(Undelivered, map(problem.ids.__getitem__, nodes), why, nodes, details)


def _price(problem: Problem, stop: int) -> str:
    other = problem.partner[stop]
    if other < 0:
        return f"it for {figure(problem.outsource_cost[stop])}"
    return f"the shipment for {figure(problem.outsource_cost[[stop, other]].sum())}"


def _not_found(problem: Problem) -> dict[int, str]:
    """The stops that have no position, and the other ends of their shipments."""
    others = {
        int(problem.partner[stop]): f"Its {_end(problem, stop)} was not found. {why}"
        for stop, why in problem.not_found.items()
        if problem.partner[stop] >= 0
    }
    return others | problem.not_found


def _end(problem: Problem, stop: int) -> str:
    return f"{'delivery' if problem.follows[stop] else 'pickup'} {problem.ids[stop]}"


def _judge(problem: Problem, stops: Nodes, told: bool) -> tuple[_Outcome, list[Texts]]:
    """The outcome of the type that comes closest and, if `told`, the first types' causes."""
    if problem.shipments and not np.array_equal(whole := problem.with_partners(stops), stops):
        (best, texts), at = _judge(problem, whole, told), np.searchsorted(whole, stops)
        return best.take(at), [each[at] for each in texts]
    best, ways = _outcome(len(stops), -1), Ways(problem)
    causes: list[Texts] = []
    roughly = WaysFromAnyBase(problem)
    for number, (label, kind) in enumerate(_types(problem) if len(stops) else ()):
        in_full = told and len(causes) < MAX_TYPES_TOLD
        at = np.flatnonzero(in_full | (best.passed < _FULL))
        if not len(at):
            break
        if kind.allowed is not None and not (in_full or problem.shipments):  # no other gets further
            own_stops = np.isin(stops[at], as_array(kind.allowed | {n for n, _ in kind.tied}))
            at = at[own_stops | (best.passed[at] < _ORDER.index("unreachable"))]
            if not len(at):
                continue
        own = _outcome(len(at), -1)
        for network in problem.networks_for(kind):
            rest = np.flatnonzero(own.passed < _FULL)
            if number >= MAX_TYPES_TOLD and network.distances is not None:
                hoped = _tried(
                    BestCase(problem, kind, network, stops[at[rest]], roughly), None, None
                )
                rest = rest[hoped.passed > best.passed[at[rest]]]
            if not len(rest):
                continue
            case = BestCase(problem, kind, network, stops[at[rest]], None)
            own.improve(_tried(case, ways, label if told else None), rest)
        best.improve(own, at)
        if in_full:
            causes.append(own.causes)
    return best, causes


def _types(problem: Problem) -> Iterator[tuple[str, VehicleType]]:
    """Each type once, with its name. One of count 0 is judged only if the fleet has no other."""
    vehicles, seen = problem.vehicles, set()
    for kind, first in zip(problem.fleet, vehicles.firsts, strict=False):
        if (kind.count != 0 or not len(vehicles)) and kind not in seen:
            seen.add(kind)
            yield (
                kind.name or ("vehicle" if len(problem.fleet) == 1 else f"vehicle {first + 1}"),
                kind,
            )


def _tried(case: BestCase, ways: Ways | None, label: str | None) -> _Outcome:
    """Shortcuts take long to find, so they are tried only for the stops that fail without."""
    outcome = _outcome(len(case.stops), _FULL)
    if label is not None:
        outcome.causes.fill(label + _NO_ROOM)
        outcome.remedies.fill("Another vehicle or trip")
    failed, obstacles = np.arange(len(case.stops)), _obstacles(case)
    if ways and obstacles and _has_shortcuts(case.problem, case.network, ways):
        failed = np.flatnonzero(np.any([obstacle.blocks for obstacle in obstacles], axis=0))
        stops = case.stops[failed]
        obstacles = _obstacles(BestCase(case.problem, case.kind, case.network, stops, ways))
    elif ways and obstacles and case.kind.max_trips > 1:  # an earlier trip ends at the depot
        obstacles = _obstacles(BestCase(case.problem, case.kind, case.network, case.stops, ways))
    for obstacle in obstacles:
        first = obstacle.blocks & (outcome.passed[failed] == _FULL)
        at = failed[first]
        outcome.passed[at] = _ORDER.index(obstacle.reason)
        if label is not None and len(at):
            labels = _labels(case.problem, label, case.stops[at], obstacle)
            outcome.causes[at] = _sentences(labels, obstacle, np.flatnonzero(first))
            outcome.remedies[at] = obstacle.remedy
    return _by_shipment(case, outcome) if case.problem.shipments else outcome


def _by_shipment(case: BestCase, outcome: _Outcome) -> _Outcome:
    """Both ends get the outcome of the one that is stopped first. The stops are in order."""
    partners, own = case.problem.partner[case.stops], np.arange(len(case.stops))
    other = np.where(partners < 0, own, np.searchsorted(case.stops, partners))
    rank = 2 * outcome.passed + case.problem.follows[case.stops]
    return outcome.take(np.where(rank[other] < rank, other, own))


def _labels(problem: Problem, label: str, stops: Nodes, obstacle: Obstacle) -> list[str]:
    if obstacle.of_both or not problem.shipments:
        return [label] * len(stops)
    return [
        label if problem.partner[s] < 0 else f"{label}, for the {_end(problem, s)}" for s in stops
    ]


def _has_shortcuts(problem: Problem, network: Network, ways: Ways) -> bool:
    matrices = network.distances, network.times, problem.energy
    return ways.has_rounded or any(matrix is not None for matrix in matrices)


def _obstacles(case: BestCase) -> list[Obstacle]:
    rules = rules_for(case.problem, case.kind)
    found = [each for rule in rules for each in rule.obstacles(case) if each.blocks.any()]
    return sorted(found, key=lambda obstacle: (_ORDER.index(obstacle.reason), obstacle.last_resort))


def _sentences(labels: list[str], obstacle: Obstacle, at: Nodes) -> list[str]:
    sentence = cache(lambda label, *figures: f"{label}: {obstacle.describe(*figures)}.")
    figures = (column[at].tolist() for column in obstacle.figures)
    return list(map(sentence, labels, *figures))


def _outcome(size: int, passed: int) -> _Outcome:
    return _Outcome(np.full(size, passed), np.empty(size, object), np.empty(size, object))
