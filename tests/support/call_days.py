"""Plans with set-up, lateness, overtime and breaks by law, with times to work out by hand."""

from math import inf

import numpy as np

from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.problem import Problem
from hfcvrp.rules.scoring import score

KILOMETRES = [0, 10, 10, 10, 30]  # east of the yard, along one road
PAID = {"fixed_cost": 20, "cost_per_hour": 30, "overtime_after_hours": 1, "overtime_per_hour": 60}


def round_with_a_door(van=None, **changes):
    """At a kilometre a minute from 08:00: A, B and C share a door, and D lies further on."""
    east = np.array(KILOMETRES, dtype=float)
    usual = {"name": "van", "count": 1, "capacity": 50, "shift_start": 480, "rate": 1}
    problem = Problem(
        name="wednesday",
        date="2027-03-03",
        ids=["Yard", "A", "B", "C", "D"],
        coordinates=[(x / 100, 51.5) for x in east],
        geographic=True,
        real_units=True,
        distances=abs(east[:, None] - east),
        demand=[0, 1, 2, 3, 4],
        units={"": "kg"},
        service=[0, 2, 2, 2, 2],
        fleet=[VehicleType(**usual | (van or {}))],
        columns={"Address": ["", "1 Mill Lane", "1 Mill Lane", "1 Mill Lane", "9 Moor"]},
    )
    return score(problem.replace(**changes), {0: [1, 2, 3, 4]})


def late_round(**changes):
    """08:10 set-up for A, 08:16 B, 08:18 C, 08:40 set-up for D, 10 minutes late; 09:16 back.

    It costs 20 for the van, 60 for the way, 30 for an hour, 16 of overtime and 5 for being late.
    """
    rules = {"setup": [0, 4, 4, 4, 4], "closes": [inf] * 4 + [510], "late_cost": [0.5] * 5}
    return round_with_a_door(PAID, **rules | changes)


def break_at_the_door(**changes):
    """08:10 A, the break from 08:12, 08:42 B."""
    rest = {"break_min": 30, "break_open": 492, "break_close": 492}
    return round_with_a_door(rest, closes=[inf, 490, inf, inf, inf], **changes)


def long_haul(van=None, **changes):
    """300 km out and back, with a break of 45 minutes after each two hours of driving at most."""
    east = 10 * np.array(KILOMETRES, dtype=float)
    rests = {"break_min": 45, "break_after_driving_hours": 2} | (van or {})
    return round_with_a_door(rests, distances=abs(east[:, None] - east), **changes)
