"""The window that each customer is told: round figures around the planned start."""

from collections.abc import Iterator
from dataclasses import replace
from math import ceil, floor, inf, isfinite
from typing import NamedTuple

from hfcvrp.model.errors import InputError
from hfcvrp.model.limits import INSTANT
from hfcvrp.model.plan import Plan, Route
from hfcvrp.model.steps import Step

Window = tuple[float, float]

_GRIDS = (60, 30, 15, 10, 5, 1)  # minutes, the roundest first


class _Need(NamedTuple):
    """What some stops ask of the one window that they get."""

    stops: tuple[str, ...]
    opens: float  # it lies between these two
    closes: float
    first: float  # the earliest and the latest start
    last: float
    until: float  # `last`, with as much of the margin as can be held


def promised(plan: Plan, width: float) -> Plan:
    """The plan with a promise for each stop ahead. One that is already given stays as it is."""
    if not 0 < width < inf:
        raise InputError(f"a promise must be more than 0 minutes wide, not {width:g}")
    if not plan.problem.scheduled:
        raise InputError("a promise needs times, and this plan has none. Give the fleet a speed.")
    promises = dict(plan.promises)
    for call in (call for route in plan.routes for call in _calls(route)):
        told = list(dict.fromkeys(promises[step.id] for step in call if step.id in promises))
        needs: list[_Need] = []
        for step in call:
            if step.state == "done" or step.id in promises:
                continue
            need = _need(step, plan, width)
            if window := next((each for each in told if _suits(each, need, width)), None):
                promises[step.id] = window
            elif needs and (both := _joined(needs[-1], need, width)):
                needs[-1] = both
            else:
                needs.append(need)
        for need in needs:
            promises |= dict.fromkeys(need.stops, _window(need, width))
    return replace(plan, promises=promises)


def _calls(route: Route) -> Iterator[list[Step]]:
    """The stops at each door. After a leg that has no road, there is no start to promise."""
    call: list[Step] = []
    for step in route.steps:
        if step.type == "stop" and step.start is not None and isfinite(step.start):
            if not step.same_place:
                yield call
                call = []
            call.append(step)
    yield call


def _need(step: Step, plan: Plan, width: float) -> _Need:
    problem, node, start = plan.problem, step.node, step.start or 0.0
    given = [(problem.opens[node], problem.closes[node]), *problem.more_windows[node]]
    around = [(float(a), float(b)) for a, b in given if a - INSTANT <= start <= b + INSTANT]
    around = [own for own in around if start + problem.margin <= own[1] + INSTANT] or around
    opens, closes = max(around, key=lambda own: own[1] - own[0], default=(0.0, inf))  # or is late
    start = min(max(start, opens), closes)
    if plan.under_way and plan.under_way.now <= start:
        opens = max(opens, plan.under_way.now)
    until = min(start + min(problem.margin, width), closes)
    return _Need((step.id,), opens, closes, start, start, until)


def _joined(one: _Need, later: _Need, width: float) -> _Need | None:
    """None unless one window is as good for each as its own."""
    opens, closes = max(one.opens, later.opens), min(one.closes, later.closes)
    until = max(one.until, later.until)
    alike = (one.opens, one.closes) == (later.opens, later.closes)
    holds = opens <= one.first <= later.last and until <= min(closes, one.first + width)
    if not holds or (closes - opens < width and not alike):
        return None
    both = _Need(one.stops + later.stops, opens, closes, one.first, later.last, until)
    window = _window(both, width)
    is_round = window[0] % min(_roundest(width), 5) == 0
    return both if is_round or window == _window(one, width) else None


def _suits(window: Window, need: _Need, width: float) -> bool:
    opens, closes = window
    as_wide = abs(closes - opens - min(width, need.closes - need.opens)) < INSTANT
    return as_wide and need.opens <= opens <= need.first and need.until <= closes <= need.closes


def _roundest(width: float) -> int:
    """With two steps of the grid to a window, rounding leaves the start in its middle half."""
    return next((grid for grid in _GRIDS if width % grid == 0 and 2 * grid <= width), 1)


def _window(need: _Need, width: float) -> Window:
    if need.closes - need.opens <= width:
        return need.opens, need.closes
    earliest, latest = max(need.opens, need.until - width), min(need.first, need.closes - width)
    centred = min(max((need.first + need.last - width) / 2, earliest), latest)
    roundest = _roundest(width)
    for grid in _GRIDS[_GRIDS.index(roundest) :]:
        low, high = ceil(earliest / grid), floor(latest / grid)
        opens = float(grid * min(max(floor(centred / grid + 0.5), low), high))
        if low <= high and abs(opens - centred) <= roundest / 2:
            return opens, opens + width
    return centred, min(max(centred + width, need.until), need.closes)
