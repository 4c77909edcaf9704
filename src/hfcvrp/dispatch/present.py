"""Brings a stored plan up to the present, by its own times and by what has been reported."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from hfcvrp.formats.text.words import moment
from hfcvrp.formats.under_way.earlier import Earlier, settled
from hfcvrp.model.errors import InputError
from hfcvrp.model.limits import MAX_MAGNITUDE
from hfcvrp.model.problem import Problem
from hfcvrp.model.steps import Position
from hfcvrp.model.under_way.day import VISITS, Day, Log
from hfcvrp.model.under_way.events import Event, event_of
from hfcvrp.model.under_way.progress import Reading, Reports, Sighting, Tick
from hfcvrp.rules.scoring import score_route
from hfcvrp.rules.under_way.advancing import AT_BASE, ahead_of, cut, free_at, last_place, unfixed
from hfcvrp.rules.under_way.cargo import Cargo, is_from_depot, with_loading
from hfcvrp.rules.under_way.legs import Roads
from hfcvrp.rules.under_way.positions import is_at
from hfcvrp.rules.under_way.reported import as_reported
from hfcvrp.rules.under_way.rest import Rest
from hfcvrp.rules.under_way.verdict import score_day

Plans = Mapping[int, list[Event]]  # by vehicle: its whole day, with times


def timed_plans(earlier: Earlier, unreal: Collection[str]) -> dict[int, list[Event]]:
    """Where the file states no times, they are worked out. No road leads to the `unreal` stops."""
    day, plans = earlier.day, dict(earlier.timed)
    problem, untimed = day.problem, [n for n in day.logs if n not in plans]
    if day.now is not None and untimed:
        routes = (route for route in score_day(Rest(day)).routes if route.number in untimed)
        plans |= {r.number: with_loading(problem, list(map(event_of, r.steps))) for r in routes}
    for number, log in day.logs.items() if day.now is None else ():
        roads = Roads(problem, number)
        if number in untimed or len(roads.networks) > 1:
            scored = _scored(
                roads,
                number,
                [e for e in log.ahead if e.id not in unreal and e.type in ("stop", "reload")],
            )
            avoids = scored[-1].avoids if scored else None
            plans[number] = [e._replace(avoids=avoids) for e in plans.get(number, scored)]
    return {n: Roads(problem, n).completed(events) for n, events in plans.items() if events}


def present(
    day: Day,
    plans: Plans,
    now: float,
    reports: Reports,
    stopped: Collection[int],
    cancelled: Collection[str],
) -> Day:
    """`day` is as it stood when the `plans` were made. The vehicles in `stopped` go no further."""
    problem, ticks = day.problem, ticks_by_vehicle(day.problem, plans, reports)
    void = {*cancelled, *(tick.stop for tick in reports.ticks)}
    sighted = {sighting.vehicle for sighting in reports.sightings}
    logs = {}
    for number in sorted({*day.logs, *ticks, *sighted, *stopped}):
        old, roads, events = (
            day.logs.get(number, Log()),
            Roads(problem, number),
            plans.get(number, []),
        )
        sightings = [sighting for sighting in reports.sightings if sighting.vehicle == number]
        seen = next((sighting for sighting in reversed(sightings) if sighting.position), None)
        ends = events[-1].start if events else 0.0
        stands = number in stopped or old.out_of_service
        is_reported = number in ticks or (bool(events) and bool(sightings))
        if is_reported:
            events = as_reported(roads, events, ticks.get(number, []), seen, now, stands)
        log = _cut(problem, number, events, now, void, stands, stopped)
        if seen:
            log = _seen_at(day, log, seen)
        if (is_reported or stands) and number not in stopped:
            log = _with_all_on_board(problem, log, void)
        new = (Reading(s.time, s.charge) for s in sightings if s.charge is not None)
        readings = tuple(sorted({*old.readings, *new}))
        ahead = () if number in stopped else log.ahead if events else ahead_of(old.ahead, void)
        logs[number] = Log(log.fixed, ahead, readings, number in stopped, ends)
    return replace(day, now=now, logs=logs)


def ticks_by_vehicle(problem: Problem, plans: Plans, reports: Reports) -> dict[int, list[Tick]]:
    """A tick that names no vehicle is of the one that has the stop, or else its parcel."""
    every = [(number, event) for number, events in plans.items() for event in events]
    planned = {parcel: number for number, event in every for parcel in event.parcels}
    planned |= {event.id: number for number, event in every if event.type in VISITS}
    settled_by = {e.id: n for n, e in every if e.type == "stop" and e.reported}
    ticks: dict[int, list[Tick]] = {}
    for tick in reports.ticks:
        number = planned.get(tick.stop) if tick.vehicle is None else tick.vehicle
        if tick.stop not in problem.node_of:
            why = problem.left_out.get(tick.stop, "gone")
            raise InputError(f"{tick.where}: stop {tick.stop} is in no plan today: {why}")
        if number is None:
            cause = "is on no route of the plan. Say who served it, in a column vehicle."
            raise InputError(f"{tick.where}: stop {tick.stop} {cause}")
        ticks.setdefault(settled_by.get(tick.stop, number), []).append(tick)
    return ticks


def place_name(problem: Problem, sighting: Sighting) -> str:
    return (
        f"{problem.vehicles.name(sighting.vehicle)} at {moment(sighting.time, problem.real_units)}"
    )


def _scored(roads: Roads, number: int, ahead: list[Event]) -> list[Event]:
    problem, visits = roads.problem, list[int]()
    for event in ahead:
        reloads = roads.kind.max_trips > 1 and visits and problem.is_stop[visits[-1]]
        visits += [problem.node_of[event.id]] * bool(event.type == "stop" or reloads)
    visits = visits[:-1] if visits and not problem.is_stop[visits[-1]] else visits
    if not visits:
        return []
    if not problem.scheduled:  # a shift gives it times
        problem = problem.replace(
            fleet=[replace(k, shift_end=MAX_MAGNITUDE) for k in problem.fleet]
        )
    route, faults = score_route(problem, number, visits)
    if not route.timed:
        raise InputError(f"--start: route {route.vehicle} cannot be driven: {faults[0].text}")
    avoids = roads.avoided[route.network]
    return with_loading(problem, [event_of(step)._replace(avoids=avoids) for step in route.steps])


def _cut(
    problem: Problem,
    number: int,
    events: list[Event],
    now: float,
    void: Collection[str],
    stands: bool,
    stopped: Collection[int],
) -> Log:
    log = cut(events, now, void, stands)
    log = replace(log, fixed=tuple(settled(problem, number, log.fixed)))
    if not log.fixed or (last := last_place(log.fixed)).state == "done":
        return log
    if last.type == "handover":
        return log if last.giver in map(problem.vehicles.name, stopped) else unfixed(log)
    stop = problem.node_of[last.id]
    delivers = last.type == "stop" and (problem.follows[stop] or is_from_depot(problem, stop))
    lacking = delivers and stop not in _on_board(problem, unfixed(log))
    return unfixed(log) if lacking else log


def _on_board(problem: Problem, log: Log) -> list[int]:
    cargo = Cargo(problem, [0.0] * len(problem.measures))
    for event in log.fixed:
        cargo.follow(event)
    return list(cargo.parcels)


def _seen_at(day: Day, log: Log, seen: Sighting) -> Log:
    """A vehicle that has no next place goes on from its position, or stays there."""
    name = place_name(day.problem, seen)
    if not log.fixed or name not in day.positions or seen.time < free_at(log.fixed):
        return log
    last, position = last_place(log.fixed), day.positions[name]
    if last.type in AT_BASE or is_at(day.problem, position, day.problem.node_of[last.id]):
        return log
    there = Event("position", name, seen.time, seen.time, state="done", avoids=last.avoids)
    return replace(log, fixed=(*log.fixed, there))


def _with_all_on_board(problem: Problem, log: Log, void: Collection[str]) -> Log:
    """A parcel that an earlier replan gave up is tried again, now that more is known."""
    if not log.fixed or last_place(log.fixed).type in AT_BASE:
        return log
    known = {*log.stops_ahead, *void, *(event.id for event in log.fixed if event.type in VISITS)}
    stops = (problem.ids[stop] for stop in _on_board(problem, log))
    again = [Event("stop", stop, 0.0) for stop in stops if stop not in known]
    at = next((at for at, event in enumerate(log.ahead) if event.type == "reload"), len(log.ahead))
    return replace(log, ahead=(*log.ahead[:at], *again, *log.ahead[at:]))


def wanted_places(problem: Problem, reports: Reports, of: Collection[int]) -> dict[str, Position]:
    """The last position of each of these vehicles."""
    last = {s.vehicle: s for s in reports.sightings if s.position and s.vehicle in of}
    return {place_name(problem, seen): seen.position for seen in last.values() if seen.position}
