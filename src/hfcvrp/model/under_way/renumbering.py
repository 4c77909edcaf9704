"""A problem on some of another's nodes, in any order, and perhaps with copies of them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hfcvrp.model.energy import Consumption, Relief, Stretches
from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.geometry import Floats, Nodes
from hfcvrp.model.network import Network, Streets
from hfcvrp.model.problem import RECORDS, Problem
from hfcvrp.model.records.fields import declarations

MATRICES = ("distances", "times", "energy")
_BY_NAME = ("demands", "pickups", "service_by_category", "setup_by_category")
_LISTS = ("depots", "parking", "chargers", "set_aside", "uncounted")


def renumbered(
    problem: Problem, own: Sequence[int], copies: Sequence[int], ids: Sequence[str]
) -> dict[str, Any]:
    """The arguments of a `Problem` on these nodes and then the copies, but for fleet and origin.

    A copy is a stop at the same place, with the same terms and no shipment.
    The arrays are new ones, which the caller may change.
    """
    nodes, new = [*own, *copies], places_of(own)
    at = np.array(nodes, np.intp)

    def keyed(by_node: Mapping[int, Any]) -> dict[int, Any]:
        return {i: by_node[node] for i, node in enumerate(nodes) if node in by_node}

    def cells(column: Sequence[Any] | None) -> list[Any] | None:
        return None if column is None else [column[node] for node in nodes]

    names = (name for record in RECORDS.values() for name in declarations(record))
    given = {name: getattr(problem, name) for name in names}
    square = partial(_square, {}, at)
    for name, value in given.items():
        if isinstance(value, np.ndarray):
            given[name] = square(value) if name in MATRICES else value[at]
    given |= {name: {key: each[at] for key, each in given[name].items()} for name in _BY_NAME}
    given |= {name: [new[node] for node in given[name] if node in new] for name in _LISTS}
    given |= {name: cells(given[name]) for name in ("skills", "labels")}
    given |= {name: keyed(given[name]) for name in ("not_found", "street_names")}
    networks = [
        replace(
            each,
            distances=square(each.distances),
            times=square(each.times),
            costs=square(each.costs),
            ferried=square(each.ferried),
            off_map=keyed(each.off_map),
            across_water=frozenset(keyed(dict.fromkeys(each.across_water))),
            relief=each.relief and _Relief(each.relief, at),
        )
        for each in problem.networks
    ]
    return given | {
        "ids": ids,
        "columns": {name: cells(column) for name, column in problem.columns.items()},
        "zones": [replace(zone, inside=zone.inside[at]) for zone in problem.zones],
        "shipments": [(new[a], new[b]) for a, b in problem.shipments if a in new and b in new],
        "networks": networks,
        "streets": problem.streets and _Streets(problem.streets, at),
        "origin": None,
    }


def blank(given: dict[str, Any], first: int) -> None:
    """Make mere places of the nodes from this one on, in the arguments that `renumbered` gave."""
    for name in ("demand", "pickup", "opens", "service", "setup", "release", "priority"):
        given[name][first:] = 0.0
    for name in ("closes", "late_cost", "max_late", "outsource_cost"):
        given[name][first:] = np.inf
    for amounts in (each for name in _BY_NAME for each in given[name].values()):
        amounts[first:] = 0.0
    given["more_windows"][first:] = np.nan
    for cells in filter(None, (given["skills"], given["labels"], *given["columns"].values())):
        cells[first:] = [""] * (len(cells) - first)
    for name in ("not_found", "street_names"):
        given[name] = {node: value for node, value in given[name].items() if node < first}


def places_of(nodes: Sequence[int]) -> dict[int, int]:
    """The new number of each node."""
    return {node: place for place, node in enumerate(nodes)}


def renumbered_places(kind: VehicleType, new: Mapping[int, int]) -> dict[str, Any]:
    """The type's fields that name a depot or parking place."""
    origin = kind.start.place
    return {
        "depot": None if kind.depot is None else new[kind.depot],
        "end_at": new[kind.end_at] if isinstance(kind.end_at, int) else kind.end_at,
        "start": replace(kind.start, place=None if origin is None else new[origin]),
    }


def _square(made: dict[int, Floats], at: Nodes, matrix: Floats | None) -> Floats | None:
    """Networks share matrices, and the search counts on that."""
    if matrix is not None and id(matrix) not in made:
        made[id(matrix)] = matrix[at].take(at, axis=1)
        made[id(matrix)][at[:, None] == at] = 0.0
    return None if matrix is None else made[id(matrix)]


@dataclass(frozen=True, eq=False)
class _Streets:
    streets: Streets
    at: Nodes

    def lines(self, network: Network, path: Sequence[int]) -> list[Floats]:
        return self.streets.lines(network, self.at[list(path)].tolist())

    def zones_entered(self, network: Network, path: Sequence[int]) -> frozenset[int]:
        return self.streets.zones_entered(network, self.at[list(path)].tolist())


@dataclass(frozen=True, eq=False)
class _Relief:
    relief: Relief
    at: Nodes
    _drains: dict[Consumption, NDArray[np.float32]] = field(default_factory=dict)

    def stretches(self, path: Sequence[int]) -> list[Stretches]:
        return self.relief.stretches(self.at[list(path)].tolist())

    def drains(self, consumption: Consumption) -> NDArray[np.float32]:
        if consumption not in self._drains:
            self._drains[consumption] = self.relief.drains(consumption)[np.ix_(self.at, self.at)]
        return self._drains[consumption]
