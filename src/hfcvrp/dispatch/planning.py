"""From a briefing to a plan: the pipeline alone, or a replan; and then any promises."""

from collections.abc import Callable
from dataclasses import replace

from hfcvrp.dispatch.briefing import Briefing
from hfcvrp.dispatch.familiar import familiar_ratio
from hfcvrp.dispatch.searches import Searches
from hfcvrp.model.plan import Plan
from hfcvrp.model.settings import Listener, Settings


def plan_day(
    briefing: Briefing,
    settings: Settings,
    began: float,
    listener: Listener | None = None,
    interrupted: Callable[[], bool] | None = None,
) -> Plan:
    """The time limit counts from `began`, on time.monotonic()."""
    searches = Searches(briefing, settings, began, listener, interrupted)
    if briefing.day is None and briefing.usual is None:
        plan = searches.last(briefing.problem, briefing.start)
    elif briefing.day is None:
        plan = searches.familiar(briefing.problem, briefing.start, briefing.usual or {})
    else:
        from hfcvrp.dispatch.replan import replan

        plan = replan(briefing, searches)
        if briefing.usual is not None:  # of the whole day
            plan = replace(plan, familiar_ratio=familiar_ratio(plan, briefing.usual))
    if briefing.terms.promise is not None:
        from hfcvrp.dispatch.promises import promised

        plan = promised(plan, briefing.terms.promise)
    return plan
