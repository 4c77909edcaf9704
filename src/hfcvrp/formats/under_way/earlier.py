"""A stored plan as the day that it stood for when it was made."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from hfcvrp.formats.plans.finding import numbered_by_row
from hfcvrp.formats.plans.fleet_index import FleetIndex
from hfcvrp.formats.plans.reader import Found, Round, by_vehicle
from hfcvrp.formats.text.ids import IdIndex
from hfcvrp.formats.under_way.extension import is_cancelled
from hfcvrp.model.errors import InputError
from hfcvrp.model.problem import Problem
from hfcvrp.model.steps import Position
from hfcvrp.model.under_way.changes import Change
from hfcvrp.model.under_way.day import HANDOVER_MIN, VISITS, Day, Log
from hfcvrp.model.under_way.events import Event
from hfcvrp.rules.under_way.advancing import ahead_of, last_place
from hfcvrp.rules.under_way.cargo import with_loading


@dataclass(frozen=True)
class Earlier:
    day: Day
    timed: Mapping[int, list[Event]]  # by vehicle, where the file states the times of all its day


class Stored:
    """A plan's names in today's terms. Its day needs the `cancelled` stops and the `positions`."""

    def __init__(self, found: Found, problem: Problem) -> None:
        self.found, self.problem, self.faults = found, problem, list(found.unknown)
        written, self._fleet = found.written, FleetIndex(problem)
        self._ids = [*problem.ids, *sorted(problem.left_out.keys() - problem.node_of.keys())]
        self._index = IdIndex(self._ids)
        driven = [r for r in found.rounds if set(r.ids).difference(self._depots()) or self._told(r)]
        self.rounds = by_vehicle(driven, problem, self.faults)
        for name in written.events.keys() - {route.name for route in found.rounds}:
            if (number := self._fleet.find(name)) is not None:
                self.rounds.setdefault(number, Round(name, number, []))
        self.events = {number: list(self._events(route)) for number, route in self.rounds.items()}
        every = [event for events in self.events.values() for event in events]
        self.positions = {event.id: event.position for event in every if event.position}
        named = [stop for route in self.rounds.values() for stop in route.ids]
        named += (stop for event in every for stop in (event.id, *event.parcels))
        self.cancelled = [
            stop
            for stop in dict.fromkeys(named)
            if is_cancelled(problem.left_out.get(stop, "")) and stop not in problem.node_of
        ]
        self.left = {found.today[stop.id] for stop in written.left if stop.id in found.today}

    def earlier(self, problem: Problem, positions: Mapping[str, Position]) -> Earlier:
        """`problem` has the nodes that it needs, as far as they are known."""
        written, logs, timed = self.found.written, {}, {}
        stopped = set(map(self._vehicle, written.out_of_service))
        for number, route in self.rounds.items():
            events = list(_known(problem, self.events[number]))
            ahead = _ahead(problem, number, route.ids, events)
            fixed = [event for event in events if event.state]
            as_stated = written.exact and _order(events[len(fixed) :]) == _order(ahead)
            loaded = with_loading(problem, events)
            if as_stated and len(events) > 1 and events[-1].type == "end":
                timed[number] = loaded
            fixed = settled(problem, number, loaded[: len(fixed)])
            ends = max((event.start for event in events), default=0.0)
            logs[number] = Log(tuple(fixed), tuple(ahead), (), number in stopped, ends)
        for number in stopped - logs.keys():
            logs[number] = Log(out_of_service=True)
        for name, readings in written.readings.items():
            number = self._vehicle(name)
            logs[number] = replace(logs.get(number, Log()), readings=readings)
        every = (event for events in self.events.values() for event in events)
        handovers = [event.over - event.start for event in every if event.type == "handover"]
        day = Day(
            problem=problem,
            now=written.now,
            logs=logs,
            promises=self.found.promises,
            locked=self.found.locked,
            positions=positions,
            handover=round(max(handovers, default=HANDOVER_MIN), 6),
        )
        return Earlier(day, timed)

    def deleted(self, problem: Problem) -> Iterator[Change]:
        """The stops on its routes that are no nodes of the problem that `earlier` was given."""
        stated = (event for events in self.found.written.events.values() for event in events)
        starts = {event.id: event.start for event in stated if event.type == "stop"}
        gone = [(fault.stop, fault.vehicle) for fault in self.faults if fault.stop]
        for number, route in self.rounds.items():
            name = problem.vehicles.name(number)
            gone += ((stop, name) for stop in route.ids if stop not in problem.node_of)
        for stop, vehicle in gone:
            why = problem.left_out.get(stop, "")
            yield Change(stop, "gone", None, None, vehicle, starts.get(stop), why)

    def _depots(self) -> list[str]:
        return [self.problem.ids[depot] for depot in self.problem.depots]

    def _told(self, route: Round) -> bool:
        return any(event.state for event in self.found.written.events.get(route.name, ()))

    def _vehicle(self, name: str) -> int:
        if (number := self._fleet.find(name)) is None:
            raise InputError(f"{self.found.label}: the fleet has no vehicle {name}")
        return number

    def _events(self, route: Round) -> Iterator[Event]:
        """A place that has no id of its own, such as a depot in row 2, goes by the vehicle."""
        assert route.vehicle is not None
        problem, kind = self.problem, self.problem.vehicles.type(route.vehicle)
        depot, end = problem.ids[problem.depot(kind)], problem.end(kind)
        here = problem.ids[problem.origin_of(kind)]
        last = ""  # the file's own id of that place
        for event in self.found.written.events.get(route.name, ()):
            if event.position:
                here = event.id
            elif event.type == "reload":
                here = depot
            elif event.type == "end" and event.id != last:
                here = depot if end is None or self._today(event.id) == depot else problem.ids[end]
            elif event.type in (*VISITS, "charge", "handover"):
                here = self._today(event.id) or (depot if event.type == "handover" else "")
            last = event.id or last
            parcels = tuple(filter(None, map(self._today, event.parcels)))
            giver = event.giver and problem.vehicles.name(self._vehicle(event.giver))
            yield event._replace(
                id="" if event.type == "break" else here, parcels=parcels, giver=giver
            )

    def _today(self, name: str) -> str:
        """Empty if it is not known. A row's number says nothing once rows may have moved."""
        if name in self.found.today:
            return self.found.today[name]
        at = self._index.find(name)
        if at is None or (at in numbered_by_row(self.problem) and self.problem.is_stop[at]):
            return ""
        return self._ids[at]


def settled(problem: Problem, number: int, fixed: Sequence[Event]) -> list[Event]:
    """Without an end that is only where the vehicle stands, from which it may go on."""
    if not fixed or fixed[-1].type != "end":
        return list(fixed)
    kind, place = problem.vehicles.type(number), fixed[-1].id
    is_base = problem.node_of[place] in (problem.depot(kind), problem.end(kind))
    return list(fixed if is_base and place != last_place(fixed[:-1]).id else fixed[:-1])


def without_cancelled(day: Day, cancelled: Collection[str]) -> Day:
    """Those that no vehicle has visited are set aside."""
    fixed = {e.id for log in day.logs.values() for e in log.fixed if e.type in VISITS}
    problem = day.problem
    gone = {problem.node_of[stop] for stop in set(cancelled) - fixed if stop in problem.node_of}
    left_out = {stop: why for stop, why in problem.left_out.items() if stop not in fixed}
    if not gone and len(left_out) == len(problem.left_out):
        return day
    whole = [pair for pair in problem.shipments if gone.isdisjoint(pair)]
    aside = [*problem.set_aside, *sorted(gone)]
    logs = {
        number: replace(
            log,
            ahead=tuple(
                e for e in log.ahead if problem.node_of[e.id] not in gone or e.type != "stop"
            ),
        )
        for number, log in day.logs.items()
    }
    return replace(
        day, logs=logs, problem=problem.replace(shipments=whole, set_aside=aside, left_out=left_out)
    )


def _known(problem: Problem, events: Sequence[Event]) -> Iterator[Event]:
    """A row that has been deleted takes its visit with it."""
    here = ""
    for event in events:
        if event.type in (*VISITS, "charge") and event.id not in problem.node_of:
            continue
        here = event.id if event.id in problem.node_of else here
        parcels = tuple(stop for stop in event.parcels if stop in problem.node_of)
        yield event._replace(id="" if event.type == "break" else here, parcels=parcels)


def _ahead(problem: Problem, number: int, ids: Sequence[str], events: list[Event]) -> list[Event]:
    """The route's stops and reloads decide. A handover comes before the same stop as it did."""
    depot = problem.ids[problem.depot(problem.vehicles.type(number))]
    listed = [
        s for s in ids if s == depot or problem.is_stop[problem.node_of.get(s, problem.depots[0])]
    ]
    for event in events:
        if event.state and event.type in ("stop", "reload") and event.id in listed:
            listed.remove(event.id)
    while listed and listed[-1] == depot:
        listed.pop()
    ahead = [Event("reload" if name == depot else "stop", name, 0.0) for name in listed]
    coming = [event for event in events if not event.state]
    if _order(coming) == _order(ahead):
        return list(ahead_of(coming, ()))
    for at, event in enumerate(coming):
        if event.type == "handover":
            later = {e.id for e in coming[at:] if e.type == "stop"}.union(event.parcels)
            before = (i for i, e in enumerate(ahead) if e.type == "stop" and e.id in later)
            ahead.insert(next(before, len(ahead)), event)
    return ahead


def _order(events: Sequence[Event]) -> list[tuple[str, str]]:
    return [(event.type, event.id) for event in events if event.type in ("stop", "reload")]
