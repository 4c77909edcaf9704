"""How late a parcel that found no room would have been, where only a window keeps it out."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from math import ceil, fsum, inf
from typing import NamedTuple

import numpy as np

from hfcvrp.model.geometry import Floats, Nodes
from hfcvrp.model.plan import Route, Undelivered, Violation
from hfcvrp.model.problem import Problem
from hfcvrp.rules.best_case import figure

# Scores a vehicle on other stops and reloads.
Judge = Callable[[int, list[int]], tuple[Route, list[Violation]]]

# The search's time limit pays for all this, so it is bounded.
MOST_PARCELS = 100
MOST_VISITS = 2000  # on all the routes that are judged
_ROUTES_TRIED = 3  # for each parcel


class _Legs(NamedTuple):
    """Roughly what room each leg has."""

    route: Nodes
    position: Nodes  # among the route's visits, of a stop that is put on this leg
    tail: Nodes
    head: Nodes
    pace: Floats  # minutes for a unit of distance
    onward: Floats  # the same, but 0 on the way to an open end
    leaves: Floats  # at the soonest
    in_time: Floats  # the latest arrival at its head that keeps every window
    in_shift: Floats  # ... that keeps the working day
    room: Floats  # for a delivery on its trip


def with_near_misses(
    problem: Problem, routes: Sequence[Route], left: Sequence[Undelivered], judge: Judge
) -> Iterator[Undelivered]:
    """The places are chosen by an estimate, and the minutes that are told are the scorer's."""
    full = [each for each in left if each.reason == "fleet_full" and problem.partner[each.node] < 0]
    routes = [route for route in routes if route.timed] if full and not problem.rostered else []
    told: dict[int, str] = {}
    if routes and (problem.due[problem.stops] < inf).any():
        each_route = (_legs(problem, *each) for each in enumerate(routes))
        legs, visits = _Legs(*map(np.concatenate, zip(*each_route, strict=True))), 0
        for parcel in sorted(full, key=lambda each: -problem.priority[each.node])[:MOST_PARCELS]:
            for at, position in _places(problem, legs, parcel.node):
                order = list(routes[at].visits)
                order.insert(position, parcel.node)
                visits += len(order)
                if sentence := _sentence(problem, parcel.stop, *judge(routes[at].number, order)):
                    told[parcel.node] = f"{parcel.detail} {sentence}"
                if sentence or visits > MOST_VISITS:
                    break
            if visits > MOST_VISITS:
                break
    return (replace(each, detail=told[each.node]) if each.node in told else each for each in left)


def _legs(problem: Problem, number: int, route: Route) -> _Legs:
    kind, day = route.type, route.schedule
    assert day
    # The origin, each stop and reload, and the end: node, arrival, start, stay and the trip's room.
    calls, times = [], zip(day.arrivals, day.starts, strict=True)
    node, back = route.path[0], day.departure
    for trip in route.trips:
        room = kind.capacity - fsum(problem.loaded[list(trip.nodes)].tolist())
        calls.append((node, back, back, (trip.departure or 0.0) - back, room))
        calls += [(stop, *next(times), problem.service[stop], room) for stop in trip.nodes]
        node, back = problem.depot(kind), trip.end or 0.0
    calls.append((route.path[-1], day.end, day.end, 0.0, 0.0))
    nodes, arrivals, starts, stays, rooms = np.array(calls).T
    nodes, count = nodes.astype(np.intp), len(calls) - 1

    earliest, latest = map(float, problem.hours(kind))
    windows, is_stop = problem.windows[nodes], problem.is_stop[nodes]
    opens = np.where(is_stop, windows[:, 0, 0], 0.0)
    closes = np.where(is_stop, windows[:, :, 1].max(axis=1), inf)
    opens[0], closes[-1] = earliest, latest
    busy = np.append(0.0, np.cumsum(arrivals[1:] - starts[:-1]))  # until each call, with no wait
    soonest = np.maximum.accumulate(opens - busy) + busy
    in_time = np.minimum.accumulate((closes - busy)[::-1])[::-1] + busy
    in_shift = np.minimum(latest + busy, soonest + kind.max_duration) - busy[-1]
    pace = np.full(count, fsum(day.driving) / route.distance if route.distance else 1 / kind.speed)
    return _Legs(
        route=np.full(count, number),
        position=np.arange(count),
        tail=nodes[:-1],
        head=nodes[1:],
        pace=pace,
        onward=np.append(pace[:-1], pace[-1] * (problem.end(kind) is not None)),
        leaves=(soonest + stays)[:-1],
        in_time=in_time[1:],
        in_shift=in_shift[1:],
        room=rooms[:-1],
    )


def _places(problem: Problem, legs: _Legs, stop: int) -> list[tuple[int, int]]:
    """The routes on which it seems to be least late, each with the position."""
    opens, closes = problem.windows[stop, 0, 0], problem.windows[stop, :, 1].max()
    with np.errstate(invalid="ignore"):  # no road, at a pace of 0
        start = np.maximum(legs.leaves + legs.pace * problem.distance(legs.tail, stop), opens)
        after = start + problem.setup[stop] + problem.service[stop]
        after += legs.onward * problem.distance(stop, legs.head)
        fits = (after < inf) & (after <= legs.in_shift) & (problem.demand[stop] <= legs.room)
    at = np.flatnonzero(fits)
    late = np.maximum(start[at] - closes, 0) + np.maximum(after[at] - legs.in_time[at], 0)
    at = at[np.argsort(late, kind="stable")]
    firsts = at[np.sort(np.unique(legs.route[at], return_index=True)[1])[:_ROUTES_TRIED]]
    return list(zip(legs.route[firsts].tolist(), legs.position[firsts].tolist(), strict=True))


def _sentence(problem: Problem, parcel: str, route: Route, faults: list[Violation]) -> str:
    """Empty unless windows are all that the route breaks."""
    beyond = {
        each.stop: each.by for each in faults if each.rule == "time" and each.stop and each.by
    }
    if not (faults and route.schedule and len(beyond) == len(faults)):
        return ""
    late = zip(route.stops, route.schedule.late, strict=False)
    minutes = max([*beyond.values(), *(by for stop, by in late if stop in beyond)])
    span = f"{ceil(minutes - 1e-9)} min" if problem.real_units else figure(round(minutes, 3))
    if len(beyond) > 1:
        what = f"make {len(beyond)} stops up to {span} late"
    else:
        what = f"be {span} late" if parcel in beyond else f"make {next(iter(beyond))} {span} late"
    calls = zip(route.stops, route.nodes, strict=True)
    capped = any(problem.late_cost[node] < inf for stop, node in calls if stop in beyond)
    remedy = "--late-cost" + " with a higher --max-late" * capped
    return f"On {route.vehicle} it would {what}, which {remedy} would allow."
