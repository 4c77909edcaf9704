"""Joins a vehicle's fixed events to its route through the rest of the day."""

from collections.abc import Iterator

from hfcvrp.model.limits import INSTANT
from hfcvrp.model.plan import Route
from hfcvrp.model.under_way.events import Event, event_of
from hfcvrp.rules.under_way.advancing import free_at, last_place
from hfcvrp.rules.under_way.cargo import with_loading
from hfcvrp.rules.under_way.rest import Rest, joined


def whole_day(rest: Rest, number: int, route: Route | None) -> list[Event]:
    """`route` is of the rest's problem, or None for a vehicle whose day ends where it stands."""
    standing, ids = rest.standings[number], rest.day.problem.ids
    fixed, here = list(standing.fixed), ids[standing.node]
    coming = list(joined(list(_events(rest, number, route)))) if route else []
    if standing.at_base:
        at = fixed.index(last_place(fixed))
        fixed[at] = fixed[at]._replace(type="reload" if route else "end", end=None)
        if route is None:
            del fixed[at + 1 :]
        elif not any(event.type == "depart" for event in coming):  # it only drives to its end
            later = max(standing.free - standing.time, 0.0)  # ... so it has no reload behind it
            coming = [Event("depart", here, standing.time), *coming]
            coming = [e._replace(start=e.start + later, end=e.over + later) for e in coming]
    elif route is None:
        ended = free_at(fixed)
        coming = [Event("end", here, ended, state="done" if ended <= standing.now else "next")]
    elif fixed and standing.time > free_at(fixed) + INSTANT:
        fixed.append(Event("position", here, standing.time, state="done"))
    positions = rest.day.positions
    events = with_loading(rest.day.problem, fixed + coming)
    return [event._replace(position=positions.get(event.id)) for event in events]


def _events(rest: Rest, number: int, route: Route) -> Iterator[Event]:
    standing, ids = rest.standings[number], rest.day.problem.ids
    avoids, steps = standing.roads.avoided[route.network], route.steps
    opening = {"depart", "stop", *["reload"] * standing.at_base} if standing.is_out else set[str]()
    for step in steps:
        if step.type in opening:
            opening.remove(step.type)
        elif step.type == "break":  # one at the depot may seem to lie in the past
            event, start = event_of(step), max(step.start or 0.0, standing.free)
            yield event._replace(start=start, end=start + event.over - event.start)
        else:
            event = event_of(step)._replace(id=ids[rest.nodes[step.node]])
            if step.type == "stop":
                event = rest.event_at(step.node)._replace(start=event.start, end=event.end)
            yield event if step.type == "depart" else event._replace(avoids=avoids)
