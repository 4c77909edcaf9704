"""Plans mixes on days, with as few searches as will do, side by side."""

from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from math import ceil
from typing import Protocol

from hfcvrp.model.plan import Assignment, Plan
from hfcvrp.model.problem import Problem
from hfcvrp.studies.purchase.day_plans import DayPlan, DayPlans
from hfcvrp.studies.purchase.mixes import Mix, Mixes
from hfcvrp.studies.purchase.winter import Winter

COLD_EFFORT = 2  # a day's first search has no plan to start from


@dataclass(frozen=True, eq=False)
class Task:
    """One search. No two tasks share a problem."""

    day: int
    mix: Mix
    winter: bool
    problem: Problem
    start: Assignment | None
    effort: int = 1  # times the usual time limit or iterations
    seed: int = 0  # added to the user's

    @property
    def label(self) -> str:
        stops = len(self.problem.stops)
        counts = "+".join(str(n) if n <= stops else "any" for n in self.mix.counts)
        return f"{self.problem.name}: {counts}{', winter' * self.winter}"


class Searcher(Protocol):
    @property
    def slots(self) -> int:
        """How many searches can run at once."""

    def run(self, next_task: Callable[[], Task | None]) -> Iterator[tuple[Task, Plan]]:
        """Each plan as it comes, until none runs and `next_task` has none. May raise `Stopped`."""


class Stopped(Exception):
    """No further search will be run."""


class Planner:
    def __init__(
        self, days: Sequence[Problem], mixes: Mixes, winter: Winter | None, searcher: Searcher
    ) -> None:
        self.days, self.mixes, self.searcher = days, mixes, searcher
        self.seasons = (False,) if winter is None else (False, True)  # whether it is winter
        self.searches = self.effort = 0
        self._repeats: Counter[tuple[int, Mix, bool]] = Counter()
        self._plans: list[dict[tuple[float | None, bool], DayPlans]] = [{} for _ in days]
        for day, plans in zip(days, self._plans, strict=True):
            for reach in mixes.every_range:
                ordinary = mixes.day_with(day, reach, winter)
                plans[reach, False] = DayPlans(ordinary)
                if winter:
                    plans[reach, True] = DayPlans(winter.of(ordinary))

    def plans(self, day: int, mix: Mix, winter: bool = False) -> DayPlans:
        return self._plans[day][mix.range, winter]

    def best(self, mix: Mix) -> list[DayPlan]:
        """For each day, with full range. The mix must have been planned."""
        found = [self.plans(day, mix).best(mix.counts) for day in range(len(self.days))]
        assert all(found)
        return list(filter(None, found))

    def plan(self, mixes: Sequence[Mix], days: Iterable[int] | None = None) -> None:
        """Search whatever earlier searches have not settled."""

        def tasks(day: int) -> Iterator[Task]:
            for winter in self.seasons:
                yield from (self.task(day, m, winter) for m in mixes if self._open(day, m, winter))

        self.run(map(tasks, range(len(self.days)) if days is None else days))

    def task(self, day: int, mix: Mix, winter: bool = False, effort: int = 1) -> Task:
        """A search from the nearest plan known. Each further one of a mix has another seed."""
        plans = self.plans(day, mix, winter)
        problem = plans.problem_for(mix.counts)
        start = plans.start(problem) or self.plans(day, mix).start(problem)
        seed = self._repeats[day, mix, winter]
        self._repeats[day, mix, winter] += 1
        return Task(day, mix, winter, problem, start, effort if start else COLD_EFFORT, seed)

    def run(
        self, queues: Iterable[Iterator[Task]], keep: Callable[[Task, Plan], None] | None = None
    ) -> None:
        """Each queue's tasks in turn, so that one can start from the plan of the one before.

        With slots to spare a queue gives several at a time, and their plans are kept in its
        order: which search ends first then changes nothing.
        """
        idle = deque(queues)
        width = ceil(self.searcher.slots / max(len(idle), 1))
        ready: deque[Task] = deque()
        batches: dict[Task, tuple[Iterator[Task], dict[Task, Plan | None]]] = {}

        def next_task() -> Task | None:
            while idle and not ready:
                queue = idle.popleft()
                batch: dict[Task, Plan | None] = dict.fromkeys(islice(queue, width))
                batches.update(dict.fromkeys(batch, (queue, batch)))
                ready.extend(batch)
            return ready.popleft() if ready else None

        for task, plan in self.searcher.run(next_task):
            self.searches += 1
            self.effort += task.effort
            queue, batch = batches.pop(task)
            batch[task] = plan
            if all(batch.values()):
                for done, found in batch.items():
                    assert found is not None
                    (keep or self._keep)(done, found)
                idle.append(queue)

    def _open(self, day: int, mix: Mix, winter: bool) -> bool:
        plans, mild = self.plans(day, mix, winter), self.plans(day, mix)
        if winter:  # which asks only whether the mix falls short
            least = mild.least_missed
            if plans.missed(mix.counts) <= least or mild.missed(mix.counts) > least:
                return False
        return not plans.settles(mix.counts)

    def _keep(self, task: Task, plan: Plan) -> None:
        """Also for the other ranges and the other season, wherever it is valid."""
        own, found = self.plans(task.day, task.mix, task.winter), DayPlan.of(plan)
        own.add(found, task.mix.counts)
        for other in self._plans[task.day].values():
            # With a larger battery or a milder day, the same routes buy less and so cost less.
            if other is own or (other.has_as_good(found) and not found.top_ups.stays):
                continue
            if not any(route.electric for route in plan.routes):
                other.add(found)
            elif not (again := other.scored(found, found.needs)).faults:
                other.add(DayPlan.of(again))
