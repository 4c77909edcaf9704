"""A route's steps in words: a card for each on its driver's page."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from math import inf
from operator import sub

from hfcvrp.formats.plans.positions import is_anywhere
from hfcvrp.formats.text.words import amount
from hfcvrp.model.limits import INSTANT
from hfcvrp.model.plan import Level, Route
from hfcvrp.model.problem import Problem
from hfcvrp.model.steps import Step
from hfcvrp.model.under_way.day import VISITS
from hfcvrp.reports.drivers import battery
from hfcvrp.reports.drivers.clock import Time, period, watch_time
from hfcvrp.reports.drivers.contacts import Contact, Contacts
from hfcvrp.reports.drivers.loads import UNKNOWN, demand, loads, pickup
from hfcvrp.reports.drivers.navigation import navigation
from hfcvrp.reports.drivers.shipments import OtherEnd, other_end
from hfcvrp.reports.totals import is_measured, lasting, late_by, length, named


@dataclass
class Card:
    step: Step
    kind: str  # its classes on the page: its step's type, or `service` for a stop
    time: Time
    title: str
    order: int | None = None  # of a stop
    stop: str = ""  # its id
    trip: int = 0  # from 1
    tasks: list[str] = field(default_factory=list)  # what to do here
    facts: list[str] = field(default_factory=list)
    window: str = ""
    promise: str = ""  # the window that its customer was told
    late: str = ""  # by how much
    change: str = ""  # by a replan
    parcels: list[str] = field(default_factory=list)  # that a handover brings, or a trip keeps
    position: str = ""  # of a place that is no stop, where `contact` has no address
    contact: Contact | None = None
    other_end: OtherEnd | None = None  # of its shipment
    links: list[tuple[str, str]] = field(default_factory=list)
    inside: list["Card"] = field(default_factory=list)  # the parcels and breaks of one call


def cards(problem: Problem, route: Route, contacts: Contacts) -> list[Card]:
    """Driving and waiting are told with the step that they lead to."""
    steps, levels = route.steps, iter(route.levels)
    made = [
        _card(problem, route, contacts, step, None if step.distance is None else next(levels, None))
        for step in steps
    ]
    for at, step in enumerate(steps):
        if step.type == "charge" and route.timed and battery.takes_charge(step):
            _tell_stay(problem, made[at], made[at + 1 :])
    if not is_measured(problem, route):
        _tell_driving_times(problem, route, made)
    if problem.shipments:
        _tell_shipments(problem, contacts, [card for card in made if card.order])
    first = next((card for card in made if card.stop), None)
    if first and is_anywhere(problem, steps[0].node):
        made[0].title = f"Start at {first.title}"
        first.facts = first.facts[1:]  # no drive leads to it
    return made


def _tell_driving_times(problem: Problem, route: Route, made: Sequence[Card]) -> None:
    """In place of distances that are not known."""
    arrivals = [card for card in made if card.step.distance is not None]
    for card, minutes in zip(
        arrivals, route.schedule.driving if route.schedule else (), strict=False
    ):
        card.facts[:1] = [f"drive {lasting(problem, minutes)}"] if card.facts else []


def _tell_shipments(problem: Problem, contacts: Contacts, stops: Sequence[Card]) -> None:
    numbers = {card.step.node: card.order for card in stops}
    for card in stops:
        if problem.partner[node := card.step.node] >= 0:
            card.other_end = other_end(problem, contacts, node, numbers)
            task, load = ("Deliver", demand) if problem.follows[node] else ("Collect", pickup)
            if not load(problem, node):
                card.tasks.insert(0, task)


def _tell_stay(problem: Problem, card: Card, later: Sequence[Card]) -> None:
    """When to leave a charger, and each break that begins while the vehicle charges."""
    charged = until = card.step.end or 0.0
    for after in later:
        rest = after.step
        if rest.type != "break" or (rest.start or 0.0) >= charged - INSTANT:
            break
        card.tasks.append(f"Break meanwhile, {period(problem, rest.start, rest.end)}")
        after.facts[0] = f"while charging {after.facts[0]}"
        until = max(until, rest.end or 0.0)
    card.facts.append(f"stay until {watch_time(problem, until)}")


def _card(
    problem: Problem, route: Route, contacts: Contacts, step: Step, level: Level | None
) -> Card:
    """`level` is the battery's along the leg that leads here."""
    node, name = step.node, named(problem, step.node)
    time = watch_time(problem, step.start if route.timed else None)
    card = Card(step, step.type, time, name, step.sequence, trip=step.trip + 1)
    if step.type == "break":
        card.title = f"Break, {lasting(problem, (step.end or 0.0) - (step.start or 0.0))}"
        where = f"{'on the way to' if step.on_road else 'at'} {name}"
        card.facts = [where, f"until {watch_time(problem, step.end)}"]
        card.facts += _halt(problem, step)
        return card
    here = _setup(problem, step) + service_time(problem, step)
    dip = battery.dip(route, level) if level else []
    card.facts = _way(problem, step) + dip + here + battery.left(problem, route, step)
    if step.type in ("handover", "position"):
        return _on_the_way(problem, route, contacts, card)
    aboard = "" if step.type in VISITS else loads(problem, step.load_in)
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
    elif step.type == "failed":
        card.stop = step.id
        card.tasks = ["Bring it back"] if demand(problem, node) and node not in route.nodes else []
    else:
        given, taken = demand(problem, node), pickup(problem, node)
        card.tasks = [f"Deliver {given}"] * bool(given) + [f"Collect {taken}"] * bool(taken)
        card.tasks += sorted(problem.skills[node]) if problem.skills else []
        card.kind, card.stop, card.window = "service", step.id, _windows(problem, node)
        card.late = late_by(problem, step.late) if step.late and route.timed else ""
    card.contact = contacts.of(node)
    card.links = navigation(problem, node, card.contact.address, route.type.profile)
    return card


def _on_the_way(problem: Problem, route: Route, contacts: Contacts, card: Card) -> Card:
    """A handover or a reported position. The notes of a customer who lives there do not count."""
    step = card.step
    address = contacts.of(step.node).address
    card.position = address or _position(problem, step.node)
    if step.type == "position":
        card.title = "Last reported position"
        return card
    if not step.position:
        card.facts.append(f"at {card.title}")
    if route.timed:
        card.facts.append(f"until {watch_time(problem, step.end)}")
    taken = loads(problem, map(sub, step.load_out, step.load_in))
    card.tasks = [f"Take on {taken}"] if taken else []
    card.links = navigation(problem, step.node, address, route.type.profile)
    return card


def _halt(problem: Problem, rest: Step) -> list[str]:
    """The hours at the wheel may be used up before the break's window opens."""
    match rest.spans[-2:]:
        case (("drive", halt), ("wait", start)) if rest.on_road and _shows(problem, start - halt):
            return [f"stop driving at {watch_time(problem, halt)}"]
    return []


def _way(problem: Problem, step: Step) -> list[str]:
    if (distance := step.distance) is None:
        return []
    near = problem.real_units and distance < 1
    way = f"{round(distance * 100) * 10} m" if near else length(problem, distance)
    return [f"drive {way}", *waiting(problem, step)]


def waiting(problem: Problem, step: Step) -> list[str]:
    return [f"wait {lasting(problem, step.waited)}"] if _shows(problem, step.waited) else []


def _setup(problem: Problem, step: Step) -> list[str]:
    return [f"{lasting(problem, step.setup)} to set up"] if _shows(problem, step.setup) else []


def service_time(problem: Problem, step: Step) -> list[str]:
    minutes = problem.service[step.node] if step.type == "stop" else 0
    if step.type == "stop" and step.state == "done":
        minutes = (step.end or 0.0) - (step.start or 0.0) - step.setup
    return [f"{lasting(problem, minutes)} here"] if _shows(problem, minutes) else []


def _shows(problem: Problem, minutes: float) -> bool:
    """Less would be shown as 0."""
    return minutes > (0.5 if problem.real_units else 0.05)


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
