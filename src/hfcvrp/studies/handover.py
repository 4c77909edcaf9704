"""A fleet with other numbers and ranges, and one fleet's routes handed to another's vehicles."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import count
from math import inf
from typing import NamedTuple

import numpy as np

from hfcvrp.model.errors import InputError
from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.geometry import Nodes
from hfcvrp.model.plan import Assignment, Plan
from hfcvrp.model.problem import Problem

_RELOAD = -1  # in place of a depot, since the next vehicle may have another


class Run(NamedTuple):
    """What is needed of a route to give it to a vehicle again."""

    row: int  # of its type in the fleet
    tied_to: int | None  # which vehicle of the type, where a stop asks for that very one
    visits: Nodes
    load: float  # of its mean trip
    distance: float  # driven, so without ferries


def runs_of(plan: Plan) -> tuple[Run, ...]:
    vehicles, assignment, runs = plan.problem.vehicles, plan.assignment, []
    for route in plan.routes:
        row, visits = vehicles.row(route.number), np.array(assignment[route.number])
        visits[visits == plan.problem.depot(route.type)] = _RELOAD
        position = route.number - vehicles.firsts[row]
        tied = any((node, position) in route.type.tied for node in route.nodes)
        # Shipments use the same room in turn, so a trip may deliver more than it can hold.
        load = min(route.load / len(route.trips), route.type.capacity)
        runs.append(Run(row, position if tied else None, visits, load, route.driven_distance))
    return tuple(runs)


def handed_over(
    runs: Iterable[Run], problem: Problem, swaps: Iterable[tuple[int, int]] = ()
) -> Assignment:
    """The runs on this problem's vehicles, where they may break a rule.

    Each swap names a type that gives up the runs it has no vehicle for, and one that takes them.
    A run that finds no vehicle is left out.
    """
    counts = problem.vehicles.counts
    held: list[list[Run]] = [[] for _ in counts]
    for run in runs:
        held[run.row].append(run)
    for giver, taker in swaps:
        capacity = problem.fleet[taker].capacity
        # The runs that the other type is likeliest to manage come last, and go.
        held[giver].sort(key=lambda run: (run.tied_to is None, run.load <= capacity, -run.distance))
        while len(held[giver]) > counts[giver] and len(held[taker]) < counts[taker]:
            held[taker].append(held[giver].pop()._replace(tied_to=None))
    assignment = {}
    for row, kind in enumerate(problem.fleet):
        kept = held[row][: counts[row]]
        tied = {
            run.tied_to for run in kept if run.tied_to is not None and run.tied_to < counts[row]
        }
        free = (position for position in count() if position not in tied)
        for run in kept:
            position = (
                run.tied_to if run.tied_to is not None and run.tied_to in tied else next(free)
            )
            visits = np.where(run.visits == _RELOAD, problem.depot(kind), run.visits)
            assignment[problem.vehicles.firsts[row] + position] = tuple(visits.tolist())
    return assignment


def with_count(kind: VehicleType, number: int) -> VehicleType:
    """A stop that is tied to a vehicle which the fleet no longer has goes to no other."""
    return replace(kind, count=number, tied=frozenset(tie for tie in kind.tied if tie[1] < number))


def with_range(kind: VehicleType, reach: float | None, heated: bool = False) -> VehicleType:
    """A battery is resized to take the empty van that far, on the flat and with no heater.

    A range of just that would forbid what a top-up or a descent adds, and a temperature (`heated`)
    would cut it on top of the heater. There, a range keeps its lead over the battery, and a van
    that states none gets none.
    """
    if reach is None:
        return kind
    if kind.battery == inf:
        return replace(kind, range=reach)
    if not kind.use_empty:
        raise InputError("--ranges needs the EV's kwh_per_km, to size its battery")
    lead = 1.0
    if kind.battery and (heated or kind.uses_chargers or kind.mass_kg):
        lead = max(kind.range * kind.use_empty / kind.battery, 1.0)
    return replace(kind, range=reach * lead, battery=reach * kind.use_empty)
