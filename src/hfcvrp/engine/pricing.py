"""Where a leg costs more than a rate for its length, the search takes its price for its length."""

from dataclasses import replace

import numpy as np

from hfcvrp.model.fleet import HOUR, VehicleType
from hfcvrp.model.geometry import Floats
from hfcvrp.model.network import Network
from hfcvrp.model.problem import Problem


class Pricing:
    """Types whose prices are in the same proportions share a matrix, at rates of their own."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._made: dict[tuple[object, ...], Floats] = {}

    def in_full(self, kind: VehicleType, network: Network) -> Network:
        """With the matrices that a price on its legs needs."""
        by_time = network.times is not None and kind.cost_per_driving_hour
        if network.costs is None and not (by_time or kind.cost_per_task_hour):
            return network
        lengths = network.distances
        if lengths is None:
            if () not in self._made:
                nodes = np.arange(self.problem.size)
                self._made[()] = self.problem.distance(nodes[:, None], nodes)
            lengths = self._made[()]
        if network.times is None and (id(lengths), kind.speed) not in self._made:
            self._made[id(lengths), kind.speed] = lengths / kind.speed
        times = self._made[id(lengths), kind.speed] if network.times is None else network.times
        return replace(network, distances=lengths, times=times)

    def priced(self, kind: VehicleType, network: Network) -> tuple[VehicleType, Network]:
        """A type with a rate alone, on roads with the same costs. `network` is `in_full`."""
        per_minute = kind.cost_per_driving_hour / HOUR / kind.speed_factor
        rates = [self.problem.rate(kind), per_minute, float(network.costs is not None)]
        if network.times is None:
            rates[:2] = rates[0] + per_minute / kind.speed, 0.0
        per_stay = kind.cost_per_task_hour / HOUR
        rate = sum(rates) or per_stay
        plain = replace(kind, rate=rate, cost_per_driving_hour=0, cost_per_task_hour=0)
        if rate == rates[0] and not per_stay:
            return plain, network
        matrices = network.distances, network.times, network.costs
        shares = tuple(each / rate for each in (*rates, per_stay))
        key = *map(id, matrices), *(f"{each:.14g}" for each in shares), per_stay and kind.category
        if key not in self._made:
            self._made[key] = self._summed(kind, network, shares)
        return plain, replace(network, distances=self._made[key], costs=None, ferried=None)

    def _summed(self, kind: VehicleType, network: Network, shares: tuple[float, ...]) -> Floats:
        lengths, problem = network.distances, self.problem.seen_by(kind)
        assert lengths is not None
        pairs = zip(shares, (lengths, network.times, network.costs), strict=False)
        terms = [(share, matrix) for share, matrix in pairs if share and matrix is not None]
        no_road = np.isinf(lengths)
        if len(terms) == 1 and not (shares[-1] or no_road.any()):
            return terms[0][1]
        prices = np.where(no_road, np.inf, 0.0)
        for share, matrix in terms:
            prices += share * matrix
        if shares[-1]:
            nodes = np.arange(problem.size)
            prices += shares[-1] * problem.service * problem.is_stop
            if problem.has_setups:
                prices += shares[-1] * problem.setups(nodes[:, None], nodes, lengths)
        return prices
