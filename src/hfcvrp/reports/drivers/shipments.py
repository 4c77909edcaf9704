"""What a driver is told at one end of a shipment about the other."""

from collections.abc import Mapping
from typing import NamedTuple

from hfcvrp.model.problem import Problem
from hfcvrp.reports.drivers.contacts import Contacts, Party


class OtherEnd(NamedTuple):
    lead: str
    who: str
    address: str
    stop: str  # where it comes in the day
    items: str  # what its row lists, for an end whose own row does not


def other_end(
    problem: Problem, contacts: Contacts, node: int, numbers: Mapping[int, int | None]
) -> OtherEnd:
    """`numbers` has the number in the day of each of the route's stops."""
    other, delivers = int(problem.partner[node]), problem.follows[node]
    # Either row may have a column for the sender or the recipient. A plain `Name` is the row's own.
    party: Party = "sender" if delivers else "recipient"
    name = contacts.name(other, party) or contacts.name(node, party) or contacts.name(other, "name")
    labels = problem.labels
    label = labels[other] if labels and labels[other] != labels[node] else ""
    who, *aliases = dict.fromkeys(filter(None, (name, label, problem.ids[other])))
    there = contacts.of(other)
    return OtherEnd(
        "Collected from" if delivers else "Collect for",
        f"{who} ({', '.join(aliases)})" if aliases else who,
        there.address,
        f"stop {numbers[other]}" if other in numbers else "not on this route",
        "" if contacts.of(node).items else there.items,
    )
