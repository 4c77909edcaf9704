"""What a replan changed: its headline, what befell the vehicles, and each stop's change."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from hfcvrp.formats.text.words import REASONS, counted, moment
from hfcvrp.model.plan import Plan
from hfcvrp.model.problem import Problem
from hfcvrp.model.steps import Step
from hfcvrp.model.under_way.changes import Change, UnderWay
from hfcvrp.reports.totals import late_by, named, place
from hfcvrp.reports.under_way.driven import driven
from hfcvrp.reports.under_way.listing import Listing, News, Row
from hfcvrp.reports.under_way.ringing import customers, drivers, handovers_ahead

_CHANGES = {"gone": "gone", "moved": "on another vehicle", "new": "new", "retimed": "retimed"}


def news(plan: Plan, each_stop: bool) -> Iterator[News]:
    """What a plan leads with. `each_stop`: there is room for the progress of every stop."""
    if plan.progress is not None:
        yield driven(plan.problem, plan.progress, each_stop)
    if plan.under_way:
        yield _replanned(plan, plan.under_way)


def _replanned(plan: Plan, day: UnderWay) -> News:
    problem, steps = plan.problem, {route.vehicle: route.steps for route in plan.routes}
    counts = Counter[str](change.change for change in day.changes)
    parts = [f"{counts[change]:,} {words}" for change, words in _CHANGES.items() if counts[change]]
    if parts:
        what = f": {counted(len(day.changes), 'stop')} changed ({', '.join(parts)})"
    elif day.rerouted:
        what = f": a new order of stops for {counted(len(day.rerouted), 'vehicle')}"
    elif plan.method is None:  # `check` has no earlier plan to compare it with
        what = ""
    else:
        what = ": no stop changed" if day.out_of_service or day.overruns else ": nothing changed"
    listings = [drivers(plan, day, steps), customers(plan, day, steps), _changes(problem, day)]
    return News(
        f"Planned again at {moment(day.now, problem.real_units)}{what}.",
        list(_remarks(problem, day, steps)),
        [listing for listing in listings if listing.rows],
    )


def _remarks(problem: Problem, day: UnderWay, steps: Mapping[str, Sequence[Step]]) -> Iterator[str]:
    for vehicle in day.out_of_service:
        where = place(problem, steps[vehicle][-1]) if vehicle in steps else "the depot"
        yield f"{vehicle} is out of service at {where}."
    for taker, step in handovers_ahead(steps):
        parcels, time = counted(len(step.parcels), "parcel"), moment(step.start, problem.real_units)
        yield f"{taker} collects {parcels} from {step.giver} at {time}."
    for vehicle, minutes in day.overruns.items():
        yield f"{vehicle} overruns its working day by {late_by(problem, minutes)}."


def _changes(problem: Problem, day: UnderWay) -> Listing:
    """The gravest first."""

    def served(vehicle: str | None, time: float | None) -> str:
        return f"{moment(time, problem.real_units)} {vehicle}".lstrip() if vehicle else ""

    def row(change: Change) -> Row:
        name = change.stop if change.node is None else named(problem, change.node)
        was = served(change.old_vehicle, change.old_time)
        why = REASONS.get(change.why, change.why) or "no longer in the table"
        now = served(change.vehicle, change.time) or why
        return Row([name, change.change, was, now], change.node)

    ordered = sorted(day.changes, key=lambda change: [*_CHANGES].index(change.change))
    return Listing("changes", "Changes", ["Stop", "Change", "Was", "Now"], [*map(row, ordered)])
