"""Days with shipments, in kilometres, minutes and kilograms."""

from math import ceil
from typing import Any

import numpy as np

from evidence.days.day import Day
from evidence.days.draws import Draws, route_length
from evidence.days.whole import END, HOUR, SPEED, START, town


def _paired(draws: Draws, day: dict[str, Any], share: float, nearest: int, hours: float) -> None:
    """A pickup's delivery is among so many of its nearest stops, and its window is no sooner."""
    points, free = day["coordinates"], list(draws.rng.permutation(len(day["demand"]) - 1) + 1)
    day["shipments"] = []
    for _ in range(int(share * len(free) / 2)):
        pickup = free.pop()
        apart = np.linalg.norm(points[free] - points[pickup], axis=1)
        chosen = draws.one_of(list(np.argsort(apart)[:nearest]))
        delivery, opens = free.pop(chosen), draws.between(START, END - 4 * HOUR)
        due = opens + hours * HOUR + apart[chosen] / SPEED + draws.between(0.5, 1.5) * HOUR
        day["opens"][[pickup, delivery]] = opens, max(opens, due - 2 * hours * HOUR)
        day["closes"][[pickup, delivery]] = opens + hours * HOUR + HOUR / 2, due + HOUR / 2
        day["demand"][pickup] = 0
        day["shipments"].append((int(pickup), int(delivery)))


def shipments(draws: Draws) -> Day:
    """Among deliveries from the depot, with EVs of short range and diesels."""
    day = town(draws, draws.size(120, 350), draws.between(0.2, 0.6))
    _paired(draws, day, draws.between(0.3, 0.9), draws.one_of([20, 1000]), draws.between(1, 2))
    vans = ceil(len(day["demand"]) / 30)
    van = {"shift_start": START, "shift_end": END + HOUR, "speed": SPEED, "count": 2 * vans}
    van |= {"capacity": draws.one_of([300, 800]), "cost_per_hour": draws.one_of([0, 18])}
    reach = draws.between(2, 4) * route_length(day["coordinates"], vans)
    ev = {"name": "ev", "electric": True, "range": reach, "rate": 0.1, "fixed_cost": 30}
    return Day(day | {"fleet": [van | ev, van | {"name": "diesel", "rate": 0.4, "fixed_cost": 45}]})


def pairs(draws: Draws) -> Day:
    """Shipments alone, with narrow windows, in small vans that are dear to send out."""
    day = town(draws, 2 * draws.size(70, 200), 0)
    _paired(draws, day, 1, draws.one_of([8, 30]), draws.between(0.1, 1))
    van = {"shift_start": START - HOUR, "shift_end": END + HOUR, "speed": SPEED, "fixed_cost": 100}
    return Day(day | {"fleet": [van | {"capacity": draws.one_of([60, 200])}]})
