"""What a replan means for one vehicle: what its page leads with, and how its cards are marked."""

from collections.abc import Iterator, Sequence
from math import inf
from typing import NamedTuple

from hfcvrp.formats.tables.origin import Origin
from hfcvrp.formats.text.words import counted
from hfcvrp.model.plan import Plan, Route
from hfcvrp.model.steps import Step
from hfcvrp.model.under_way.changes import Change, UnderWay
from hfcvrp.model.under_way.day import VISITS
from hfcvrp.reports.drivers.clock import watch_time
from hfcvrp.reports.drivers.steps import Card
from hfcvrp.reports.totals import named, with_driver


class TakenOff(NamedTuple):
    stop: str
    title: str
    why: str
    task: str  # what to do with its parcel


class News(NamedTuple):
    planned: str  # when
    warning: str
    lines: list[str]
    taken_off: list[TakenOff]


class Replan:
    """What the pages of a day under way share."""

    def __init__(self, plan: Plan, under_way: UnderWay) -> None:
        self._problem, self._under_way = plan.problem, under_way
        self._changes = {change.stop: change for change in under_way.changes}
        self._drivers = {route.vehicle: with_driver(route) for route in plan.routes}
        self._handovers = [
            (route.vehicle, step)
            for route in (plan.routes if under_way.out_of_service else ())
            for step in route.steps
            if step.type == "handover"
        ]

    def idle(self) -> list[str]:
        """The vehicles that have no route, and may have a page that is now wrong."""
        old = (change.old_vehicle for change in self._under_way.changes if change.old_vehicle)
        named_ones = dict.fromkeys((*old, *self._under_way.out_of_service))
        return [vehicle for vehicle in named_ones if vehicle not in self._drivers]

    def mark(self, route: Route, cards: Sequence[Card]) -> None:
        numbers = {card.stop: card.order for card in cards if card.order}
        taken: set[str] = set()  # parcels that have come on board, for no stop of their trip
        for card in cards:
            step = card.step
            if step.type == "depart" and step.state != "done":
                kept = (c for c in cards if c.trip == card.trip and c.order and c.stop in taken)
                card.parcels = [f"Already on board: {each.title}" for each in kept]
            taken.update(step.parcels)
            if step.type == "handover":
                card.title = f"Take over from {self._driver(step.giver)}"
                card.parcels = [
                    self._title(stop) + (f" · stop {numbers[stop]}" if stop in numbers else "")
                    for stop in sorted(step.parcels, key=lambda stop: numbers.get(stop, inf))
                ]
            elif step.type == "end" and route.vehicle in self._under_way.out_of_service:
                card.title = "Stay where you are"
                card.tasks, card.facts, card.links, card.contact = [], [], [], None
            elif card.order and step.state != "done" and (change := self._changes.get(card.stop)):
                was = f"Was {watch_time(self._problem, change.old_time)}"
                card.change = was if change.change == "retimed" else "New"

    def news(self, vehicle: str, cards: Sequence[Card]) -> News:
        problem, under_way = self._problem, self._under_way
        marks = [card.change for card in cards if card.change]
        new = marks.count("New")
        lines = [f"{counted(new, 'new stop')}."] * bool(new)
        lines += [f"{counted(len(marks) - new, 'stop')} at another time."] * (len(marks) > new)
        taken_off = list(self._taken_off(vehicle, [card.step for card in cards]))
        warning = "" if cards else "This vehicle has no stops now. Do not go by an earlier page."
        if vehicle in under_way.out_of_service:
            warning = "This vehicle is out of service. Stay where you are."
            lines += [
                f"{self._driver(taker)} {'came' if step.state == 'done' else 'comes'} at "
                f"{watch_time(problem, step.start)} for {counted(len(step.parcels), 'parcel')}."
                for taker, step in self._handovers
                if step.giver == vehicle
            ]
        elif cards and not (lines or taken_off):
            changed = vehicle in under_way.rerouted
            lines = ["The stops are in a new order." if changed else "Your stops are as they were."]
        return News(str(watch_time(problem, under_way.now)), warning, lines, taken_off)

    def _taken_off(self, vehicle: str, steps: Sequence[Step]) -> Iterator[TakenOff]:
        """A parcel that an earlier replan took off is listed for as long as it is on board."""
        own = {step.id for step in steps if step.type in VISITS}
        lost = [change.stop for change in self._changes.values() if change.old_vehicle == vehicle]
        given = {
            stop: (taker, step.state)
            for taker, step in self._handovers
            if step.giver == vehicle
            for stop in step.parcels
        }
        stands = vehicle in self._under_way.out_of_service
        aboard = _spare_parcels(steps, stands)
        for stop in dict.fromkeys((*lost, *aboard)):
            if stop in own:
                continue
            why, task = self._why(stop, self._changes.get(stop)), ""
            if stop in given:
                taker, state = given[stop]
                why = f"goes to {self._driver(taker)}"
                task = "" if state == "done" else "On board: hand it over"
            elif stop in aboard:
                task = "On board: keep it" if stands else "On board: bring it back"
            yield TakenOff(stop, self._title(stop), why, task)

    def _why(self, stop: str, change: Change | None) -> str:
        if change and change.vehicle:
            return f"goes to {self._driver(change.vehicle)}"
        if change and change.why == "outsourced":
            return "goes by courier"
        return self._problem.left_out.get(stop, "not today")

    def _driver(self, vehicle: str) -> str:
        return self._drivers.get(vehicle, vehicle)

    def _title(self, stop: str) -> str:
        if stop in self._problem.node_of:
            return named(self._problem, self._problem.node_of[stop])
        origin = self._problem.origin
        label = origin.labels.get(stop, stop) if isinstance(origin, Origin) else stop
        return stop if label == stop else f"{stop} ({label})"


def _spare_parcels(steps: Sequence[Step], stands: bool) -> list[str]:
    """Those that came on board on the trip that is being driven, and may have no stop."""
    parcels: list[str] = []
    for step in steps:
        if step.state == "done" and step.type in ("depart", "handover"):
            parcels += step.parcels
        elif step.state == "done" and (
            step.type == "reload" or (step.type == "end" and not stands)
        ):
            parcels = []
    return parcels
