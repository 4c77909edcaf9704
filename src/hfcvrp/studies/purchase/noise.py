"""How far a mix's total cost moves with the seed alone."""

from collections import defaultdict
from collections.abc import Iterator
from math import sqrt
from statistics import fmean, variance

from hfcvrp.model.plan import Plan
from hfcvrp.studies.purchase.mixes import Mix
from hfcvrp.studies.purchase.planner import Planner, Task

CONFIDENCE = 0.95
_FIRST_SEED = 1_000_000  # beyond any that the search of mixes has used


def seeds_for(days: int) -> int:
    """Few days need more repeats for as sure a figure."""
    return 3 if days > 2 else 5


def daily_margin(planner: Planner, mix: Mix) -> float | None:
    """The least difference between two mean days' costs that is not chance.

    The mix is planned afresh with each seed. These plans share no start, unlike those of the
    rows, so the figure errs on the large side. None if no two deliver the same.
    """
    days = len(planner.days)
    costs: dict[tuple[object, ...], list[float]] = defaultdict(list)

    def tasks(day: int) -> Iterator[Task]:
        for seed in range(seeds_for(days)):
            problem = planner.plans(day, mix).problem_for(mix.counts)
            yield Task(day, mix, False, problem, None, seed=_FIRST_SEED + seed)

    def keep(task: Task, plan: Plan) -> None:
        rank = plan.rank  # leaving parcels is no saving
        costs[task.day, rank.priority, rank.undelivered].append(plan.cost)

    planner.run(map(tasks, range(days)), keep)
    alike = [group for _, group in sorted(costs.items()) if len(group) > 1]
    if not alike:
        return None
    from scipy.special import stdtrit

    freedom = [len(group) - 1 for group in alike]
    pooled = fmean(map(variance, alike), freedom)
    return float(stdtrit(sum(freedom), (1 + CONFIDENCE) / 2)) * sqrt(2 * pooled / days)
