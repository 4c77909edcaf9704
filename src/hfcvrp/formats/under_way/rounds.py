"""Each stop's usual vehicle, from the route sheets of earlier days."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from hfcvrp.formats.plans.finding import Named, find_stops, position_of
from hfcvrp.formats.plans.fleet_index import FleetIndex
from hfcvrp.formats.plans.json_reader import read_json_plan
from hfcvrp.formats.text.faults import CellError
from hfcvrp.formats.text.numerals import Notation, degrees
from hfcvrp.formats.text.rows import Grid, read_grids
from hfcvrp.formats.text.source import Source, decode, is_workbook
from hfcvrp.model.errors import InputError, listed, quoted
from hfcvrp.model.feedback import Feedback
from hfcvrp.model.geometry import on_unit_sphere
from hfcvrp.model.limits import MAX_MAGNITUDE
from hfcvrp.model.problem import Problem

Visit = tuple[str, Named]  # a vehicle as the file spells it, and a stop that it served

_DECIMALS = 5  # positions that agree so far are one: a metre, in degrees
_FEW_PAIRS = 20_000_000  # up to here comparing all is quicker than importing the k-d tree
_AXES = {True: ("lon", "lat"), False: ("x", "y")}  # by whether they are geographic


def usual_vehicles(
    paths: Sequence[Path], problem: Problem, feedback: Feedback, encoding: str | None = None
) -> dict[int, int]:
    """A stop's node -> the number of the vehicle that served the nearest position.

    Of several, it is the one that did so on most days, and then the one in the later file.
    """
    days: dict[Hashable, dict[int, set[int]]] = {}  # by place, then by vehicle
    fleet = FleetIndex(problem)
    for day, path in enumerate(paths):
        source = Source.open(path)
        visits = _visits(source, problem, feedback, encoding)
        names = list(dict.fromkeys(name for name, _ in visits))
        number = dict(zip(names, fleet.find_all(names, source.label, feedback), strict=True))
        if gone := [name for name in names if number[name] is None]:
            cause = f"today's fleet has no {listed(gone)}, so those rounds have no usual vehicle"
            feedback.notice(f"{source.label}: {cause}")
        places = _places([stop for _, stop in visits], problem)
        if not places:
            cause = "none of its stops is one of today's, and they cannot be compared by position"
            feedback.may_be_lost(f"{source.label}: {cause if visits else 'it has no route'}")
        for name, stop in visits:
            if stop in places:
                served = days.setdefault(places[stop], defaultdict(set))
                if (vehicle := number[name]) is not None:
                    served[vehicle].add(day)
    return {
        node: max(days[place].items(), key=lambda v: (len(v[1]), max(v[1]), -v[0]))[0]
        for node, place in _nearest_places(list(days), problem)
        if days[place]
    }


def _places(stops: list[Named], problem: Problem) -> dict[Named, Hashable]:
    """Positions; or nodes, on a day that has none. A stop with no position goes by its id."""
    by_id = [stop for stop in stops if stop.position is None or problem.coordinates is None]
    node_of = {problem.ids[node]: node for node in problem.stops.tolist()}
    found = find_stops(problem, by_id, lambda _: None)
    nodes = {stop: node_of[name] for stop, name in found.items() if name in node_of}
    if problem.coordinates is None:
        return dict(nodes)
    given = {s: position_of(problem, nodes[s]) if s in nodes else s.position for s in stops}
    return {s: (round(p[0], _DECIMALS), round(p[1], _DECIMALS)) for s, p in given.items() if p}


def _nearest_places(places: list[Any], problem: Problem) -> Iterable[tuple[int, Hashable]]:
    if problem.coordinates is None or not places:
        return zip(places, places, strict=True)
    places.sort()  # so that the order of the rows breaks no tie
    points = on_unit_sphere(np.array(places)) if problem.geographic else np.array(places)
    nodes = [node for node in problem.stops.tolist() if node not in problem.not_found]
    if len(nodes) * len(places) > _FEW_PAIRS:
        from scipy.spatial import KDTree

        nearest = KDTree(points).query(problem.points[nodes])[1]
    else:
        axes = np.ascontiguousarray(points.T)
        nearest = [np.square(axes - p[:, None]).sum(0).argmin() for p in problem.points[nodes]]
    return zip(nodes, map(places.__getitem__, nearest), strict=True)


def _visits(
    source: Source, problem: Problem, feedback: Feedback, encoding: str | None
) -> list[Visit]:
    text = "" if is_workbook(source) else decode(source, encoding)
    if source.suffix == ".json" or text.lstrip().startswith("{"):
        routes = read_json_plan(source.label, text, feedback).routes
        return [(route.vehicle, stop) for route in routes for trip in route.trips for stop in trip]
    for grid in read_grids(source, encoding):
        for number, cells in grid.top():
            header = [cell.casefold() for cell in cells]
            if "vehicle" in header and "stop" in header:
                return list(_rows(grid, number, header, problem))
    raise InputError(
        f"{source.label}: --like needs the route sheet of an earlier day, with the columns "
        "vehicle and stop, or its JSON result"
    )


def _rows(grid: Grid, top: int, header: list[str], problem: Problem) -> Iterator[Visit]:
    """The rows of stops. Any other has no vehicle, or a word for its sequence."""
    axes = _axes(grid, header, problem)
    rows = [
        (number, defaultdict(str, reversed(list(zip(header, cells, strict=False)))))
        for number, cells in grid.rows()
        if number > top
    ]
    notation = Notation(lambda: (row[axis] for _, row in rows for axis in axes), grid.separator)
    no_stops = {"", "stop", "(break)", "(end)", *(problem.ids[node] for node in problem.bases)}
    for number, row in rows:
        sequence, stop = row["sequence"], row["stop"]
        if row["vehicle"] and not (sequence[:1].isalpha() if sequence else stop in no_stops):
            where, position = f"{grid.label}, row {number}", None
            if any(row[axis] for axis in axes):
                first, second = (_coordinate(axis, row[axis], notation, where) for axis in axes)
                position = first, second
            yield row["vehicle"], Named(stop, row["label"], position)


def _axes(grid: Grid, header: list[str], problem: Problem) -> tuple[str, ...]:
    own, other = _AXES[problem.geographic], _AXES[not problem.geographic]
    if problem.coordinates is None:
        return ()
    if set(own) <= set(header):
        return own
    if set(other) <= set(header):
        raise InputError(
            f"{grid.label}: its positions are {' and '.join(other)}, and today's are "
            f"{' and '.join(own)}. To go by ids, remove those columns."
        )
    return ()


def _coordinate(axis: str, cell: str, notation: Notation, where: str) -> float:
    try:
        if axis in _AXES[True]:
            value = degrees(cell, *("EW" if axis == "lon" else "NS"))
        else:
            value, unit = notation.number(cell)
            if unit:
                raise CellError("is not a number")
        if abs(value) > (most := {"lon": 180, "lat": 90}.get(axis, MAX_MAGNITUDE)):
            raise CellError(f"is outside -{most:g}..{most:g}. Is a decimal point misplaced?")
    except CellError as error:
        raise InputError(f"{where}: {axis} {quoted(cell)} {error}") from None
    return value
