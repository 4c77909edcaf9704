"""Where a battery runs flat, and the stops that a full one does not reach."""

from collections.abc import Callable, Iterator
from math import inf

import numpy as np

from hfcvrp.model.energy import Consumption
from hfcvrp.model.fleet import HOUR, VehicleType
from hfcvrp.model.geometry import Flags, Floats, Nodes
from hfcvrp.model.limits import padded
from hfcvrp.model.plan import Violation
from hfcvrp.model.problem import Problem
from hfcvrp.rules.best_case import BestCase, Obstacle, figure, rounded_up, within
from hfcvrp.rules.charging.placer import Placer
from hfcvrp.rules.energy.drains import is_detailed
from hfcvrp.rules.energy.reach import lack_between_chargers, needed, used_at_start
from hfcvrp.rules.itinerary import Itinerary

SHORTCUT = 0.9  # of the direct way; on real roads, the fastest is seldom so much longer
CAUSES = (
    "",
    "; the hills are the cause",
    "; the cold is the cause",
    "; the hills and the cold are the cause",
)


def applies(problem: Problem, kind: VehicleType) -> bool:
    return kind.battery < inf


def faults(route: Itinerary) -> Iterator[Violation]:
    """The timetable stays at the depot until the charge suffices, so trips are judged apart."""
    most = route.problem.usable(route.kind, route.kind.battery)
    if route.distance == inf:
        return
    for legs in route.trips if route.kind.charge_kw else [slice(0, len(route.legs))]:
        depths = [drain.worst for drain in route.drains_up_to(legs)]
        if depths[-1] > padded(most):
            leg = legs.start + next(at for at, kwh in enumerate(depths) if kwh > padded(most))
            excess = f"energy {depths[-1]:.12g} exceeds the battery of {most:.12g}"
            yield Violation(
                f"{excess}, from {route.place(leg)}", route.stop(leg), depths[-1] - most
            )


def obstacles(case: BestCase) -> Iterator[Obstacle]:
    problem, kind = case.problem, case.kind
    most, unit = problem.usable(kind, kind.battery), " kWh" if problem.real_units else " energy"
    detailed = is_detailed(problem, kind, case.network)
    need = needed(case, problem.consumption(kind)) if detailed else _on_the_flat(case)
    flat = ~within(need, most)
    if problem.chargers_for(kind) and flat.any():
        yield from _with_chargers(case, flat, need - most)
        return
    before = used_at_start(case)
    limit = f"battery {figure(most - before)}" + " at the start" * (before > 0)
    limit += " after the reserve" * (most < kind.battery)
    causes = _causes(case, flat, lambda use: needed(case, use) - most)

    def describe(used: float, lacks: float, cause: int) -> str:
        short = f". That is {figure(lacks)} kWh short" * problem.real_units
        return f"{figure(used)}{unit} {case.journey}, {limit}{short}{CAUSES[cause]}"

    remedy = "A fuller battery" if before else "A larger battery"
    figures = rounded_up(need - before), rounded_up(need - most), causes
    yield Obstacle("out_of_range", flat, describe, f"{remedy} or a nearer depot", figures)


def _on_the_flat(case: BestCase) -> Floats:
    problem, kind, stops = case.problem, case.kind, case.stops
    before = used_at_start(case)
    if problem.energy is not None:
        return before + np.add(*case.there_and_back(problem.energy, one_trip=kind.charge_kw > 0))
    there, back = (np.where(case.has_road, way, 0.0) for way in case.driven(one_trip=True))
    to_end = back if kind.charge_kw else case.driven(one_trip=False)[1]
    whole = there + np.where(case.has_road, to_end, 0.0)
    carried = problem.loaded[stops] * there + problem.measures[0].returned[stops] * back
    if kind.use_per_load < 0:  # other parcels would then save energy
        carried = kind.capacity * whole
    return np.asarray(before + kind.use_empty * whole + kind.use_per_load * carried)


def _with_chargers(case: BestCase, flat: Flags, direct_lack: Floats) -> Iterator[Obstacle]:
    """Of the stops that the battery alone does not reach."""
    placer, stops = Placer(case.problem, case.kind, case.network), case.stops
    late, beyond = np.zeros_like(flat), np.zeros_like(flat)
    for at in np.flatnonzero(flat & ~_has_shortcut(case)).tolist():
        late[at] = placer.visits([stops[at]]) is None
        beyond[at] = late[at] and placer.visits([stops[at]], in_time=False) is None

    def lack(use: Consumption) -> Floats:
        lacks = np.zeros(len(stops))
        lacks[beyond] = lack_between_chargers(case, use, stops[beyond])
        return lacks

    if beyond.any():
        lacks = lack(case.problem.consumption(case.kind))
        yield Obstacle(
            "out_of_range",
            beyond,
            lambda kwh, cause: f"{figure(kwh)} kWh short, even with chargers{CAUSES[cause]}",
            "A larger battery or a nearer charger",
            (rounded_up(np.where(lacks > 0, lacks, direct_lack)), _causes(case, lacks > 0, lack)),
        )
    limits = "its hours or its range" if case.kind.range < inf else "its hours"
    yield Obstacle(
        "time_window",
        late & ~beyond,
        lambda kwh: f"lacks {figure(kwh)} kWh, and no way to charge keeps {limits}",
        "A larger battery, a faster charger or more time",
        (rounded_up(direct_lack),),
        last_resort=True,
    )


def _has_shortcut(case: BestCase) -> Flags:
    """The stops that are far nearer by way of others, so that a route alone proves nothing."""
    direct = BestCase(case.problem, case.kind, case.network, case.stops, None)
    found = np.zeros(len(case.stops), bool)
    for matrix in (case.network.distances, case.network.times, case.problem.energy):
        if case.ways and matrix is not None:
            shortest = np.add(*case.there_and_back(matrix))
            found |= shortest < SHORTCUT * np.add(*direct.there_and_back(matrix))
    return found


def _causes(case: BestCase, flat: Flags, lack: Callable[[Consumption], Floats]) -> Nodes:
    """Positions in `CAUSES`: without what each stop would be in reach."""
    use, causes = case.problem.consumption(case.kind), np.zeros(len(flat), np.intp)
    hills = use.lift and case.problem.elevation is not None and case.problem.energy is None
    mild = {"standing": case.kind.aux_kw / HOUR} if use.standing > case.kind.aux_kw / HOUR else {}
    level = {"lift": 0.0, "lift_per_load": 0.0} if hills else {}
    for cause, changes in ((1, level), (2, mild), (3, level and mild and level | mild)):
        if changes and (unexplained := flat & (causes == 0)).any():
            causes[unexplained & (lack(use._replace(**changes)) <= 0)] = cause
    return causes
