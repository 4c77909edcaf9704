"""The JSON result, and its totals as one CSV row."""

import json
from collections.abc import Mapping
from math import fsum, inf, isfinite
from typing import Any

from hfcvrp.formats.plans.charging import bought, lowest_charge, tells_charge
from hfcvrp.formats.plans.finding import numbered_by_row, position_of
from hfcvrp.formats.plans.shipments import carriers, planned
from hfcvrp.formats.text.cells import csv_line
from hfcvrp.formats.under_way.json_keys import plan_keys, promise_keys, route_keys, step_keys
from hfcvrp.model.plan import Costs, Plan, Route, Trip
from hfcvrp.model.problem import Problem
from hfcvrp.model.steps import Step

__all__ = ["csv_line", "number", "render", "result", "rounded", "route_result", "summary_row"]

# Programs read these by position. A command's own columns come after the first group.
SUMMARY_COLUMNS = (
    *("name", "method", "seed", "seconds", "cost", "distance", "stops", "delivered"),
    *("routed_ratio", "distance_ratio", "ev_usage", "ice_distance", "vehicles_used"),
    *("not_used_cars", "co2_kg", "undelivered"),
)
LAST_COLUMNS = ("longest_day", "outsourced")


def render(plan: Plan, reference: Plan | None = None) -> bytes:
    return (json.dumps(result(plan, reference), allow_nan=False) + "\n").encode()


def result(plan: Plan, reference: Plan | None = None) -> dict[str, Any]:
    """The plan as plain values that strict JSON can hold."""
    baseline = reference.distance if reference else 0.0
    comparable = baseline > 0 and isfinite(baseline)
    problem = plan.problem
    record: dict[str, Any] = {
        "name": plan.problem.name,
        "method": plan.method,
        "seed": plan.seed,
        "seconds": rounded(plan.seconds, 3),
        "cost": number(plan.cost),
        "distance": number(plan.distance),
        "stops": len(plan.problem.stops),
        "delivered": plan.delivered,
        "routed_ratio": number(plan.routed_ratio),
        "distance_ratio": number(plan.distance / baseline) if comparable else None,
        "ev_usage": number(plan.ev_usage),
        "ice_distance": number(plan.ice_distance),
        "vehicles_used": len(plan.routes),
        "not_used_cars": plan.not_used_cars,
        "co2_kg": number(plan.co2_kg),
        "longest_day": number(plan.longest_day),
        "late_stops": plan.late_stops,
        "costs": _costs_result(plan.costs),
        "stages": [
            {
                "name": stage.name,
                "seconds": rounded(stage.seconds, 3),
                "cost": number(stage.cost),
                "undelivered": stage.undelivered,
                "iterations": stage.iterations,
            }
            for stage in plan.stages
        ],
        "routes": [route_result(route, problem, plan) for route in plan.routes],
        "undelivered": [
            {"stop": left.stop, "reason": left.reason, "detail": left.detail}
            | ({"label": problem.labels[left.node]} if problem.labels else {})
            | _plain(promise_keys(left.stop, plan))
            for left in plan.undelivered
        ],
    }
    if len(numbered_by_row(problem)) and problem.coordinates is not None and _are_alike(problem):
        for entry, route in zip(record["routes"], plan.routes, strict=True):
            entry["positions"] = problem.coordinates[list(route.nodes)].tolist()
        if plan.under_way or plan.promises:  # the next plan must then find these too
            for entry, left in zip(record["undelivered"], plan.undelivered, strict=True):
                entry["position"] = _plain(position_of(problem, left.node))
    if problem.shipments:
        record["shipments"] = _shipments_result(plan)
    if problem.chargers:
        record |= {"charged": number(bought(plan.routes))}
        record |= {"charging_cost": number(plan.charging_cost)}
    if problem.temperature is not None:
        record["temperature"] = number(problem.temperature)
    if problem.left_out:
        record["left_out"] = [{"stop": stop, "why": why} for stop, why in problem.left_out.items()]
    record |= _plain(plan_keys(plan))
    return record


def verdict(plan: Plan) -> dict[str, Any]:
    """What `check` adds to the result."""
    violations = [
        {"rule": fault.rule, "vehicle": fault.vehicle}
        | ({} if fault.stop is None else {"stop": fault.stop})
        | {"by": number(fault.by)}
        for fault in plan.violations
    ]
    return {"faults": list(plan.faults), "violations": violations}


def _shipments_result(plan: Plan) -> list[dict[str, Any]]:
    problem, vehicles = plan.problem, carriers(plan)
    return [
        {
            "pickup": problem.ids[pickup],
            "delivery": problem.ids[delivery],
            "load": number(problem.demand[delivery]),
            "vehicle": vehicles.get((pickup, delivery)),
        }
        for pickup, delivery in planned(problem)
    ]


def _are_alike(problem: Problem) -> bool:
    """Whether labels cannot tell all stops apart."""
    labels = {problem.labels[node] for node in problem.stops.tolist()} if problem.labels else {""}
    return "" in labels or len(labels) < len(problem.stops)


def route_result(
    route: Route, problem: Problem | None = None, plan: Plan | None = None
) -> dict[str, Any]:
    """With the problem, it also has any labels, zones entered and figures of charging."""
    entry: dict[str, Any] = {
        "vehicle": route.vehicle,
        "electric": bool(route.electric),
        "stops": list(route.stops),
        "distance": number(route.distance),
        "load": number(route.load),
        "cost": number(route.cost),
        "costs": _costs_result(route.costs),
    }
    if route.type.driver:
        entry["driver"] = route.type.driver
    if route.schedule is not None:
        entry["departure"] = number(route.schedule.departure)
        entry["arrivals"] = [number(time) for time in route.schedule.arrivals]
        entry["end"] = number(route.schedule.end)
        entry["starts"] = [number(time) for time in route.schedule.starts]
        if route.schedule.break_start is not None:
            entry["break"] = number(route.schedule.break_start)
        if route.type.overtime_after_hours < inf:
            entry["overtime_min"] = number(route.overtime) if route.timed else None
    if route.schedule is not None or len(route.trips) > 1:
        entry["trips"] = [_trip_result(trip) for trip in route.trips]
    if route.ferried:
        entry["ferry_distance"] = number(route.ferry_distance)
    if route.energy is not None:
        entry["energy"] = number(fsum(route.energy))
    if problem is not None and tells_charge(problem, route.type):
        entry["lowest_charge"] = number(lowest_charge(route))
        if problem.chargers:
            entry["charged"] = number(bought([route]))
            entry["charging_cost"] = number(route.charging_cost)
    if problem is not None and (problem.zones or problem.zones_by_line):
        entry["zones"] = list(route.zones)
    if problem is not None and problem.labels:
        entry["labels"] = [problem.labels[node] for node in route.nodes]
    if route.schedule is not None:
        steps = route.steps
        entry["steps"] = [_step_result(step, route) for step in steps]
        if plan is not None and (plan.under_way or plan.promises):
            for written, step in zip(entry["steps"], steps, strict=True):
                written |= _plain(step_keys(step, plan))
            entry |= _plain(route_keys(route, plan))
    return entry


def _costs_result(costs: Costs) -> dict[str, Any]:
    return {part: number(cost) for part, cost in costs._asdict().items()}


def _step_result(step: Step, route: Route) -> dict[str, Any]:
    if step.type == "break":
        own_length = {"end": number(step.end)} if route.type.breaks else {}
        return {"type": step.type, "start": number(step.start)} | own_length
    entry = {"type": step.type, "id": step.id, "start": number(step.start)}
    if step.type == "charge":
        entry["kwh"] = number(step.charged)
    if step.late:
        entry["late"] = number(step.late)
    return entry


def _trip_result(trip: Trip) -> dict[str, Any]:
    entry: dict[str, Any] = {"stops": list(trip.stops)}
    if trip.departure is not None:
        entry |= {"departure": number(trip.departure), "end": number(trip.end)}
    if trip.charged:
        entry["charged"] = number(trip.charged)
    return entry


def _plain(value: Any) -> Any:
    """Records as objects, tuples as lists, and each figure as `number` has it."""
    if hasattr(value, "_asdict"):
        value = value._asdict()
    if isinstance(value, dict):
        return {key: _plain(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(each) for each in value]
    return number(value) if isinstance(value, float) else value


def summary_row(
    result: Mapping[str, Any], extra: Mapping[str, Any] | None = None
) -> dict[str, Any]:
    """The same columns for every result, however old, with the caller's `extra` among them."""
    left = result["undelivered"]
    row = {key: result[key] for key in SUMMARY_COLUMNS} | {"undelivered": len(left)}
    last = result.get("longest_day"), sum(entry["reason"] == "outsourced" for entry in left)
    return row | dict(extra or {}) | dict(zip(LAST_COLUMNS, last, strict=True))


def rounded(value: float | None, decimals: int) -> int | float | None:
    if value is None or not isfinite(value):
        return None
    short = float(value)
    if not short.is_integer():
        steps = 10**decimals
        short = round(short * steps) / steps  # several times quicker than rounding to digits
    return int(short) if short.is_integer() else short


def number(value: float | None) -> int | float | None:
    """Whole numbers as integers, the rest without the noise of their last digits; else None."""
    if value is None or not isfinite(value):
        return None
    tidy = float(value) if float(value).is_integer() else float(f"{value:.15g}")
    return int(tidy) if tidy.is_integer() else tidy
