"""One small page for each vehicle, which needs no network."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from functools import partial
from itertools import count
from typing import NamedTuple

from hfcvrp.formats.plans.finding import numbered_by_row
from hfcvrp.formats.plans.shipments import carried
from hfcvrp.formats.text.time_of_day import DAY
from hfcvrp.formats.text.words import counted
from hfcvrp.model.plan import Plan, Route
from hfcvrp.model.problem import Problem
from hfcvrp.reports.drivers import ticks
from hfcvrp.reports.drivers.calls import call_card, calls, loading
from hfcvrp.reports.drivers.clock import period, watch_time
from hfcvrp.reports.drivers.contacts import Contacts
from hfcvrp.reports.drivers.steps import Card, cards
from hfcvrp.reports.drivers.under_way.news import Replan
from hfcvrp.reports.maps.tiles import openstreetmap_credit
from hfcvrp.reports.pages import page
from hfcvrp.reports.totals import driving_time, is_measured, lasting, length, weather, with_driver

_LONGEST = 50  # letters in a file's name; at four bytes each, within every file system's 255
_DEVICE = re.compile(r"con|prn|aux|nul|(com|lpt)\d", re.IGNORECASE)  # no file on Windows
_FULL_DATE = re.compile(r"\d{4}-\d\d-\d\d")


class _Day(NamedTuple):
    """What all pages of a plan share."""

    date: str
    since: str  # the date that its ticks are of, if the table does not say
    key: str
    contacts: Contacts
    rows: ticks.Rows
    replan: Replan | None
    credit: list[tuple[str, str]]


def driver_pages(plan: Plan, today: date | None = None) -> dict[str, bytes]:
    """By file name, for each vehicle that leaves, or whose route a replan has taken away."""
    problem, today, replan = plan.problem, today or date.today(), None
    if plan.under_way:
        replan = Replan(plan, plan.under_way)
        today -= timedelta(_days_gone(problem, plan.under_way.now))
    dated, contacts = _dated(problem, today), Contacts(problem)
    day = _Day(
        dated,
        "" if dated == problem.date else today.isoformat(),
        ticks.plan_key(plan, dated),
        contacts,
        ticks.Rows(problem, contacts),
        replan,
        openstreetmap_credit(problem),
    )
    routes: dict[str, Route | None] = {route.vehicle: route for route in plan.routes}
    routes |= dict.fromkeys(replan.idle() if replan else ())
    return {
        name: _page(plan, vehicle, route, day, name.removesuffix(".html"))
        for name, (vehicle, route) in zip(file_names(routes), routes.items(), strict=True)
    }


def file_names(vehicles: Iterable[str]) -> Iterator[str]:
    """Safe on any system, and distinct even where letter case or accents are not."""
    taken = set()
    for vehicle in vehicles:
        words = re.findall(r"\w+", unicodedata.normalize("NFKC", vehicle))
        stem = "-".join(words)[:_LONGEST].rstrip("-") or "vehicle"
        stem = f"vehicle-{stem}" if _DEVICE.fullmatch(stem) else stem
        for name in (stem if copy == 1 else f"{stem}_{copy}" for copy in count(1)):
            if (key := unicodedata.normalize("NFKD", name.upper().casefold())) not in taken:
                taken.add(key)
                yield f"{name}.html"
                break


def _dated(problem: Problem, today: date) -> str:
    """With no date, or one like `Tuesday`, the day of planning tells a round from its repeat."""
    if _FULL_DATE.fullmatch(problem.date):
        return problem.date
    return ", ".join(filter(None, (problem.date, f"planned {today.isoformat()}")))


def _days_gone(problem: Problem, now: float) -> int:
    """A night shift is still of the day on which it began."""
    return 1 if problem.real_units and DAY <= now < 2 * DAY else 0


def _page(plan: Plan, vehicle: str, route: Route | None, day: _Day, stem: str) -> bytes:
    problem = plan.problem.seen_by(route.type) if route else plan.problem
    each_step = cards(problem, route, day.contacts) if route else []
    key = ticks.page_key(day.key, vehicle, each_step)
    for card in each_step:
        if card.order and card.stop in plan.promises:
            card.promise = period(problem, *plan.promises[card.stop])
    if day.replan and route:
        day.replan.mark(route, each_step)
    groups = calls(each_step)
    script, script_hash = ticks.script()
    return page(
        "driver.html",
        None,
        title=with_driver(route) if route else vehicle,
        day=problem.name,
        date=day.date,
        summary=_summary(problem, route, groups) if route else [],
        news=day.replan and day.replan.news(vehicle, each_step),
        faulty=bool(plan.faults),
        avoided=_avoided(problem, route) if route else [],
        steps=[call_card(problem, group) for group in groups],
        served=set(route.stops if route else ()),
        loading=loading(problem, groups) if route else [],
        credit=day.credit,
        key=key,
        round=ticks.digest((vehicle, problem.date)),
        table=ticks.digest(problem.name),
        since=day.since,
        by_row=bool(numbered_by_row(problem)),
        row_of=partial(day.rows.of, vehicle=vehicle),
        header=day.rows.header,
        watch_time=partial(watch_time, problem),
        # A phone's clock says nothing of an instance that has its own units.
        file_name=f"progress-{stem}.csv" if problem.real_units else "",
        script=script,
        script_hash=script_hash,
    )


def _summary(problem: Problem, route: Route, groups: list[list[Card]]) -> list[str]:
    doors, stops = sum(bool(group[0].order) for group in groups), len(route.stops)
    shipments = len(carried(problem, route.nodes))
    shared = f"{counted(doors, 'call')}, {counted(stops - shipments, 'parcel')}"
    summary = [shared if doors < stops else counted(stops, "stop"), length(problem, route.distance)]
    if not is_measured(problem, route):
        summary[-1] = f"{lasting(problem, driving_time(route))} of driving"
    if route.ferried:
        summary[-1] += f" ({length(problem, route.ferry_distance)} by ferry)"
    if len(route.trips) > 1:
        summary.insert(1, counted(len(route.trips), "trip"))
    if shipments:
        summary.insert(1, counted(shipments, "shipment"))
    if route.charges:
        summary.append(counted(len(route.charges), "charge"))
    if late := sum(bool(card.late) for group in groups for card in group):
        summary.append(f"{late:,} late")
    if schedule := route.schedule:
        summary.append(period(problem, schedule.departure, schedule.end))
    return summary + weather(problem)


def _avoided(problem: Problem, route: Route) -> list[str]:
    return [
        zone.name
        for zone in problem.zones
        if not route.type.exempt and (zone.ban or (zone.charge and zone.name not in route.zones))
    ]
