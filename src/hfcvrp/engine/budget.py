"""What a stage may spend, and where it reports."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from math import inf
from time import monotonic

from hfcvrp.model.geometry import Nodes
from hfcvrp.model.settings import Listener, Progress

REPORT_EVERY = 0.1  # seconds


@dataclass
class Budget:
    """A stage's budget in wall time, in iterations, or both; the first to run out ends it.

    With no deadline nothing may depend on the time of day, so that a run repeats exactly.
    Poll it with the GIL held every few milliseconds: that is when Python handles signals.
    """

    deadline: float = inf  # on time.monotonic()
    iterations: int | None = None
    stage: str = ""
    interrupted: Callable[[], bool] | None = None
    listener: Listener | None = None
    run_deadline: float = inf  # of the whole run, for reports
    done: int = 0  # iterations so far; the stage adds to it
    moves: dict[str, Nodes] = field(default_factory=dict)  # as `MoveCount`; its shares add to it
    began: float = field(default_factory=monotonic)
    _reported: float = -inf

    def share(self, stage: str, fraction: float, iterations: int | None = None) -> "Budget":
        """A budget that starts now, with `fraction` of the time that is left."""
        now = monotonic()
        deadline = now + fraction * max(self.deadline - now, 0.0)
        return replace(
            self, deadline=deadline, iterations=iterations, stage=stage, done=0, began=now
        )

    def cut_short(self) -> bool:
        return self.interrupted is not None and self.interrupted()

    def extra_time(self, seconds: float) -> "Budget":
        """A little more time, which no interrupt ends."""
        now = monotonic()
        return replace(self, deadline=now + seconds, iterations=None, interrupted=None, began=now)

    def elapsed(self) -> float:
        return monotonic() - self.began

    def seconds_left(self) -> float:
        return 0.0 if self.cut_short() else max(self.deadline - monotonic(), 0.0)

    def spent(self) -> float:
        """How much of the budget is gone, from 0 to 1."""
        left, elapsed = self.seconds_left(), self.elapsed()
        by_time = elapsed / (elapsed + left) if left else 1.0
        return min(max(by_time, self.done / self.iterations if self.iterations else 0.0), 1.0)

    def expired(self) -> bool:
        return self.spent() >= 1.0

    def report(self, cost: float | None = None, undelivered: int | None = None) -> None:
        """Tell the listener of the best plan so far, unless it has only just heard."""
        now = monotonic()
        if self.listener is not None and now >= self._reported + REPORT_EVERY:
            self._reported = now
            left = max(self.run_deadline - now, 0.0) if self.run_deadline < inf else None
            self.listener(Progress(self.stage, left, cost, undelivered))
