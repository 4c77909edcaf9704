"""Shares one time limit, or one count of iterations, among the searches that make one plan."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from math import ceil
from time import monotonic

from hfcvrp.dispatch.briefing import Briefing
from hfcvrp.dispatch.familiar import run_familiar
from hfcvrp.dispatch.terms import LIKE_PERCENT
from hfcvrp.hfcvrp import run
from hfcvrp.model.plan import Assignment, Plan
from hfcvrp.model.problem import Problem
from hfcvrp.model.settings import Listener, Settings, default_time_limit


class Searches:
    def __init__(
        self,
        briefing: Briefing,
        settings: Settings,
        began: float,
        listener: Listener | None,
        interrupted: Callable[[], bool] | None,
    ) -> None:
        self._terms, self._settings, self._began = briefing.terms, settings, began
        self._listener, self._interrupted = listener, interrupted
        self._last: Plan | None = None

    def quick(self, problem: Problem, start: Assignment, share: float) -> Assignment:
        """With this share of the budget, from now."""
        limit, steps = self._settings.time_limit, self._settings.iterations
        limit = limit or (None if steps else default_time_limit(len(problem.stops)))
        settings = replace(
            self._settings,
            time_limit=limit and limit * share,
            iterations=steps and ceil(steps * share),
            method="full",
            balance=None,
        )
        return run(problem, settings, start=start, interrupted=self._interrupted).assignment

    def last(
        self,
        problem: Problem,
        start: Assignment | None,
        usual: Mapping[int, int] | None,
        sunk_cost: float = 0.0,
    ) -> Plan:
        """With all that is left."""
        search = partial(run, problem, self._settings)
        if usual is not None:
            percent = LIKE_PERCENT if self._terms.like_percent is None else self._terms.like_percent
            search = partial(
                run_familiar, problem, self._settings, usual, percent, sunk_cost=sunk_cost
            )
        self._last = search(
            start=start,
            began=self._began,
            listener=self._listener,
            interrupted=self._interrupted,
        )
        return self._last

    def stamped(self, plan: Plan) -> Plan:
        """A plan that was made from the last search's, with the record of that search."""
        last = self._last
        assert last
        return replace(
            plan,
            method=last.method,
            seed=last.seed,
            stages=last.stages,
            fewest_vehicles=last.fewest_vehicles,
            seconds=monotonic() - self._began,
        )
