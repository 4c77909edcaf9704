"""Li and Lim's PDPTW layout: the fleet on one line, then a row for each node."""

import re
from dataclasses import replace

from hfcvrp.formats.text.source import unix_lines
from hfcvrp.formats.vrplib import pairs
from hfcvrp.formats.vrplib.nodes import Numbering, amount, coordinates
from hfcvrp.formats.vrplib.syntax import Block
from hfcvrp.model.feedback import Feedback
from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.geometry import Rounding
from hfcvrp.model.limits import MAX_STOPS, MAX_VEHICLES
from hfcvrp.model.problem import Problem

_NUMBER, _GAP = r"[-+]?[0-9][0-9.]*", r"[^\S\n]"
# It has no heading: two or three numbers, and below them the nine of the depot.
BEGINNING = re.compile(
    rf"\s*{_NUMBER}(?:{_GAP}+{_NUMBER}){{1,2}}{_GAP}*\n"
    rf"\s*{_NUMBER}(?:{_GAP}+{_NUMBER}){{8}}{_GAP}*(?:\n|$)"
)
_CLOSING = ("-1", "EOF")  # some copies end with such a line


def read_li_lim(label: str, text: str, rounding: Rounding | None, feedback: Feedback) -> Problem:
    """The node with the lowest number is the depot. Time and cost equal distance."""
    lines = unix_lines(text).rstrip().split("\n")
    if lines[-1].strip().upper() in _CLOSING:
        lines.pop()
    first = next(number for number, line in enumerate(lines, 1) if line.strip())
    kind = _vehicles(Block(label, "the first line", first, lines[first - 1]), feedback)
    block = Block(label, "the table of nodes", first + 1, "\n".join(lines[first:]))
    table = block.table(("node", "x", "y", *pairs.COLUMNS))
    nodes = Numbering("node", block, None, MAX_STOPS + 1)
    return Problem(
        name="",
        ids=nodes.ids,
        coordinates=coordinates(block, table)[nodes.order(block, table[:, 0])],
        rounding=rounding or "exact",
        fleet=[kind],
        ranks_vehicles=True,
        **pairs.read_pairs(block, table, nodes, [0]),
    )


def _vehicles(line: Block, feedback: Feedback) -> VehicleType:
    count, capacity, *speeds = line.text.split()
    for speed in speeds:
        if line.parse(speed, line.line) not in (0, 1):  # the published files have either
            feedback.may_be_lost(
                f"{line.label}, line {line.line}: the speed of {speed} is not used, "
                "since time equals distance in Li and Lim's layout"
            )
    return VehicleType(
        count=replace(line, name="the number of vehicles", text=count).count(MAX_VEHICLES),
        capacity=amount(replace(line, name="the capacity", text=capacity)),
    )
