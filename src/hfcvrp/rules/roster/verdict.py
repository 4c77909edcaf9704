"""A listed break that is late or too heavily loaded, and the stops that leave no room for one."""

from collections.abc import Iterator, Sequence
from math import inf

import numpy as np

from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.geometry import Floats
from hfcvrp.model.limits import padded
from hfcvrp.model.plan import Violation
from hfcvrp.model.problem import Problem
from hfcvrp.model.records.breaks import Break
from hfcvrp.rules.best_case import BestCase, Obstacle, clock_time, within
from hfcvrp.rules.itinerary import Itinerary


def applies(problem: Problem, kind: VehicleType) -> bool:
    return bool(kind.breaks)


def faults(route: Itinerary) -> Iterator[Violation]:
    problem, table = route.problem, route.timetable
    if table is None or not table.end < inf:
        return
    taken = zip(route.kind.breaks, table.breaks, table.break_legs, strict=True)
    for number, (rest, start, leg) in enumerate(taken, 1):
        if start > padded(last := max(closes for _, closes in rest.windows)):
            times = clock_time(problem, start), clock_time(problem, last)
            text = "break {} starts at {}, after its window closes at {}".format(number, *times)
            yield Violation(text, by=start - last)
        if excess := route.excess_at_break(leg, rest):
            text = f"break {number} finds no time at which the load is within its max_load"
            yield Violation(text, by=excess)


def obstacles(case: BestCase) -> Iterator[Obstacle]:
    problem, kind, stops = case.problem, case.kind, case.stops
    earliest, latest = problem.hours(kind)
    there, back = case.driving()
    stays, windows = problem.service[stops] + case.setups[1], problem.windows[stops]
    ends, sets_off = np.full(len(stops), inf), np.full(len(stops), earliest)
    for first in range(len(kind.breaks) + 1):  # so many of them on the way there
        served = _starts(windows, _rested(sets_off, there, kind.breaks[:first])) + stays
        ends = np.minimum(ends, _rested(served, back, kind.breaks[first:]))
    yield Obstacle(
        "time_window",
        ~(within(ends, latest) & np.isfinite(ends)),
        lambda: "with its breaks, no timetable keeps both its window and the working day",
        "A longer working day, or a wider window for the stop or a break,",
        last_resort=True,
    )


def _rested(free: Floats, driving: Floats, breaks: Sequence[Break]) -> Floats:
    """When each leg and these breaks on it are over."""
    arrival = free + driving + sum(rest.minutes for rest in breaks)
    for rest in breaks:
        free = _starts(np.array([rest.windows], float), free) + rest.minutes
    return np.asarray(np.maximum(free, arrival))


def _starts(windows: Floats, ready: Floats) -> Floats:
    opens, closes = windows.T
    return np.asarray(np.where(within(ready, closes), np.maximum(ready, opens), inf).min(axis=0))
