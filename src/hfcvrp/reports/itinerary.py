"""A route's figures for the report's script: its calls, and the spans of its timeline."""

from base64 import b64encode
from collections.abc import Iterator, Sequence
from itertools import accumulate
from math import inf
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from hfcvrp.model.geometry import Floats
from hfcvrp.model.limits import INSTANT
from hfcvrp.model.plan import Route
from hfcvrp.model.problem import Problem
from hfcvrp.model.steps import Step
from hfcvrp.reports.maps.lines import legs_done, street_legs
from hfcvrp.reports.maps.shapes import projected
from hfcvrp.reports.totals import is_measured, with_driver

SPANS = {"drive": "d", "wait": "w", "service": "s", "break": "b", "reload": "r", "charge": "c"}
SPANS |= {"plug": "p", "break while charging": "m", "setup": "u"}
_STAYS = ("stop", "charge", "failed", "handover")  # the steps that may begin with a wait


class Figures(NamedTuple):
    # A row for each leg, as at its end: arrival, start of service, distance, range left,
    # charge left, then each measure on board. NaN is unknown.
    calls: Floats
    kinds: str  # a letter of SPANS for each span of the day
    ends: Floats  # when each is over


def figures(steps: Sequence[Step], timed: bool) -> Figures:
    rows = [
        (s.arrival, start, s.distance, s.range_left, s.charge_left, *s.load_in)
        for s in steps
        if s.distance is not None
        for start in [s.start if s.type in _STAYS else None]
    ]
    calls = np.array(rows, dtype=float)
    if not timed:
        calls[:, :2] = np.nan
    spans = list(_spans(steps))
    kinds = "".join(SPANS[activity] for activity, _ in spans)
    return Figures(calls, kinds, np.array([end for _, end in spans]))


def _spans(steps: Sequence[Step]) -> Iterator[tuple[str, float]]:
    """A break that begins at a charger is named apart, as it may hide all of the charging."""
    charging_until, meanwhile = -inf, False
    for step in steps:
        for activity, end in step.spans:
            yield "break while charging" if meanwhile and activity == "break" else activity, end
        if step.type == "charge" and step.end is not None:
            charging_until = step.end
        meanwhile = step.type == "break" and (step.start or 0.0) < charging_until - INSTANT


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
        at_stops = {"setups": route.schedule.setups, "late": route.schedule.late}
        facts |= {name: packed(minutes) for name, minutes in at_stops.items() if any(minutes)}
        if route.overtime:
            facts["overtime"] = route.overtime
    if not is_measured(problem, route):
        facts["unmeasured"] = True
    if route.charges:
        facts["charges"] = {charge.leg: (charge.kwh, charge.cost) for charge in route.charges}
    if lines := street_legs(problem, route):
        facts["lines"] = [projected(problem, leg).round().astype(int).T.tolist() for leg in lines]
    return facts


def under_way(steps: Sequence[Step]) -> dict[str, Any]:
    """More of a day under way, whose nodes no longer tell what is done at them."""
    calls = [step for step in steps if step.distance is not None]
    arrivals = accumulate((step.distance is not None for step in steps), initial=-1)
    return {
        "types": [step.type for step in calls],
        "done": legs_done(calls),
        "fixed": sum(bool(step.state) for step in calls),
        "handovers": {at: (s.giver, s.parcels) for at, s in enumerate(calls) if s.giver},
        # For each span, the last call that began before it.
        "after": [call for step, call in zip(steps, arrivals, strict=False) for _ in step.spans],
    }


def packed(values: ArrayLike) -> str:
    """Little-endian doubles in base 64, which are far quicker to write than decimals."""
    return b64encode(np.asarray(values, dtype="<f8").tobytes()).decode()
