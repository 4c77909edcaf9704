"""A fleet's whole days, in kilometres, minutes and kilograms."""

from math import ceil
from typing import Any

import numpy as np

from evidence.days.day import Day
from evidence.days.draws import Draws, Floats, route_length
from hfcvrp.studies.generator.city import CityRecipe, city_texts
from hfcvrp.studies.generator.rule_names import DAY_RULES

HOUR = 60
START, END = 8 * HOUR, 17 * HOUR
SPEED = 0.5  # kilometres a minute
BREAK = {"break_min": 40, "break_open": 11.5 * HOUR, "break_close": 13.5 * HOUR}


def town(draws: Draws, stops: int, slotted: float) -> dict[str, Any]:
    """A problem's arguments but for its fleet. This share of the stops has a two-hour window."""
    nodes = stops + 1
    slot = START + HOUR * draws.rng.randint(0, 7, nodes)
    has_slot = draws.some(nodes, slotted)
    return {
        "coordinates": draws.points(stops, draws.between(12, 28)),
        "demand": draws.parcels(stops),
        "service": draws.rng.choice([2.0, 3.0, 5.0, 10.0], nodes, p=[0.3, 0.3, 0.3, 0.1]),
        "opens": np.where(has_slot, slot, 0.0),
        "closes": np.where(has_slot, slot + 2.0 * HOUR, np.inf),
        "real_units": True,
    }


def vans_needed(day: dict[str, Any]) -> float:
    """Roughly, by time alone. Windows lengthen the driving."""
    points: Floats = day["coordinates"]
    detour = 1 + 1.5 * np.isfinite(day["closes"]).mean()
    vans = day["service"].sum() / (END - START)
    for _ in range(3):
        driving = detour * vans * route_length(points, vans) / SPEED
        vans = (day["service"].sum() + driving) / (END - START - BREAK["break_min"])
    return float(vans)


def _fleet(draws: Draws, day: dict[str, Any], **rules: Any) -> list[dict[str, Any]]:
    """EVs that are cheap to drive, and diesels, with some to spare."""
    vans = vans_needed(day)
    van = {"shift_start": START, "shift_end": END, "speed": SPEED}
    van |= {"capacity": ceil(draws.between(0.9, 1.4) * day["demand"].sum() / vans)} | rules
    reach = draws.between(0.9, 1.4) * route_length(day["coordinates"], vans)
    ev = {"name": "ev", "electric": True, "range": reach, "rate": 0.1, "fixed_cost": 35}
    diesel = {"name": "diesel", "rate": draws.between(0.25, 0.5), "fixed_cost": 45}
    return [van | ev | {"count": ceil(0.6 * vans)}, van | diesel | {"count": ceil(vans) + 1}]


def returns(draws: Draws) -> Day:
    """Pickups among the deliveries, and volume beside weight."""
    day = town(draws, draws.size(150, 600), draws.between(0.1, 0.3))
    weight, nodes = day["demand"], len(day["demand"])
    pickup = draws.parcels(nodes - 1) * draws.some(nodes, draws.between(0.15, 0.5))
    demand = weight * ~((pickup > 0) & draws.some(nodes, 0.5))
    litres_per_kg = draws.rng.uniform(2, 12, nodes)
    fleet = _fleet(draws, day, cost_per_hour=draws.one_of([0, 20]))
    return Day(
        day
        | {"demand": demand, "demands": {"litres": np.rint(demand * litres_per_kg)}}
        | {"pickup": pickup, "pickups": {"litres": np.rint(pickup * litres_per_kg)}}
        | {"fleet": [van | {"capacities": {"litres": 7 * van["capacity"]}} for van in fleet]}
    )


def trips(draws: Draws) -> Day:
    """Small EVs that reload and charge, against larger diesels. Some parcels arrive at noon."""
    day = town(draws, draws.size(150, 500), draws.between(0.1, 0.4))
    late = draws.some(len(day["demand"]), draws.between(0, 0.3)) & (day["closes"] >= 15 * HOUR)
    wage = draws.one_of([0, 20])
    ev, diesel = _fleet(draws, day, max_trips=4, reload_min=15, cost_per_hour=wage)
    ev |= {"battery": 0.2 * ev.pop("range"), "use_empty": 0.18, "use_full": 0.24, "charge_kw": 11}
    ev |= {"capacity": max(ceil(ev["capacity"] / draws.between(2.5, 4)), 60), "fixed_cost": 15}
    ev |= {"count": 2 * ev["count"]}
    diesel |= {"capacity": ceil(0.7 * diesel["capacity"])}
    return Day(day | {"release": 12.0 * HOUR * late, "fleet": [ev, diesel]})


def breaks(draws: Draws) -> Day:
    """A lunch break, second windows, priorities, and stops that only diesels may serve."""
    day = town(draws, draws.size(150, 500), draws.between(0.2, 0.5))
    nodes = len(day["demand"])
    second = np.full((nodes, 1, 2), np.nan)
    second[(day["closes"] <= 12 * HOUR) & draws.some(nodes, 0.5)] = 14.5 * HOUR, 16 * HOUR
    ev, diesel = _fleet(draws, day, **BREAK)
    return Day(
        day
        | {"more_windows": second, "priority": 1.0 * draws.some(nodes, 0.2)}
        | {"skills": [["lift"] * heavy for heavy in draws.some(nodes, 0.04).tolist()]}
        | {"fleet": [ev, diesel | {"skills": ["lift"]}]}
    )


def paid_hours(draws: Draws) -> Day:
    day = town(draws, draws.size(150, 500), draws.between(0.2, 0.7))
    fleet = _fleet(draws, day, cost_per_hour=draws.between(15, 30), max_duration=8 * HOUR)
    return Day(day | {"fleet": fleet})


def roads(draws: Draws) -> Day:
    """One-way matrices of distance and time, a break and paid hours."""
    day = town(draws, draws.size(150, 500), draws.between(0.1, 0.3))
    distances = draws.road_distances(day["coordinates"])
    times = 2.4 * distances**0.85  # longer legs take faster roads
    fleet = _fleet(draws, day, cost_per_hour=20, **BREAK)
    return Day(day | {"distances": distances, "times": times, "fleet": fleet})


def hours(draws: Draws) -> Day:
    """Traffic, shared doors, lateness, overtime and breaks after work: each on most days."""
    day = town(draws, draws.size(150, 400), draws.between(0.1, 0.4))
    nodes, rules = len(day["demand"]), {"cost_per_hour": 18.0}
    doors, traffic, lateness, overtime, spells = draws.rng.uniform(size=5) < 0.7
    if overtime:
        rules |= {"overtime_after_hours": 7, "overtime_per_hour": 27}
    if spells:
        rules |= {"break_min": 30, "break_after_hours": draws.one_of([3, 4.5])}
    day["fleet"] = [van | {"count": 2 * van["count"]} for van in _fleet(draws, day, **rules)]
    if doors:
        shared = np.flatnonzero(draws.some(nodes - 1, draws.between(0.1, 0.5)))
        day["coordinates"][shared + 1] = day["coordinates"][shared]
        day |= {"setup": day["service"] - 1, "service": np.ones(nodes)}
    if traffic:
        peak = draws.between(1.3, 1.8)
        day["traffic"] = [(0, 1), (7 * HOUR, peak), (9.5 * HOUR, 1.1), (15.5 * HOUR, peak)]
    if lateness:
        price = np.where(draws.some(nodes, 0.5), draws.between(0.1, 1), np.inf)
        day |= {"late_cost": price, "max_late": np.full(nodes, 45.0)}
    return Day(day)


def everything(draws: Draws) -> Day:
    """The city of `hfcvrp generate`, with its zone and every rule but those of docs/hours.md."""
    stops, seed = draws.size(150, 400), draws.whole(0, 2**30)
    recipe = CityRecipe(stops=stops, seed=seed, rules=DAY_RULES, plane=True)
    texts = dict(zip(recipe.files, city_texts(recipe), strict=True))
    table, fleet, zone = recipe.files
    return Day(path=table, options={"fleet": fleet, "zones": zone}, texts=texts)
