"""`--runs`: the best of an instance's searches, and a note of each."""

from statistics import fmean
from typing import Any

from hfcvrp.commands.pools.job import Outcome
from hfcvrp.formats.plans.json_writer import number, result
from hfcvrp.model.plan import Plan


class Runs:
    def __init__(self) -> None:
        self.best: Plan | None = None
        self.ended = 0  # with a plan or without
        self._notes: list[dict[str, Any]] = []

    def add(self, outcome: Outcome) -> None:
        self.ended += 1
        if isinstance(outcome, Plan):
            cost, left = number(outcome.cost), len(outcome.undelivered)
            self._notes.append({"seed": outcome.seed, "cost": cost, "undelivered": left})
            self.best = min(self.best or outcome, outcome, key=_standing)

    def result(self, reference: Plan | None, wanted: int, interrupted: bool) -> dict[str, Any]:
        """The best plan's JSON result, with what is known only here."""
        assert self.best is not None
        record = result(self.best, reference)
        if wanted > 1:
            record["runs"] = sorted(self._notes, key=lambda note: note["seed"])
            record["mean_cost"] = number(fmean(note["cost"] for note in self._notes))
        if interrupted or len(self._notes) < wanted:
            record["interrupted"] = True
        return record


def _standing(plan: Plan) -> tuple[object, ...]:
    """The seed breaks a tie, so that the order in which runs end does not."""
    rank, vehicles = plan.rank, len(plan.routes) * plan.fewest_vehicles
    return rank.priority, rank.undelivered, vehicles, rank, plan.seed
