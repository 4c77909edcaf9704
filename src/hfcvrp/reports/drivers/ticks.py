"""What a page needs to keep its ticks and hand them over: keys, rows, and the script."""

from base64 import b64encode
from collections import Counter
from collections.abc import Iterable
from functools import cache
from hashlib import sha256
from importlib.resources import files
from typing import NamedTuple

from hfcvrp.formats.plans.finding import numbered_by_row, position_of
from hfcvrp.formats.tables.origin import Origin
from hfcvrp.formats.text.cells import csv_line
from hfcvrp.model.plan import Plan
from hfcvrp.model.problem import Problem
from hfcvrp.reports.drivers.contacts import Contacts
from hfcvrp.reports.drivers.steps import Card


class Row(NamedTuple):
    """A stop's row of the progress file, as CSV, less the status and time that go between."""

    key: str  # of its tick, on every page of the day
    head: str
    tail: str


class Rows:
    """A tick's key is its stop's name, place and rank among its like, since rows may move.

    For a row that is left out only the name is known, and the script finds the rest.
    """

    def __init__(self, problem: Problem, contacts: Contacts) -> None:
        self._problem, self._by_row = problem, set(numbered_by_row(problem))
        self._nodes = {stop: node for node, stop in enumerate(problem.ids)}
        # Where ids are row numbers and labels repeat, the position tells stops apart.
        self._placed = bool(self._by_row) and problem.coordinates is not None
        axes = ["lon", "lat"] if problem.geographic else ["x", "y"]
        self.header = csv_line(["id", "status", "time", "vehicle", "label", *axes * self._placed])
        self._keys, seen = [], Counter[str]()
        for node, stop in enumerate(problem.ids):
            name = self._label(stop) if node in self._by_row else stop
            place = position_of(problem, node)
            where = [round(axis, 5) for axis in place] if place else contacts.of(node).address
            seen[key := f"{digest(name)[:8]}.{digest(where)[:8]}"] += 1
            self._keys.append(f"{key}.{seen[key]}")

    def of(self, stop: str, vehicle: str) -> Row:
        node, label = self._nodes.get(stop), self._label(stop)
        if node is None:
            name = label if self._by_row and stop.isdecimal() else stop
            key = f"{digest(name or None)[:8]}."
        else:
            key = self._keys[node]
        place = None if node is None else position_of(self._problem, node)
        tail = csv_line(["", vehicle, label, *(place or ("", "")) * self._placed])
        return Row(key, csv_line([stop, ""]), tail)

    def _label(self, stop: str) -> str:
        problem = self._problem
        if stop in self._nodes:
            return problem.labels[self._nodes[stop]] if problem.labels else ""
        return problem.origin.labels.get(stop, "") if isinstance(problem.origin, Origin) else ""


def plan_key(plan: Plan, date: str) -> str:
    """The same for a plan that is written again, however it was found."""
    ids = plan.problem.ids
    routes = [(route.vehicle, [ids[node] for node in route.path]) for route in plan.routes]
    return digest((plan.problem.name, date, routes))


def page_key(of_plan: str, vehicle: str, cards: Iterable[Card]) -> str:
    """Ids may be mere row numbers, so places, times and loads count too. Notes do not.

    It takes a card for each step, before they are joined into calls. Phones hold ticks under
    these keys, so a change to what is hashed, or to its wording, loses them.
    """
    steps = [(c.title, c.time, c.tasks, c.links, c.contact and c.contact.address) for c in cards]
    return digest((of_plan, vehicle, steps))


@cache
def script() -> tuple[str, str]:
    """Its text, and the hash by which the page's security policy lets it alone run."""
    text = files("hfcvrp.reports").joinpath("templates/driver.js").read_text("utf-8")
    return text, f"sha256-{b64encode(sha256(text.encode()).digest()).decode()}"


def digest(value: object) -> str:
    return sha256(ascii(value).encode()).hexdigest()[:24]
