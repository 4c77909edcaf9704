"""Shares one time limit, or one count of iterations, among the searches that make one plan."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from math import ceil, inf
from time import monotonic
from typing import Any

from hfcvrp.dispatch.briefing import Briefing
from hfcvrp.dispatch.familiar import run_familiar
from hfcvrp.dispatch.terms import LIKE_PERCENT
from hfcvrp.hfcvrp import run
from hfcvrp.model.plan import Assignment, Plan
from hfcvrp.model.problem import Problem
from hfcvrp.model.settings import Listener, Settings, Staying, default_time_limit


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
        self._timed: dict[str, Any] = {"began": began, "listener": listener}
        self._timed["interrupted"] = self._interrupted = interrupted
        self._last: Plan | None = None
        self.tuned = settings.parameters

    def quick(
        self, problem: Problem, start: Assignment, share: float, staying: Staying | None = None
    ) -> Assignment:
        """With this share of the budget, from now."""
        limit, steps = self._settings.time_limit, self._settings.iterations
        limit = limit or (None if steps else default_time_limit(len(problem.stops)))
        settings = replace(
            self._settings,
            time_limit=limit and limit * share,
            iterations=steps and ceil(steps * share),
            method="full",
        )
        plan = run(problem, settings, start=start, interrupted=self._interrupted, staying=staying)
        return plan.assignment

    def last(
        self,
        problem: Problem,
        start: Assignment | None,
        afresh: bool = False,
        staying: Staying | None = None,
    ) -> Plan:
        """With all that is left. `afresh`: as hot, and with as many fleets, as with no start."""
        self._last = run(problem, self._heated(afresh), start=start, staying=staying, **self._timed)
        return self._last

    def familiar(
        self,
        problem: Problem,
        start: Assignment | None,
        usual: Mapping[int, int],
        sunk_cost: float = 0.0,
        afresh: bool = False,
    ) -> Plan:
        """In place of `last`, for --like."""
        percent = LIKE_PERCENT if self._terms.like_percent is None else self._terms.like_percent
        self._last = run_familiar(
            problem,
            self._heated(afresh),
            usual,
            percent,
            start=start,
            sunk_cost=sunk_cost,
            **self._timed,
        )
        return self._last

    def stamped(self, plan: Plan) -> Plan:
        """A whole day that was made from the last search's plan, with the record of that search."""
        last = self._last
        assert last
        *first, final = (replace(stage, cost=None, undelivered=None) for stage in last.stages)
        return replace(
            plan,
            method=last.method,
            seed=last.seed,
            stages=(*first, replace(final, cost=plan.cost, undelivered=len(plan.missed))),
            fewest_vehicles=last.fewest_vehicles,
            seconds=monotonic() - self._began,
        )

    def _heated(self, afresh: bool) -> Settings:
        tuned = replace(self.tuned, resume_within=-inf) if afresh else self.tuned
        return replace(self._settings, parameters=tuned)
