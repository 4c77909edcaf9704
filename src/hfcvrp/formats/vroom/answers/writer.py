"""The whole answer: the routes with their lines, what is left, and the summary."""

from collections.abc import Iterable, Mapping

import numpy as np

from hfcvrp.formats.vroom.answers.plan_mode import merged
from hfcvrp.formats.vroom.answers.tours import Json, Tour, amounts, described, located, summed
from hfcvrp.formats.vroom.mapping import Day
from hfcvrp.formats.vroom.request import Task
from hfcvrp.formats.vroom.travel import RoutingError
from hfcvrp.model.errors import InputError
from hfcvrp.model.geometry import Floats

_TOTALS = ("setup", "service", "duration", "waiting_time", "priority")


def answer(
    day: Day,
    driven: Iterable[tuple[Tour, Json]],
    left: Mapping[Task, tuple[str, str]],
    geometry: bool,
) -> Json:
    """`left` has each unassigned task's reason and detail."""
    routes: list[Json] = [
        route | ({"geometry": _geometry(tour)} if geometry else {}) for tour, route in driven
    ]
    totals, dimensions = [*_TOTALS, "distance"], day.request.dimensions
    if not (geometry or day.request.states_distances):
        totals.pop()
        for each in (each for route in routes for each in (route, *route["steps"])):
            del each["distance"]
    loads = ([route.get(key, ()) for route in routes] for key in ("delivery", "pickup"))
    summary = {
        "cost": sum(route["cost"] for route in routes),
        "routes": len(routes),
        "unassigned": len(left),
        **amounts(*(summed(each, dimensions) for each in loads)),
        **{key: sum(route[key] for route in routes) for key in totals},
        "violations": merged(each for route in routes for each in route["violations"]),
    }
    unassigned = [
        {"id": task.id, **located(task.place), "type": task.type, **described(task.description)}
        | {"reason": reason, "detail": detail}
        for task, (reason, detail) in left.items()
    ]
    return {"code": 0, "summary": summary, "unassigned": unassigned, "routes": routes}


def _geometry(tour: Tour) -> str:
    streets = tour.day.problem.streets
    assert streets is not None
    try:
        return polyline(np.vstack(streets.lines(tour.network, tour.path)))
    except InputError as error:
        raise RoutingError(f"no geometry for vehicle {tour.vehicle.id}: {error}") from None


def polyline(lon_lat: Floats) -> str:
    """Google's encoding, to five decimals. Of equal points in a row it keeps one."""
    points = np.rint(lon_lat[:, ::-1] * 1e5).astype(np.int64)
    moves = np.diff(points, axis=0)
    moves = moves[moves.any(axis=1)] if moves.any() else np.zeros((1, 2), np.int64)
    letters = bytearray()
    for change in np.vstack([points[:1], moves]).ravel().tolist():
        bits = ~(change << 1) if change < 0 else change << 1
        while bits >= 32:
            letters.append((32 | bits & 31) + 63)
            bits >>= 5
        letters.append(bits + 63)
    return letters.decode()
