"""Each battery's charge along its day, over the heights: the points and words of a chart."""

from bisect import bisect_left
from collections.abc import Iterator
from math import isfinite
from typing import Any

import numpy as np

from hfcvrp.formats.plans.charging import lowest_charge, percent_after
from hfcvrp.formats.text.words import amount, moment, money
from hfcvrp.model.geometry import Floats, Nodes
from hfcvrp.model.plan import Plan, Route
from hfcvrp.model.problem import Problem
from hfcvrp.reports.totals import energy, length, named, percent
from hfcvrp.rules.energy.trace import Trace, trace

WHOLE = 1000  # a day's distance, and a full battery, in the chart's own units
# A day is cut into slices, each of which keeps its extremes. The more vans, the fewer slices.
_MOST_SLICES, _FEWEST_SLICES, _SLICES_IN_ALL = 150, 20, 4000
_NOISE = 1e-6  # kWh


def charge_charts(plan: Plan) -> list[dict[str, Any]]:
    """One for each route that has a battery, and a road for every leg."""
    routes = {
        index: route
        for index, route in enumerate(plan.routes)
        if route.levels and route.type.battery and isfinite(route.distance + lowest_charge(route))
    }
    slices = min(max(_SLICES_IN_ALL // max(len(routes), 1), _FEWEST_SLICES), _MOST_SLICES)
    return [_chart(plan.problem, route, slices) | {"route": at} for at, route in routes.items()]


def thinned(way: Trace, slices: int, kept: list[int]) -> Nodes:
    """The points to draw: those `kept`, the ends, and the extremes of each slice."""
    count = len(way.distance)
    slice_of = np.minimum(way.distance * slices // (way.distance[-1] or 1), slices - 1)
    firsts = np.flatnonzero(np.diff(slice_of, prepend=-1))
    extremes = np.concatenate([firsts, np.append(firsts[1:], count) - 1])
    curves = [way.charge] if way.height is None else [way.charge, way.height]
    chosen = [np.lexsort((curve, slice_of))[extremes] for curve in curves]
    return np.unique(np.concatenate([[0, count - 1, *kept], *chosen]))


def _chart(problem: Problem, route: Route, slices: int) -> dict[str, Any]:
    way, battery = trace(problem, route), route.type.battery
    along, level = way.distance / (way.distance[-1] or 1), way.charge / battery
    lowest = int(np.argmax(way.charge <= way.charge.min() + _NOISE))
    gains = list(_gains(problem, route, way))
    kept = [lowest, *(point + after for point, _ in gains for after in (0, 1))]
    shown = thinned(way, slices, kept)
    reserve = battery - problem.usable(route.type, battery)
    return {
        "distance": route.distance,
        "x": _scaled(along[shown]),
        "charge": _scaled(level[shown]),
        "height": None if way.height is None else way.height[shown].round().astype(int).tolist(),
        "reserve": round(WHOLE * reserve / battery),
        "lowest": int(shown.searchsorted(lowest)),
        "lowestLabel": f"lowest {percent(route, way.charge[lowest])}",
        "short": bool(way.charge[lowest] < reserve - _NOISE * max(battery, 1)),
        "gains": [(int(shown.searchsorted(point)), words) for point, words in gains],
        "words": _summary(problem, route, way, lowest),
    }


def _scaled(shares: Floats) -> list[int]:
    scaled: list[int] = (WHOLE * shares).round().astype(int).tolist()
    return scaled


def _gains(problem: Problem, route: Route, way: Trace) -> Iterator[tuple[int, str]]:
    """Each charge, on the road or at the depot: the point before it, and its words."""
    costs = {charge.leg: charge.cost for charge in route.charges}
    for leg, step in enumerate(step for step in route.steps if step.distance is not None):
        if step.type == "charge" or step.charged:
            to = percent_after(route, (step.charge_left or 0.0) + step.charged)
            where = f"{moment(step.start, problem.real_units)} {named(problem, step.node)}"
            paid = f", for {money(costs[leg])}" if costs.get(leg) else ""
            words = f"{where.lstrip()}: +{energy(problem, step.charged)} to {to}%{paid}"
            yield way.arrivals[leg], words


def _summary(problem: Problem, route: Route, way: Trace, lowest: int) -> str:
    """All that the chart shows, for a reader who cannot see it."""
    first, least, last = way.charge[[0, lowest, -1]].tolist()
    parts = [f"Leaves with {percent(route, first)} of {energy(problem, route.type.battery)}"]
    low = f"lowest {percent(route, least)} ({energy(problem, least)})"
    if lowest == len(way.charge) - 1:
        parts.append(f"{low} at the end")
    else:
        where = f"{length(problem, way.distance[lowest])}, {_where(problem, route, way, lowest)}"
        parts += [f"{low} after {where}", f"ends with {percent(route, last)}"]
    if way.height is not None:
        parts.append(f"climbs {amount(np.diff(way.height).clip(0).sum(), 0)} m")
    return " · ".join(parts)


def _where(problem: Problem, route: Route, way: Trace, point: int) -> str:
    leg = bisect_left(way.arrivals, point)
    tail, head = (named(problem, node) for node in route.path[leg : leg + 2])
    if point == way.arrivals[leg]:
        return f"at {head}"
    leaving = point == (way.arrivals[leg - 1] + 1 if leg else 0)
    return f"at {tail}" if leaving else f"between {tail} and {head}"
