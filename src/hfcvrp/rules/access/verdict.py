"""Stops that are not for this vehicle, need a skill that it lacks, or have no road."""

from collections.abc import Iterator
from functools import partial
from math import inf

import numpy as np

from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.plan import Violation
from hfcvrp.model.problem import Problem
from hfcvrp.model.profiles import PLAINER
from hfcvrp.model.records.node_sets import as_array
from hfcvrp.rules.best_case import BestCase, Obstacle
from hfcvrp.rules.itinerary import Itinerary

_unreachable = partial(Obstacle, "unreachable")


def applies(problem: Problem, kind: VehicleType) -> bool:
    return True


def faults(route: Itinerary) -> Iterator[Violation]:
    problem, kind, off_map = route.problem, route.kind, route.network.off_map
    if route.distance == inf:
        leg = route.legs.index(inf)
        cause = ", which is off the map" * (route.path[leg + 1] in off_map)
        yield Violation(f"no road leads to {route.place(leg)}{cause}", route.stop(leg))
    elif kind.allowed is not None or problem.skills is not None or problem.not_found:
        own = route.number - problem.vehicles.firsts[problem.vehicles.row(route.number)]
        for node in route.stops:
            stop = problem.ids[node]
            if node in problem.not_found:
                yield Violation(f"the address of stop {stop} was not found", stop)
            if not (kind.allowed is None or node in kind.allowed or (node, own) in kind.tied):
                yield Violation(f"the vehicle may not serve stop {stop}", stop)
            if problem.skills is not None and (lacks := problem.skills[node] - kind.skills):
                yield Violation(f"the vehicle lacks {_names(lacks)} for stop {stop}", stop)


def obstacles(case: BestCase) -> Iterator[Obstacle]:
    problem, kind, stops = case.problem, case.kind, case.stops
    if off_map := case.network.off_map:
        away = np.array([off_map.get(stop, 0.0) for stop in stops.tolist()])
        yield _unreachable(
            (away > 0) & ~case.has_road,
            lambda km: "off the map" + f", {km:.1f} km from the nearest road" * (km < inf),
            "Correcting its position, or a larger extract,",
            (away,),
        )
    if case.network.across_water:
        yield _unreachable(
            np.isin(stops, list(case.network.across_water)),
            lambda: "across water, with no road to it",
            "Correcting its position, or a place on the shore to hand it over,",
        )
    if kind.allowed is not None:
        tied = [node for node, own in kind.tied if kind.count is None or own < kind.count]
        yield _unreachable(
            ~np.isin(stops, as_array(kind.allowed | set(tied))),
            lambda: "not among the stop's vehicles",
            "Allowing it another vehicle",
        )
    if problem.skills is not None:
        sets, set_of = problem.skill_sets
        lacking = np.array([needed - kind.skills for needed in sets])
        yield _unreachable(
            lacking.astype(bool)[set_of[stops]],
            lambda lacks: f"lacks {_names(lacks)}",
            "A vehicle with all its skills",
            (lacking[set_of[stops]],),
        )
    yield from _roads(case)


def _roads(case: BestCase) -> Iterator[Obstacle]:
    ids, matrix, stops = case.problem.ids, case.network.distances, case.stops
    if matrix is None:
        return
    missing = ~case.has_road & ~case.closed_by_ban
    blocked = partial(_unreachable, remedy="Adding the missing road")
    depot = f"the depot {ids[case.depot]}"
    sized = case.kind.profile in PLAINER or case.kind.states_size
    depot += " that this vehicle may use" * (sized and case.network.size is not None)
    if missing.any() and np.isinf(matrix[case.depot, case.problem.stops]).all():
        yield blocked(missing, lambda: f"no road leaves {depot}")
    yield blocked(missing & np.isinf(case.distances[0]), lambda: f"no road to it from {depot}")
    if case.end is None:
        return
    end = ids[case.end]
    yield blocked(missing, lambda: f"no road from it to {end}")
    indirect = np.isinf(matrix[case.depot, stops]) & np.isinf(matrix[stops, case.end])
    if case.ways and (indirect & case.has_road).any():
        ends = [case.end] if case.reload is None else [case.end, case.reload]
        gates = case.ways.dead_ends(matrix, list(case.origins), ends, stops)
        yield blocked(
            gates >= 0,
            lambda gate: f"every way there and back passes {ids[gate]}, which is visited once",
            figures=(gates,),
        )


def _names(skills: frozenset[str]) -> str:
    return " and ".join(sorted(skills))
