"""The state of a refinement: the best plan so far, the scale of its costs, and its budget."""

from math import exp, inf, log
from time import perf_counter

import numpy as np
from numpy.typing import ArrayLike

from hfcvrp.engine.budget import Budget
from hfcvrp.stages.refine.annealer import Anneal, Annealer
from hfcvrp.stages.refine.state.flat_plan import FlatPlan, mean_leg_cost
from hfcvrp.stages.refine.state.lookups import Lookups
from hfcvrp.stages.refine.state.tuning import tuned


class Search:
    """`best` is always valid. The search ends early after `patience` steps with no gain."""

    def __init__(
        self,
        lookups: Lookups,
        start: FlatPlan,
        threads: int,
        seed: int,
        budget: Budget,
        patience: float,
    ) -> None:
        self.lookups = lookups
        self.threads = threads
        self.budget = budget
        self.best = start
        self.rng = np.random.default_rng(seed)
        self._annealer = Annealer(lookups, threads, seed)
        self.patience = patience
        self._improved_at = 0
        self._pace = 0.0  # steps a second, on all threads
        self.calibrate()

    def calibrate(self) -> None:
        """Take the tuning, the unit of temperature and the first prices from the best plan."""
        instance, best = self.lookups.instance, self.best
        problem, stops = instance.problem, best.stops()
        routed = best.size - len(best.left())
        self.parameters = tuned(self.lookups.parameters, instance, routed, best.routes)
        self.lookups.tune(self.parameters)
        leg = mean_leg_cost(instance, best) or instance.real_cost(best.cost) / best.size / 10 or 1.0
        earliest, latest = problem.hours(instance.kinds[0])
        windows = np.diff(problem.windows[stops]).max(axis=(1, 2))
        narrow = float(np.mean(windows < (latest - earliest) / 2))
        self.unit = leg * (1 + self.parameters.window_heat * narrow)
        rate = max(problem.rate(kind) for kind in instance.kinds)
        self.price_units = np.array([leg / (problem.loaded[stops].mean() or 1.0), rate or 1.0])
        self._prices = self.parameters.first_price * self.price_units

    def steps_in_all(self) -> float:
        """How many the whole budget will allow, going by the pace so far."""
        budget = self.budget
        if budget.deadline == inf or not self._pace:
            return budget.iterations or 0
        return min(self._pace * (budget.deadline - budget.began), budget.iterations or inf)

    def steps_left(self) -> float:
        return self.steps_in_all() * (1 - self.budget.spent())

    def share_for(self, steps_for_each: float) -> float:
        """The share of the budget that so many steps for each stop will take."""
        return steps_for_each * self.best.size / max(self.steps_in_all(), 1)

    def over(self) -> bool:
        return self.budget.expired() or self.budget.done > self._improved_at + self.patience

    def offer(self, plan: FlatPlan) -> None:
        best = self.best
        if plan.rank < best.rank:
            if plan.shortfall < best.shortfall or plan.cost < best.cost * (1 - 1e-9):
                self._improved_at = self.budget.done
            self.best = best = plan
        instance = self.lookups.instance
        left = len(instance.stops) - best.size + best.undelivered
        self.budget.report(instance.real_cost(best.cost), left)

    def prices(self, soft_load: bool) -> list[float]:
        """While parcels are left behind, a price would only trade them for broken limits."""
        if self.best.undelivered:
            return [inf, inf]
        soft = soft_load and self.lookups.bends_load, self.lookups.ranged
        return [price if bends else inf for price, bends in zip(self._prices, soft, strict=True)]

    def annealed(self, plan: FlatPlan, heat: float, steps: int, focus: ArrayLike = ()) -> Anneal:
        """So many steps at one temperature, in legs, on one thread."""
        anneal = Anneal(
            plan,
            self.lookups.idle_vehicles(plan),
            temperature=self.unit * heat,
            steps=steps,
            seconds=self.budget.seconds_left(),
            focus=focus,
        )
        self.run([anneal])
        return anneal

    def run(self, anneals: list[Anneal]) -> None:
        began = perf_counter()
        self._annealer.run(anneals)
        steps = sum(anneal.steps for anneal in anneals)
        self.budget.done += steps
        for anneal in anneals if self.parameters.counting else ():
            for name, counts in anneal.moves.items():
                self.budget.moves[name] = counts + self.budget.moves.get(name, 0)
        self._pace = steps / max(perf_counter() - began, 1e-9) * max(self.threads / len(anneals), 1)
        for limit, prices in enumerate(zip(*(anneal.prices for anneal in anneals), strict=True)):
            if adapted := [price for price in prices if price < inf]:
                least = self.parameters.least_price * self.price_units[limit]
                self._prices[limit] = max(exp(sum(map(log, adapted)) / len(adapted)), least)
