"""What a page needs to keep its ticks and hand them over: keys, rows, and the script."""

from base64 import b64encode
from collections import Counter
from collections.abc import Iterable
from functools import cache
from hashlib import sha256
from importlib.resources import files
from typing import NamedTuple

from hfcvrp.formats.plans.finding import numbered_by_row, position_of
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
    """A tick's key is its stop's name, place and rank among its like, since rows may move."""

    def __init__(self, problem: Problem, contacts: Contacts) -> None:
        self._problem, by_row = problem, set(numbered_by_row(problem))
        self._labels = problem.labels or [""] * problem.size
        # Where ids are row numbers and labels repeat, the position tells stops apart.
        self._placed = bool(by_row) and problem.coordinates is not None
        axes = ["lon", "lat"] if problem.geographic else ["x", "y"]
        self.header = csv_line(["id", "status", "time", "vehicle", "label", *axes * self._placed])
        self._keys, seen = dict[str, str](), Counter[str]()
        # A replan's problem has the cancelled rows last, and not among those numbered by row.
        for stop in sorted(problem.ids, key=lambda stop: (len(stop), stop)):
            node = problem.node_of[stop]
            name = self._labels[node] if node in by_row or (by_row and stop.isdecimal()) else stop
            place = position_of(problem, node)
            where = [round(axis, 5) for axis in place] if place else contacts.of(node).address
            seen[key := digest((name, where))[:12]] += 1
            self._keys[stop] = f"{key}.{seen[key]}"

    def of(self, stop: str, vehicle: str) -> Row | None:
        """None for a row that is left out, and has no node."""
        if (node := self._problem.node_of.get(stop)) is None:
            return None
        place = (position_of(self._problem, node) or ("", "")) if self._placed else ()
        tail = csv_line(["", vehicle, self._labels[node], *place])
        return Row(self._keys[stop], csv_line([stop, ""]), tail)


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
