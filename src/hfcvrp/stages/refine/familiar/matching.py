"""Which vehicle drives which route, with the routes held as they are."""

import numpy as np

from hfcvrp.engine.instance import Instance
from hfcvrp.engine.tour import Tour
from hfcvrp.model.geometry import Floats, Nodes
from hfcvrp.stages.refine.reassign import route_costs
from hfcvrp.stages.refine.state.flat_plan import flatten


def matched(instance: Instance, tours: list[Tour]) -> list[Tour]:
    """The valid tours on the vehicles that make them cheapest in all, tolls included."""
    costs = route_costs(instance, flatten(instance, tours, instance.stops))
    pools = np.array(instance.pools)
    on_pool = np.full_like(costs, np.inf)
    np.minimum.at(on_pool.T, pools, costs.T)
    vehicles = np.repeat(pools, np.minimum(instance.counts, len(tours)))
    chosen = vehicles[cheapest_columns(on_pool[:, vehicles])]
    kinds = np.where(pools == chosen[:, None], costs, np.inf).argmin(axis=1)
    return [Tour(kind, tour.entries) for kind, tour in zip(kinds.tolist(), tours, strict=True)]


def cheapest_columns(costs: Floats) -> Nodes:
    """A column for each row, by shortest augmenting paths. There must be a finite answer.

    SciPy's solver takes longer to import than a short search has.
    """
    rows, columns = costs.shape
    column_of, row_of, prices = np.full(rows, -1), np.full(columns, -1), np.zeros(columns)
    for first in range(rows):
        lengths, came_from = costs[first] - prices, np.full(columns, first)
        reached = np.zeros(columns, bool)
        while (row := row_of[column := np.where(reached, np.inf, lengths).argmin()]) >= 0:
            reached[column] = True
            onward = costs[row] - prices
            onward += lengths[column] - onward[column]
            shorter = (onward < lengths) & ~reached
            lengths[shorter], came_from[shorter] = onward[shorter], row
        prices[reached] += lengths[reached] - lengths[column]
        while column >= 0:
            row = row_of[column] = came_from[column]
            column, column_of[row] = column_of[row], column
    return column_of
