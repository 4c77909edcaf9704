"""The fleet of a VRPLIB file, from its `KEY: value` lines and per-vehicle sections."""

from collections.abc import Iterable
from itertools import groupby
from math import inf
from typing import Any

import numpy as np

from hfcvrp.formats.vrplib.nodes import Numbering, amount, measure_name
from hfcvrp.formats.vrplib.syntax import Block, Document
from hfcvrp.model.feedback import Feedback
from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.limits import MAX_VEHICLES

# Key -> the field of VehicleType that it sets. The last two make `max_trips`.
FIELDS = {
    "CAPACITY": "capacity",
    "VEHICLES_MAX_DISTANCE": "range",
    "VEHICLES_MAX_DURATION": "max_duration",
    "VEHICLES_UNIT_DISTANCE_COST": "rate",
    "VEHICLES_FIXED_COST": "fixed_cost",
    "VEHICLES_ELECTRIC": "electric",
    "VEHICLES_DEPOT": "depot",
    "VEHICLES_ALLOWED_CLIENTS": "allowed",
    "VEHICLES_RELOAD_DEPOT": "reload_depots",
    "VEHICLES_MAX_RELOADS": "reloads",
}
_LIMITS = ("range", "max_duration", "reloads")  # which may be infinite
_NODE_LISTS = ("allowed", "reload_depots")


def read_fleet(
    document: Document,
    nodes: Numbering,
    depots: list[int],
    timed: bool,
    default: int | None,
    feedback: Feedback,
) -> list[VehicleType]:
    """Each run of identical vehicles is one type. `default` is the size where none is stated."""
    stated = document.blocks.get("VEHICLES") or document.blocks.get("SALESMEN")
    size = stated.count(MAX_VEHICLES) if stated else default
    blocks = {field: block for key, field in FIELDS.items() if (block := document.either(key))}
    sections = {field: block for field, block in blocks.items() if block.name.endswith("_SECTION")}
    reader = _Values(nodes, depots)
    shared = {f: reader.for_all(f, block) for f, block in blocks.items() if f not in sections}

    runs: Iterable[tuple[tuple[Any, ...], int | None]] = [((), size)]
    if sections:
        vehicles = Numbering("vehicle", next(iter(sections.values())), stated, MAX_VEHICLES)
        columns = [reader.for_each(field, block, vehicles) for field, block in sections.items()]
        runs = ((row, sum(1 for _ in run)) for row, run in groupby(zip(*columns, strict=True)))

    # DISTANCE limits travel plus service, which is plain distance where no time is spent at stops.
    limited = "max_duration" if timed else "range"
    longest = amount(document.blocks["DISTANCE"], True) if "DISTANCE" in document.blocks else inf
    fleet, elsewhere = [], False
    for row, count in runs:
        fields = shared | dict(zip(sections, row, strict=True))
        if "capacity" in fields:
            fields["capacity"], *more = fields["capacity"]
            fields["capacities"] = {measure_name(m): most for m, most in enumerate(more, 1)}
        fields[limited] = min(fields.get(limited, inf), longest)
        home, reload_depots = fields.get("depot", depots[0]), fields.pop("reload_depots", set())
        trips = min(fields.pop("reloads", inf) + 1, max(nodes.size - len(depots), 1))
        elsewhere |= bool(reload_depots - {home})
        fields["max_trips"] = int(trips) if home in reload_depots else 1
        fleet.append(VehicleType(count=count, **fields))
    if elsewhere:
        block = blocks["reload_depots"]
        cause = f"a vehicle reloads only at its own depot; others in {block.name} are not used"
        feedback.may_be_lost(f"{block.label}, line {block.line}: {cause}")
    if "reloads" in blocks and "reload_depots" not in blocks:
        block = blocks["reloads"]
        cause = f"with no VEHICLES_RELOAD_DEPOT_SECTION, no vehicle reloads despite {block.name}"
        feedback.may_be_lost(f"{block.label}, line {block.line}: {cause}")
    return fleet


class _Values:
    """Turns the numbers of a block into values of a field."""

    def __init__(self, nodes: Numbering, depots: list[int]) -> None:
        self.nodes = nodes
        self.depots = {float(nodes.numbers[depot]): depot for depot in depots}

    def for_all(self, field: str, block: Block) -> Any:
        if field in _NODE_LISTS:
            return self._nodes(field, block, block.line, block.text.split())
        if field == "capacity":
            return tuple(self.nodes.measures(block, "value", endless=True)[0].tolist())
        return self._converted(field, block, [amount(block, field in _LIMITS)], [0])[0]

    def for_each(self, field: str, block: Block, vehicles: Numbering) -> list[Any]:
        if field in _NODE_LISTS:
            rows = list(block.rows())
            numbers = np.array([block.parse(words[0], line) for line, words in rows])
            ordered = (rows[row] for row in vehicles.order(block, numbers))
            return [self._nodes(field, block, line, words[1:]) for line, words in ordered]
        if field == "capacity":
            return list(map(tuple, vehicles.measures(block, "value", endless=True).tolist()))
        table = block.table(("vehicle", "value"))
        block.check_amounts(table[:, 1], field in _LIMITS)
        order = vehicles.order(block, table[:, 0])
        return self._converted(field, block, table[order, 1].tolist(), order.tolist())

    def _converted(
        self, field: str, block: Block, values: list[float], rows: list[int]
    ) -> list[Any]:
        for value, row in zip(values, rows, strict=True) if field == "reloads" else ():
            if value < inf and not value.is_integer():
                raise block.error(f"{value:.15g} in {block.name} is not a whole number", row)
        if field not in ("electric", "depot"):
            return values
        choices = self.depots if field == "depot" else {0.0: False, 1.0: True}
        for value, row in zip(values, rows, strict=True):
            if value not in choices:
                wanted = "a node of DEPOT_SECTION" if field == "depot" else "1 or 0"
                raise block.error(f"{value:.15g} in {block.name} is not {wanted}", row)
        return [choices[value] for value in values]

    def _nodes(self, field: str, block: Block, line: int, words: list[str]) -> frozenset[int]:
        numbers = Block(block.label, block.name, line, " ".join(words)).values()
        found = self.nodes.find(numbers)
        for number in numbers[found < 0][:1]:
            raise block.error_at(line, f"{block.name} names {number:.15g}, which is no node")
        if field == "reload_depots":
            for number in set(numbers.tolist()) - self.depots.keys():
                raise block.error_at(line, f"{block.name} names {number:.15g}, which is no depot")
        return frozenset(found.tolist())
