"""All that a search needs beyond its problem: the earlier plan, and what has happened."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace

from hfcvrp.dispatch.terms import Terms
from hfcvrp.model.plan import Assignment
from hfcvrp.model.problem import Problem
from hfcvrp.model.under_way.changes import Change
from hfcvrp.model.under_way.day import Day
from hfcvrp.model.under_way.events import Event


@dataclass(frozen=True)
class Briefing:
    """It can be pickled, once it is `detached`. Vehicles go by their numbers."""

    problem: Problem
    terms: Terms = field(default_factory=Terms)
    start: Assignment | None = None
    day: Day | None = None  # in place of `start`, where the day is under way or has locks
    plans: Mapping[int, list[Event]] = field(default_factory=dict)  # the earlier one, with times
    was_replan: bool = False  # it was made during the day, so it may rightly be late
    deleted: tuple[Change, ...] = ()  # its stops whose rows the table no longer has
    left: Collection[str] = ()  # the stops that it left undelivered
    locked: Collection[int] = ()
    usual: Mapping[int, int] | None = None  # of `like`: a vehicle for each stop's node

    def detached(self) -> "Briefing":
        problem = self.problem.detached()
        return replace(self, problem=problem, day=self.day and replace(self.day, problem=problem))
