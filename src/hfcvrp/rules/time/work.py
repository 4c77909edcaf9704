"""What a route asks of the clock, and the earliest way to drive one of its trips."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from math import inf
from typing import NamedTuple

from hfcvrp.model.energy import Drain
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
    recharge: Drain  # the trip's, as the time that the depot's charger takes for each figure
    charging: dict[int, float]  # for each call that follows a charger, how long that one charges


@dataclass(slots=True)
class Driven:
    """A trip's clock times, with an arrival and a start for each call."""

    departure: float
    arrivals: list[float]
    starts: list[float]
    breaks: list[float] = field(default_factory=list)  # on the trip, and in the stay before it
    driving: list[float] = field(default_factory=list)  # for each leg; empty: as the calls have it


class Work:
    def __init__(
        self,
        problem: Problem,
        kind: VehicleType,
        path: Nodes,
        trips: list[slice],
        driving: list[float],
        stays: list[float],
        drains: list[Drain],
        charging: Mapping[int, float],
    ) -> None:
        """`drains` is for each trip, if the depot charges; `charging` for each leg to a charger."""
        self.window, self.unbroken = problem.break_window(kind), problem.unbroken(kind)
        idle = kind.break_min and not (self.window or kind.counts_spells)
        self.kind = replace(kind, break_min=0) if idle else kind
        self.earliest, self.latest = map(float, problem.hours(kind))
        self.depot_closes = float(problem.closes[problem.depot(kind)])
        self.full_charge = 0.0  # the time that an empty battery takes to fill
        per_energy = HOUR / kind.charge_kw if kind.charge_kw else 0.0
        if drains:
            self.full_charge = problem.usable(kind, kind.battery) * per_energy
        self.runs, self.one_window = [], True
        for number, trip in enumerate(trips):
            stops = path[trip.start + 1 : trip.stop]
            windows, service = problem.windows[stops].tolist(), stays[trip.start : trip.stop - 1]
            to_end = trip is trips[-1] and problem.end(kind) is not None
            if len(windows[0]) > 1:  # a stop with fewer windows than another repeats one
                windows = [list(dict.fromkeys(map(tuple, own))) for own in windows]
                self.one_window &= all(len(own) == 1 for own in windows)
            windows.append([(float(problem.opens[path[-1]]) if to_end else 0.0, inf)])
            own = {leg - trip.start: lasts for leg, lasts in charging.items() if _is_on(leg, trip)}
            for call, lasts in own.items():
                service[call] += lasts
            calls = list(zip(driving[trip], windows, [*service, 0.0], strict=True))
            recharge = Drain()
            if (
                drains
            ):  # a trip that no battery lasts is the energy rule's fault: it waits for a full one
                recharge = Drain(
                    *(min(kwh * per_energy, self.full_charge) for kwh in drains[number])
                )
            release = max(problem.release[stops].tolist())
            self.runs.append(
                Run(calls, release, recharge, {call + 1: t for call, t in own.items()})
            )

    def owes_break(self, departure: float, end: float) -> bool:
        """One that starts in the window."""
        if self.window is None:
            return False
        spans = padded(departure) < self.window[0] and end > padded(self.window[1])
        return spans or end > padded(departure + self.unbroken)


def _is_on(leg: int, trip: slice) -> bool:
    return bool(trip.start <= leg < trip.stop)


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


def drive_with_break(run: Run, departure: float, kind: VehicleType) -> Driven:
    """With the break on the leg that ends the trip soonest: the first such, or one with a wait."""
    calls = run.calls
    unrested = rested = departure  # when the last service ended, without the break and with it
    chosen, begins, resumes = 0, inf, inf
    for position, (leg, windows, service) in enumerate(calls):
        start = start_in(windows, rested + leg) if position else inf
        may_rest = unrested - run.charging.get(position, 0.0)
        if may_rest <= padded(kind.break_close):
            rests_at = max(may_rest, kind.break_open)
            if rests_at < unrested:  # while it charges
                ready = max(unrested, rests_at + kind.break_min) + leg
            else:
                ready = max(unrested + leg, kind.break_open) + kind.break_min
            now = start_in(windows, ready)
            if padded(now) < start or rested + leg < now == start < inf or not position:
                chosen, begins, resumes, start = position, rests_at, ready, now
        rested = start + service
        unrested = start_in(windows, unrested + leg) + service

    if begins == inf:
        return drive(calls, departure)
    before = drive(calls[:chosen], departure)
    leaves = before.starts[-1] + calls[chosen - 1][2] if chosen else departure
    leg, windows, service = calls[chosen]
    after = drive([(0.0, windows, service), *calls[chosen + 1 :]], resumes)
    if begins >= leaves + leg:
        after.arrivals[0] = leaves + leg
    return Driven(
        departure, before.arrivals + after.arrivals, before.starts + after.starts, [begins]
    )
