"""A day's times, from its departure and its breaks. All else comes as soon as it can."""

from collections.abc import Callable, Mapping, Sequence
from math import inf

from hfcvrp.model.fleet import HOUR
from hfcvrp.model.records.traffic import Traffic
from hfcvrp.rules.time.timetable import Timetable
from hfcvrp.rules.time.work import Driven, Run, Work, start_in

Break = tuple[int, float]  # its gap, as `Timer.times` has it, and its start
Timing = Callable[[Sequence[int], Mapping[int, float]], tuple[float, list[Break]] | None]


def followed(work: Work, traffic: Traffic, departure: float, breaks: Sequence[Break]) -> Timetable:
    """No break starts before the driver is free for it, so only limits are left to judge."""
    day, trips, full = _Day(work, traffic, departure, breaks), list[Driven](), -inf
    for run in work.runs:
        trip = Driven(departure, [], [])
        if trips:
            charged = full + run.recharge.deepest - work.full_charge
            day.reload(trip, max(run.release, charged))
        day.drive(trip, run)
        trips.append(trip)
        full = day.clock + max(full - trip.departure + run.recharge.net, run.recharge.from_full)
    return Timetable(work, trips, [*day.driving_spells, day.driven])


class _Day:
    def __init__(self, work: Work, traffic: Traffic, clock: float, breaks: Sequence[Break]) -> None:
        self.kind, self.traffic, self.clock = work.kind, traffic, clock
        self.breaks = list(breaks)[::-1]  # those still to come, the next one last
        self.legs, self.driven = 0, work.kind.start.at_wheel
        self.driving_spells: list[float] = []

    def reload(self, trip: Driven, ready: float) -> None:
        loaded, free = self.clock + self.kind.reload_min, self.clock
        while (start := self._next_break(2 * self.legs, free, trip)) is not None:
            self._end_spell()
            loaded, free = loaded + self.kind.break_min, start + self.kind.break_min
        self.clock = trip.departure = max(loaded, free, ready)

    def drive(self, trip: Driven, run: Run) -> None:
        for position, (leg, windows, stay) in enumerate(run.calls):
            self._leg(trip, leg, self.clock - run.charging.get(position, 0.0))
            if (start := start_in(windows, self.clock)) < inf:
                self.clock = start
            trip.starts.append(self.clock)
            self.clock += stay

    def _leg(self, trip: Driven, left: float, free: float) -> None:
        """A driver who may drive no further before a break waits for it by the road."""
        most, driving, arrival = HOUR * self.kind.break_after_driving_hours, 0.0, None
        while True:
            start = self._next_break(2 * self.legs + 1, free, trip)
            halt = inf if start is None else min(start, self.clock + most - self.driven)
            halted, left = self.traffic.drive(self.clock, left, halt)
            driving += halted - self.clock if halted < inf else inf
            self.driven += halted - self.clock if halted < inf else 0.0
            if arrival is None and not left:
                arrival = halted
            self.clock = halted
            if start is None:
                break
            self._end_spell()
            free = start + self.kind.break_min
            self.clock = max(halted, free)
        self.legs += 1
        trip.arrivals.append(self.clock if arrival is None else arrival)
        trip.driving.append(driving)

    def _next_break(self, gap: int, free: float, trip: Driven) -> float | None:
        if not self.breaks or self.breaks[-1][0] != gap:
            return None
        trip.breaks.append(max(self.breaks.pop()[1], free))
        return trip.breaks[-1]

    def _end_spell(self) -> None:
        self.driving_spells.append(self.driven)
        self.driven = 0.0
