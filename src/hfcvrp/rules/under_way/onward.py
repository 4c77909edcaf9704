"""Times a vehicle's way from its last tick to its next stop, once it is off its plan."""

from collections.abc import Sequence
from math import inf

from hfcvrp.model.fleet import HOUR
from hfcvrp.model.limits import padded
from hfcvrp.model.steps import Position
from hfcvrp.model.under_way.day import VISITS
from hfcvrp.model.under_way.events import Event
from hfcvrp.model.under_way.progress import Sighting
from hfcvrp.rules.time.work import start_in
from hfcvrp.rules.under_way.advancing import free_at
from hfcvrp.rules.under_way.legs import Leg, Roads
from hfcvrp.rules.under_way.positions import apart, is_at
from hfcvrp.rules.under_way.trace import Trace


class Onward:
    def __init__(self, roads: Roads, events: Sequence[Event], node: int) -> None:
        """The `events` are done, and leave the vehicle at `node`."""
        self.roads, self.problem, self.kind = roads, roads.problem, roads.kind
        self.events, self.node = events, node

    def driven(self, events: Sequence[Event], seen: Sighting | None, now: float) -> list[Event]:
        """Each as soon as it can be, but no departure or break before its planned time."""
        clock, at, timed, rests = free_at(self.events), self.node, list[Event](), list[Event]()
        for event in events:
            if event.type == "break":
                rests.append(event)
                continue
            if event.type == "depart":
                leg, ready = Leg(at, at, 0), max(clock, event.start)
                if seen and seen.position and is_at(self.problem, seen.position, at):
                    ready, seen = (max(ready, now), None) if seen.time > ready else (ready, None)
                elif seen and not self.events:
                    ready = min(ready, seen.time)
            else:
                leg = self.roads.leg(at, event)
                ready = self.roads.drive(clock, leg)
                if seen and seen.position and event.type != "position":
                    rests = [rest for rest in rests if rest.over <= seen.time or not clock]
                    ready, seen = max(self._arrival(leg, seen.time, seen.position), clock), None
                    ready -= sum(map(length, rests))
            for rest in rests:
                if (start := max(clock, rest.start)) <= max(ready, self._start(leg, event, ready)):
                    timed.append(moved_to(rest, start))
                    clock = timed[-1].over
                    ready = max(ready + length(rest) * (event.type != "depart"), clock)
            start, rests, at = self._start(leg, event, ready), [], leg.head
            clock = start + (0.0 if event.type == "depart" else stay(self.roads, leg, event))
            timed.append(event._replace(type="stop" if event.type in VISITS else event.type))
            timed[-1] = timed[-1]._replace(start=start, end=clock)
        return timed

    def _start(self, leg: Leg, event: Event, arrival: float) -> float:
        if event.type not in (*VISITS, "charge"):
            return arrival
        start = start_in(self.problem.windows[leg.head].tolist(), arrival)
        return start if start < inf else arrival

    def _arrival(self, leg: Leg, time: float, position: Position) -> float:
        """What is left of the leg goes by the straight lines to its end."""
        problem = self.problem
        assert problem.coordinates is not None
        left = apart(problem, position, leg.head)
        whole = apart(problem, tuple(problem.coordinates[leg.tail]), leg.head)
        minutes = leg.minutes * min(left / whole, 1.0) if whole else 0.0
        beyond = max(left - whole, 0.0) * problem.detour / self.kind.speed
        return self.roads.traffic.drive(time, minutes + beyond)[0]

    def with_due_break(self, near: list[Event], now: float) -> list[Event]:
        """One that a delay has brought forward is taken before the next stop, and not after it."""
        kind, stop = self.kind, near[-1]
        if not (kind.break_min and stop.type in VISITS and stop.start >= now):
            return near
        events = [*self.events, *near]
        trace = Trace(self.roads, events, ())
        rested = any(e.type == "break" and padded(e.start) >= kind.break_open for e in events)
        due = trace.clock - trace.rested_at > padded(HOUR * kind.break_after_hours)
        due |= trace.at_wheel > padded(HOUR * kind.break_after_driving_hours)
        start, arrival = max(now, free_at(events[:-1])), trace.steps[-1].arrival or 0.0
        if not rested and self.problem.break_window(kind) and stop.over > padded(kind.break_close):
            spans = events[0].start < kind.break_open
            due |= spans or stop.over > events[0].start + self.problem.unbroken(kind)
            start = max(start, kind.break_open)
        if not due or start > stop.start:
            return near
        rest = Event("break", "", start, start + kind.break_min)
        later = max(stop.start, max(arrival, start) + kind.break_min)
        return [*near[:-1], rest, moved_to(stop, later)]


def moved_to(event: Event, start: float) -> Event:
    return event._replace(start=start, end=start + length(event))


def length(event: Event) -> float:
    """0 for an event that has no time yet."""
    return event.over - event.start if event.start < inf else 0.0


def stay(roads: Roads, leg: Leg, event: Event) -> float:
    return roads.stay(leg, event) if event.start < inf or event.type in VISITS else 0.0
