"""The day as it was driven, beside the day as it was planned."""

from collections import Counter
from collections.abc import Sequence

from hfcvrp.formats.text.words import counted, moment
from hfcvrp.model.problem import Problem
from hfcvrp.model.under_way.progress import RouteProgress, StopProgress
from hfcvrp.reports.totals import lasting, late_by, length, named
from hfcvrp.reports.under_way.listing import Listing, News, Row

_BY_VEHICLE = ("Done", "Failed", "Open", "Late", "Out of order", "Time", "Driven", "Planned")
_BY_STOP = ("Planned", "Left", "Time", "Late by")


def driven(problem: Problem, progress: Sequence[RouteProgress], each_stop: bool) -> News:
    stops = [stop for route in progress for stop in route.stops]
    done, *others = _counts(stops)
    words = ("failed", "open", "late", "out of order")
    parts = [f"{done:,} of {counted(len(stops), 'stop')} done"]
    parts += (f"{count:,} {word}" for count, word in zip(others, words, strict=True) if count)
    rows = [_vehicle(problem, route) for route in progress]
    listings = [Listing("driven", "Vehicles", ["Vehicle", *_BY_VEHICLE], rows, _BY_VEHICLE)]
    if each_stop:
        listings.append(_stops(problem, progress))
    headline = f"Driven against planned: {', '.join(parts)}."
    return News(headline, [], [listing for listing in listings if listing.rows])


def _counts(stops: Sequence[StopProgress]) -> list[int]:
    """Done, failed, open, late and out of order."""
    status = Counter(stop.status for stop in stops)
    late, strayed = sum(bool(s.late) for s in stops), sum(not s.in_order for s in stops)
    return [status["done"], status["failed"], status["open"], late, strayed]


def _vehicle(problem: Problem, route: RouteProgress) -> Row:
    counts = [f"{count:,}" if count else "" for count in _counts(route.stops)]
    ways = (route.distance, route.planned_distance)
    lengths = ["" if route.behind is None and not way else length(problem, way) for way in ways]
    return Row([route.vehicle, *counts, _behind(problem, route.behind), *lengths])


def _stops(problem: Problem, progress: Sequence[RouteProgress]) -> Listing:
    nodes, rows = problem.node_of, []
    for route in progress:
        for stop in route.stops:
            node, planned, actual = nodes.get(stop.stop), stop.planned, stop.actual
            status = [stop.status, *["out of order"] * (not stop.in_order)]
            status += ["not in this vehicle's plan"] * (planned is None)
            cells = [stop.stop if node is None else named(problem, node), route.vehicle]
            cells += [
                ", ".join(status),
                *(moment(t, problem.real_units) for t in (planned, actual)),
            ]
            cells.append(
                "" if planned is None or actual is None else _behind(problem, actual - planned)
            )
            rows.append(Row([*cells, late_by(problem, stop.late) if stop.late else ""], node))
    headers = ["Stop", "Vehicle", "Status", *_BY_STOP]
    return Listing("driven-stops", "Stops, by when they were left", headers, rows, _BY_STOP)


def _behind(problem: Problem, minutes: float | None) -> str:
    if minutes is None:
        return ""
    if lasting(problem, abs(minutes)) == lasting(problem, 0.0):
        return "on time"
    return f"{lasting(problem, abs(minutes))} {'behind' if minutes > 0 else 'ahead'}"
