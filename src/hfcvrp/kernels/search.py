"""The state of a refinement: the best plan so far, the scale of its costs, and its budget."""

from math import inf
from time import monotonic

import numpy as np

from hfcvrp.kernels.annealer import Annealer, Job
from hfcvrp.kernels.clock import Clock
from hfcvrp.kernels.draft import Draft, mean_leg_cost
from hfcvrp.kernels.terrain import Terrain

HOT, COLD = 2.2, 0.03  # an anneal's first and last temperature, in `Search.unit`
WINDOW_HEAT = 1.5  # with narrow windows a change costs this many legs more
FIRST_PRICE = 3  # legs for a mean parcel of overload; times the rate for excess distance
LEAST_PRICE = 0.1  # likewise: a limit that seldom binds must not come to be free


class Search:
    """`best` is always valid. The search ends early after `patience` steps with no gain."""

    def __init__(
        self, terrain: Terrain, start: Draft, threads: int, seed: int, clock: Clock, patience: float
    ) -> None:
        self.terrain = terrain
        self.threads = threads
        self.clock = clock
        self.best = start
        self.rng = np.random.default_rng(seed)
        self._annealer = Annealer(terrain, threads, seed)
        self.patience = patience
        self._improved_at = 0
        self._pace = 0.0  # steps a second, on all threads
        self.calibrate()

    def calibrate(self) -> None:
        """Take the unit of temperature and the first prices from the best draft."""
        instance, best = self.terrain.instance, self.best
        problem, stops = instance.problem, best.stops()
        leg = mean_leg_cost(instance, best) or best.cost / best.size / 10 or 1.0
        earliest, latest = problem.hours(instance.kinds[0])
        windows = (problem.closes - problem.opens)[stops]
        self.unit = leg * (1 + WINDOW_HEAT * float(np.mean(windows < (latest - earliest) / 2)))
        rate = max(problem.rate(kind) for kind in instance.kinds)
        self.price_units = np.array([leg / (problem.demand[stops].mean() or 1.0), rate or 1.0])
        self._prices = FIRST_PRICE * self.price_units

    def steps_in_all(self) -> float:
        """How many the whole budget will allow, going by the pace so far."""
        clock = self.clock
        if clock.deadline == inf or not self._pace:
            return clock.iterations or 0
        return min(self._pace * (clock.deadline - clock.began), clock.iterations or inf)

    def over(self) -> bool:
        return self.clock.expired() or self.clock.done > self._improved_at + self.patience

    def offer(self, draft: Draft) -> None:
        best = self.best
        if draft.rank < best.rank:
            if draft.undelivered < best.undelivered or draft.cost < best.cost * (1 - 1e-9):
                self._improved_at = self.clock.done
            self.best = best = draft
        self.clock.report(
            best.cost, len(self.terrain.instance.stops) - best.size + best.undelivered
        )

    def prices(self, soft_load: bool, soft_range: bool) -> list[float]:
        """While parcels are left behind, a price would only trade them for broken limits."""
        soft = np.array([soft_load, soft_range and self.terrain.ranged])
        return list(np.where(soft & (not self.best.undelivered), self._prices, inf))

    def run(self, jobs: list[Job]) -> None:
        began = monotonic()
        self._annealer.run(jobs)
        steps = sum(job.steps for job in jobs)
        self.clock.done += steps
        self._pace = steps / (monotonic() - began) * max(self.threads / len(jobs), 1)
        for limit, prices in enumerate(zip(*(job.prices for job in jobs), strict=True)):
            if adapted := [price for price in prices if price < inf]:
                least = LEAST_PRICE * self.price_units[limit]
                self._prices[limit] = max(np.exp(np.log(adapted).mean()), least)
