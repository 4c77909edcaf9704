"""The plan as GPX 1.1: a route for each vehicle, and its track where the streets are known."""

from collections.abc import Iterator
from html import escape

from hfcvrp.formats.text.words import moment, shortened
from hfcvrp.model.plan import Plan, Route
from hfcvrp.model.problem import Problem
from hfcvrp.model.steps import Step
from hfcvrp.reports.maps.antimeridian import cut_at_antimeridian
from hfcvrp.reports.maps.lines import drawn_path, whole_line
from hfcvrp.reports.maps.tiles import CREDIT, LICENCE_LINK, from_openstreetmap
from hfcvrp.reports.totals import energy, late_by, named, with_driver

_LONGEST = 200  # letters in a name
_EASTMOST = 179.9999999  # GPX has no longitude 180, and -180 is on the other side of a map


def render(plan: Plan, reference: Plan | None = None) -> bytes:
    return "\n".join(_lines(plan)).encode(errors="replace")


def _lines(plan: Plan) -> Iterator[str]:
    """Elements come in the order that the schema fixes."""
    problem = plan.problem
    yield '<?xml version="1.0" encoding="UTF-8"?>'
    yield '<gpx version="1.1" creator="hfcvrp" xmlns="http://www.topografix.com/GPX/1/1">'
    yield f"<metadata>{_tag('name', problem.name)}"
    if from_openstreetmap(problem):
        yield _tag("desc", f"Map data {CREDIT}")
        yield f'<copyright author="OpenStreetMap contributors">{_tag("license", LICENCE_LINK)}'
        yield "</copyright>"
    yield "</metadata>"
    for route in plan.routes:
        yield f"<rte>{_tag('name', with_driver(route))}"
        yield from _route_points(problem, route)
        yield "</rte>"
    for route in plan.routes if problem.streets else ():
        yield f"<trk>{_tag('name', with_driver(route))}"
        for piece in cut_at_antimeridian(whole_line(problem, route)):
            yield "<trkseg>"
            yield from (f"<trkpt {_at(min(lon, _EASTMOST), lat)}/>" for lon, lat in piece)
            yield "</trkseg>"
        yield "</trk>"
    yield "</gpx>\n"


def _route_points(problem: Problem, route: Route) -> Iterator[str]:
    """A time is a remark, since GPX's own needs a date and a time zone."""
    assert problem.coordinates is not None
    path = drawn_path(problem, route)
    stops = {step.node: step for step in route.steps if step.type == "stop"}
    charges, chargers = iter(route.charges), {charge.node for charge in route.charges}
    for node, point in zip(path, problem.coordinates[path].tolist(), strict=True):
        kind = "depot" if node in problem.depots else "parking" if node in problem.parking else ""
        remark = _stop_remark(problem, stops[node]) if node in stops else ""
        if node in chargers:
            kind, charge = "charger", next(charges)
            time = moment(charge.start, problem.real_units)
            remark = f"{time} charge {energy(problem, charge.kwh)}".lstrip()
        facts = _tag("name", named(problem, node)) + _tag("desc", remark)
        facts += _tag("type", kind or "stop")
        yield f"<rtept {_at(*point)}>{facts}</rtept>"


def _stop_remark(problem: Problem, step: Step) -> str:
    time = moment(step.start, problem.real_units)
    remarks = [time, f"{late_by(problem, step.late)} late" if time and step.late else ""]
    if problem.shipments and (other := int(problem.partner[step.node])) >= 0:
        relation = "collected at" if problem.follows[step.node] else "goes to"
        remarks.append(f"{relation} {named(problem, other)}")
    return ", ".join(filter(None, remarks))


def _at(lon: float, lat: float) -> str:
    return f'lat="{lat:z.7f}" lon="{(round(lon, 7) + 180) % 360 - 180:z.7f}"'


def _tag(name: str, text: str) -> str:
    return f"<{name}>{escape(shortened(text, _LONGEST))}</{name}>" if text else ""
