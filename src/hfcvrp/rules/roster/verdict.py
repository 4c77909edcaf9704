"""A listed break that is late or too heavily loaded, and the stops that leave no room for one."""

from collections.abc import Iterator
from math import inf

import numpy as np

from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.limits import padded
from hfcvrp.model.plan import Violation
from hfcvrp.model.problem import Problem
from hfcvrp.rules.best_case import BestCase, Obstacle, clock_time, within
from hfcvrp.rules.itinerary import Itinerary
from hfcvrp.rules.roster.timetable import soonest_end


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
    stays = (problem.service[stops] + case.setups[1]).tolist()
    ends = [
        soonest_end([(there, windows, stay), (back, [(0, inf)], 0)], kind.breaks, earliest)
        for there, back, windows, stay in zip(
            *case.driving(), problem.windows[stops].tolist(), stays, strict=True
        )
    ]
    yield Obstacle(
        "time_window",
        ~(within(np.array(ends), latest) & np.isfinite(ends)),
        lambda: "with its breaks, no timetable keeps both its window and the working day",
        "A longer working day, or a wider window for the stop or a break,",
        last_resort=True,
    )
