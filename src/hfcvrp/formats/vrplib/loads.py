"""What a VRPLIB file says of each node's goods: demand, backhaul, prize and release time."""

from itertools import pairwise
from typing import Any

import numpy as np

from hfcvrp.formats.vrplib.nodes import Numbering, measure_name, measures_in
from hfcvrp.formats.vrplib.syntax import Block, Document
from hfcvrp.model.feedback import Feedback
from hfcvrp.model.geometry import Floats

SECTIONS = ("DEMAND", "LINEHAUL", "BACKHAUL", "PRIZE", "RELEASE_TIME")
DELIVERIES_FIRST = ("VRPB", "VRPBTW")


def read_loads(
    document: Document, nodes: Numbering, depots: list[int], tour: bool, feedback: Feedback
) -> dict[str, Any]:
    """The arguments of `Problem` that tell of goods. A `tour` needs none."""
    blocks = document.blocks

    def at_stops(block: Block | None, what: str, width: int = 1) -> Floats:
        """A column for each measure."""
        if block is None:
            return np.zeros((nodes.size, width))
        amounts = nodes.measures(block, what) if width > 1 else nodes.amounts(block, what)[:, None]
        for depot in depots:
            if amounts[depot].any():
                rows = (
                    line
                    for line, row in block.rows()
                    if block.parse(row[0], line) == nodes.numbers[depot]
                )
                feedback.may_be_lost(
                    f"{block.label}, line {next(rows)}: node {nodes.ids[depot]} is a depot; "
                    f"its {what} of {amounts[depot].max():.15g} is left out"
                )
        amounts[depots] = 0.0
        return amounts

    delivered = blocks.get("DEMAND_SECTION") or blocks.get("LINEHAUL_SECTION")
    if (twin := blocks.get("LINEHAUL_SECTION")) and twin is not delivered:
        raise twin.error("LINEHAUL_SECTION is another name for DEMAND_SECTION. Keep one of them.")
    backhauls = blocks.get("BACKHAUL_SECTION")
    is_list = backhauls and _is_list(backhauls, nodes)
    width = _measures([document.either("CAPACITY"), delivered, None if is_list else backhauls])
    demand = at_stops(delivered, "demand", width)
    if backhauls and is_list:
        pickup = np.zeros_like(demand)
        listed = nodes.listed(backhauls, "backhaul")
        pickup[listed], demand[listed] = demand[listed], 0.0
    else:
        pickup = at_stops(backhauls, "backhaul", width)
    if (demand.any() or pickup.any()) and not tour and not document.either("CAPACITY"):
        raise document.lacks("CAPACITY or CAPACITY_SECTION")
    prize = at_stops(blocks.get("PRIZE_SECTION"), "prize")[:, 0]
    return {
        "demand": demand[:, 0],
        "pickup": pickup[:, 0],
        "demands": {measure_name(m): demand[:, m] for m in range(1, width)},
        "pickups": {measure_name(m): pickup[:, m] for m in range(1, width) if pickup[:, m].any()},
        "deliveries_first": document.word("TYPE") in DELIVERIES_FIRST,
        "outsource_cost": np.where(prize > 0, prize, np.inf),  # a stop with no prize is required
        "release": at_stops(blocks.get("RELEASE_TIME_SECTION"), "release time")[:, 0],
    }


def _measures(blocks: list[Block | None]) -> int:
    """How many measures of load these blocks all have."""
    widths = [(block, measures_in(block)) for block in blocks if block]
    for (first, width), (block, own) in pairwise(widths):
        if own != width:
            raise block.error(
                f"{block.name} has {own} values for each load, but {first.name} has {width}", 0
            )
    return widths[0][1] if widths else 1


def _is_list(block: Block, nodes: Numbering) -> bool:
    """LKH-3 lists the nodes whose demand is collected, where PyVRP gives each node an amount."""
    words = block.text.split()
    return words[-1:] == ["-1"] and len(words) <= nodes.size
