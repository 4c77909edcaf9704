"""One plan for a person to read: routes, what is left, stages, then the totals."""

from collections.abc import Iterator, Mapping, Sequence
from math import inf
from typing import Any, get_args

from rich.console import Console, ConsoleOptions, Group, RenderableType
from rich.measure import Measurement
from rich.table import Table
from rich.text import Text

from hfcvrp.commands.display.batch_report import paper_tables
from hfcvrp.commands.display.tables import NO_VALUE, counted, figure, table, text
from hfcvrp.model.plan import Plan, Reason, Route

_MOST_ROUTES = 30  # beyond this a terminal is no place to read a plan
_SAMPLE_ROUTES = 15  # shown of a longer list
_FEW_STOPS = 5  # a route that surely fits on its line
_EVERYTHING = "-o routes.csv writes every route and stop."


def parts(
    plan: Plan, result: Mapping[str, Any], row: Mapping[str, Any]
) -> Iterator[RenderableType]:
    if plan.routes:
        yield _routes(plan)
    if plan.undelivered:
        yield _undelivered(plan)
    if plan.stages:
        yield _stages(plan)
    yield from paper_tables([row])
    yield _totals(plan, bool(result.get("interrupted")))
    if "faults" in result:
        yield _verdict(plan)


def _routes(plan: Plan) -> RenderableType:
    ranged = any(_range_used(plan, route) is not None for route in plan.routes)
    kinds = any(kind.electric for kind in plan.problem.fleet)
    headers = ["Vehicle", "Kind", "Stops", "Load", "Distance", "Range", "Order"]
    hidden = {"Kind": not kinds, "Range": not ranged}
    made = table([h for h in headers if not hidden.get(h)], words=["Vehicle", "Order"])
    made.columns[0].max_width = 16
    made.columns[0].no_wrap = True
    made.columns[0].overflow = "ellipsis"
    shown = plan.routes if len(plan.routes) <= _MOST_ROUTES else plan.routes[:_SAMPLE_ROUTES]
    for route in shown:
        used = _range_used(plan, route)
        cells: list[RenderableType] = [
            text(route.vehicle),
            text("EV", "green") if route.electric else "ICE",
            f"{len(route.stops):,}",
            figure(route.load),
            figure(route.distance),
            NO_VALUE if used is None else f"{used:.0%}",
            _Stops(route.stops),
        ]
        made.add_row(*(c for h, c in zip(headers, cells, strict=True) if not hidden.get(h)))
    if more := len(plan.routes) - len(shown):
        return Group(made, text(f"... and {counted(more, 'more route')}. {_EVERYTHING}", "dim"))
    if any(len(route.stops) > _FEW_STOPS for route in shown):
        return Group(made, text(_EVERYTHING, "dim"))
    return made


def _range_used(plan: Plan, route: Route) -> float | None:
    """The share of its range or battery, whichever is nearer its end."""
    kind = route.type
    uses = (route.distance, kind.range), (sum(route.energy or ()), kind.battery)
    shares = [used / limit for used, limit in uses if 0 < limit < inf and used < inf]
    return max(shares, default=None)


def _undelivered(plan: Plan) -> Table:
    made = table(["Undelivered", "Count", "Stops"], words=["Undelivered", "Stops"])
    made.columns[0].no_wrap = True
    for reason in get_args(Reason):
        if stops := [left.stop for left in plan.undelivered if left.reason == reason]:
            # In someone else's plan a stop may be missing though a vehicle has room.
            words = "on no route" if reason == "fleet_full" and plan.method is None else reason
            name = text(words.replace("_", " "), "yellow")
            made.add_row(name, f"{len(stops):,}", _Stops(stops))
    return made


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
    if problem.mixed:
        facts.append(f"combustion {figure(plan.ice_distance)}{unit}")
    if plan.co2_kg is not None:
        facts.append(f"CO2 {figure(plan.co2_kg)} kg")
    if problem.zones:
        facts.append(f"zone charges {figure(plan.zone_charges)}")
    lines = [text(headline, "bold"), text(", ".join(facts) + ".")]
    if plan.method is not None:
        ending = "interrupted after" if interrupted else "in"
        how = f"Method {plan.method}, seed {plan.seed}, {ending} {plan.seconds:.1f} s."
        lines.append(text(how, "yellow" if interrupted else "dim"))
    return Group(*lines)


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
    """Ids on one line. Where the column is too narrow, the middle gives way."""

    def __init__(self, ids: Sequence[str]) -> None:
        self._ids = ids
        self._gap = ", " if any(" " in name for name in ids) else " "
        self._whole = text(self._gap.join(ids))

    def __rich_measure__(self, console: Console, options: ConsoleOptions) -> Measurement:
        return Measurement(1, self._whole.cell_len)

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> Iterator[Text]:
        line, first = self._whole, min(len(self._ids) - 2, options.max_width // 2)
        while line.cell_len > options.max_width and first > 0:
            line = text(self._gap.join([*self._ids[:first], "...", self._ids[-1]]))
            first -= 1
        yield line
