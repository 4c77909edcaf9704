"""Whom to ring after a replan, and what to tell them."""

from collections.abc import Iterator, Mapping, Sequence
from math import inf

from hfcvrp.formats.plans.fleet_index import FleetIndex
from hfcvrp.formats.text.words import REASONS, counted, moment
from hfcvrp.model.errors import listed
from hfcvrp.model.limits import INSTANT
from hfcvrp.model.plan import Plan
from hfcvrp.model.problem import Problem
from hfcvrp.model.steps import Step
from hfcvrp.model.under_way.changes import RETIMED_MIN, Change, UnderWay
from hfcvrp.reports.drivers.columns import sorted_columns
from hfcvrp.reports.drivers.contacts import Contacts
from hfcvrp.reports.totals import late_by, named, place, window
from hfcvrp.reports.under_way.listing import Listing, Row

Days = Mapping[str, Sequence[Step]]  # by vehicle


def handovers_ahead(steps: Days) -> list[tuple[str, Step]]:
    """Each with the vehicle that takes the parcels."""
    every = ((vehicle, step) for vehicle, day in steps.items() for step in day)
    return [(taker, s) for taker, s in every if s.type == "handover" and s.state != "done"]


def drivers(plan: Plan, day: UnderWay, steps: Days) -> Listing:
    """Those whose day ahead changed."""
    problem, rows = plan.problem, []
    fleet, handovers = FleetIndex(problem), handovers_ahead(steps)
    for vehicle in day.rerouted:
        number = fleet.find(vehicle)
        driver = "" if number is None else problem.vehicles.type(number).driver
        if vehicle in day.out_of_service:
            told = [
                f"Hand {counted(len(step.parcels), 'parcel')} to {taker} at {_time(problem, step)}."
                for taker, step in handovers
                if step.giver == vehicle
            ] or ["Out of service: no more stops."]
        else:
            told = _orders(problem, day, vehicle, steps.get(vehicle, ()))
        rows.append(Row([vehicle, driver, " ".join(told)]))
    return Listing("ring-drivers", "Drivers to ring", ["Vehicle", "Driver", "Tell them"], rows)


def _orders(problem: Problem, day: UnderWay, vehicle: str, steps: Sequence[Step]) -> list[str]:
    ahead = [step for step in steps if step.state != "done"]
    switched = [c for c in day.changes if c.vehicle != c.old_vehicle and c.why != "failed"]
    told = [
        f"Collect {counted(len(step.parcels), 'parcel')} from {step.giver} "
        f"at {place(problem, step)}, {_time(problem, step)}."
        for step in ahead
        if step.type == "handover"
    ]
    gained = {change.stop for change in switched if change.vehicle == vehicle}
    if added := [step.id for step in ahead if step.type == "stop" and step.id in gained]:
        told.append(f"Add {listed(added)}.")
    if dropped := [change.stop for change in switched if change.old_vehicle == vehicle]:
        told.append(f"Leave out {listed(dropped)}.")
    if not told and any(step.type == "stop" for step in ahead):
        told.append("The order is new.")
    return [*told, _way_on(problem, ahead)]


def _way_on(problem: Problem, ahead: Sequence[Step]) -> str:
    """The first move of the new plan, which cannot wait for the driver's new page."""
    if not ahead:
        return "Stay at the depot."
    if ahead[0].type == "depart" and not ahead[0].state:
        return f"Leave at {_time(problem, ahead[0])}."
    fixed, *rest = (step for step in ahead if step.distance is not None)
    if fixed.state == "next" and rest:
        return f"After {place(problem, fixed)}, go to {place(problem, rest[0])}."
    return f"Go to {place(problem, fixed)}."


def customers(plan: Plan, day: UnderWay, steps: Days) -> Listing:
    """Those who would wait in vain, the soonest first."""
    problem, rows = plan.problem, []
    if calls := sorted(_calls(plan, day, steps)):
        contacts = Contacts(problem)
        headers = {column.header for column in sorted_columns(problem) if column.role == "phone"}
        for _, node, told in calls:
            contact = contacts.of(node)
            undialled = [cell for header, cell in contact.notes if header in headers]
            phone = ", ".join([phone.shown for phone in contact.phones] or undialled)
            name = contacts.name(node, "name") or contacts.name(node, "recipient")
            stop = named(problem, node)
            rows.append(Row([stop, name * (name not in stop), phone, told], node, contact.phones))
    columns = ["Stop", "Name", "Phone", "Tell them"]
    return Listing("ring-customers", "Customers to ring", columns, rows)


def _calls(plan: Plan, day: UnderWay, steps: Days) -> Iterator[tuple[float, int, str]]:
    """Each with the time by which the customer will notice, and the node."""
    changes = {change.node: change for change in day.changes}
    for change in day.changes:
        # A row that is left out has no node: it was cancelled or removed, as the office knows.
        if change.change == "gone" and change.node is not None:
            yield change.old_time or 0.0, change.node, _why_not(change)
    for step in (step for vehicle in steps for step in steps[vehicle]):
        is_ahead = step.type == "stop" and step.state != "done"
        if is_ahead and step.start is not None and step.start >= day.now:
            yield from _new_time(plan, step, step.start, changes.get(step.node))


def _why_not(change: Change) -> str:
    if change.why == "failed":
        return "The visit failed. Agree another."
    if change.why == "outsourced":
        return "A courier comes instead."
    return f"Not today: {REASONS.get(change.why, change.why)}."


def _new_time(
    plan: Plan, step: Step, start: float, change: Change | None
) -> Iterator[tuple[float, int, str]]:
    problem, promise = plan.problem, plan.promises.get(step.id)
    opens, closes = promise or (inf, -inf)
    old = start if change is None or change.old_time is None else change.old_time
    comes = f"Now at {_time(problem, step)}"
    if step.late:
        due = start - step.late
        missed = f"the window closes at {moment(due, problem.real_units)}"
        missed = f"promised {window(problem, promise)}" if promise else missed
        yield due, step.node, f"{comes}, {late_by(problem, step.late)} late: {missed}."
    elif abs(start - old) > RETIMED_MIN and not opens - INSTANT <= start <= closes + INSTANT:
        yield min(start, old), step.node, f"{comes}, not {moment(old, problem.real_units)}."


def _time(problem: Problem, step: Step) -> str:
    return moment(step.start, problem.real_units)
