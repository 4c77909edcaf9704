"""One small page for each vehicle, which needs no network."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from datetime import date
from itertools import count
from typing import NamedTuple

from hfcvrp.formats.plans.shipments import carried
from hfcvrp.formats.text.words import counted
from hfcvrp.model.plan import Plan, Route
from hfcvrp.model.problem import Problem
from hfcvrp.reports.drivers import ticks
from hfcvrp.reports.drivers.calls import call_card, calls, loading
from hfcvrp.reports.drivers.clock import period
from hfcvrp.reports.drivers.contacts import Contacts
from hfcvrp.reports.drivers.steps import cards
from hfcvrp.reports.maps.tiles import openstreetmap_credit
from hfcvrp.reports.pages import page
from hfcvrp.reports.totals import driving_time, is_measured, lasting, length, weather, with_driver

_LONGEST = 50  # letters in a file's name; at four bytes each, within every file system's 255
_DEVICE = re.compile(r"con|prn|aux|nul|(com|lpt)\d", re.IGNORECASE)  # no file on Windows
_FULL_DATE = re.compile(r"\d{4}-\d\d-\d\d")


class _Day(NamedTuple):
    """What all pages of a plan share."""

    date: str
    key: str
    contacts: Contacts
    credit: list[tuple[str, str]]


def driver_pages(plan: Plan, today: date | None = None) -> dict[str, bytes]:
    """By file name, for each vehicle that leaves."""
    problem, dated = plan.problem, _dated(plan.problem, today or date.today())
    day = _Day(dated, ticks.plan_key(plan, dated), Contacts(problem), openstreetmap_credit(problem))
    names = file_names(route.vehicle for route in plan.routes)
    return dict(zip(names, (_page(plan, route, day) for route in plan.routes), strict=True))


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


def _page(plan: Plan, route: Route, day: _Day) -> bytes:
    problem, schedule = plan.problem.seen_by(route.type), route.schedule
    each_step = cards(problem, route, day.contacts)
    groups = calls(each_step)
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
    if late := sum(bool(card.late) for card in each_step):
        summary.append(f"{late:,} late")
    if schedule:
        summary.append(period(problem, schedule.departure, schedule.end))
    summary += weather(problem)
    avoided = [
        zone.name
        for zone in problem.zones
        if not route.type.exempt and (zone.ban or (zone.charge and zone.name not in route.zones))
    ]
    script, script_hash = ticks.script()
    return page(
        "driver.html",
        None,
        title=with_driver(route),
        day=problem.name,
        date=day.date,
        summary=summary,
        faulty=bool(plan.faults),
        avoided=avoided,
        steps=[call_card(problem, group) for group in groups],
        loading=loading(problem, groups),
        credit=day.credit,
        key=ticks.page_key(day.key, route.vehicle, each_step),
        script=script,
        script_hash=script_hash,
    )
