"""Seeded days that mix the rules of hours with the others, as tables that the referee reads."""

from collections.abc import Collection
from itertools import pairwise
from math import ceil
from pathlib import Path
from typing import Any

import numpy as np
from harness import Run
from numpy.random import Generator
from rich_days import Row, write_rows

# Each rule, and the share of days that have it.
RULES = {
    **dict.fromkeys(("set-up", "speed factor", "lateness", "overtime", "traffic"), 0.6),
    **dict.fromkeys(("break in a window", "breaks after work", "breaks after driving"), 0.5),
    **dict.fromkeys(("paid hours", "max hours", "trips", "several windows"), 0.5),
    **dict.fromkeys(("release times", "depot charging", "chargers", "heaters", "end_at"), 0.4),
    "balance": 0.3,
}
STEPS = 500  # of the search, so that a run repeats
PATIENCE = 60  # seconds, which those steps should never need
RADIUS = 35  # km
PLACE = ("x", "y")


def mixed_day(seed: int, folder: Path, shipped: float = 0) -> tuple[set[str], Run]:
    """Writes the day's tables. Returns its rules, and the run that solves it.

    About the share `shipped` of its stops are ends of shipments.
    """
    rng = np.random.default_rng(seed)
    rules = {rule for rule, share in RULES.items() if rng.random() < share}
    rules |= {"trips"} if "depot charging" in rules else set()
    stops = round(5 * 12 ** rng.random())  # 5 to 60, with more of the small
    folder.mkdir(parents=True, exist_ok=True)

    def written(part: str, rows: list[Row]) -> Path:
        return write_rows(folder / f"day-{seed}{part}.csv", rows)

    return rules, Run(
        "hfcvrp",
        written("", _bases(rng, rules) + _paired(_stops(rng, rules, stops), shipped)),
        PATIENCE,
        fleet=written("-fleet", [_van(rng, rules, stops, name) for name in ("e-van", "diesel")]),
        traffic=written("-traffic", _traffic(rng)) if "traffic" in rules else None,
        temperature=float(rng.integers(-10, 10)) if "heaters" in rules else None,
        options=("--iterations", str(STEPS), *("--balance", "5") * ("balance" in rules)),
        by_steps=True,
    )


def shown_in(result: dict[str, Any]) -> dict[str, bool]:
    """Whether the plan makes use of each rule that can be seen in its steps."""
    routes = result["routes"]
    days = [[step["type"] for step in route["steps"]] for route in routes]
    rests = max((day.count("break") for day in days), default=0)
    return {
        "break in a window": rests > 0,
        **dict.fromkeys(("breaks after work", "breaks after driving"), rests > 1),
        "lateness": result["late_stops"] > 0,
        "overtime": any(route.get("overtime_min") for route in routes),
        "trips": any("reload" in day for day in days),
        "depot charging": any("charged" in trip for route in routes for trip in route["trips"]),
        "chargers": any("charge" in day for day in days),
    }


def _clock(minutes: float) -> str:
    return "{}:{:02}".format(*divmod(int(minutes), 60))


def _place(rng: Generator, name: str, kind: str) -> Row:
    position = rng.uniform(-RADIUS, RADIUS, 2).round(2).tolist()
    return {"id": name, "type": kind} | dict(zip(PLACE, position, strict=True))


def _bases(rng: Generator, rules: Collection[str]) -> list[Row]:
    rows = [{"id": "Yard", "type": "depot", "x": 0, "y": 0}]
    if rng.random() < 0.2:
        rows[0] |= {"open": "7:15", "close": "18:00"}
    if "end_at" in rules:
        rows.append(_place(rng, "Home", "parking"))
    for number in range(rng.integers(2, 5) * ("chargers" in rules)):
        terms = {"charge_kw": rng.choice([22, 50, 150]), "price_per_kwh": rng.choice([0.2, 0.5])}
        hours = {"open": "9:00", "close": "15:00"} if rng.random() < 0.2 else {}
        rows.append(_place(rng, f"C{number}", "charger") | terms | hours | {"service_min": 5})
    return rows


def _stops(rng: Generator, rules: Collection[str], count: int) -> list[Row]:
    rows = [_place(rng, f"S{number}", "") for number in range(count)]
    for row in rows:
        row |= {"demand": rng.integers(1, 20), "service_min": rng.integers(1, 30)}
        if "set-up" in rules:
            row["setup_min"] = rng.integers(0, 12)
        if rng.random() < 0.5:
            row |= _windows(rng, rules)
        elif "release times" in rules and rng.random() < 0.3:
            row["release"] = _clock(rng.uniform(420, 750))
    for before, row in pairwise(rows):
        if rng.random() < 0.2:
            row |= {axis: before[axis] for axis in PLACE}
    return rows


def _paired(rows: list[Row], share: float) -> list[Row]:
    """Of each two, the one whose window opens first is the pickup, and states no load."""
    for number in range(round(share * len(rows) / 2)):
        ends = rows[2 * number : 2 * number + 2]
        pickup, delivery = sorted(ends, key=lambda row: row.get("open", "").zfill(5))
        pickup |= {"type": "pickup", "demand": "", "shipment": f"J{number}"}
        delivery["shipment"] = f"J{number}"
    return rows


def _windows(rng: Generator, rules: Collection[str]) -> Row:
    opens = rng.uniform(450, 900)
    closes = opens + rng.uniform(15, 150)
    cells: Row = {"open": _clock(opens), "close": _clock(closes)}
    if "several windows" in rules and rng.random() < 0.5:
        again = closes + rng.uniform(20, 150)
        cells |= {"open2": _clock(again), "close2": _clock(again + rng.uniform(15, 90))}
    if "lateness" in rules and rng.random() < 0.7:
        cells["late_cost"] = rng.choice([0, 0.1, 0.5, 2])
        cells["max_late_min"] = rng.choice(["", "20", "90"])
    return cells


def _van(rng: Generator, rules: Collection[str], stops: int, name: str) -> Row:
    """The EV is the cheaper, so that its battery matters."""
    electric = name == "e-van"
    van = {"name": name, "count": ceil(stops / rng.uniform(10, 20)), "capacity": 200}
    van |= {"fuel": "electric" if electric else "diesel", "cost_per_km": 0.1 if electric else 0.5}
    van |= {"fixed_cost": rng.choice([0, 40]), "speed_kmh": rng.integers(35, 65)}
    van |= {
        "shift_start": _clock(rng.uniform(360, 480)),
        "shift_end": _clock(rng.uniform(990, 1260)),
    }
    opens = rng.uniform(540, 840)  # within every shift, as the referee needs
    cells: dict[str, Row] = {
        "speed factor": {"speed_factor": rng.choice([0.7, 0.9, 1.25])},
        "paid hours": {"cost_per_hour": rng.choice([12, 25])},
        "overtime": {"overtime_after_hours": rng.choice([4, 6.5, 8]), "overtime_per_hour": 36},
        "max hours": {"max_hours": rng.choice([7, 8.5, 10])},
        "break in a window": {
            "break_open": _clock(opens),
            "break_close": _clock(opens + rng.uniform(10, 120)),
        },
        "breaks after work": {"break_after_hours": rng.choice([2.5, 4.5, 6])},
        "breaks after driving": {"break_after_driving_hours": rng.choice([1, 2, 4.5])},
        "trips": {"max_trips": 3, "reload_min": rng.choice([0, 10, 25]), "capacity": 60},
        "end_at": {"end_at": rng.choice(["Home", "last stop"]) if electric else "Home"},
    }
    if any(rule.startswith("break") for rule in rules):
        van["break_min"] = rng.choice([15, 30, 45])
    if electric:
        topped_up = "chargers" in rules or "depot charging" in rules
        van |= {"battery_kwh": 28 if topped_up else 55, "kwh_per_km": 0.2, "kwh_per_km_full": 0.25}
        cells["depot charging"] = {"charge_kw": rng.choice([11, 50])}
        cells["chargers"] = {"fast_charge_kw": 80}
        cells["heaters"] = {"heater_kw": 3, "aux_kw": rng.choice([0, 0.5])}
    for rule, own in cells.items():
        van |= own if rule in rules else {}
    return van


def _traffic(rng: Generator) -> list[Row]:
    changes = np.sort(rng.choice(np.arange(360, 1200, 15), rng.integers(2, 8), replace=False))
    rows = ({"from": _clock(at), "factor": rng.choice([0.8, 1, 1.2, 1.6, 2.2])} for at in changes)
    return [{"from": "0:00", "factor": 1}, *rows]
