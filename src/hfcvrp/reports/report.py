"""The report: one HTML file with the totals, a map, each vehicle's day and the undelivered."""

from collections.abc import Sequence
from math import fsum, inf
from typing import Any, NamedTuple

import numpy as np

from hfcvrp.formats.plans.charging import lowest_charge, used_chargers
from hfcvrp.formats.plans.positions import is_anywhere, unplaced
from hfcvrp.formats.plans.shipments import carried
from hfcvrp.formats.tables.origin import Origin
from hfcvrp.formats.text.words import REASONS, amount, counted, moment, money
from hfcvrp.model.geometry import Floats
from hfcvrp.model.plan import Plan, Route
from hfcvrp.model.problem import Measure, Problem
from hfcvrp.model.steps import Step
from hfcvrp.reports import style
from hfcvrp.reports.charge_chart import charge_charts
from hfcvrp.reports.costs import Part, cost_parts, parts_paid
from hfcvrp.reports.itinerary import figures, itinerary, packed, under_way
from hfcvrp.reports.maps.landmarks import parking_places, stranded
from hfcvrp.reports.maps.shapes import least_span, polygons, projected
from hfcvrp.reports.maps.tiles import openstreetmap_credit, tile_source
from hfcvrp.reports.pages import bokeh_scripts, page
from hfcvrp.reports.totals import (
    driving_time,
    is_measured,
    lasting,
    length,
    place,
    provenance,
    telling_columns,
    title,
    totals,
    weather,
    window,
    with_driver,
    zone_rule,
)
from hfcvrp.reports.under_way.news import news

_ZONES_NAMED = 4  # in the map's legend


class Gauge(NamedTuple):
    """How much of a limit a route uses."""

    text: str
    share: float | None  # None with no limit


def render(plan: Plan, reference: Plan | None = None, tiles: str | None = None) -> bytes:
    problem, source = plan.problem, tile_source(tiles)
    mapped, source = problem.coordinates is not None, source if problem.geographic else None
    vehicles, routes, parts = [], [], cost_parts(plan)
    told, out = list(news(plan, each_stop=True)), stranded(plan)
    for route, colour in zip(plan.routes, style.route_colours(plan), strict=True):
        steps = route.steps
        known = figures(steps, route.timed)
        paid = [f"{p.label} {money(p.cost)}" for p in parts_paid(problem, route)] if parts else []
        row = _vehicle(problem, route, steps, known.calls)
        row |= {"colour": colour, "costs": " + ".join(paid), "out": route.vehicle in out}
        vehicles.append(row)
        routes.append(itinerary(problem, route, known) | {"colour": colour})
        if plan.under_way:
            routes[-1] |= under_way(steps)
    charts = charge_charts(plan)
    drawn: dict[str, Any] = {"routes": routes, "charts": charts, "tiles": source}
    drawn |= {"listings": [listing for each in told for listing in each.listings]}
    return page(
        "report.html",
        None,
        library=bokeh_scripts("bokeh", "bokeh-api") if mapped else "",
        mapped=mapped,
        problem=problem,
        title=title(problem),
        subtitle=provenance(plan),
        news=told,
        now=moment(plan.under_way.now, problem.real_units) if plan.under_way else "",
        stranded=out,
        parking=parking_places(plan),
        totals=totals(plan, reference),
        costs=[(part.label, _share(part, plan.cost), part.bought) for part in parts],
        faults=plan.faults,
        ranged=any(min(kind.range, kind.battery) < inf for kind in problem.fleet),
        reserve=amount(problem.reserve) if problem.reserve else "",
        vehicles=vehicles,
        timed=any("kinds" in route for route in routes),
        charts=charts,
        weather=weather(problem),
        chargers_used=len(used_chargers(plan)),
        idle=_idle(plan),
        zones=[(zone.name, zone_rule(zone)) for zone in problem.zones[:_ZONES_NAMED]],
        late=sum(route.late_stops for route in plan.routes if route.timed),
        missed=len(plan.missed),
        outsourced=len(plan.undelivered) - len(plan.missed),
        outsourcing=money(plan.outsourcing),
        tile_credits=source["credits"] if source else (),
        credit=openstreetmap_credit(problem),
        day=_day(plan) | (_map(problem) if mapped else {}) | drawn,
    )


def _vehicle(
    problem: Problem, route: Route, steps: Sequence[Step], calls: Floats
) -> dict[str, Any]:
    """A row of the list of vehicles. Each gauge is at its highest of the day."""
    kind, schedule, real = route.type, route.schedule, problem.real_units
    _, _, _, range_left, _, *aboard = calls.T
    furthest = route.range_today - range_left.min() if kind.range < inf else route.distance
    measured = is_measured(problem, route)
    unknown = Gauge(amount(None), None)
    reach = [_gauge(furthest, route.range_today, " km" if real else "") if measured else unknown]
    if route.energy is not None:
        deepest = kind.battery - lowest_charge(route)
        reach.append(_gauge(deepest, kind.battery, " kWh" if real else ""))
    loads = [
        _gauge(load.max(), kind.capacity_for(measure.name), _load_suffix(measure))
        for measure, load in zip(problem.measures, aboard, strict=True)
    ]
    facts = [counted(len(route.stops), "stop")]
    if shipments := len(carried(problem, route.nodes)):
        facts.append(counted(shipments, "shipment"))
    if len(route.trips) > 1:
        facts.append(counted(len(route.trips), "trip"))
    if real and measured:
        facts.append(length(problem, route.distance))
    if route.ferried:
        facts.append(f"{length(problem, route.ferry_distance)} by ferry")
    if schedule:
        facts.append(f"{moment(schedule.departure, real)}–{moment(schedule.end, real)}")
    if kind.max_driving < inf:
        driven, most = (lasting(problem, time) for time in (driving_time(route), kind.max_driving))
        facts.append(f"drives {driven} of at most {most}")
    breaks = (step for step in steps if step.type == "break")
    facts += (f"break {moment(rest.start, real)}–{moment(rest.end, real)}" for rest in breaks)
    if route.overtime:
        facts.append(f"overtime {lasting(problem, max(route.overtime, 1.0 * real))}")
    if charged := fsum(step.charged for step in steps):
        facts.append(f"charges {amount(charged, 1)}{' kWh' * real}")
    if route.charging_cost:
        facts[-1] += f" for {money(route.charging_cost)}"
    if is_anywhere(problem, steps[0].node):
        facts.append(f"starts at {problem.ids[route.path[1]]}")
    if steps[-1].node != steps[0].node:
        end = steps[-1]
        facts.append(f"ends at {place(problem, end) if end.position else end.id}")
    return {
        "name": with_driver(route),
        "electric": route.electric,
        "facts": " · ".join(facts),
        "late": route.late_stops,
        "cost": money(route.cost),
        "loads": loads,
        "range": max(reach, key=lambda gauge: -1 if gauge.share is None else gauge.share),
    }


def _share(part: Part, whole: float) -> Gauge:
    return Gauge(money(part.cost), part.cost / whole if 0 < whole < inf else None)


def _left_out(problem: Problem) -> list[tuple[str, str]]:
    """Each row's id, with the order number or name by which people will look for it; and why."""
    labels = problem.origin.labels if isinstance(problem.origin, Origin) else {}
    return [
        (f"{row} ({labels[row]})" if row in labels else row, why)
        for row, why in problem.left_out.items()
    ]


def _load_suffix(measure: Measure) -> str:
    """What follows a load: ` kg`, ` m3 volume`, or ` pallets` where unit and name are one."""
    name = "" if measure.name.casefold() == measure.unit.casefold() else measure.name
    return "".join(f" {word}" for word in (measure.unit, name) if word)


def _gauge(used: float, limit: float, unit: str) -> Gauge:
    decimals = 4 if used < 0.01 else 2 if limit < 10 or used < 1 else 1
    if limit == inf:
        return Gauge(amount(used, decimals) + unit, None)
    share = float(min(used / limit, 1.0)) if limit and used < inf else float(used > 0)
    return Gauge(f"{amount(used, decimals)} / {amount(limit, decimals)}{unit}", share)


def _idle(plan: Plan) -> str:
    """The vehicles that stay at the depot. A type of unlimited count has none."""
    evs = sum(kind.count or 0 for kind in plan.problem.fleet if kind.electric)
    evs -= sum(route.electric and route.type.count is not None for route in plan.routes)
    counts = {"electric": evs, "combustion": plan.not_used_cars}
    return ", ".join(f"{count:,} {kind}" for kind, count in counts.items() if count)


def _day(plan: Plan) -> dict[str, Any]:
    """What the page's script knows of the nodes, as one list for each fact."""
    problem = plan.problem

    def stated(values: Floats, default: float = 0.0) -> str:
        return packed(values) if (values != default).any() else ""

    found = ~np.isin(np.arange(problem.size), unplaced(problem))
    windows = [(problem.opens, problem.closes), *problem.more_windows.transpose(1, 2, 0)]
    return {
        "ids": problem.ids,
        "labels": problem.labels or (),
        "measures": [
            (m.name, m.unit, packed(m.demand), stated(m.pickup)) for m in problem.measures
        ],
        "windows": [(stated(opens), stated(closes, inf)) for opens, closes in windows],
        "release": stated(problem.release),
        "priority": stated(problem.priority),
        "price": stated(problem.outsource_cost, inf),
        "skills": ["; ".join(sorted(skills)) for skills in problem.skills or ()],
        "columns": [(header, list(cells)) for header, cells in telling_columns(problem).items()],
        "zones": [
            (zone.name, np.flatnonzero(zone.inside & found).tolist()) for zone in problem.zones
        ],
        "shipments": problem.shipments,
        "depots": problem.depots,
        "parking": parking_places(plan),
        "now": plan.under_way.now if plan.under_way else None,
        "stranded": [*stranded(plan).values()],
        "promises": [(name, window(problem, times)) for name, times in plan.promises.items()],
        "locked": sorted(plan.locked),
        "chargers": [
            (node, float(problem.charge_kw[node]), float(problem.price_per_kwh[node]))
            for node in problem.chargers
        ],
        "undelivered": [(left.node, left.reason, left.detail) for left in plan.undelivered],
        "leftOut": _left_out(problem),
        "reasons": REASONS,
        "realUnits": bool(problem.real_units),
        "mixed": problem.mixed,
    }


def _map(problem: Problem) -> dict[str, Any]:
    points = projected(problem)
    zones = [
        [[projected(problem, ring) for ring in polygon] for polygon in polygons(zone)]
        for zone in problem.zones
    ]

    def along(axis: int) -> list[Any]:
        return [[[r[:, axis].tolist() for r in rings] for rings in zone] for zone in zones if zone]

    colours = ("ink", "muted", "ground", "zone", "undelivered", "charger", "past", "late")
    return {
        "x": packed(points[:, 0]),
        "y": packed(points[:, 1]),
        "leastSpan": least_span(problem, points),
        "outlines": {"xs": along(0), "ys": along(1)},
        "colours": {name: getattr(style, name.upper()) for name in colours},
    }
