"""What a route asks of the clock, and the earliest way to drive one of its trips."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import fsum, inf
from typing import NamedTuple

from hfcvrp.model.fleet import HOUR, VehicleType
from hfcvrp.model.geometry import Nodes
from hfcvrp.model.limits import padded
from hfcvrp.model.problem import Problem

Windows = Sequence[Sequence[float]]  # opening and closing, in order of opening
Call = tuple[float, Windows, float]  # the drive to a place, its windows, and the service there


class Run(NamedTuple):
    """A trip's needs. Its last call is at the depot or the route's end, which never closes here."""

    calls: list[Call]
    release: float
    recharge: float  # the time that it takes to regain the trip's energy


@dataclass(slots=True)
class Driven:
    """A trip's clock times, with an arrival and a start for each call."""

    departure: float
    arrivals: list[float]
    starts: list[float]
    break_start: float | None = None  # on the trip, or in the stay before it


class Work:
    def __init__(
        self,
        problem: Problem,
        kind: VehicleType,
        path: Nodes,
        trips: list[slice],
        driving: list[float],
        energy: list[float] | None,
    ) -> None:
        self.kind = replace(kind, break_min=0) if kind.start.rested else kind
        self.earliest, self.latest = map(float, problem.hours(kind))
        self.depot_closes = float(problem.closes[problem.depot(kind)])
        self.full_charge = 0.0  # the time that an empty battery takes to fill
        per_energy = HOUR / kind.charge_kw if kind.charge_kw else 0.0
        if energy and per_energy:
            self.full_charge = problem.usable(kind, kind.battery) * per_energy
        self.runs, self.one_window = [], True
        for trip in trips:
            stops = path[trip.start + 1 : trip.stop]
            windows, service = problem.windows[stops].tolist(), problem.service[stops].tolist()
            to_end = trip is trips[-1] and problem.end(kind) is not None
            if len(windows[0]) > 1:  # a stop with fewer windows than another repeats one
                windows = [list(dict.fromkeys(map(tuple, own))) for own in windows]
                self.one_window &= all(len(own) == 1 for own in windows)
            windows.append([(float(problem.opens[path[-1]]) if to_end else 0.0, inf)])
            calls = list(zip(driving[trip], windows, [*service, 0.0], strict=True))
            # A trip that no battery lasts is the energy rule's fault, and waits for a full one.
            used = fsum(energy[trip]) * per_energy if energy and per_energy else 0.0
            used += 0.0 if trip.start else kind.start.energy * per_energy
            release = max(problem.release[stops].tolist())
            self.runs.append(Run(calls, release, min(used, self.full_charge)))

    def owes_break(self, departure: float, end: float) -> bool:
        kind = self.kind
        spans = padded(departure) < kind.break_open and end > padded(kind.break_close)
        return spans and kind.break_min > 0


def start_in(windows: Windows, arrival: float) -> float:
    """The earliest start of service; `inf` if every window has closed."""
    for opens, closes in windows:
        if arrival <= closes or arrival <= padded(closes):
            return max(arrival, opens)
    return inf


def drive(calls: Sequence[Call], departure: float) -> Driven:
    """With no break. A stop that is reached too late is served at once."""
    clock, arrivals, starts = departure, [], []
    for leg, windows, service in calls:
        clock += leg
        arrivals.append(clock)
        if (start := start_in(windows, clock)) < inf:
            clock = start
        starts.append(clock)
        clock += service
    return Driven(departure, arrivals, starts)


def drive_with_break(calls: Sequence[Call], departure: float, kind: VehicleType) -> Driven:
    """With the break on the leg that ends the trip soonest: the first such, or one with a wait."""
    unrested = rested = departure  # when the last service ended, without the break and with it
    chosen, begins = 0, inf
    for position, (leg, windows, service) in enumerate(calls):
        start = start_in(windows, rested + leg) if position else inf
        if unrested <= padded(kind.break_close):
            ready = max(unrested + leg, kind.break_open) + kind.break_min
            now = start_in(windows, ready)
            if padded(now) < start or rested + leg < now == start < inf or not position:
                chosen, begins, start = position, max(unrested, kind.break_open), now
        rested = start + service
        unrested = start_in(windows, unrested + leg) + service

    before = drive(calls[:chosen], departure)
    leaves = before.starts[-1] + calls[chosen - 1][2] if chosen else departure
    leg, windows, service = calls[chosen]
    if begins == inf:
        return drive(calls, departure)
    ready = max(leaves + leg, begins) + kind.break_min
    after = drive([(0.0, windows, service), *calls[chosen + 1 :]], ready)
    if begins >= leaves + leg:
        after.arrivals[0] = leaves + leg
    return Driven(departure, before.arrivals + after.arrivals, before.starts + after.starts, begins)
