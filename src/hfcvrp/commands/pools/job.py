"""One search, complete in itself, so that it can run in another process or on another machine."""

import time
from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from typing import Any, Protocol

from hfcvrp.dispatch.briefing import Briefing
from hfcvrp.model.errors import InputError
from hfcvrp.model.plan import Plan
from hfcvrp.model.problem import Problem
from hfcvrp.model.settings import Listener, Settings
from hfcvrp.rules.scoring import score

Packed = dict[str, Any]  # a plan's fields but for its problem, which the sender of the job has
Outcome = Plan | InputError | None  # None: stopped before it had a plan


@dataclass(frozen=True, eq=False)
class Job:
    label: str
    briefing: Briefing
    settings: Settings
    spent: float = 0.0  # of the time limit, on reading; clocks of two machines do not compare

    @property
    def problem(self) -> Problem:
        return self.briefing.problem

    def for_worker(self, threads: int) -> "Job":
        """With this many threads, unless the user chose a number. The road server stays here."""
        settings = replace(self.settings, threads=self.settings.threads or threads)
        return replace(self, settings=settings, briefing=self.briefing.detached())

    def search(
        self, interrupted: Callable[[], bool], listener: Listener | None = None
    ) -> Plan | InputError:
        began = time.monotonic() - self.spent
        from hfcvrp.dispatch.planning import (
            plan_day,  # with SciPy, which an error need not wait for
        )

        try:
            return plan_day(self.briefing, self.settings, began, listener, interrupted)
        except (InputError, RuntimeError, OSError) as error:  # the rest of a batch may still run
            return self.failure(error)
        except MemoryError:
            return self.failure("there is not enough memory for the search")

    def run(
        self, interrupted: Callable[[], bool], listener: Listener | None = None
    ) -> Packed | InputError:
        """`search`, on a worker."""
        plan = self.search(interrupted, listener)
        if isinstance(plan, InputError):
            return plan
        return {f.name: getattr(plan, f.name) for f in fields(plan) if f.name != "problem"}

    def unpack(self, answer: Packed | InputError) -> Outcome:
        """A worker's plan, judged again where that takes the streets, which the worker lacks."""
        if isinstance(answer, InputError):
            return answer
        plan = Plan(self.problem, **answer)
        if self.problem.streets is None or not self.problem.zones_by_line:
            return plan
        try:
            judged = self._scored(plan)
        except InputError as error:
            return self.failure(error)
        if judged.faults:
            return self.failure(f"the search broke a rule, which is a bug: {judged.faults[0]}")
        return replace(plan, routes=judged.routes, undelivered=judged.undelivered)

    def _scored(self, plan: Plan) -> Plan:
        if plan.under_way is None or self.briefing.day is None:
            return score(self.problem, plan.assignment)
        from hfcvrp.dispatch.checking import score_again

        return score_again(plan, self.briefing.day)

    def failure(self, cause: object) -> InputError:
        return InputError(f"{self.label}: {cause}")


class Pool(Protocol):
    @property
    def slots(self) -> int:
        """How many jobs it can run at once."""

    def submit(self, job: Job) -> None: ...

    def collect(self) -> list[tuple[Job, Outcome]]:
        """The jobs that have ended. Waits a moment if none has."""

    def stop(self) -> None:
        """Ask every job for its best plan so far, which `collect` then gives."""

    def close(self) -> None:
        """End all work, whatever its state."""
