"""The plan as GeoJSON features: zones, routes, stops, the undelivered, charges and depots."""

import json
from collections.abc import Iterator
from typing import Any

from hfcvrp.formats.plans.hours import stop_minutes
from hfcvrp.formats.plans.json_writer import number, route_result
from hfcvrp.formats.plans.positions import is_anywhere
from hfcvrp.formats.plans.shipments import OTHER_END, other_end
from hfcvrp.formats.text.cells import apart
from hfcvrp.formats.under_way.json_keys import ETA
from hfcvrp.model.plan import Plan
from hfcvrp.model.steps import Step
from hfcvrp.reports.maps.antimeridian import cut_at_antimeridian
from hfcvrp.reports.maps.landmarks import parking_places, stranded
from hfcvrp.reports.maps.lines import whole_line
from hfcvrp.reports.maps.shapes import polygons
from hfcvrp.reports.maps.tiles import CREDIT, CREDIT_LINK, from_openstreetmap
from hfcvrp.reports.style import route_colours

# An input column called label, pickup, trip, driver or detail keeps its name, and replaces ours.
_POINT_KEYS = ("kind", "stop", "demand", "vehicle", "electric", "sequence", "arrival", "reason")
_CHARGE_KEYS = ("start", "end", "kwh", "charging_cost")
_UNDER_WAY_KEYS = ("state", "start", "end", "giver", "parcels")


def render(plan: Plan, reference: Plan | None = None) -> bytes:
    features = list(_features(plan))
    collection: dict[str, Any] = {"type": "FeatureCollection", "name": plan.problem.name}
    if from_openstreetmap(plan.problem):
        collection["attribution"] = f"Map data {CREDIT}, ODbL: {CREDIT_LINK}"
    collection["features"] = features
    return (json.dumps(collection, allow_nan=False) + "\n").encode()


def _features(plan: Plan) -> Iterator[dict[str, Any]]:
    """In drawing order, lowest first."""
    problem = plan.problem
    assert problem.coordinates is not None
    positions, demands = problem.coordinates.tolist(), problem.demand.tolist()
    minutes = stop_minutes(plan)
    taken = (*_POINT_KEYS, *_CHARGE_KEYS * bool(problem.chargers), *minutes)
    taken += OTHER_END * bool(problem.shipments) + ETA * bool(plan.promises)
    taken += ("locked",) * bool(plan.locked) + _UNDER_WAY_KEYS * bool(plan.under_way)
    columns = dict(zip(apart(problem.columns, taken), problem.columns.values(), strict=True))

    def point(kind: str, node: int, **properties: Any) -> dict[str, Any]:
        ours = {"kind": kind, "stop": problem.ids[node], "demand": number(demands[node])}
        if problem.labels:
            ours["label"] = problem.labels[node]
        if problem.pickup[node]:
            ours["pickup"] = number(float(problem.pickup[node]))
        ours |= other_end(problem, node)
        theirs = {header: column[node] for header, column in columns.items()}
        position = None if node in problem.not_found else positions[node]
        return _feature("Point", position, ours | properties | theirs)

    for zone in problem.zones:
        if outline := [[ring.tolist() for ring in polygon] for polygon in polygons(zone)]:
            rule = {"name": zone.name, "charge": number(zone.charge), "ban": bool(zone.ban)}
            yield _feature("MultiPolygon", outline, {"kind": "zone"} | rule)
    for route, colour in zip(plan.routes, route_colours(plan), strict=True):
        line = whole_line(problem, route)
        pieces = cut_at_antimeridian(line) if problem.geographic else [line.tolist()]
        facts = {"kind": "route", **route_result(route, problem), "stroke": colour}
        if len(pieces) == 1:
            yield _feature("LineString", pieces[0], facts)
        else:
            yield _feature("MultiLineString", pieces, facts)
    for route in plan.routes:
        vehicle = {"vehicle": route.vehicle, "electric": bool(route.electric)}
        if route.type.driver:
            vehicle["driver"] = route.type.driver
        for step in (step for step in route.steps if step.type == "stop"):
            more = {"arrival": number(step.arrival)} if route.schedule else {}
            if len(route.trips) > 1:
                more["trip"] = step.trip + 1
            more |= {name: number(of(step)) for name, of in minutes.items()}
            more |= _commitments(plan, step)
            yield point("stop", step.node, **vehicle, sequence=step.sequence, **more)
    for left in plan.undelivered:
        yield point("undelivered", left.node, reason=left.reason, detail=left.detail)
    for route in plan.routes:
        for charge in route.charges:
            stay = map(number, (charge.start, charge.end, charge.kwh, charge.cost))
            figures: dict[str, Any] = dict(zip(_CHARGE_KEYS, stay, strict=True))
            yield point("charger", charge.node, vehicle=route.vehicle, **figures)
    for route in plan.routes if plan.under_way else ():
        for step in (step for step in route.steps if step.type == "handover"):
            handed = (step.state, number(step.start), number(step.end), step.giver, step.parcels)
            figures = dict(zip(_UNDER_WAY_KEYS, handed, strict=True))
            yield point("handover", step.node, vehicle=route.vehicle, **figures)
    for vehicle_name, node in stranded(plan).items():
        yield point("out_of_service", node, vehicle=vehicle_name)
    for node in (*problem.depots, *parking_places(plan)):
        if not is_anywhere(problem, node):
            yield point("depot" if node in problem.depots else "parking", node)


def _commitments(plan: Plan, step: Step) -> dict[str, Any]:
    """Only the keys that the plan has a use for."""
    facts: dict[str, Any] = {"state": step.state} if plan.under_way else {}
    if plan.promises:
        promise = plan.promises.get(step.id, (None, None))
        facts |= zip(ETA, map(number, promise), strict=True)
    if plan.locked:
        facts["locked"] = step.id in plan.locked
    return facts


def _feature(shape: str, coordinates: Any, properties: dict[str, Any]) -> dict[str, Any]:
    geometry = None if coordinates is None else {"type": shape, "coordinates": coordinates}
    return {"type": "Feature", "geometry": geometry, "properties": properties}
