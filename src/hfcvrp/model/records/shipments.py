"""A caller's shipments, checked, with what one end states given to the other too."""

from collections.abc import Sequence
from math import inf
from typing import Any

import numpy as np

from hfcvrp.model.errors import InputError
from hfcvrp.model.geometry import Floats
from hfcvrp.model.records import values
from hfcvrp.model.records.values import require


def pairs(given: object) -> tuple[tuple[int, ...], ...]:
    listed = tuple(map(values.nodes, values.items(given)))
    if any(len(pair) != 2 for pair in listed):
        raise InputError("must be pairs of a pickup's node and its delivery's")
    return listed


def shipped(shipments: Sequence[tuple[int, int]], demand: Floats) -> Floats:
    pickups, deliveries = np.array(shipments).T
    amounts = np.zeros(len(demand))
    amounts[pickups], amounts[deliveries] = demand[deliveries], -demand[deliveries]
    return amounts


def completed(jobs: Any) -> dict[str, object]:
    """The fields of a `Jobs` that its shipments add to. The caller's arrays are not changed."""
    ends, places = np.array(jobs.shipments), jobs.places
    require(
        ((ends >= 0) & (ends < places.size)).all() and not np.isin(ends, places.bases).any(),
        "both ends of a shipment must be stops",
    )
    nodes, counts = np.unique(ends, return_counts=True)
    for node in nodes[counts > 1][:1]:
        raise InputError(f"stop {places.ids[node]} is named twice among the shipments")
    require(not jobs.deliveries_first, "shipments cannot be planned with deliveries_first")
    aside = np.isin(ends, jobs.set_aside)
    require((aside[:, 0] == aside[:, 1]).all(), "a shipment is set aside whole or not at all")

    none = np.zeros(places.size)
    demands, pickups = {"": jobs.demand} | jobs.demands, {"": jobs.pickup} | jobs.pickups
    for name in list(demands | pickups):
        demand, pickup = demands.get(name, none).copy(), pickups.get(name, none).copy()
        collected, delivered = pickup[ends[:, 0]], demand[ends[:, 1]]
        for at in np.flatnonzero((collected > 0) & (delivered > 0) & (collected != delivered))[:1]:
            raise InputError(
                f"a shipment's {name or 'load'} is {collected[at]:.12g} at its pickup "
                f"{places.ids[ends[at, 0]]}, and {delivered[at]:.12g} at its delivery "
                f"{places.ids[ends[at, 1]]}"
            )
        pickup[ends[:, 0]] = demand[ends[:, 1]] = np.maximum(collected, delivered)
        demands[name], pickups[name] = demand, pickup

    prices = jobs.outsource_cost.copy()  # a courier takes it whole, for the sum of the two
    priced = ends[(prices[ends] < inf).any(axis=1)]
    prices[priced] = np.nan_to_num(prices[priced], posinf=0.0)
    first = {"demand": demands.pop(""), "pickup": pickups.pop("")}
    return first | {"demands": demands, "pickups": pickups, "outsource_cost": prices}
