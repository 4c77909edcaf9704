"""The parcels for one door as one call, among the cards and on the loading list."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from hfcvrp.model.problem import Problem
from hfcvrp.reports.drivers.clock import Time, watch_time
from hfcvrp.reports.drivers.contacts import Contact
from hfcvrp.reports.drivers.loads import loaded, pickup
from hfcvrp.reports.drivers.steps import Card, service_time, waiting


class Parcel(NamedTuple):
    """A row of the loading list."""

    card: Card
    address: str  # empty where its call has it
    load: str


class Batch(NamedTuple):
    """What is loaded for one call."""

    title: str  # empty for a lone parcel
    address: str
    parcels: list[Parcel]


def calls(cards: Iterable[Card]) -> list[list[Card]]:
    """The cards in order. The stops at one door share a list, with any breaks between them."""
    groups: list[list[Card]] = []
    door = None  # the position of the group at whose place the vehicle stands
    for card in cards:
        if card.step.same_place and door is not None:
            groups[door].extend([*(rest for (rest,) in groups[door + 1 :]), card])
            del groups[door + 1 :]
            continue
        if card.kind != "break":
            door = len(groups) if card.order else None
        groups.append([card])
    return groups


def call_card(problem: Problem, call: Sequence[Card]) -> Card:
    """It says once what is true of the door, and holds a card for the rest of each parcel."""
    first = call[0]
    if len(call) == 1:
        return first
    contacts = [card.contact for card in call if card.contact]
    phones = [phone for phone in contacts[0].phones if all(phone in c.phones for c in contacts)]
    title, address = _door(contacts)
    shared = Contact(address, order="", items="", phones=phones, notes=[])
    facts = [fact for fact in first.facts if fact not in service_time(problem, first.step)]
    if first.time.clock:
        facts.append(f"until {watch_time(problem, call[-1].step.end)}")
    return Card(
        first.step,
        "service door",
        first.time,
        title,
        facts=facts,
        contact=shared,
        links=next((card.links for card in call if card.links), []),
        inside=[_inside(problem, card, first.time, shared) for card in call],
    )


def loading(problem: Problem, day: Sequence[Sequence[Card]]) -> list[list[Batch]]:
    """For each trip its calls, the last parcel to be delivered first.

    A bare pickup has nothing to load, and nor has a shipment, which is collected on the way.
    Nor has a trip that has left, and no trip loads what is on board or comes by a handover.
    """
    steps = [call[0].step for call in day]
    left = {step.trip for step in steps if step.type == "depart" and step.state == "done"}
    aboard = {
        parcel
        for step in steps
        if step.type == "handover" or step.trip in left
        for parcel in step.parcels
    }
    trips: list[list[Batch]] = [[] for _ in range(day[-1][0].trip)]
    for call in reversed(day):
        rows = [
            (card, card.contact, load)
            for card in reversed(call)
            if card.order and card.contact and card.step.trip not in left
            if card.stop not in aboard
            if (load := loaded(problem, card.step.node))
            or not (card.other_end or pickup(problem, card.step.node))
        ]
        title, address = _door([contact for _, contact, _ in rows]) if rows[1:] else ("", "")
        parcels = [Parcel(card, "" if address else c.address, load) for card, c, load in rows]
        if parcels:
            trips[call[0].trip - 1].append(Batch(title, address, parcels))
    return trips


def _door(contacts: Sequence[Contact]) -> tuple[str, str]:
    """A title, and the address if all have the same. One position may stand for several houses."""
    addresses = {tuple(c.address.casefold().replace(",", " ").split()) for c in contacts}
    if len(addresses) > 1:
        return f"{len(contacts):,} parcels at one place", ""
    return f"{len(contacts):,} parcels at one door", contacts[0].address


def _inside(problem: Problem, card: Card, arrival: Time, shared: Contact) -> Card:
    """A parcel or a break, less what its call says."""
    if card.contact is None:
        return replace(card, facts=card.facts[1:])  # a break's first fact is where it is taken
    own = card.contact._replace(
        address="" if shared.address else card.contact.address,
        phones=[phone for phone in card.contact.phones if phone not in shared.phones],
    )
    wait = waiting(problem, card.step) if card.step.same_place else []
    time = Time("") if card.time == arrival else card.time
    facts = wait + service_time(problem, card.step)
    return replace(card, kind="parcel", time=time, facts=facts, contact=own, links=[])
