"""How a vehicle stands once its fixed events are over, as a type that starts from there."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from math import fsum, inf
from typing import Any

import numpy as np

from hfcvrp.model.fleet import HOUR, VehicleType
from hfcvrp.model.limits import padded
from hfcvrp.model.records.breaks import Break
from hfcvrp.model.under_way.day import VISITS, Day
from hfcvrp.rules.under_way.advancing import AT_BASE, free_at, last_place
from hfcvrp.rules.under_way.legs import Roads
from hfcvrp.rules.under_way.trace import Trace


class Standing:
    def __init__(self, day: Day, number: int) -> None:
        problem, log = day.problem, day.logs[number]
        self.problem, self.now, self.fixed = problem, day.now or 0.0, log.fixed
        self._ends = log.ends
        self.roads = Roads(problem, number)
        self.trace = Trace(self.roads, log.fixed, log.readings)
        self.kind, self.node = self.roads.kind, self.trace.node
        last = last_place(log.fixed) if log.fixed else None
        self.trips = self.kind.start.trips + sum(event.type == "depart" for event in log.fixed)
        self.at_base = last is not None and last.type in AT_BASE
        self.may_reload = self.trips < self.kind.max_trips
        ended = last is not None and last.type == "end"
        further = self.may_reload and self.node == problem.depot(self.kind)
        self.retired = log.out_of_service or (ended and not further)  # it does nothing more
        self.is_out = last is not None and not self.retired
        self.parcels = [] if self.at_base else list(self.trace.cargo.parcels)
        self.free = max(self.now, free_at(log.fixed))
        self.time = max(self.free, problem.hours(self.kind)[0])  # at which the rest of it begins
        if last and self.at_base:  # the rest begins with a reload, which may be over by now
            resting = fsum(e.over - e.start for e in log.fixed[log.fixed.index(last) + 1 :])
            self.time = max(last.start + resting, self.time - self.kind.reload_min)

    @property
    def is_home(self) -> bool:
        """Whether its day can end where it is."""
        return self.problem.end(self.kind) in (None, self.node)

    def vehicle_type(self, delivered: Sequence[int]) -> VehicleType:
        """For the rest of the day, in which it delivers these of its parcels."""
        kind, gauges = self.kind, self.trace.gauges
        start = replace(kind.start, driven=gauges.driven, energy=gauges.used)
        if not self.fixed:
            start = replace(start, time=max(start.time, self.now))
            return replace(kind, start_charge=100, start=start)
        if self.at_base and kind.charge_kw:
            gained = kind.charge_kw * (self.time - last_place(self.fixed).start) / HOUR
            start = replace(start, driven=0.0, energy=max(start.energy - gained, 0.0))
        start = replace(
            start,
            time=self.time,
            load=self._held(delivered),
            trips=min(self.trips, kind.max_trips) - 1,
            zones=tuple({*start.zones, *self.trace.zones}),
            **self._rest_due(),
        )
        return replace(kind, start_charge=100, fixed_cost=0, start=start, **self._limits_left())

    def _held(self, delivered: Sequence[int]) -> tuple[float, ...]:
        """What is on board does fit, whatever the table says."""
        cargo, measures = self.trace.cargo, self.problem.measures
        if self.at_base:
            return ()
        room = [self.kind.capacity_for(measure.name) for measure in measures]
        given = [fsum(measure.demand[list(delivered)].tolist()) for measure in measures]
        return tuple(np.round(np.minimum(cargo.load, room) - given, 10).tolist())

    @cached_property
    def _spared_until(self) -> float:
        """A day that ends later owes the break in its window."""
        kind, left = self.kind, self.fixed[0].start
        until = left + self.problem.unbroken(kind)
        return min(until, kind.break_close) if padded(left) < kind.break_open else until

    @property
    def _owes_break(self) -> bool:
        """If so, one that a delay has kept from its window is taken at once, and counts.

        If not, and its window has closed, the day must stay short enough to owe none.
        """
        return max(self._ends, free_at(self.fixed)) > padded(self._spared_until)

    def _rest_due(self) -> dict[str, Any]:
        kind, trace = self.kind, self.trace
        closes = inf if self._owes_break else padded(kind.break_close)
        rests = (event.start for event in self.fixed if event.type == "break")
        rested = any(kind.break_open <= padded(start) and start <= closes for start in rests)
        return {
            "rested": rested or self.problem.break_window(kind) is None,
            "unbroken": max(self._spared_until - self.time, 0.0),
            "worked": min(self.time - trace.rested_at, HOUR * kind.break_after_hours),
            "at_wheel": min(trace.at_wheel, HOUR * kind.break_after_driving_hours),
        }

    def _limits_left(self) -> dict[str, Any]:
        kind, elapsed = self.kind, self.time - self.fixed[0].start
        driving = fsum(leg.minutes for leg in self.trace.legs)
        served = sum(event.type in VISITS for event in self.fixed)
        taken = sum(event.type == "break" for event in self.fixed)
        return {
            "shift_start": min(kind.shift_start, self.time),
            "max_duration": max(kind.max_duration - elapsed, 0.0),
            "overtime_after_hours": max(kind.overtime_after_hours - elapsed / HOUR, 0.0),
            "max_driving": max(kind.max_driving - driving, 0.0),
            "max_stops": max(kind.max_stops - served, 0),
            "break_close": max(kind.break_close, self.time * self._owes_break),
            "breaks": [_still_open(rest, self.time) for rest in kind.breaks[taken:]],
        }


def _still_open(rest: Break, time: float) -> Break:
    missed = all(closes < time for _, closes in rest.windows)
    return replace(rest, windows=((time, inf),)) if missed else rest
