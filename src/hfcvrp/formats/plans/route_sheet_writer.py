"""The route sheet: a CSV row for each stop, reload, charge and break, then the undelivered."""

from collections.abc import Callable, Iterator
from functools import partial
from math import inf

import numpy as np

from hfcvrp.formats.plans.charging import percent_after
from hfcvrp.formats.plans.hours import stop_minutes
from hfcvrp.formats.plans.json_writer import number, rounded
from hfcvrp.formats.plans.positions import unplaced
from hfcvrp.formats.plans.shipments import OTHER_END, other_end
from hfcvrp.formats.text.cells import apart, csv_text
from hfcvrp.formats.text.words import REASONS, moment
from hfcvrp.formats.under_way.sheet_columns import LastColumns
from hfcvrp.model.geometry import Floats
from hfcvrp.model.plan import Plan, Route
from hfcvrp.model.problem import Problem
from hfcvrp.model.steps import Step

Columns = dict[str, Callable[[Step], object]]  # header -> its cell
NodeColumns = dict[str, list[object]]  # header -> a cell for each node

_PAUSES = ("break", "reload", "charge")


def render(plan: Plan, reference: Plan | None = None) -> bytes:
    # Without the byte order mark, Excel reads UTF-8 as its local code page.
    return csv_text(_rows(plan)).encode("utf-8-sig", errors="replace")


def _rows(plan: Plan) -> Iterator[list[object]]:
    problem = plan.problem
    driven, given = _driven(plan), _given(problem)
    label = {"label": problem.labels} if problem.labels else {}
    last = ["reason", "detail"] if any(left.detail for left in plan.undelivered) else ["reason"]
    ours = ["vehicle", "sequence", "stop", *label, *driven, *given]
    charging = [name for name in _charging_headers(problem) if name not in driven]
    minutes = stop_minutes(plan)
    further = LastColumns(plan)
    added = [*charging, *minutes, *OTHER_END * bool(problem.shipments), *further.headers]
    header = [*ours, *apart(problem.columns, ours + last + added), *last]
    drivers = any(kind.driver for kind in problem.fleet)
    header += [*[_driver_header(header)] * drivers, *added]
    yield [*header]

    names = list(zip(problem.ids, *label.values(), strict=True))
    facts = list(zip(*given.values(), *problem.columns.values(), strict=True))
    no_label, no_facts, no_reason = ([None] * len(cells) for cells in (label, facts[0], last))
    for route in plan.routes:
        ending = [*no_reason, *[route.type.driver] * drivers]
        for position, sequence, step in _shown(route, plan.under_way is not None):
            place, stated = names[step.node], facts[step.node]
            at_a_stop = problem.is_stop[step.node] or step.node in route.nodes[-1:]
            if step.type == "break" or (step.type == "end" and at_a_stop):
                place, stated = (f"({step.type})", *no_label), tuple(no_facts)
            figures = [cell(step) for cell in driven.values()]
            cells = _charging_cells(problem, route, step) if step.type == "charge" else {}
            if step.type == "stop":
                cells = {name: rounded(of(step) or None, 3) for name, of in minutes.items()}
                cells |= other_end(problem, step.node)
            more = map((cells | further.steps.get((route.number, position), {})).get, added)
            yield [route.vehicle, sequence, *place, *figures, *stated, *ending, *more]
    for left in plan.undelivered:
        why = [REASONS[left.reason], left.detail][: len(last)] + [""] * drivers
        cells = {**other_end(problem, left.node), **further.left[left.stop]}
        told = [*names[left.node], *[None] * len(driven), *facts[left.node]]
        yield [None, None, *told, *why, *map(cells.get, added)]
    for note in further.notes:
        yield list(map(note.get, header))


def _charging_headers(problem: Problem) -> list[str]:
    """They come late, so that a day with chargers has every older column in its usual place."""
    if not problem.chargers:
        return []
    waits = ["service_start"] * bool(problem.opens[list(problem.chargers)].any())
    return [*waits, "until", _charged_header(problem), "charge_to_percent", "charging_cost"]


def _charging_cells(problem: Problem, route: Route, step: Step) -> dict[str, object]:
    return {
        "service_start": _time(step.start, problem.real_units),
        "until": _time(step.end, problem.real_units),
        _charged_header(problem): rounded(step.charged, 3),
        "charge_to_percent": percent_after(route, (step.charge_left or 0.0) + step.charged),
        "charging_cost": rounded(step.charged * problem.price_per_kwh[step.node], 4),
    }


def _charged_header(problem: Problem) -> str:
    return "charged_kwh" if problem.real_units else "charged"


def _driver_header(headers: list[str]) -> str:
    """A column of the stops that is called `driver` keeps its header."""
    name, taken = "driver", {header.casefold() for header in headers}
    while name in taken:
        name = f"fleet_{name}"
    return name


def _shown(route: Route, under_way: bool) -> Iterator[tuple[int, object, Step]]:
    """For each row: the step's position, its `sequence`, and the step less what stays empty.

    A reload names the stop that it follows, so that it keeps its place in a sorted sheet.
    """
    served, timed = 0, route.timed
    for position, step in enumerate(route.steps):
        if not timed and step.start is not None:
            step = step._replace(set_off=None, arrival=None, start=None)
        if step.type == "stop":
            yield position, (served := served + 1), step
        elif step.type == "break":
            yield position, "break", step._replace(load_in=(), range_left=None, charge_left=None)
        elif step.type in ("charge", "failed", "handover", "position"):
            yield position, step.type, step
        elif step.type == "depart" and under_way:
            yield position, "depart", step._replace(set_off=step.start, start=None)
        elif step.type == "reload":
            yield position, f"reload after {served}", step._replace(start=None)
        elif step.type == "end":
            ending = "return" if step.node == route.path[0] else "end"
            yield position, ending, step._replace(arrival=step.start, start=None)


def _driven(plan: Plan) -> Columns:
    """What follows from the plan. A column that no vehicle of the fleet could fill is left out."""
    problem, real = plan.problem, plan.problem.real_units
    km, kwh = ("_km", "_kwh") if real else ("", "")
    reloads = any(kind.max_trips > 1 for kind in problem.fleet)
    breaks = any(kind.break_min or kind.breaks for kind in problem.fleet)
    columns: Columns = {"trip": lambda step: step.trip + 1} if reloads else {}
    if any(route.schedule for route in plan.routes):
        columns["set_off"] = lambda step: _time(step.set_off, real)
        columns["arrival"] = lambda step: _time(step.arrival, real)
        if breaks or problem.windows[problem.stops, :, 0].any():
            columns["service_start"] = lambda step: _time(step.start, real)
        if breaks or reloads:
            columns["until"] = lambda step: _time(step.end if step.type in _PAUSES else None, real)
    columns[f"leg{km}"] = lambda step: rounded(step.distance, 3)
    for position, measure in enumerate(problem.measures):
        columns[_header("load", measure.name)] = partial(_load, position)
    if any(kind.range < inf for kind in problem.fleet):
        columns[f"range_left{km}"] = lambda step: rounded(step.range_left, 3)
    if any(kind.battery < inf for kind in problem.fleet):
        columns[f"charge_left{kwh}"] = lambda step: rounded(step.charge_left, 3)
        if reloads and any(kind.charge_kw for kind in problem.fleet):
            columns[_charged_header(problem)] = lambda step: rounded(step.charged or None, 3)
    return columns


def _given(problem: Problem) -> NodeColumns:
    """What the input said of each node."""
    columns: NodeColumns = {}
    is_stop = np.isin(np.arange(problem.size), problem.stops)

    def amounts(values: Floats) -> list[object]:
        return [number(value) for value in np.where(is_stop, values, inf).tolist()]

    def times(values: Floats) -> list[object]:
        return [_time(time, problem.real_units) for time in values.tolist()]

    for measure in problem.measures:
        columns[_header("demand", measure.name)] = amounts(measure.demand)
        if measure.pickup.any():
            columns[_header("pickup", measure.name)] = amounts(measure.pickup)
    if problem.opens.any() or (problem.closes < inf).any():
        columns["open"] = times(np.where(problem.opens > 0, problem.opens, inf))
        columns["close"] = times(problem.closes)
    for further, (opens, closes) in enumerate(problem.more_windows.transpose(1, 2, 0), 2):
        columns[f"open{further}"], columns[f"close{further}"] = times(opens), times(closes)
    if problem.release.any():
        columns["release"] = times(np.where(problem.release > 0, problem.release, inf))
    if problem.priority.any():
        columns["priority"] = amounts(problem.priority)
    if (problem.outsource_cost < inf).any():
        columns["outsource_cost"] = amounts(problem.outsource_cost)
    if problem.skills and any(problem.skills):
        columns["skills"] = ["; ".join(sorted(skills)) for skills in problem.skills]
    # A table's own column for a rule is carried along as it was typed, and is not shown twice.
    # It may lack a shipment's load, which either end can state.
    shipped = {_header(end, m.name) for m in problem.measures for end in ("demand", "pickup")}
    for name in columns.keys() - {
        "demand",
        "open",
        "close",
        *(shipped if problem.shipments else ()),
    }:
        if any(name == header.casefold() for header in problem.columns):
            del columns[name]
    if problem.coordinates is not None:
        axes = {"lat": 1, "lon": 0} if problem.geographic else {"x": 0, "y": 1}
        for name, axis in axes.items():
            columns[name] = [number(value) for value in problem.coordinates[:, axis].tolist()]
            for node in unplaced(problem):
                columns[name][node] = None
    return columns


def _header(what: str, measure: str) -> str:
    return f"{what}_{measure}" if measure else what


def _load(measure: int, step: Step) -> object:
    return rounded(step.load_in[measure], 6) if step.load_in else None


def _time(time: float | None, real_units: bool) -> object:
    return moment(time, real_units) if real_units else rounded(time, 3)
