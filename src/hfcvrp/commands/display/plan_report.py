"""One plan for a person to read: routes, what is left, stages, then the totals."""

from collections.abc import Iterator, Mapping, Sequence
from math import inf, isfinite
from typing import Any, get_args

from rich.console import Console, ConsoleOptions, Group, RenderableType
from rich.measure import Measurement
from rich.table import Table
from rich.text import Text

from hfcvrp.commands.display.batch_report import paper_tables
from hfcvrp.commands.display.layout import NO_VALUE, counted, figure, table, text
from hfcvrp.formats.plans.charging import bought
from hfcvrp.formats.plans.hours import tells_lateness
from hfcvrp.formats.plans.shipments import parcels_by_courier
from hfcvrp.formats.text.words import moment
from hfcvrp.model.errors import listed
from hfcvrp.model.plan import Plan, Reason, Route
from hfcvrp.model.problem import Problem
from hfcvrp.reports.costs import cost_parts
from hfcvrp.reports.totals import (
    FAMILIAR,
    driving_time,
    energy,
    ev_usage_note,
    familiar_share,
    is_measured,
    late_by,
    minutes_late,
    named,
    shipments_delivered,
    unmeasured_note,
    weather,
)

_MOST_ROUTES = 30  # beyond this a terminal is no place to read a plan
_SAMPLE_ROUTES = 15  # shown of a longer list
_MOST_DETAILS = 20
_MOST_LATE = 10
_LONGEST_LINE = 1000  # stops, which is more than any terminal has room for
_FEW_STOPS = 5  # a route that surely fits on its line
_EVERYTHING = "-o routes.csv writes every route and stop."


def parts(
    plan: Plan, result: Mapping[str, Any], row: Mapping[str, Any]
) -> Iterator[RenderableType]:
    if plan.under_way or plan.progress is not None:
        from hfcvrp.commands.display import under_way_report  # other days need no phone book

        yield from under_way_report.parts(plan)
    if plan.routes:
        yield _routes(plan)
    if any(_has_day(plan.problem, route) for route in _shown(plan)):
        yield _days(plan)
    if any(route.late_stops for route in plan.routes if route.timed):
        yield _late(plan)
    if plan.undelivered:
        yield _undelivered(plan)
    if any(left.detail for left in plan.missed):
        yield _details(plan)
    if plan.stages:
        yield _stages(plan)
    yield from paper_tables([row])
    if plan.ev_usage is not None:
        yield text(f"EV Usage is {plan.ev_usage:.0%} {ev_usage_note(plan)}.", "dim")
    yield _totals(plan, bool(result.get("interrupted")))
    if "roads_seconds" in result:
        yield text(f"Reading and roads took {result['roads_seconds']:.1f} s of their own.", "dim")
    if "faults" in result:
        yield _verdict(plan)


def _routes(plan: Plan) -> RenderableType:
    ranged = any(route.range_used is not None for route in plan.routes)
    kinds = any(kind.electric for kind in plan.problem.fleet)
    drivers = any(route.type.driver for route in plan.routes)
    order = "Still ahead" if plan.under_way else "Order"
    headers = ["Vehicle", "Driver", "Kind", "Stops", "Load", "Peak"]
    headers += ["Distance", "Ferry", "Range", order]
    hidden = {"Driver": not drivers, "Kind": not kinds, "Range": not ranged}
    hidden |= {"Ferry": not plan.ferry_distance, "Peak": not plan.problem.shipments}
    made = table([h for h in headers if not hidden.get(h)], words=["Vehicle", "Driver", order])
    _narrow_names(made)
    shown = _shown(plan)
    for route in shown:
        used = route.range_used
        cells: list[RenderableType] = [
            text(route.vehicle),
            text(route.type.driver or NO_VALUE),
            text("EV", "green") if route.electric else "ICE",
            f"{len(route.stops):,}",
            figure(route.load),
            "" if hidden["Peak"] else figure(max(step.load_out[0] for step in route.steps)),
            figure(route.distance) if is_measured(plan.problem, route) else NO_VALUE,
            figure(route.ferry_distance) if route.ferried else NO_VALUE,
            NO_VALUE if used is None else f"{used:.0%}",
            _order(plan, route),
        ]
        made.add_row(*(c for h, c in zip(headers, cells, strict=True) if not hidden.get(h)))
    if more := len(plan.routes) - len(shown):
        return Group(made, text(f"... and {counted(more, 'more route')}. {_EVERYTHING}", "dim"))
    if any(len(route.stops) > _FEW_STOPS for route in shown):
        return Group(made, text(_EVERYTHING, "dim"))
    return made


def _order(plan: Plan, route: Route) -> RenderableType:
    trips = [trip.nodes for trip in route.trips]
    if plan.under_way:
        if route.vehicle in plan.under_way.out_of_service:
            return text("out of service", "yellow")
        done = {step.node for step in route.steps if step.type == "stop" and step.state == "done"}
        trips = [tuple(node for node in trip if node not in done) for trip in trips]
    return _Stops(plan.problem, [*filter(None, trips)]) if any(trips) else NO_VALUE


def _shown(plan: Plan) -> Sequence[Route]:
    return plan.routes if len(plan.routes) <= _MOST_ROUTES else plan.routes[:_SAMPLE_ROUTES]


def _narrow_names(made: Table) -> None:
    for column in made.columns:
        if str(column.header) in ("Vehicle", "Driver"):
            column.max_width, column.no_wrap, column.overflow = 16, True, "ellipsis"


def _has_day(problem: Problem, route: Route) -> bool:
    """Whether its times are worth a table. In a benchmark only the order is."""
    return route.schedule is not None and (problem.real_units or len(route.trips) > 1)


def _days(plan: Plan) -> Table:
    real = plan.problem.real_units
    rows = [
        {
            "Vehicle": route.vehicle,
            "Driver": route.type.driver,
            "Leaves": moment(day.departure, real),
            "Ends": moment(day.end, real),
            "Day": _span(day.duration, real),
            "Driving": _span(driving_time(route), real) if _counts_driving(route) else "",
            "Overtime": _span(route.overtime, real) if route.overtime else "",
            "Break": ", ".join(moment(s.start, real) for s in steps if s.type == "break"),
            "Charged": f"{figure(kwh)} kWh" if (kwh := sum(s.charged for s in steps)) else "",
            "Chargers": ", ".join(f"{c.id} {moment(c.start, real)}" for c in route.charges),
            "Trips": ", ".join(
                f"{moment(trip.departure, real)}-{moment(trip.end, real)}"
                for trip in route.trips
                if len(route.trips) > 1
            ),
        }
        for route in _shown(plan)
        if (day := route.schedule) and (steps := route.steps)
    ]
    headers = [header for header in rows[0] if any(row[header] for row in rows)]
    several_breaks = any("," in row["Break"] for row in rows)
    words = ["Vehicle", "Driver", "Chargers", "Trips", *["Break"] * several_breaks]
    made = table(headers, words=words)
    _narrow_names(made)
    for row in rows:
        made.add_row(*(text(row[header] or NO_VALUE) for header in headers))
    return made


def _counts_driving(route: Route) -> bool:
    return route.type.max_driving < inf or bool(route.type.cost_per_driving_hour)


def _span(duration: float, real_units: bool) -> str:
    if not real_units or not isfinite(duration):
        return figure(duration)
    return "{} h {:02d}".format(*divmod(round(duration), 60))


def _late(plan: Plan) -> RenderableType:
    """The latest first."""
    problem, real = plan.problem, plan.problem.real_units
    routes = (route for route in plan.routes if route.late_stops and route.timed)
    late = [(s, r.vehicle) for r in routes for s in r.steps if s.late and s.type == "stop"]
    late.sort(key=lambda pair: -pair[0].late)
    made = table(["Late stop", "Vehicle", "Due", "Starts", "Late by"], ["Late stop", "Vehicle"])
    _narrow_names(made)
    for step, vehicle in late[:_MOST_LATE]:
        promised = step.id in plan.promises and step.start
        due = promised - step.late if promised else problem.due[step.node]
        times = (moment(time, real) for time in (due, step.start))
        name = text(named(problem, step.node), "yellow")
        made.add_row(name, text(vehicle), *times, late_by(problem, step.late))
    if more := len(late[_MOST_LATE:]):
        return Group(made, text(f"... and {more:,} more. -o routes.csv marks each.", "dim"))
    return made


def _undelivered(plan: Plan) -> Table:
    made = table(["Undelivered", "Count", "Stops"], words=["Undelivered", "Stops"])
    made.columns[0].no_wrap = True
    for reason in get_args(Reason):
        if stops := [left.node for left in plan.undelivered if left.reason == reason]:
            # In someone else's plan a stop may be missing though a vehicle has room.
            words = "on no route" if reason == "fleet_full" and plan.method is None else reason
            name = text(words.replace("_", " "), "cyan" if reason == "outsourced" else "yellow")
            made.add_row(name, f"{len(stops):,}", _Stops(plan.problem, [stops]))
    return made


def _details(plan: Plan) -> RenderableType:
    """Why each parcel stays behind. Those with the same cause share a line."""
    alike: dict[str, list[int]] = {}
    for left in plan.missed:
        alike.setdefault(left.detail, []).append(left.node)
    alike.pop("", None)
    lines = [
        Text.assemble(
            text(listed(named(plan.problem, node) for node in nodes), "yellow"), text(f": {detail}")
        )
        for detail, nodes in list(alike.items())[:_MOST_DETAILS]
    ]
    if more := sum(map(len, list(alike.values())[_MOST_DETAILS:])):
        lines.append(text(f"... and {more:,} more. -o routes.csv gives the cause for each.", "dim"))
    return Group(*lines)


def _stages(plan: Plan) -> Table:
    made = table(["Stage", "Seconds", "Cost", "Undelivered"], words=["Stage"])
    for stage in plan.stages:
        seconds = f"{stage.seconds:.2f}"
        made.add_row(stage.name, seconds, figure(stage.cost), figure(stage.undelivered))
    return made


def _totals(plan: Plan, interrupted: bool) -> RenderableType:
    problem = plan.problem
    unit = " km" if problem.real_units else ""
    headline = (
        f"{plan.delivered:,} of {counted(len(problem.stops), 'stop')} delivered "
        f"by {counted(len(plan.routes), 'vehicle')} at a cost of {figure(plan.cost)}."
    )
    facts = [f"Distance {figure(plan.distance)}{unit}"]
    for unknown in unmeasured_note(plan):
        facts = [f"{facts[0]} and {unknown}" if plan.distance else f"Distance {unknown}"]
    if plan.ferry_distance:
        facts.append(f"by ferry {figure(plan.ferry_distance)}{unit}")
    if problem.mixed:
        facts.append(f"combustion {figure(plan.ice_distance)}{unit}")
    if plan.co2_kg is not None:
        facts.append(f"CO2 {figure(plan.co2_kg)} kg")
    if problem.zones:
        facts.append(f"zone charges {figure(plan.zone_charges)}")
    if plan.longest_day is not None:
        facts.append(f"longest day {_span(plan.longest_day, problem.real_units)}")
    facts += (f"at {degrees}" for degrees in weather(problem))
    lines = [text(headline, "bold"), text(", ".join(facts) + ".")]
    lines += (text(f"{share}; each is two stops.") for share in shipments_delivered(plan))
    if split := [f"{part.label} {figure(part.cost)}" for part in cost_parts(plan)]:
        lines.append(text(f"Cost: {', '.join(split)}."))
    if plan.late_stops:
        in_all = late_by(problem, minutes_late(plan))
        lines.append(
            text(f"{counted(plan.late_stops, 'stop')} late, by {in_all} in all.", "yellow")
        )
    elif tells_lateness(plan) and all(route.timed for route in plan.routes):
        lines.append(text("No stop is late."))
    if stays := sum(len(route.charges) for route in plan.routes):
        taken = f"{energy(problem, bought(plan.routes))} on the road in {counted(stays, 'stay')}"
        paid = f", for {figure(plan.charging_cost)} of that cost" if plan.charging_cost else ""
        lines.append(text(f"Charged {taken}{paid}."))
    if couriered := parcels_by_courier(plan):
        share = f"{figure(plan.outsourcing)} of that cost"
        lines.append(text(f"{counted(couriered, 'parcel')} outsourced to a courier, for {share}."))
    lines += map(text, _commitments(plan))
    if plan.method is not None:
        ending = "interrupted after" if interrupted else "in"
        how = f"Method {plan.method}, seed {plan.seed}, {ending} {plan.seconds:.1f} s."
        lines.append(text(how, "yellow" if interrupted else "dim"))
    return Group(*lines)


def _commitments(plan: Plan) -> Iterator[str]:
    if plan.promises:
        promised = counted(len(plan.promises), "stop")
        yield f"A window is promised at {promised}. -o routes.csv gives each."
    if locked := [stop for route in plan.routes for stop in route.stops if stop in plan.locked]:
        yield f"Locked to their vehicle: {listed(locked)}."
    if plan.familiar_ratio is not None:
        yield f"{familiar_share(plan.familiar_ratio)} {FAMILIAR} are with it."


def _verdict(plan: Plan) -> RenderableType:
    if not plan.faults:
        return text("The plan breaks no rule.", "bold green")
    heading = text(f"The plan has {counted(len(plan.faults), 'fault')}:", "bold red")
    faults = Table.grid(padding=(0, 1))
    faults.add_column()
    faults.add_column(overflow="fold")
    for fault in plan.faults:
        faults.add_row("-", text(fault))
    return Group(heading, faults)


class _Stops:
    """Trips' stops on one line. Where the column is too narrow, the middle gives way."""

    def __init__(self, problem: Problem, trips: Sequence[Sequence[int]]) -> None:
        trips = [[*trip[:-1][:_LONGEST_LINE], trip[-1]] for trip in trips]
        names = [[named(problem, node) for node in trip] for trip in trips]
        self._gap = ", " if any(" " in name for trip in names for name in trip) else " "
        self._ids = [word for trip in names for word in ("|", *trip)][1:]
        self._whole = self._line(self._ids)

    def _line(self, words: Sequence[str]) -> Text:
        return text(self._gap.join(words).replace(", |,", " |"))

    def __rich_measure__(self, console: Console, options: ConsoleOptions) -> Measurement:
        return Measurement(1, self._whole.cell_len)

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> Iterator[Text]:
        line, first = self._whole, min(len(self._ids) - 2, options.max_width // 2)
        while line.cell_len > options.max_width and first > 0:
            line = self._line([*self._ids[:first], "...", self._ids[-1]])
            first -= 1
        yield line
