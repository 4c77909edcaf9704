"""Reads the files that a briefing needs, and imports their readers only if there are any."""

from dataclasses import replace
from pathlib import Path

from hfcvrp.dispatch.briefing import Briefing
from hfcvrp.dispatch.terms import Terms
from hfcvrp.formats.text.source import Source
from hfcvrp.formats.vroom.origin import stated_start
from hfcvrp.model.errors import InputError
from hfcvrp.model.feedback import Feedback
from hfcvrp.model.notices import Notices
from hfcvrp.model.problem import Problem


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
