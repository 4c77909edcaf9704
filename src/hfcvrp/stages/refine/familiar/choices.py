"""The plans that are worth keeping: for each number of familiar stops, the cheapest."""

from typing import NamedTuple

import numpy as np

from hfcvrp.engine.instance import Instance
from hfcvrp.engine.tour import Tour, is_stop
from hfcvrp.stages.refine.state.flat_plan import flatten

SAME_COST = 1e-11  # relative
LEAST_TOLL = 1e-4  # of the mean cost of a stop: with no allowance, a toll still breaks ties


class Need(NamedTuple):
    """What outranks both cost and familiar stops. Lower is better."""

    invalid: bool
    priority: int  # of the undelivered
    undelivered: int
    vehicles: int  # 0 but with --fewest-vehicles


class Choice(NamedTuple):
    tours: list[Tour]
    need: Need
    cost: float  # with no toll or surcharge
    familiar: int  # stops on their usual vehicle


class Choices:
    """Only the plans of the least `Need` count. The cheapest of them sets what any may cost."""

    def __init__(
        self, instance: Instance, tours: list[Tour], percent: float, sunk_cost: float
    ) -> None:
        self.instance, self._percent, self._sunk_cost = instance, percent, sunk_cost
        self._kept = [self._appraised(tours)]  # ever dearer, and ever more familiar
        self.least_toll = LEAST_TOLL * (self.cheapest.cost or 1) / len(instance.stops)

    @property
    def cheapest(self) -> Choice:
        return self._kept[0]

    @property
    def chosen(self) -> Choice:
        return next(filter(self.affords, reversed(self._kept)))

    @property
    def allowance(self) -> float:
        """How much more than the cheapest a plan may cost."""
        return (self.cheapest.cost + self._sunk_cost) * (self._percent / 100 + SAME_COST)

    def affords(self, choice: Choice) -> bool:
        return choice.cost <= self.cheapest.cost + self.allowance

    def best_at(self, toll: float) -> Choice:
        return min(self._kept, key=lambda choice: choice.cost - toll * choice.familiar)

    def offer(self, tours: list[Tour]) -> Choice:
        choice = self._appraised(tours)
        first, *rivals = sorted([*self._kept, choice], key=lambda c: (c.need, c.cost, -c.familiar))
        self._kept = [first]
        for rival in rivals:
            if rival.need == first.need and rival.familiar > self._kept[-1].familiar:
                self._kept.append(rival)
        return choice

    def familiar(self, tour: Tour) -> int:
        stops = tour.entries if tour.only_stops else list(filter(is_stop, tour.entries))
        return int(np.count_nonzero(self.instance.usual[stops] == self.instance.pools[tour.kind]))

    def _appraised(self, tours: list[Tour]) -> Choice:
        instance, toll = self.instance, self.instance.toll
        instance.toll = 0
        plan = flatten(instance, tours, instance.stops)
        instance.toll = toll
        need = Need(not plan.valid, *plan.shortfall, plan.routes if instance.surcharge else 0)
        cost = instance.real_cost(plan.cost) if plan.valid else np.inf
        return Choice(tours, need, cost, sum(map(self.familiar, tours)))
