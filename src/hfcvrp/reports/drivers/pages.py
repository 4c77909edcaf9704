"""One small page for each vehicle, which needs no network and no script."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from itertools import count

from hfcvrp.formats.text.words import counted, moment
from hfcvrp.model.plan import Plan, Route
from hfcvrp.model.problem import Problem
from hfcvrp.reports.drivers.contacts import Contacts
from hfcvrp.reports.drivers.steps import demand, pickup, steps
from hfcvrp.reports.maps.tiles import openstreetmap_credit
from hfcvrp.reports.pages import page
from hfcvrp.reports.totals import length, named, with_driver

_LONGEST = 50  # letters in a file's name; at four bytes each, within every file system's 255
_DEVICE = re.compile(r"con|prn|aux|nul|(com|lpt)\d", re.IGNORECASE)  # no file on Windows


def driver_pages(plan: Plan) -> dict[str, bytes]:
    """By file name, for each vehicle that leaves."""
    contacts, credit = Contacts(plan.problem), openstreetmap_credit(plan.problem)
    names = file_names(route.vehicle for route in plan.routes)
    pages = (_page(plan, route, contacts, credit) for route in plan.routes)
    return dict(zip(names, pages, strict=True))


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


def _page(plan: Plan, route: Route, contacts: Contacts, credit: list[tuple[str, str]]) -> bytes:
    problem, schedule = plan.problem, route.schedule
    summary = [counted(len(route.stops), "stop"), length(problem, route.distance)]
    if route.ferried:
        summary[-1] += f" ({length(problem, route.ferry_distance)} by ferry)"
    if len(route.trips) > 1:
        summary.insert(1, counted(len(route.trips), "trip"))
    if schedule:
        ends = (moment(time, problem.real_units) for time in (schedule.departure, schedule.end))
        summary.append("–".join(ends))
    avoided = [
        zone.name
        for zone in problem.zones
        if not route.type.exempt and (zone.ban or (zone.charge and zone.name not in route.zones))
    ]
    return page(
        "driver.html",
        None,
        title=with_driver(route),
        day=problem.name,
        summary=summary,
        faulty=bool(plan.faults),
        avoided=avoided,
        steps=steps(problem, route, contacts),
        loading=_loading(problem, route, contacts),
        credit=credit,
    )


def _loading(problem: Problem, route: Route, contacts: Contacts) -> list[list[tuple[object, ...]]]:
    """For each trip its parcels, the last to be delivered first. A bare pickup has none."""
    order = {node: number for number, node in enumerate(route.nodes, 1)}
    return [
        [
            (order[node], named(problem, node), contacts.of(node).address, demand(problem, node))
            for node in reversed(trip.nodes)
            if demand(problem, node) or not pickup(problem, node)
        ]
        for trip in route.trips
    ]
