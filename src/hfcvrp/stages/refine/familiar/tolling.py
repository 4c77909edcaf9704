"""Anneals in which a stop pays a toll on any vehicle but its usual one."""

from dataclasses import replace
from math import inf

import numpy as np

from hfcvrp.engine.budget import Budget
from hfcvrp.engine.tour import Tour
from hfcvrp.model.settings import Settings
from hfcvrp.stages.refine.familiar.choices import Choices
from hfcvrp.stages.refine.familiar.matching import matched
from hfcvrp.stages.refine.rounds import advance
from hfcvrp.stages.refine.search import Search
from hfcvrp.stages.refine.state.flat_plan import FlatPlan, flatten
from hfcvrp.stages.refine.state.lookups import Lookups
from hfcvrp.stages.refine.state.scales import scales

# For each anneal: the share of the budget at which it ends, whether it is hot, and whether it
# starts from the best plan at the toll, which may be too dear, in place of the chosen one.
ANNEALS = (
    (0.14, False, False),
    (0.43, True, False),
    (0.72, True, False),
    (0.86, False, True),
    (1.0, False, False),
)
MAX_REMATCHED = 200  # routes; to match more before every anneal would take much of its time


class TolledSearch(Search):
    """Its plans go to `choices`. `best` stays the cheapest plan that it began with."""

    def __init__(
        self,
        lookups: Lookups,
        start: FlatPlan,
        choices: Choices,
        settings: Settings,
        budget: Budget,
    ) -> None:
        assert settings.threads
        super().__init__(lookups, start, settings.threads, settings.seed, budget, inf)
        self.choices, self.latest = choices, choices.chosen
        tuned, instance = self.parameters, lookups.instance
        lookups.tune(replace(tuned, vehicle_change=tuned.like_vehicle_change))
        # No toll may come near what it costs to leave a parcel behind.
        absences = scales(instance).absence_cost[np.isinf(instance.problem.outsource_cost)]
        self._most_toll = min(choices.allowance, absences.min(initial=inf) / 4)
        self._set_toll(instance.toll)

    def offer(self, plan: FlatPlan) -> None:
        self.latest, chosen = self.choices.offer(plan.tours()), self.choices.chosen
        self.budget.report(chosen.cost, chosen.need.undelivered)

    def spend_budget(self) -> None:
        instance, choices, tuned = self.lookups.instance, self.choices, self.parameters
        for until, hot, at_any_cost in ANNEALS:
            if self.budget.spent() < until:
                toll = instance.toll
                tours = (choices.best_at(toll) if at_any_cost else choices.chosen).tours
                hot = hot and self.steps_in_all() >= tuned.like_hot_from * self.best.size
                tours = matched(instance, tours) if len(tours) <= MAX_REMATCHED else tours
                self._anneal(tours, hot, until)
                self._set_toll(toll * (instance.toll / toll) ** tuned.like_toll_kept)

    def _anneal(self, tours: list[Tour], hot: bool, until: float) -> None:
        """Once it is cool, the toll rises while its plan can be afforded, and else falls."""
        instance, choices, tuned = self.lookups.instance, self.choices, self.parameters
        plan, began = flatten(instance, tours, self.best.stops()), self.budget.spent()
        first, before = tuned.hot if hot else tuned.reheat, 0.0
        while (spent := self.budget.spent()) < until:
            progress = (spent - began) / (until - began)
            temperature = first * (tuned.cold / first) ** progress
            plan = advance(self, plan, temperature)
            if temperature < tuned.like_cool:
                way = 1 if choices.affords(self.latest) else -1
                self._set_toll(
                    instance.toll * tuned.like_toll_change ** (way * (progress - before))
                )
            before = progress

    def _set_toll(self, toll: float) -> None:
        self.lookups.instance.toll = max(min(toll, self._most_toll), self.choices.least_toll)
