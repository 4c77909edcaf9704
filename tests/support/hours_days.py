"""Seeded days of a few stops, each with the rules of hours that it is asked for."""

from dataclasses import replace
from math import inf

import numpy as np

from hfcvrp import Problem, VehicleType

# Each rule of docs/hours.md, and the fields of a day and of its vans that take it away again.
WITHOUT = {
    "set-up": ({"setup": None}, {}),
    "speed factor": ({}, {"speed_factor": 1}),
    "overtime": ({}, {"overtime_after_hours": inf, "overtime_per_hour": None}),
    "six hours": ({"unbroken_min": inf}, {}),
    "lateness": ({"late_cost": None, "max_late": None}, {}),
    "traffic": ({"traffic": ()}, {}),
    "work": ({}, {"break_after_hours": inf}),
    "driving": ({}, {"break_after_driving_hours": inf}),
}
ALONE = [*((rule,) for rule in WITHOUT), ("work", "driving")]
# The best timetable is promised with one of these, beside any of the companions.
LEADING = [(), ("lateness",), ("traffic",), ("work",), ("driving",), ("work", "driving")]
COMPANIONS = (
    *("set-up", "speed factor", "overtime", "six hours"),
    *("paid hours", "max hours", "trips", "releases", "round figures"),
    *("depot hours", "open end", "margin", "night"),
)
EVERYTHING = (*COMPANIONS, "lateness", "traffic", "work", "driving", "windows")


def some_of(rules, seed, share=0.5):
    draws = np.random.default_rng([seed, 1]).random(len(rules))
    return tuple(rule for rule, draw in zip(rules, draws, strict=True) if draw < share)


def without(day, rule):
    own, of_vans = WITHOUT[rule]
    return day.replace(**own, fleet=[replace(van, **of_vans) for van in day.fleet])


def hours_day(seed, stops, rules, vans=None):
    """About seven hours of work for each six stops or fewer, with a window at half of them."""
    rng, size, few = np.random.default_rng(seed), stops + 1, min(stops, 6)
    is_stop = np.arange(size) > 0

    def some(share):
        return (rng.random(size) < share) & is_stop

    places = rng.uniform(-1, 1, (size, 2)) * 200 / (few + 1)
    opens = rng.uniform(480, 900, size) * some(0.5)
    day = {
        "coordinates": places,
        "demand": is_stop * 1.0,
        "service": rng.uniform(0, 300 / few, size).clip(max=80) * is_stop,
        "opens": opens,
        "closes": np.where(opens > 0, opens + rng.uniform(10, 180, size), inf),
    }
    if "set-up" in rules:
        for node in np.flatnonzero(some(0.4)):
            places[node] = places[rng.integers(node)]  # perhaps the depot's
        day["setup"] = rng.uniform(3, 25, size) * some(0.85)
    if "lateness" in rules:
        day["closes"] = np.where(some(0.5) & (opens == 0), rng.uniform(440, 640), day["closes"])
        day["late_cost"] = np.where(some(0.8), rng.choice([0, 0.1, 0.25, 1, 3], size), inf)
        day["max_late"] = np.where(some(0.4), rng.uniform(10, 120, size), inf)
    if "traffic" in rules:
        changes = np.sort(rng.choice(np.arange(360, 1140, 20), rng.integers(2, 7), replace=False))
        factors = rng.permutation([0.8, 1, 1.1, 1.3, 1.7, 2.5])
        day["traffic"] = list(zip(changes.tolist(), factors.tolist(), strict=False))
    if "releases" in rules:
        day["release"] = rng.uniform(420, 720, size) * some(0.3)
    if "windows" in rules:
        later = day["closes"][:, None] + np.cumsum(rng.uniform(20, 90, (size, 2)), axis=1)
        day["more_windows"] = np.where(later < inf, later, np.nan)[:, None]
    if "depot hours" in rules:
        day["opens"][0], day["closes"][0] = rng.uniform(400, 460), rng.uniform(900, 1100)
    if "margin" in rules:
        day["margin"] = 15
    van = _van(rng, few, rules) | {"count": vans or rng.integers(1, 3)}
    if "round figures" in rules:
        _round(day, van)
    if "night" in rules:
        _put_off(day, van, 780)
    return Problem(**day, fleet=[VehicleType(**van)], real_units=True)


def _put_off(day, van, minutes):
    """The same day, so much later that it runs past midnight."""
    clocks = {"opens", "closes", "release", "more_windows"}
    clocks |= {"shift_start", "shift_end", "break_open", "break_close"}
    for fields in (day, van):
        fields |= {name: fields[name] + minutes for name in clocks & fields.keys()}
    day["traffic"] = [((at + minutes) % 1440, factor) for at, factor in day.get("traffic", ())]


def _round(day, van):
    """Quarters of an hour along one road, so that limits are met exactly and timetables tie."""
    day["coordinates"][:, 1], van["speed"] = 0, 1
    minutes = "coordinates", "service", "setup", "opens", "closes", "max_late", "release"
    minutes += "shift_end", "max_duration", "reload_min", "break_min", "break_open", "break_close"
    for fields in (day, van):
        for name, value in fields.items():
            if name in minutes or name.endswith("_hours"):
                quarter = 15 if name in minutes else 0.25
                fields[name] = np.round(value / quarter) * quarter


def _van(rng, stops, rules):
    van = {"rate": 0.5, "fixed_cost": rng.choice([0, 60]), "speed": rng.uniform(0.9, 1.3)}
    van |= {"shift_start": 420, "shift_end": rng.uniform(1020, 1200)}
    if "speed factor" in rules:
        van["speed_factor"] = rng.choice([0.6, 0.8, 1.5])
    # A rule that stands alone is tried with paid hours and without.
    if "paid hours" in rules or (set(rules) in map(set, ALONE) and rng.random() < 0.6):
        van["cost_per_hour"] = rng.choice([12, 30])
    if "overtime" in rules:
        van["overtime_after_hours"] = rng.uniform(2, 6)
        van["overtime_per_hour"] = rng.choice([6, 45, 90, 90])  # it may also be the cheaper rate
    if "max hours" in rules:
        van["max_duration"] = rng.uniform(380, 600)
    if "trips" in rules:
        van |= {"max_trips": 2, "reload_min": rng.uniform(0, 40), "capacity": (stops + 2) // 2}
    if {"six hours", "work", "driving"} & set(rules):
        van["break_min"] = rng.choice([20, 30, 45])
    if "six hours" in rules:
        van["break_open"] = rng.uniform(430, 520) if rng.random() < 0.5 else rng.uniform(520, 900)
        van["break_close"] = van["break_open"] + rng.uniform(0, 120)
    if "work" in rules:
        van["break_after_hours"] = rng.uniform(2.2, 4.5)
    if "driving" in rules:
        share = rng.uniform(0.35, 0.8)  # about that of driving, so that either limit may come first
        van["break_after_driving_hours"] = share * van.get("break_after_hours", 3)
    if "open end" in rules:
        van["end_at"] = "last stop"
    return van


def some_route(day, seed):
    """All the stops, roughly in the order of their windows, with a reload if one is allowed."""
    rng = np.random.default_rng([seed, 2])
    any_time = day.fleet[0].shift_start + rng.uniform(60, 580, day.size)
    when = np.where(day.closes < inf, day.closes, any_time)
    order = (1 + np.argsort(when[1:] + rng.uniform(0, 60, day.size - 1))).tolist()
    if day.fleet[0].max_trips > 1:
        order.insert(len(order) // 2, 0)
    return order
