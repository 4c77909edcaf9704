"""What a page needs to keep its ticks: the script, and a key that only this plan's page has."""

from base64 import b64encode
from collections.abc import Iterable
from functools import cache
from hashlib import sha256
from importlib.resources import files

from hfcvrp.model.plan import Plan
from hfcvrp.reports.drivers.steps import Card


def plan_key(plan: Plan, date: str) -> str:
    """The same for a plan that is written again, however it was found."""
    ids = plan.problem.ids
    routes = [(route.vehicle, [ids[node] for node in route.path]) for route in plan.routes]
    return _digest((plan.problem.name, date, routes))


def page_key(of_plan: str, vehicle: str, cards: Iterable[Card]) -> str:
    """Ids may be mere row numbers, so places, times and loads count too. Notes do not.

    It takes a card for each step, before they are joined into calls. Phones hold ticks under
    these keys, so a change to what is hashed, or to its wording, loses them.
    """
    steps = [(c.title, c.time, c.tasks, c.links, c.contact and c.contact.address) for c in cards]
    return _digest((of_plan, vehicle, steps))


@cache
def script() -> tuple[str, str]:
    """Its text, and the hash by which the page's security policy lets it alone run."""
    text = files("hfcvrp.reports").joinpath("templates/driver.js").read_text("utf-8")
    return text, f"sha256-{b64encode(sha256(text.encode()).digest()).decode()}"


def _digest(value: object) -> str:
    return sha256(ascii(value).encode()).hexdigest()[:24]
