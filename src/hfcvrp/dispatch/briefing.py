"""Reads all that a search needs beyond its problem: the earlier plan, and what has happened."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from hfcvrp.dispatch.terms import Terms
from hfcvrp.formats.text.source import Source
from hfcvrp.formats.vroom.origin import stated_start
from hfcvrp.model.errors import InputError, listed, quoted
from hfcvrp.model.feedback import Feedback
from hfcvrp.model.notices import Notices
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


def brief(
    problem: Problem,
    start: Path | Source | None,
    terms: Terms,
    notices: Notices,
    strict: bool = False,
    encoding: str | None = None,
) -> Briefing:
    feedback = Feedback(notices.add, strict=strict)
    if terms.promise is not None and terms.now is None and not problem.scheduled:
        raise InputError("--promise needs a day that has times, and this one has none")
    briefing = Briefing(problem, terms, stated_start(problem))
    if start is not None:
        from hfcvrp.dispatch.reading import from_plan

        briefing = from_plan(briefing, Source.open(start), notices, feedback, encoding)
    if terms.like:
        from hfcvrp.formats.under_way.rounds import usual_vehicles

        usual = usual_vehicles(terms.like, briefing.problem, feedback, encoding)
        briefing = replace(briefing, usual=usual)
    return briefing


def vehicles_named(problem: Problem, option: str, names: Collection[str]) -> set[int]:
    from hfcvrp.formats.plans.fleet_index import FleetIndex

    fleet, found = FleetIndex(problem), set[int]()
    for name in names:
        if (number := fleet.find(name)) is None:
            has = listed(fleet.names)
            raise InputError(f"{option}: the fleet has no vehicle {quoted(name)}. It has {has}.")
        found.add(number)
    return found
