"""Why a stop is undelivered: the rule that excludes its last possible vehicle."""

from collections.abc import Iterator
from functools import cache
from itertools import repeat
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
from hfcvrp.rules.ways import Ways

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
    pairs = zip(stops.tolist(), best.passed.tolist(), strict=True)
    return ["not_found" if stop in problem.not_found else _ORDER[at] for stop, at in pairs]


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
        courier = f"A courier takes it for {figure(problem.outsource_cost[nodes[at]])}."
        details[at] = courier if why[at] == "fleet_full" else f"{courier} {details[at]}"
        why[at] = "outsourced"
    for at in np.flatnonzero(np.isin(stops, list(problem.not_found))).tolist():
        why[at], details[at] = "not_found", problem.not_found[nodes[at]]
    return map(Undelivered, map(problem.ids.__getitem__, nodes), why, nodes, details)


def _judge(problem: Problem, stops: Nodes, told: bool) -> tuple[_Outcome, list[Texts]]:
    """The outcome of the type that comes closest and, if `told`, the first types' causes."""
    best, ways = _outcome(len(stops), -1), Ways(problem)
    causes: list[Texts] = []
    for label, kind in _types(problem) if len(stops) else ():
        in_full = told and len(causes) < MAX_TYPES_TOLD
        at = np.flatnonzero(in_full | (best.passed < _FULL))
        if not len(at):
            break
        if kind.allowed is not None and not in_full:  # with any other stop it gets no further
            own_stops = np.isin(stops[at], as_array(kind.allowed | {n for n, _ in kind.tied}))
            at = at[own_stops | (best.passed[at] < _ORDER.index("unreachable"))]
            if not len(at):
                continue
        own = _outcome(len(at), -1)
        for network in problem.networks_for(kind):
            rest = np.flatnonzero(own.passed < _FULL)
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


def _tried(case: BestCase, ways: Ways, label: str | None) -> _Outcome:
    """Shortcuts take long to find, so they are tried only for the stops that fail without."""
    outcome = _outcome(len(case.stops), _FULL)
    if label is not None:
        outcome.causes.fill(label + _NO_ROOM)
        outcome.remedies.fill("Another vehicle or trip")
    failed, obstacles = np.arange(len(case.stops)), _obstacles(case)
    if obstacles and _has_shortcuts(case.problem, case.network, ways):
        failed = np.flatnonzero(np.any([obstacle.blocks for obstacle in obstacles], axis=0))
        stops = case.stops[failed]
        obstacles = _obstacles(BestCase(case.problem, case.kind, case.network, stops, ways))
    elif obstacles and case.kind.max_trips > 1:  # an earlier trip ends at the depot
        obstacles = _obstacles(BestCase(case.problem, case.kind, case.network, case.stops, ways))
    for obstacle in obstacles:
        first = obstacle.blocks & (outcome.passed[failed] == _FULL)
        at = failed[first]
        outcome.passed[at] = _ORDER.index(obstacle.reason)
        if label is not None and len(at):
            outcome.causes[at] = _sentences(label, obstacle, np.flatnonzero(first))
            outcome.remedies[at] = obstacle.remedy
    return outcome


def _has_shortcuts(problem: Problem, network: Network, ways: Ways) -> bool:
    matrices = network.distances, network.times, problem.energy
    return ways.has_rounded or any(matrix is not None for matrix in matrices)


def _obstacles(case: BestCase) -> list[Obstacle]:
    rules = rules_for(case.problem, case.kind)
    found = [each for rule in rules for each in rule.obstacles(case) if each.blocks.any()]
    return sorted(found, key=lambda obstacle: (_ORDER.index(obstacle.reason), obstacle.last_resort))


def _sentences(label: str, obstacle: Obstacle, at: Nodes) -> list[str]:
    sentence = cache(lambda label, *figures: f"{label}: {obstacle.describe(*figures)}.")
    figures = (column[at].tolist() for column in obstacle.figures)
    return list(map(sentence, repeat(label, len(at)), *figures))


def _outcome(size: int, passed: int) -> _Outcome:
    return _Outcome(np.full(size, passed), np.empty(size, object), np.empty(size, object))
