"""Rows in which a pickup and its delivery name each other: Li and Lim's files, and LKH-3's."""

from typing import Any

import numpy as np

from hfcvrp.formats.vrplib.nodes import Numbering, check_windows
from hfcvrp.formats.vrplib.syntax import Block
from hfcvrp.model.geometry import Floats

COLUMNS = ("demand", "earliest", "latest", "service time", "pickup", "delivery")


def read_pairs(block: Block, table: Floats, nodes: Numbering, depots: list[int]) -> dict[str, Any]:
    """The arguments of `Problem`, from a table whose rows begin with a node and end with `COLUMNS`.

    A pickup names its delivery and has a positive demand. That names it back, with the negative.
    """
    rows = nodes.order(block, table[:, 0])
    block.check_amounts(np.abs(table[:, -6]))
    check_windows(block, table[:, -5], table[:, -4])
    block.check_amounts(table[:, -3])
    demand, opens, closes, service, pickup, delivery = table[rows, -6:].T
    others = nodes.find(pickup + delivery).tolist()
    shipments = []
    for node, other in enumerate(others):
        name, named, cause = f"node {nodes.ids[node]}", pickup[node] + delivery[node], ""
        role, back = ("delivery", pickup) if delivery[node] else ("pickup", delivery)
        if node in depots:
            cause = f"{name} is a depot, and has a demand or a partner" * bool(
                demand[node] or named
            )
        elif bool(pickup[node]) == bool(delivery[node]):
            cause = f"{name} must name either its pickup or its delivery, and 0 for the other"
        elif other < 0:
            cause = f"the {role} of {name}, {named:.15g}, is not one of the nodes"
            cause += ". Is the file cut short?" * bool(named > nodes.numbers[-1])
        elif back[other] != nodes.numbers[node] or other in depots:
            cause = f"the {role} of {name} is node {nodes.ids[other]}, which does not name it back"
        elif delivery[node] and (demand[node] < 0 or demand[other] != -demand[node]):
            cause = (
                f"{name} collects {demand[node]:.15g}, and its delivery {nodes.ids[other]} has "
                f"{demand[other]:.15g}. They need one amount, negative at the delivery."
            )
        elif delivery[node]:
            shipments.append((node, other))
        if cause:
            raise block.error(cause, int(rows[node]))
    service[depots] = 0.0
    return {
        "shipments": shipments,
        "demand": np.maximum(-demand, 0.0) + 0.0,
        "pickup": np.maximum(demand, 0.0),
        "opens": opens,
        "closes": closes,
        "service": service,
    }
