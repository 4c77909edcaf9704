"""The plan as GPX 1.1: a route for each vehicle, and its track where the streets are known."""

from collections.abc import Iterator
from html import escape

from hfcvrp.formats.text.words import counted, moment, shortened
from hfcvrp.model.plan import Plan, Route
from hfcvrp.model.steps import Step
from hfcvrp.reports.maps.antimeridian import cut_at_antimeridian
from hfcvrp.reports.maps.lines import drawn_positions, whole_line
from hfcvrp.reports.maps.tiles import CREDIT, LICENCE_LINK, from_openstreetmap
from hfcvrp.reports.totals import energy, late_by, named, window, with_driver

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
        yield from _route_points(plan, route)
        yield "</rte>"
    for route in plan.routes if problem.streets else ():
        yield f"<trk>{_tag('name', with_driver(route))}"
        for piece in cut_at_antimeridian(whole_line(problem, route)):
            yield "<trkseg>"
            yield from (f"<trkpt {_at(min(lon, _EASTMOST), lat)}/>" for lon, lat in piece)
            yield "</trkseg>"
        yield "</trk>"
    yield "</gpx>\n"


def _route_points(plan: Plan, route: Route) -> Iterator[str]:
    """A time is a remark, since GPX's own needs a date and a time zone."""
    problem = plan.problem
    assert problem.coordinates is not None
    first, *rest = route.steps
    along = [first, *(step for step in rest if step.distance is not None)]  # as `route.path`
    for step in (along[at] for at in drawn_positions(problem, route)):
        kind, remark = _kind_and_remark(plan, step)
        remark = ", ".join(filter(None, [remark, "done" * (step.state == "done")]))
        facts = _tag("name", named(problem, step.node)) + _tag("desc", remark) + _tag("type", kind)
        yield f"<rtept {_at(*problem.coordinates[step.node].tolist())}>{facts}</rtept>"


def _kind_and_remark(plan: Plan, step: Step) -> tuple[str, str]:
    problem, node = plan.problem, step.node
    time = moment(step.start, problem.real_units)
    match step.type:
        case "stop":
            return "stop", _stop_remark(plan, step)
        case "charge":
            return "charger", f"{time} charge {energy(problem, step.charged)}".lstrip()
        case "handover":
            parcels = counted(len(step.parcels), "parcel")
            return "handover", f"{time} collect {parcels} from {step.giver}"
        case "failed" | "position":
            return step.type, time
    return (
        "depot" if node in problem.depots else "parking" if node in problem.parking else "stop",
        "",
    )


def _stop_remark(plan: Plan, step: Step) -> str:
    problem = plan.problem
    time = moment(step.start, problem.real_units)
    remarks = [time, f"{late_by(problem, step.late)} late" if time and step.late else ""]
    if promise := plan.promises.get(step.id):
        remarks.append(f"promised {window(problem, promise)}")
    if problem.shipments and (other := int(problem.partner[step.node])) >= 0:
        relation = "collected at" if problem.follows[step.node] else "goes to"
        remarks.append(f"{relation} {named(problem, other)}")
    return ", ".join(filter(None, remarks))


def _at(lon: float, lat: float) -> str:
    return f'lat="{lat:z.7f}" lon="{(round(lon, 7) + 180) % 360 - 180:z.7f}"'


def _tag(name: str, text: str) -> str:
    return f"<{name}>{escape(shortened(text, _LONGEST))}</{name}>" if text else ""
