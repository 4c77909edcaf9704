"""The purchase case on the user's cores or cluster, with its time shared out."""

from argparse import Namespace
from collections.abc import Callable, Iterator
from dataclasses import replace
from math import sqrt
from pathlib import Path
from statistics import fmean

from hfcvrp.commands.display.monitor import Monitor
from hfcvrp.commands.display.plain import complain, notice
from hfcvrp.commands.interrupts import Interrupts
from hfcvrp.commands.pools.dispatch import open_pool, outcomes
from hfcvrp.commands.pools.job import Job, Pool
from hfcvrp.dispatch.briefing import Briefing
from hfcvrp.model.errors import InputError
from hfcvrp.model.plan import Plan
from hfcvrp.model.problem import Problem
from hfcvrp.model.settings import Settings, default_time_limit
from hfcvrp.model.system import available_cores
from hfcvrp.studies.purchase.case import Record, doubts, purchase_case
from hfcvrp.studies.purchase.mixes import Mixes
from hfcvrp.studies.purchase.planner import Planner, Stopped, Task
from hfcvrp.studies.purchase.search import default_allowance
from hfcvrp.studies.purchase.terms import Terms

# Default time limits for all searches, times the root of the days, over which luck evens out.
# That is 390 s of one core for 20 days of 300 stops, if the whole allowance is used.
_BUDGET = 20
_LEAST_SHARE = 1 / 20  # of a default time limit: a shorter search would be mostly its set-up
_SMALL_DAY = 100  # stops; default time limits do not shrink below this, but the need does


def compare(
    days: list[Problem], terms: Terms, settings: Settings, args: Namespace, monitor: Monitor
) -> tuple[Record | None, bool]:
    """The result, if any mix was planned, and whether every search gave a plan."""
    label = args.fleet or args.instances[0]
    try:
        mixes = Mixes.of(days, args.ev or (), args.ice or (), args.ranges, args.step)
    except InputError as error:
        raise InputError(f"{label}: {error}") from None
    for doubt in doubts(days, mixes, terms):
        notice(f"{label}: {doubt}")
    usual = default_allowance(mixes, terms)
    allowance = args.max_searches or usual
    if not (settings.time_limit or settings.iterations):
        settings = replace(settings, time_limit=default_seconds(days, usual))
    every_core = None if args.scheduler else max(available_cores() // (args.threads or 1), 1)
    sharing = Namespace(**vars(args) | {"jobs": args.jobs or every_core})
    with args.interrupts.deferred(False):
        opened = open_pool(sharing, allowance * len(days), monitor)
    with opened as pool:
        searcher = _PoolSearcher(pool, settings, monitor, args.interrupts, allowance * len(days))
        planner = Planner(days, mixes, terms.season, searcher)
        record = purchase_case(_name(days, args.instances), planner, terms, allowance)
    return record, record is not None and "interrupted" not in record


def default_seconds(days: list[Problem], allowance: int) -> float:
    """For one search, where each day is allowed so many."""
    stops = round(fmean(len(day.stops) for day in days))
    share = max(_BUDGET / sqrt(len(days)) / allowance, _LEAST_SHARE)
    return default_time_limit(stops) * share * min(max(stops / _SMALL_DAY, 0.5), 1)


def _name(days: list[Problem], operands: list[str]) -> str:
    if len(days) == 1:
        return days[0].name
    if len(operands) == 1 and operands[0] != "-":
        return Path(operands[0]).resolve().stem
    return f"{days[0].name} to {days[-1].name}"


class _PoolSearcher:
    def __init__(
        self, pool: Pool, settings: Settings, monitor: Monitor, interrupts: Interrupts, most: int
    ) -> None:
        self._pool, self._settings = pool, settings
        self._monitor, self._interrupts = monitor, interrupts
        self._done, self._most = 0, most

    @property
    def slots(self) -> int:
        return self._pool.slots

    def run(self, next_task: Callable[[], Task | None]) -> Iterator[tuple[Task, Plan]]:
        """A search that fails or is cut short would misjudge its mix, so either ends the study."""
        tasks: dict[Problem, Task] = {}

        def next_job() -> Job | None:
            if task := next_task():
                tasks[task.problem] = task
                return self._job(task)
            return None

        for job, outcome in outcomes(self._pool, next_job, self._monitor, self._interrupts):
            if isinstance(outcome, InputError):
                complain(outcome)
            if not isinstance(outcome, Plan) or self._interrupts.came():
                raise Stopped
            self._done += 1
            self._monitor.counted("searches, at most", self._done, max(self._most, self._done + 1))
            yield tasks.pop(job.problem), outcome
        if self._interrupts.came():
            raise Stopped

    def _job(self, task: Task) -> Job:
        usual = self._settings
        settings = replace(
            usual,
            time_limit=usual.time_limit and usual.time_limit * task.effort,
            iterations=usual.iterations and usual.iterations * task.effort,
            seed=(usual.seed + task.seed) % 2**63,
        )
        return Job(task.label, Briefing(task.problem, start=task.start), settings)
