"""The routes and steps of a JSON result. Its totals are not read: a plan is scored again."""

import json
from contextlib import suppress
from typing import Any

from hfcvrp.formats.plans.finding import Named, Position
from hfcvrp.formats.plans.written import Stated, WrittenPlan, WrittenRoute
from hfcvrp.formats.under_way.json_events import (
    Promises,
    events_of,
    names_in,
    number_in,
    promise_in,
    promises_of,
    readings_in,
)
from hfcvrp.model.errors import InputError
from hfcvrp.model.feedback import Feedback


def read_json_plan(label: str, text: str, feedback: Feedback) -> WrittenPlan:
    result = _parsed(label, text)
    goes_to = _deliveries(result.get("shipments"))
    routes = _routes(label, result["routes"], goes_to, feedback)
    now = None if result.get("now") is None else number_in(result, "now", label)
    promises: Promises = {}
    events, left = {}, []
    for route in result["routes"]:
        where = f"{label}, route {route['vehicle']}"
        try:
            events[route["vehicle"]] = events_of(route.get("steps"), where)
        except InputError:
            if now is not None:  # a morning plan has no past to lose
                raise
        promises |= promises_of(route, where)
    for entry in given if isinstance(given := result.get("undelivered"), list) else ():
        if isinstance(entry, dict) and isinstance(stop := entry.get("stop"), str):
            left += _named([stop], [entry.get("label")], [entry.get("position")], goes_to)
            promises |= promise_in(entry, "stop", f"{label}, undelivered stop {stop}")
    return WrittenPlan(
        routes,
        events,
        exact=True,
        left=tuple(left),
        promises=promises,
        locked=frozenset(names_in(result, "locked", label)),
        now=now,
        out_of_service=names_in(result, "out_of_service", label),
        readings=readings_in(result, label),
    )


def _parsed(label: str, text: str) -> dict[str, Any]:
    try:
        # An id typed without quotes keeps its spelling.
        result = json.loads(text, parse_int=str, parse_float=str)
    except json.JSONDecodeError as error:
        cause = "a file holds one plan" if error.msg == "Extra data" else error.msg
        raise InputError(f"{label}, line {error.lineno}: not valid JSON: {cause}") from None
    except RecursionError:
        raise InputError(f"{label}: the JSON is nested too deeply") from None
    if not isinstance(result, dict) or not isinstance(result.get("routes"), list):
        raise InputError(f'{label}: a plan is an object with a list of "routes"')
    return result


def _routes(
    label: str, routes: list[Any], goes_to: dict[str, str], feedback: Feedback
) -> list[WrittenRoute]:
    """Each route's vehicle and the stops of each trip, as the file spells them."""
    listed = []
    for position, route in enumerate(routes, 1):
        if isinstance(route, dict) and (only := _trips(route.get("trips"))) and all(only):
            route.setdefault("stops", [stop for trip in only for stop in trip])
        match route:
            case {"vehicle": str(vehicle), "stops": list(stops)} if all(
                isinstance(stop, str) for stop in stops
            ):
                trips = _trips(route.get("trips"))
                if [stop for trip in trips for stop in trip] != stops:
                    if len(trips) > 1:
                        feedback.may_be_lost(
                            f'{label}: the "trips" of route {vehicle} differ from its "stops", '
                            "so it is read as one trip. Change both to keep its reloads."
                        )
                    trips = [stops]
                each = iter(_named(stops, route.get("labels"), route.get("positions"), goes_to))
                named = [[next(each) for _ in trip] for trip in trips]
                listed.append(WrittenRoute(vehicle, named, _stated(route)))
            case _:
                needs = 'a "vehicle" and a list of ids as its "stops"'
                raise InputError(f'{label}: entry {position} of "routes" needs {needs}')
    return listed


def _stated(route: dict[str, object]) -> Stated:
    steps = given if isinstance(given := route.get("steps"), list) else []
    rests = any(isinstance(step, dict) and step.get("type") == "break" for step in steps)
    return Stated(
        times=route.get("departure") is not None or bool(steps),
        rest=route.get("break") is not None or rests,
        steps=bool(steps),
    )


def _named(
    stops: list[str], labels: object, positions: object, goes_to: dict[str, str]
) -> list[Named]:
    """The lists beside `stops` count only if they are as long, since a script may change it."""

    def beside(values: object) -> list[object]:
        fits = isinstance(values, list) and len(values) == len(stops)
        return values if isinstance(values, list) and fits else [None] * len(stops)

    return [
        Named(
            stop,
            label if isinstance(label, str) else "",
            _position(position),
            goes_to.get(stop, ""),
        )
        for stop, label, position in zip(stops, beside(labels), beside(positions), strict=True)
    ]


def _deliveries(shipments: object) -> dict[str, str]:
    """By the id of each one's pickup."""
    goes_to = {}
    for shipment in shipments if isinstance(shipments, list) else ():
        match shipment:
            case {"pickup": str(pickup), "delivery": str(delivery)}:
                goes_to[pickup] = delivery
    return goes_to


def _position(pair: object) -> Position | None:
    match pair:
        case [str(first), str(second)]:
            with suppress(ValueError):
                return float(first), float(second)
    return None


def _trips(entries: object) -> list[list[str]]:
    if not isinstance(entries, list):
        return []
    stops = (entry.get("stops") if isinstance(entry, dict) else None for entry in entries)
    return [listed if isinstance(listed, list) else [] for listed in stops]
