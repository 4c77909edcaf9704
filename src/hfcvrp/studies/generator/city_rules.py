"""The cells that each of the day's rules adds to the city's tables."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from math import ceil
from typing import Any

from hfcvrp.studies.generator.benchmark import seeded
from hfcvrp.studies.generator.rule_names import CITY_RULES

Row = dict[str, Any]  # column -> cell; a missing one is empty

_MOST_TIED = 5  # stops, so that one vehicle can serve them all however large the day
_SETUP_MINUTES = 3  # of a stop's time, so that the day is no longer for having them
_SHARED_DOORS = 0.2  # the share of stops that lie at the door of the one before
_SHIPPED = 0.15  # the share of plain stops whose parcel is collected from another door
_PICKUP_MINUTES = 3

TRAFFIC: list[Row] = [
    {"from": "00:00", "factor": 1},
    {"from": "07:30", "factor": 1.5},
    {"from": "09:30", "factor": 1.1},
    {"from": "16:00", "factor": 1.6},
    {"from": "19:00", "factor": 1},
]

_EVERY = "*"
# Rule -> vehicle type -> its cells. With trips the vans are smaller, so that reloading pays.
_TRIPS: dict[str, Row] = {
    _EVERY: {"max_trips": 3, "reload_min": 15, "capacity": 450},
    "bike": {"capacity": 120},
}
_FLEET_CELLS: dict[str, dict[str, Row]] = {
    "measures": {
        _EVERY: {"capacity_litres": 4500, "capacity_crates": 70},
        "bike": {"capacity_litres": 1000, "capacity_crates": 16},
    },
    "skills": {"e-van": {"skills": "chilled"}, "diesel": {"skills": "chilled; lift"}},
    "trips": _TRIPS,
    "charging": _TRIPS
    | {"e-van": {"battery_kwh": 22, "kwh_per_km": 0.22, "kwh_per_km_full": 0.28, "charge_kw": 22}},
    "breaks": {_EVERY: {"break_min": 30, "break_open": "11:30", "break_close": "13:30"}},
    "paid-hours": {_EVERY: {"cost_per_hour": 16, "max_hours": 8.5}},
    "ends": {"diesel": {"end_at": "parking"}, "owner-van": {"end_at": "last stop"}},
    "max-stops": {_EVERY: {"max_stops": 45}},
    "bikes": {"bike": {"profile": "bicycle", "speed_kmh": 16}},
    "speed-factor": {"diesel": {"speed_factor": 0.9}},
    "overtime": {_EVERY: {"cost_per_hour": 16, "overtime_after_hours": 7, "overtime_per_hour": 24}},
    "work-breaks": {_EVERY: {"break_min": 30, "break_after_hours": 4.5}},
    "driving-breaks": {_EVERY: {"break_min": 30, "break_after_driving_hours": 2}},
}


def fleet_cells(vehicle: str, rules: Sequence[str]) -> Row:
    cells: Row = {}
    for rule in rules:
        for name in (_EVERY, vehicle):
            cells |= _FLEET_CELLS.get(rule, {}).get(name, {})
    return cells


def add_to_stops(stops: list[Row], rules: Sequence[str], seed: int, day: int) -> None:
    """Each rule has draws of its own, so adding one leaves the others' stops as they were."""

    def draws(rule: str) -> list[float]:
        return list(seeded(seed, day, 1 + CITY_RULES.index(rule)).uniform(size=len(stops)).tolist())

    for rule in rules:
        if rule in _STOP_CELLS:
            for stop, draw in zip(stops, draws(rule), strict=True):
                stop |= _STOP_CELLS[rule](stop, draw)
    if "setup" in rules:
        for (before, stop), draw in zip(pairwise(stops), draws("setup")[1:], strict=True):
            if draw < _SHARED_DOORS:
                stop |= {
                    key: before[key] for key in before.keys() & {"lat", "lon", "x", "y", "area"}
                }
    if "tied" in rules:
        for stop in [stop for stop in stops if stop["area"] == "Ealing"][:_MOST_TIED]:
            stop["vehicles"] = "diesel-2"
    if "shipments" in rules:
        _add_pickups(stops, draws("shipments"))


def _add_pickups(stops: list[Row], draws: Sequence[float]) -> None:
    """Each is at the door of the stop before it in its area."""
    before: dict[str, Row] = {}
    for stop, draw in zip(stops, draws, strict=True):
        plain = stop["demand"] and not (stop.get("release") or stop.get("outsource_cost"))
        if draw < _SHIPPED and plain and (shop := before.get(stop["area"])):
            stop |= {f"pickup_{key}": shop[key] for key in ("lat", "lon", "x", "y") if key in shop}
            stop["pickup_service_min"] = _PICKUP_MINUTES
        before[stop["area"]] = stop


def _returns(stop: Row, draw: float) -> Row:
    if draw < 0.04:
        return {"demand": 0, "pickup": stop["demand"]}
    return {"pickup": ceil(stop["demand"] / 2)} if draw < 0.12 else {}


def _measures(stop: Row, draw: float) -> Row:
    cells: Row = {}
    for way in ("demand", "pickup"):
        if way in stop:
            litres = round(stop[way] * (2 + 10 * draw))
            cells |= {f"{way}_litres": litres, f"{way}_crates": ceil(stop[way] / 15)}
    return cells


def _windows(stop: Row, draw: float) -> Row:
    if stop["open"] or draw >= 0.08:
        return {}
    spans = ["09:00-11:00", "15:00-16:30"]
    if draw < 0.02:
        spans = ["09:00-10:00", "11:00-12:00", "13:00-14:00", "15:00-16:00"]
    return {
        edge + number: time
        for number, span in zip(("", "2", "3", "4"), spans, strict=False)
        for edge, time in zip(("open", "close"), span.split("-"), strict=True)
    }


def _setup(stop: Row, _: float) -> Row:
    return {"setup_min": _SETUP_MINUTES, "service_min": stop["service_min"] - _SETUP_MINUTES}


def _lateness(stop: Row, draw: float) -> Row:
    if not stop["close"] or draw >= 0.6:
        return {}
    return {"late_cost": 0.2, "max_late_min": 45 if draw < 0.4 else ""}


# Rule -> a stop's further cells, from the stop and a draw between 0 and 1.
_STOP_CELLS: dict[str, Callable[[Row, float], Row]] = {
    "returns": _returns,
    "measures": _measures,
    "windows": _windows,
    "priorities": lambda _, draw: {"priority": 10 if draw < 0.05 else int(draw < 0.25)},
    "outsourcing": lambda _, draw: {"outsource_cost": round(3 + 100 * draw) if draw < 0.1 else ""},
    "releases": lambda stop, draw: {"release": "10:30" if draw < 0.08 and not stop["open"] else ""},
    "skills": lambda _, draw: {"skills": "lift" if draw < 0.02 else "chilled" * (draw < 0.06)},
    "tied": lambda _, draw: {"vehicles": "diesel" * (draw < 0.02)},
    "setup": _setup,
    "lateness": _lateness,
}
