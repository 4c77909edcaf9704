"""A route's figures for the report's script: its calls, and the spans of its timeline."""

from base64 import b64encode
from math import inf, isfinite, nan
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from hfcvrp.formats.plans.events import events
from hfcvrp.model.geometry import Floats
from hfcvrp.model.plan import Route
from hfcvrp.model.problem import Problem
from hfcvrp.reports.maps.lines import street_legs
from hfcvrp.reports.maps.shapes import projected
from hfcvrp.reports.totals import with_driver

SPANS = {"drive": "d", "wait": "w", "service": "s", "break": "b", "reload": "r", "charge": "c"}


class Figures(NamedTuple):
    # A row for each leg, as at its end: arrival, start of service, distance, range left,
    # charge left, then each measure on board. NaN is unknown.
    calls: Floats
    kinds: str  # a letter of SPANS for each span of the day
    ends: Floats  # when each is over


def figures(problem: Problem, route: Route) -> Figures:
    rests = route.schedule is not None and route.schedule.break_start is not None
    return (followed if rests or len(route.trips) > 1 else single_trip)(problem, route)


def itinerary(problem: Problem, route: Route, known: Figures) -> dict[str, Any]:
    legs = len(route.legs) - (route.path[-1] == route.path[-2])  # it may end at its last stop
    facts: dict[str, Any] = {
        "name": with_driver(route),
        "electric": bool(route.electric),
        "depot": route.path[0],
        "nodes": route.path[1 : legs + 1],
        "figures": packed(known.calls[:legs]),
    }
    if route.schedule and known.kinds:
        spans = {"kinds": known.kinds, "ends": packed(known.ends)}
        facts |= spans | {"departure": route.schedule.departure}
    if lines := street_legs(problem, route):
        facts["lines"] = [projected(problem, leg).round().astype(int).T.tolist() for leg in lines]
    return facts


def packed(values: ArrayLike) -> str:
    """Little-endian doubles in base 64, which are far quicker to write than decimals."""
    return b64encode(np.asarray(values, dtype="<f8").tobytes()).decode()


def followed(problem: Problem, route: Route) -> Figures:
    """For any route."""
    calls = np.full((len(route.legs), 5 + len(problem.measures)), nan)
    kinds, ends = "", []
    for event in events(problem, route):
        if event.kind == "drive":
            left = event.range_left, event.charge_left
            calls[event.leg] = event.end, None, route.legs[event.leg], *left, *event.load
        elif event.kind == "service":
            calls[event.leg, 1] = event.start
        if event.kind in SPANS and event.end is not None:
            kinds += SPANS[event.kind]
            ends.append(event.end)
    return Figures(calls, kinds, np.array(ends))


def single_trip(problem: Problem, route: Route) -> Figures:
    """The same for one trip with no break, as a huge day's routes mostly are, and far quicker."""
    kind, schedule, nodes = route.type, route.schedule, np.array(route.nodes)
    calls = np.full((len(route.legs), 5 + len(problem.measures)), nan)
    calls[:, 2] = route.legs
    if kind.range < inf:
        calls[:, 3] = kind.range - np.cumsum(route.driven_legs)
    if route.energy is not None:
        calls[:, 4] = kind.battery - np.cumsum(route.energy)
    for aboard, measure in zip(calls.T[5:], problem.measures, strict=True):
        aboard[:-1], aboard[-1] = measure.demand[nodes][::-1].cumsum()[::-1], 0
        aboard[1:] += measure.pickup[nodes].cumsum()
    if schedule is None or not isfinite(schedule.end):
        return Figures(calls, "", np.empty(0))
    calls[:, 0], calls[:-1, 1] = (*schedule.arrivals, schedule.end), schedule.starts
    spans = np.column_stack([calls[:-1, :2], calls[:-1, 1] + problem.service[nodes]])
    return Figures(calls, "dws" * len(nodes) + "d", np.append(spans, schedule.end))
