"""A route's steps in words: a card for each on its driver's page."""

from dataclasses import dataclass, field
from itertools import pairwise
from math import inf

from hfcvrp.formats.text.words import amount
from hfcvrp.model.plan import Level, Route
from hfcvrp.model.problem import Problem
from hfcvrp.model.steps import Step
from hfcvrp.reports.drivers import battery
from hfcvrp.reports.drivers.clock import Time, period, watch_time
from hfcvrp.reports.drivers.contacts import Contact, Contacts
from hfcvrp.reports.drivers.loads import UNKNOWN, demand, loads, pickup
from hfcvrp.reports.drivers.navigation import navigation
from hfcvrp.reports.totals import INSTANT, lasting, length, named


@dataclass
class Card:
    kind: str  # its step's type, or `service` for a stop
    time: Time
    title: str
    order: int | None = None  # of a stop
    stop: str = ""  # its id
    trip: int = 0  # from 1
    tasks: list[str] = field(default_factory=list)  # what to do here
    facts: list[str] = field(default_factory=list)
    window: str = ""
    position: str = ""  # of a charger that has no address
    contact: Contact | None = None
    links: list[tuple[str, str]] = field(default_factory=list)


def cards(problem: Problem, route: Route, contacts: Contacts) -> list[Card]:
    """Driving and waiting are told with the step that they lead to."""
    steps, levels = route.steps, iter(route.levels)
    made = [
        _card(problem, route, contacts, step, None if step.distance is None else next(levels, None))
        for step in steps
    ]
    for at, (step, following) in enumerate(pairwise(steps)):
        if step.type == "charge" and route.timed and battery.takes_charge(step):
            _tell_stay(problem, step, following, *made[at : at + 2])
    return made


def _tell_stay(problem: Problem, charge: Step, following: Step, card: Card, after: Card) -> None:
    """When to leave a charger, and any break that begins while the vehicle charges."""
    until = charge.end or 0.0
    if following.type == "break" and (following.start or 0.0) < until - INSTANT:
        card.tasks.append(f"Break meanwhile, {period(problem, following.start, following.end)}")
        after.facts[0] = f"while charging {after.facts[0]}"
        until = max(until, following.end or 0.0)
    card.facts.append(f"stay until {watch_time(problem, until)}")


def _card(
    problem: Problem, route: Route, contacts: Contacts, step: Step, level: Level | None
) -> Card:
    """`level` is the battery's along the leg that leads here."""
    node, name = step.node, named(problem, step.node)
    time = watch_time(problem, step.start if route.timed else None)
    card = Card(step.type, time, name, step.sequence, trip=step.trip + 1)
    if step.type == "break":
        card.title = f"Break, {lasting(problem, (step.end or 0.0) - (step.start or 0.0))}"
        where = f"{'on the way to' if step.on_road else 'at'} {name}"
        card.facts = [where, f"until {watch_time(problem, step.end)}"]
        return card
    serves = step.type == "stop" and problem.service[node]
    here = [f"{lasting(problem, problem.service[node])} here"] if serves else []
    dip = battery.dip(route, level) if level else []
    card.facts = _way(problem, step) + dip + here + battery.left(problem, route, step)
    aboard = "" if step.type == "stop" else loads(problem, step.load_in)
    if step.type == "depart":
        verb = "Take on" if aboard.startswith(UNKNOWN) else "Load"
        card.title, card.tasks = f"Leave {name}", [f"{verb} {aboard}"] if aboard else []
        return card
    card.tasks = [f"Unload {aboard}"] if aboard else []
    if step.type == "end":
        card.title = f"Finish at {name}"
        if node in route.nodes:  # the last stop, which has its own card
            card.facts = []
            return card
    elif step.type == "charge" and not battery.takes_charge(step):
        card.title, card.tasks = f"Go by way of {name}", ["No need to charge"]
    elif step.type == "charge":
        card.title, card.window = f"Charge at {name}", _windows(problem, node)
        card.tasks = battery.charging_tasks(problem, route, step)
        card.facts += battery.charging_facts(problem, route, step)
        card.position = "" if contacts.of(node).address else _position(problem, node)
    elif step.type == "reload":
        card.title = f"Reload at {name}"
        if step.charged:
            card.tasks.append(f"Charge {amount(step.charged, 1)}{' kWh' * problem.real_units}")
        elif route.type.charge_kw and route.electric:
            card.tasks.append("Charge")
        if route.timed:
            card.facts.append(f"stay until {watch_time(problem, step.end)}")
    else:
        given, taken = demand(problem, node), pickup(problem, node)
        card.tasks = [f"Deliver {given}"] * bool(given) + [f"Collect {taken}"] * bool(taken)
        card.tasks += sorted(problem.skills[node]) if problem.skills else []
        card.kind, card.stop, card.window = "service", step.id, _windows(problem, node)
    card.contact = contacts.of(node)
    card.links = navigation(problem, node, card.contact.address, route.type.profile)
    return card


def _way(problem: Problem, step: Step) -> list[str]:
    if (distance := step.distance) is None:
        return []
    near = problem.real_units and distance < 1
    facts = [
        f"drive {round(distance * 100) * 10} m" if near else f"drive {length(problem, distance)}"
    ]
    if step.waited > (0.5 if problem.real_units else 0.05):  # less would be shown as 0
        facts.append(f"wait {lasting(problem, step.waited)}")
    return facts


def _position(problem: Problem, node: int) -> str:
    if problem.coordinates is None:
        return ""
    x, y = problem.coordinates[node].tolist()
    return f"{y:z.5f}, {x:z.5f}" if problem.geographic else f"x {amount(x, 3)}, y {amount(y, 3)}"


def _windows(problem: Problem, node: int) -> str:
    """As the customer was told them, with no margin."""
    given = [[problem.opens[node], problem.closes[node]], *problem.more_windows[node].tolist()]
    windows = sorted(pair for pair in given if pair[0] < inf)
    texts = (period(problem, opens or None, closes) for opens, closes in windows)
    return " or ".join(filter(None, texts))
