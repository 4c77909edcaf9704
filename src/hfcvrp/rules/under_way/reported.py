"""A vehicle's events at the times that its driver's ticks and its sightings give them."""

from collections.abc import Sequence
from math import inf

from hfcvrp.model.under_way.day import VISITS
from hfcvrp.model.under_way.events import Event
from hfcvrp.model.under_way.progress import Sighting, Tick
from hfcvrp.rules.under_way.advancing import AT_BASE, free_at, last_place
from hfcvrp.rules.under_way.cargo import Cargo, with_loading
from hfcvrp.rules.under_way.legs import Roads
from hfcvrp.rules.under_way.onward import Onward, length, moved_to, stay

SECOND = 1 / 60  # a tick that is so near its planned time is on time
HURRY = 0.5  # no driver needs less than this share of the table's driving and service


def as_reported(
    roads: Roads,
    plan: Sequence[Event],
    ticks: Sequence[Tick],
    seen: Sighting | None,
    now: float,
    stopped: bool,
) -> list[Event]:
    """The whole day again. Only its times up to the first stop that is open are meant.

    `seen` is the last sighting that has a position. Rows cannot tell of departures, breaks or
    charging, so those are as planned wherever the ticks leave time for them.
    """
    count, ticks = _standing(plan, ticks)
    day = _Day(roads, plan, count)
    order = {event.id: at for at, event in enumerate(plan) if event.type in VISITS}
    for tick in sorted(ticks, key=lambda tick: (tick.time, order.get(tick.stop, len(plan)))):
        day.visit(tick)
    coming = day.remainder(seen, now)
    if stopped:  # it got no further than the rows say
        kept = int(not day.events and bool(coming))
        coming[kept:] = [moved_to(event, inf) for event in coming[kept:]]
    return with_loading(roads.problem, day.events) + coming


def _standing(plan: Sequence[Event], ticks: Sequence[Tick]) -> tuple[int, list[Tick]]:
    """How many events of the earlier past stand, and the ticks that come after them.

    A stop that an earlier replan took on trust stands until a tick tells otherwise of that time.
    """
    past = [event for event in plan if event.state == "done"]
    told = {(e.id, e.type == "failed") for e in past if e.type in VISITS and e.reported}
    new = [tick for tick in ticks if (tick.stop, tick.failed) not in told]
    named = {tick.stop for tick in new}
    trusted = [e for e in past if e.type in VISITS and not e.reported]
    first = min((tick.time for tick in new), default=inf)
    if any(event.id in named for event in trusted):
        first = min(first, trusted[0].start)
    failed = {tick.stop for tick in new if tick.failed}
    failed -= {tick.stop for tick in ticks if not tick.failed}  # a second visit succeeded
    for event in (event for event in past if event.type == "stop" and event.id in failed):
        first = min(first, event.start)
        told.discard((event.id, False))
    count = next((at for at, e in enumerate(past) if free_at([e]) > first), len(past))
    again = (e for e in past[count:] if e.reported and (e.id, e.type == "failed") in told)
    return count, [*new, *(Tick(e.id, e.type == "failed", e.over) for e in again)]


class _Day:
    def __init__(self, roads: Roads, plan: Sequence[Event], count: int) -> None:
        self.roads, self.problem, self.kind = roads, roads.problem, roads.kind
        self.events = list(plan[:count])
        self.coming = [e._replace(state="", reported=False) for e in plan[count:]]
        self.skipped: list[Event] = []  # stops and handovers that it has gone past
        self.owed: list[Event] = []  # breaks for which there was no time
        self.on_time = True  # so the plan's own times hold

    @property
    def node(self) -> int:
        return (
            self.problem.node_of[last_place(self.events).id] if self.events else self.roads.origin
        )

    def visit(self, tick: Tick) -> None:
        before, stop = self._take(tick.stop)
        stop = stop._replace(type="failed" if tick.failed else "stop", reported=True)
        self.on_time &= abs(stop.over - tick.time) <= SECOND
        if self.on_time:
            events = [*before, stop]
        else:
            events = self._fitted(self._leaving(before), stop._replace(end=tick.time))
        for event in events:
            parcels = event.parcels + (self._kept() if event.type == "depart" else ())
            self.events.append(event._replace(state="done", parcels=parcels))

    def remainder(self, seen: Sighting | None, now: float) -> list[Event]:
        coming, end = self.coming, self.problem.end(self.kind)
        ends = next((at for at, e in enumerate(coming) if e.type in AT_BASE), len(coming))
        if not self.events or last_place(self.events).type not in AT_BASE:
            coming = [*coming[:ends], *self.skipped, *coming[ends:]]
            if self.events and ends == len(self.coming):
                coming.append(
                    Event("end", self.problem.ids[self.node if end is None else end], inf, inf)
                )
        count = next((at + 1 for at, e in enumerate(coming) if e.type in VISITS), len(coming))
        if seen and seen.time < free_at(self.events):
            seen = None
        onward, on_time = Onward(self.roads, self.events, self.node), self.on_time and not seen
        near = coming[:count] if on_time else onward.driven(coming[:count], seen, now)
        if near and near[-1].type in VISITS and near[-1].over <= now:
            # It is overdue, and nothing says that it has begun. Even with no stay, it is not over.
            near[-1] = moved_to(near[-1], now + SECOND * (near[-1].over == near[-1].start))
            near = onward.with_due_break(near, now)
        elif near and not on_time:
            near = onward.with_due_break(near, now)
        later = [moved_to(event, inf) for event in coming[count:]]
        return near + [
            event._replace(type="stop") if event.type == "failed" else event for event in later
        ]

    def _kept(self) -> tuple[str, ...]:
        """The parcels of the stops that it went past. They stay on board through a reload."""
        cargo = Cargo(self.problem, [0.0] * len(self.problem.measures))
        for event in self.events:
            cargo.follow(event)
        stops = (event.id for event in self.skipped if event.type in VISITS)
        return tuple(stop for stop in stops if self.problem.node_of[stop] in cargo.carried)

    def _take(self, stop: str) -> tuple[list[Event], Event]:
        """What the plan has on the way to the stop, and its own event."""
        at = next((at for at, e in enumerate(self.coming) if _is_visit(e, stop)), None)
        before, planned = ([], None) if at is None else (self.coming[:at], self.coming[at])
        self.coming = self.coming if at is None else self.coming[at + 1 :]
        fetched = [e for e in self.skipped if e.type == "handover" and stop in e.parcels]
        self.skipped = [e for e in self.skipped if not _is_visit(e, stop) and e not in fetched]
        self.skipped += [event for event in before if event.type in VISITS]
        self.on_time &= at is not None and not any(event.type in VISITS for event in before)
        before = [*fetched, *(e for e in before if e.type not in VISITS)]
        return before, planned or Event("stop", stop, inf, inf)

    def _leaving(self, before: list[Event]) -> list[Event]:
        """With a departure, if the vehicle is at its depot and the plan has none here."""
        at_base = not self.events or last_place(self.events).type in AT_BASE
        if self.events and self.events[-1].type == "end":
            ended = self.events.pop()
            at_base = ended.id == self.problem.ids[self.problem.depot(self.kind)]
            self.events += [ended._replace(type="reload")] * at_base
        if at_base and not any(event.type == "depart" for event in before):
            at = next((at for at, e in enumerate(self.coming) if e.type == "depart"), None)
            own = Event("depart", self.problem.ids[self.node], inf, inf)
            return [own if at is None else self.coming.pop(at), *before]
        return [event for event in before if event.type != "position"]

    def _fitted(self, before: list[Event], stop: Event) -> list[Event]:
        """Between the last event and the tick, each as near its planned time as there is room."""
        clock, wanted = free_at(self.events), [*self.owed * bool(self.events), *before, stop]
        needs = self._needs(wanted)
        least = sum(drive * HURRY + there for drive, there in needs) - needs[-1][1] * (1 - HURRY)
        self.owed = []
        if stop.over - clock < least:
            must = [e for e in wanted if _is_implied(e, stop.id)]
            self.owed = [e for e in wanted if e.type == "break"]
            self.skipped += [e for e in wanted if e.type == "handover" and e not in must]
            wanted, needs = must, self._needs(must)
        left = sum(drive + there for drive, there in needs)
        scale, fitted = min(max(stop.over - clock, 0.0) / left, 1.0) if left else 1.0, []
        for event, (drive, there) in zip(wanted, needs, strict=True):
            left -= drive
            latest = stop.over - left * scale
            start = min(max(clock + drive * scale, event.start), latest)
            start = max(latest, clock) if event is stop else max(start, clock, 0.0)
            clock, left = stop.over if event is stop else start + there * scale, left - there
            fitted.append(event._replace(start=min(start, clock), end=clock))
        return fitted

    def _needs(self, events: Sequence[Event]) -> list[tuple[float, float]]:
        """The drive to each, and the stay there."""
        needs, at = [], self.node
        for event in events:
            if event.type in ("break", "depart"):
                needs.append((0.0, length(event)))
                continue
            leg, clock = self.roads.leg(at, event), max(free_at(self.events), 0.0)
            drive = self.roads.drive(clock, leg) - clock if leg.minutes < inf else 0.0
            needs.append((drive, stay(self.roads, leg, event)))
            at = leg.head
        return needs


def _is_visit(event: Event, stop: str) -> bool:
    return event.type in VISITS and event.id == stop


def _is_implied(event: Event, stop: str) -> bool:
    """Whether the stop could not have been served without it."""
    if event.type == "handover":
        return stop in event.parcels
    return event.type not in ("break", "charge")
