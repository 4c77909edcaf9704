"""A plan's headline figures and names, worded for pages and pictures."""

from collections.abc import Sequence
from math import fsum, isfinite
from typing import NamedTuple

from hfcvrp.formats.plans.charging import bought
from hfcvrp.formats.plans.shipments import carriers, planned
from hfcvrp.formats.text.words import amount, counted, moment, money, shortened
from hfcvrp.formats.vroom.origin import lacks_distances
from hfcvrp.model.plan import Plan, Route
from hfcvrp.model.problem import Problem, Zone
from hfcvrp.model.steps import Step

FAMILIAR = "of the stops that have a usual vehicle"


class Total(NamedTuple):
    label: str
    value: str
    note: str = ""
    alarming: bool = False


def totals(plan: Plan, reference: Plan | None = None) -> list[Total]:
    """Only those that the problem gives a meaning."""
    problem, left = plan.problem, len(plan.missed)
    couriered = len(plan.undelivered) - left
    has_evs = any(kind.electric for kind in problem.fleet)
    evs = sum(route.electric for route in plan.routes)
    delivered = f"{plan.delivered:,} of {len(problem.stops):,}"
    rest = [f"{left:,} undelivered"] * bool(left) + [f"{couriered:,} by courier"] * bool(couriered)
    rest += [f"{plan.late_stops:,} late"] * bool(plan.late_stops)
    served = [", ".join(rest) or "every stop", *shipments_delivered(plan)]
    charges = [f"{money(plan.zone_charges)} in zone charges"] * bool(problem.zones)
    if plan.charging_cost or (problem.real_units and any(r.charges for r in plan.routes)):
        kwh = energy(problem, bought(plan.routes))
        charges.append(f"{money(plan.charging_cost)} for charging {kwh}")
    charges += [f"{money(plan.outsourcing)} to couriers"] * bool(couriered)
    kinds = [f"{evs:,} electric, {len(plan.routes) - evs:,} combustion"] * has_evs
    if (trips := sum(len(route.trips) for route in plan.routes)) > len(plan.routes):
        kinds.append(f"{trips:,} trips")
    driven = []
    if has_evs and plan.distance:
        driven.append(f"{amount(100 * (1 - plan.ice_distance / plan.distance), 0)}% electric")
    if plan.ferry_distance:
        driven.append(f"{length(problem, plan.ferry_distance)} by ferry")
    if reference and reference.distance:
        driven.append(f"{amount(plan.distance / reference.distance, 3)} × the reference")
    shown = [
        Total("Delivered", delivered, "; ".join(served), left > 0),
        Total("Cost", money(plan.cost), ", ".join(charges)),
        Total("Distance", total_distance(plan), ", ".join([*driven, *unmeasured_note(plan)])),
        Total("Vehicles", f"{len(plan.routes):,}", "; ".join(kinds)),
    ]
    if plan.familiar_ratio is not None:
        shown.append(Total("With the usual vehicle", familiar_share(plan.familiar_ratio), FAMILIAR))
    burnt = f"{length(problem, plan.ice_distance)} by combustion"
    if plan.co2_kg is not None:
        shown.append(Total("CO₂", f"{amount(plan.co2_kg, 1)} kg", burnt))
    elif problem.real_units:
        shown.append(Total("CO₂", amount(None), "the fleet lacks co2_g_per_km"))
    if plan.ev_usage is not None:
        shown.append(Total("EV usage", f"{plan.ev_usage:.0%}", ev_usage_note(plan)))
    if days := {with_driver(r): r.schedule.duration for r in plan.routes if r.schedule}:
        longest = max(days, key=days.__getitem__)
        note = f"vehicle {shortened(longest, 24)}"
        shown.append(Total("Longest day", lasting(problem, days[longest]), note))
    return shown


def familiar_share(ratio: float) -> str:
    """Never 100% for less than all."""
    return f"{min(ratio, 0.99) if ratio < 1 else ratio:.0%}"


def shipments_delivered(plan: Plan) -> list[str]:
    """`2 of 3 shipments delivered`, on a day that has any."""
    if not plan.problem.shipments:
        return []
    every = counted(len(planned(plan.problem)), "shipment")
    return [f"{len(carriers(plan)):,} of {every} delivered"]


def is_measured(problem: Problem, route: Route) -> bool:
    """A request may give times alone. Its legs then have a length of 0, which is not shown."""
    return route.distance > 0 or not lacks_distances(problem)


def total_distance(plan: Plan) -> str:
    known = not plan.routes or any(is_measured(plan.problem, route) for route in plan.routes)
    return length(plan.problem, plan.distance) if known else amount(None)


def unmeasured_note(plan: Plan) -> list[str]:
    count = sum(not is_measured(plan.problem, route) for route in plan.routes)
    return [f"not known for {counted(count, 'vehicle')}"] if count else []


def ev_usage_note(plan: Plan) -> str:
    """What the share is of, and why it is above 100% if it is."""
    note = "of all EVs' range on one charge"
    if round(plan.ev_usage or 0, 3) <= 1:
        return note
    if any(route.charges for route in plan.routes):
        return f"{note}; charging on the road takes it past 100%"
    if any(route.electric and route.type.charge_kw and route.trips[1:] for route in plan.routes):
        return f"{note}; charging between trips takes it past 100%"
    if plan.problem.elevation is not None and not plan.faults:
        return f"{note}; descents take it past 100%"
    return f"{note}, which is more than they can drive"


def title(problem: Problem) -> str:
    return f"Delivery plan: {problem.name}"


def with_driver(route: Route) -> str:
    """The vehicle as people read it: `van-2 (Ann)`."""
    driver = route.type.driver
    return route.vehicle if driver in ("", route.vehicle) else f"{route.vehicle} ({driver})"


def named(problem: Problem, node: int) -> str:
    """The id, and beside it the order number or name that people know the stop by."""
    name, label = problem.ids[node], problem.labels[node] if problem.labels else ""
    return f"{name} ({label})" if label and label != name else name


def place(problem: Problem, step: Step) -> str:
    """Where a step is. A position is written as one types it into a map: latitude first."""
    if step.position is None:
        return named(problem, step.node)
    x, y = step.position
    return f"{y:.5f},{x:.5f}" if problem.geographic else f"x {x:g}, y {y:g}"


def window(problem: Problem, times: tuple[float, float]) -> str:
    return "–".join(moment(time, problem.real_units) for time in times)


def telling_columns(problem: Problem) -> dict[str, Sequence[str]]:
    """The input's other columns, less any that says only which rows are stops."""
    plain = {"", "stop", "depot", "parking", *["charger"] * bool(problem.chargers)}
    return {name: cells for name, cells in problem.columns.items() if not plain.issuperset(cells)}


def length(problem: Problem, distance: float) -> str:
    return amount(distance, 1) + (" km" if problem.real_units else "")


def energy(problem: Problem, kwh: float) -> str:
    return amount(kwh, 1) + (" kWh" if problem.real_units else "")


def percent(route: Route, kwh: float) -> str:
    """Of its battery."""
    return f"{amount(100 * kwh / route.type.battery if route.type.battery else 0, 0)}%"


def weather(problem: Problem) -> list[str]:
    """The day's temperature, if it was given."""
    return [] if problem.temperature is None else [f"{amount(problem.temperature, 1)} °C"]


def lasting(problem: Problem, time: float) -> str:
    """A length of time: 7 h 05, or 45 min, or a bare number where units are the instance's own."""
    if not (problem.real_units and isfinite(time)):
        return amount(time, 1)
    hours, minutes = divmod(round(time), 60)
    return f"{hours} h {minutes:02d}" if hours else f"{minutes} min"


def late_by(problem: Problem, minutes: float) -> str:
    """Never 0: a stop that is late at all is counted, and so it is shown."""
    least = 1.0 if problem.real_units else 0.1
    return f"under {lasting(problem, least)}" if minutes <= least / 2 else lasting(problem, minutes)


def driving_time(route: Route) -> float:
    return fsum(route.schedule.driving) if route.schedule else 0.0


def minutes_late(plan: Plan) -> float:
    return fsum(late for route in plan.routes if route.schedule for late in route.schedule.late)


def zone_rule(zone: Zone) -> str:
    return "ban" if zone.ban else f"charge {money(zone.charge)}"


def provenance(plan: Plan) -> str:
    """How the plan was made."""
    parts = [counted(len(plan.problem.stops), "stop"), *weather(plan.problem)]
    if plan.method:
        parts += [f"method {plan.method}", f"seed {plan.seed}", f"{amount(plan.seconds, 1)} s"]
    return " · ".join(parts)
