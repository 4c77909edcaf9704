"""The state of a refinement, and the two ways it uses threads: on parts of a plan, or on rivals."""

from math import ceil, inf

import numpy as np
from numpy.typing import NDArray

from hfcvrp.kernels import groups
from hfcvrp.kernels.annealer import Annealer, Job
from hfcvrp.kernels.clock import Clock
from hfcvrp.kernels.draft import Draft, mean_leg_cost
from hfcvrp.kernels.terrain import Terrain
from hfcvrp.model.geometry import Floats

P = dict(GROUP=1000, ROUND=0.01, SPS=3, HOT=1.0, COLD=0.03, STRICT=True)


class Search:
    """`best` is always a valid draft. Temperatures are in multiples of a mean leg's cost."""

    def __init__(self, terrain: Terrain, start: Draft, threads: int, seed: int, clock: Clock):
        self.terrain = terrain
        self.threads = threads
        self.clock = clock
        self.best = start
        self.improved_at = 0  # in steps
        self.rng = np.random.default_rng(seed)
        self.annealer = Annealer(terrain, threads, seed)
        self.calibrate()

    def calibrate(self) -> None:
        """Take the unit of temperature and the first prices from the best draft."""
        instance, best = self.terrain.instance, self.best
        self.unit = mean_leg_cost(instance, best) or best.cost / max(best.size, 1) / 10 or 1.0
        demand = instance.problem.demand[best.stops()].mean() or 1.0
        rate = max(instance.problem.rate(kind) for kind in instance.kinds) or 1.0
        self.prices = 3 * self.unit / demand, 3 * rate

    def offer(self, draft: Draft) -> None:
        if draft.rank < self.best.rank:
            if draft.undelivered < self.best.undelivered or draft.cost < self.best.cost * (1 - 1e-9):
                self.improved_at = self.clock.done
            self.best = draft
        stops = len(self.terrain.instance.stops)
        self.clock.report(self.best.cost, stops - self.best.size + self.best.undelivered)

    def advance(
        self, draft: Draft, temperature: float, strict: bool, urgency: Floats | None = None
    ) -> Draft:
        """A short round of steps on one plan, with its routes shared among the threads."""
        count = self.threads * ceil(draft.size / self.threads / P["GROUP"])
        count = min(count, max(draft.routes // 4, 1))
        parts = groups.split(self.terrain, draft, count, self.rng) if count > 1 else [draft]
        clock = self.clock
        if clock.iterations is None and len(parts) <= self.threads:
            steps, seconds = 1e15, min(P["ROUND"], (clock.deadline - clock.began) / 200)
        else:
            steps, seconds = max(P["SPS"] * draft.size, 4000), 0.1 if clock.deadline < inf else inf
            if clock.iterations:
                steps = min(steps, max(clock.iterations // 100, 1))
        jobs = [
            Job(
                part,
                idle,
                temperature=temperature * self.unit,
                steps=ceil(steps / len(parts)),
                seconds=seconds,
                prices=self.prices,
                strict=strict,
                urgency=urgency,
            )
            for part, idle in zip(parts, self._shared_idle(draft, len(parts)), strict=True)
        ]
        ends, bests = [], []
        for first in range(0, len(jobs), 16 * self.threads):
            batch = jobs[first : first + 16 * self.threads]
            if clock.expired():
                ends += [job.start for job in batch]
                bests += [job.start for job in batch]
                continue
            self.run(batch)
            ends += [job.end for job in batch]
            bests += [job.best or job.end for job in batch]
        self.offer(groups.join(bests))
        return groups.join(ends)

    def run(self, jobs: list[Job]) -> None:
        self.annealer.run(jobs)
        self.clock.done += sum(job.steps for job in jobs)
        load, reach = np.exp(np.log([job.prices for job in jobs]).mean(axis=0))
        self.prices = load, reach

    def _shared_idle(self, draft: Draft, parts: int) -> NDArray[np.int32]:
        """Row p holds the idle vehicles of each kind that part p may use."""
        idle = self.terrain.idle_vehicles(draft)
        turn = (np.arange(parts)[:, None] + self.rng.integers(parts, size=len(idle))) % parts
        return ((idle + turn) // parts).astype(np.int32)
