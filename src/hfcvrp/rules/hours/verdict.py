"""Too long a spell of work or driving with no break, and the stops that no timetable fits."""

from collections.abc import Iterator
from math import inf

from hfcvrp.model.fleet import HOUR, VehicleType
from hfcvrp.model.limits import padded
from hfcvrp.model.plan import Violation
from hfcvrp.model.problem import Problem
from hfcvrp.model.records.traffic import EMPTY_ROADS
from hfcvrp.rules.best_case import BestCase, Obstacle, figure, rounded_up, within
from hfcvrp.rules.hours.timer import Timer
from hfcvrp.rules.itinerary import Itinerary


def applies(problem: Problem, kind: VehicleType) -> bool:
    return problem.timed and (kind.counts_spells or problem.traffic_for(kind) != EMPTY_ROADS)


def faults(route: Itinerary) -> Iterator[Violation]:
    table, kind = route.timetable, route.kind
    if table is None or not table.end < inf:
        return
    begins = [table.departure - kind.start.worked, *(at + kind.break_min for at in table.breaks)]
    worked = [end - start for start, end in zip(begins, [*table.breaks, table.end], strict=True)]
    for verb, spells, hours in (
        ("works", worked, kind.break_after_hours),
        ("drives", table.driving_spells, kind.break_after_driving_hours),
    ):
        longest, most = max(spells, default=0.0), HOUR * hours
        if table.end + longest > padded(table.end + most):
            text = f"it {verb} for {_minutes(longest)} with no break, and may for {figure(most)}"
            yield Violation(text, by=longest - most)


def obstacles(case: BestCase) -> Iterator[Obstacle]:
    problem, kind = case.problem, case.kind
    most, stays = HOUR * kind.break_after_hours, problem.service[case.stops] + case.setups[1]
    yield Obstacle(
        "time_window",
        ~within(stays, most),
        lambda stay: f"takes {_minutes(stay)} at the stop, and a break is due after {figure(most)}",
        "A shorter stay or a longer time between breaks",
        (rounded_up(stays),),
    )
    has_traffic = problem.traffic_for(kind) != EMPTY_ROADS
    causes = " and ".join(["the traffic"] * has_traffic + ["its breaks"] * bool(kind.break_min))
    yield Obstacle(
        "time_window",
        ~Timer(problem, kind, case.network).fit_alone(case.stops, *case.driving(), stays),
        lambda: f"with {causes}, no timetable keeps both its window and the working day",
        "A longer working day, a wider window or --late-cost",
    )


def _minutes(minutes: float) -> str:
    return f"{figure(round(minutes, 3))} min"
