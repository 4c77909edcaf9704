"""The routes of a JSON result. Its figures are not read: a plan is always scored again."""

import json
from contextlib import suppress

from hfcvrp.formats.plans.finding import Named, Position
from hfcvrp.formats.plans.written import Stated, WrittenRoute
from hfcvrp.model.errors import InputError
from hfcvrp.model.feedback import Feedback


def read_json(label: str, text: str, feedback: Feedback) -> list[WrittenRoute]:
    """Each route's vehicle and the stops of each trip, as the file spells them."""
    try:
        # An id typed without quotes keeps its spelling.
        result = json.loads(text, parse_int=str, parse_float=str)
    except json.JSONDecodeError as error:
        cause = "a file holds one plan" if error.msg == "Extra data" else error.msg
        raise InputError(f"{label}, line {error.lineno}: not valid JSON: {cause}") from None
    except RecursionError:
        raise InputError(f"{label}: the JSON is nested too deeply") from None
    routes = result.get("routes") if isinstance(result, dict) else None
    if not isinstance(routes, list):
        raise InputError(f'{label}: a plan is an object with a list of "routes"')
    listed, goes_to = [], _deliveries(result.get("shipments"))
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
