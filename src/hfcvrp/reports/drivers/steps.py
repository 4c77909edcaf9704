"""A route as the steps that its driver takes, in words."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from math import fsum, inf

from hfcvrp.formats.plans.events import Event, events
from hfcvrp.formats.text.words import amount
from hfcvrp.model.plan import Route
from hfcvrp.model.problem import Problem
from hfcvrp.reports.drivers.clock import Time, period, watch_time
from hfcvrp.reports.drivers.contacts import Contact, Contacts
from hfcvrp.reports.drivers.loads import UNKNOWN, demand, loads, pickup
from hfcvrp.reports.drivers.navigation import navigation
from hfcvrp.reports.totals import lasting, length, named


@dataclass
class Step:
    kind: str  # depart, service, reload, break or end
    time: Time
    title: str
    order: int | None = None  # of a stop
    stop: str = ""  # its id
    trip: int = 0  # from 1
    tasks: list[str] = field(default_factory=list)  # what to do here
    facts: list[str] = field(default_factory=list)
    window: str = ""
    contact: Contact | None = None
    links: list[tuple[str, str]] = field(default_factory=list)


def steps(problem: Problem, route: Route, contacts: Contacts) -> list[Step]:
    """Driving and waiting are told with the step that they lead to."""
    found: list[Step] = []
    way: list[Event] = []  # since the last departure or stop
    for event in events(problem, route):
        if event.kind == "depart" and way:
            stay = [each for each in way if each.trip == event.trip]
            way = way[: len(way) - len(stay)]
            found += _breaks(problem, way)
            found.append(_reload(problem, route, contacts, way, stay))
            found += _breaks(problem, stay)
            way = []
        if event.kind in ("depart", "service", "end"):
            found += [*_breaks(problem, way), _call(problem, route, contacts, way, event)]
            way = []
        else:
            way.append(event)
    return found


def _call(
    problem: Problem, route: Route, contacts: Contacts, way: list[Event], event: Event
) -> Step:
    """A departure, a stop or the end."""
    node, name, aboard = event.node, named(problem, event.node), loads(problem, event.load)
    step = Step(event.kind, watch_time(problem, event.start), name, event.sequence)
    step.trip = event.trip + 1
    serves = event.kind == "service" and problem.service[node]
    here = [f"{lasting(problem, problem.service[node])} here"] if serves else []
    step.facts = _way(problem, way) + here + _left(problem, route, event)
    if event.kind == "depart":
        verb = "Take on" if aboard.startswith(UNKNOWN) else "Load"
        step.title, step.tasks = f"Leave {name}", [f"{verb} {aboard}"] if aboard else []
        return step
    if event.kind == "end":
        step.title = f"Finish at {name}"
        step.tasks = [f"Unload {aboard}"] if aboard else []
        if node in route.nodes:  # the last stop, which has its own step
            step.facts = []
            return step
    else:
        given, taken = demand(problem, node), pickup(problem, node)
        step.tasks = [f"Deliver {given}"] * bool(given) + [f"Collect {taken}"] * bool(taken)
        step.tasks += sorted(problem.skills[node]) if problem.skills else []
        step.stop, step.window = problem.ids[node], _windows(problem, node)
    step.contact = contacts.of(node)
    step.links = navigation(problem, node, step.contact.address, route.type.profile)
    return step


def _reload(
    problem: Problem, route: Route, contacts: Contacts, way: list[Event], stay: list[Event]
) -> Step:
    first, real = stay[0], problem.real_units
    step = Step(
        "reload", watch_time(problem, first.start), f"Reload at {named(problem, first.node)}"
    )
    if returns := loads(problem, way[-1].load):
        step.tasks.append(f"Unload {returns}")
    if charged := fsum(event.charged for event in stay):
        step.tasks.append(f"Charge {amount(charged, 1)}{' kWh' * real}")
    elif route.type.charge_kw and route.electric:
        step.tasks.append("Charge")
    step.facts = _way(problem, way) + _left(problem, route, way[-1])
    if first.start is not None:
        step.facts.append(f"stay until {watch_time(problem, stay[-1].end)}")
    step.contact = contacts.of(first.node)
    step.links = navigation(problem, first.node, step.contact.address, route.type.profile)
    return step


def _breaks(problem: Problem, spent: list[Event]) -> Iterator[Step]:
    for event in spent:
        if event.kind == "break":
            start, end = (watch_time(problem, time) for time in (event.start, event.end))
            where = f"{'on the way to' if event.on_road else 'at'} {named(problem, event.node)}"
            title = f"Break, {lasting(problem, _time([event]))}"
            yield Step("break", start, title, facts=[where, f"until {end}"])


def _way(problem: Problem, way: list[Event]) -> list[str]:
    if not way:
        return []
    distance = fsum(event.distance for event in way)
    near = problem.real_units and distance < 1
    facts = [
        f"drive {round(distance * 100) * 10} m" if near else f"drive {length(problem, distance)}"
    ]
    waited = _time([event for event in way if event.kind == "wait"])
    if waited > (0.5 if problem.real_units else 0.05):  # less would be shown as 0
        facts.append(f"wait {lasting(problem, waited)}")
    return facts


def _time(spent: list[Event]) -> float:
    return fsum((event.end or 0.0) - (event.start or 0.0) for event in spent)


def _left(problem: Problem, route: Route, event: Event) -> list[str]:
    """The range is the stated one or what the battery gives with this load, whichever is less."""
    reach, left = inf if event.range_left is None else event.range_left, []
    if event.charge_left is not None:
        left.append(f"battery {amount(event.charge_left, 1)}{' kWh' * problem.real_units}")
        if (use := route.type.use_empty + route.type.use_per_load * event.load[0]) > 0:
            reach = min(reach, event.charge_left / use)
    return [f"range left {length(problem, reach)}"] * (reach < inf) + left


def _windows(problem: Problem, node: int) -> str:
    """As the customer was told them, with no margin."""
    given = [[problem.opens[node], problem.closes[node]], *problem.more_windows[node].tolist()]
    windows = sorted(pair for pair in given if pair[0] < inf)
    texts = (period(problem, opens or None, closes) for opens, closes in windows)
    return " or ".join(filter(None, texts))
