"""A changed fleet on trial, in short anneals, until it wins or shows that it will not."""

from math import ceil

import numpy as np

from hfcvrp.stages.refine import groups
from hfcvrp.stages.refine.annealer import Anneal
from hfcvrp.stages.refine.fleet.changes import Change, changed
from hfcvrp.stages.refine.fleet.prices import Prices
from hfcvrp.stages.refine.search import Search
from hfcvrp.stages.refine.state.flat_plan import FlatPlan

NEAR_ROUNDS = 2  # in which ruins keep to the displaced stops and their nearest neighbours
LEAST_STEPS = 300  # in a round, so that its Python is a small part


class Challenger:
    def __init__(self, search: Search, holder: FlatPlan, change: Change, prices: Prices) -> None:
        self.search, self.change, self.prices = search, change, prices.faded()
        lookups, tuned = search.lookups, search.parameters
        self.plan, displaced = changed(search, holder, change)
        displaced = displaced or holder.left().tolist()
        middle = displaced[len(displaced) // 2]
        self._region = groups.around(lookups, holder, middle, tuned.contest_region).stops()
        near = np.union1d(displaced, lookups.neighbours[displaced, :3])
        self._near = np.intersect1d(near, holder.stops())
        retired = np.bincount(change.retired, minlength=len(lookups.instance.kinds)) > 0
        retired |= tuned.strict_fleet and not change.added
        self._barred = lookups.idle_vehicles(self.plan) * retired  # else it would just go back
        self.steps_ahead = 0  # of the holder
        self._values: list[float] = []  # the least so far, after each round
        self._left: list[int] = []  # likewise

    def next_round(self) -> Anneal:
        search, tuned = self.search, self.search.parameters
        return Anneal(
            self.plan,
            search.lookups.idle_vehicles(self.plan) - self._barred,
            temperature=search.unit * tuned.contest_heat,
            steps=max(ceil(tuned.contest_round * len(self._region)), LEAST_STEPS),
            seconds=search.budget.seconds_left(),
            urgency=self.prices.urgency(),
            focus=self._near if len(self._values) < NEAR_ROUNDS else self._region,
        )

    def go_on_from(self, anneal: Anneal) -> None:
        self.plan = plan = anneal.end
        self.steps_ahead += anneal.steps
        self.prices.raise_left(plan)
        self._values.append(min([self.prices.value(plan), *self._values[-1:]]))
        self._left.append(min([plan.undelivered, *self._left[-1:]]))

    def is_hopeless(self, target: float, failures: int) -> bool:
        """What the second half of its rounds gained shows what further rounds might."""
        tuned, values, left = self.search.parameters, self._values, self._left
        rounds, patience = len(values), tuned.contest_patience * (1 + failures)
        if rounds < tuned.contest_least:
            return False
        half = rounds // 2 - 1
        if values[-1] - target > tuned.contest_hope * (values[half] - values[-1]):
            return True
        if not left[-1]:
            return values[half] == values[-1] or rounds > patience
        stuck = left[-1] > tuned.contest_hope * (left[half] - left[-1])
        return stuck and rounds * left[-1] > patience
