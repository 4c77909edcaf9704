"""Plans with shipments, and with the rules of a VROOM request, for the tests of the outputs."""

import json
from math import inf, nan

import numpy as np

from hfcvrp.formats.options import ReadOptions
from hfcvrp.formats.reading import read_problem
from hfcvrp.formats.text.source import Source
from hfcvrp.model.feedback import Feedback
from hfcvrp.model.fleet import LAST_STOP, VehicleType
from hfcvrp.model.network import Network
from hfcvrp.model.problem import Problem
from hfcvrp.model.records.breaks import Break
from hfcvrp.rules.scoring import score

ROUND = {0: [1, 2, 3, 4, 5]}


def courier_day(routes=ROUND, **changes):
    """The van leaves with 2 kg for S, takes 6 from P1 to D1 and 3 from P2 to D2, and leaves P3."""
    problem = Problem(
        name="thursday",
        date="2027-03-04",
        ids=["Yard", "S", "P1", "P2", "D1", "D2", "P3", "D3"],
        coordinates=[(0, 51.5), (0.02, 51.51), (0.04, 51.53), (0.07, 51.52), (0.09, 51.5),
                     (0.05, 51.48), (-0.02, 51.53), (0.01, 51.47)],
        geographic=True,
        real_units=True,
        demand=[0, 2, 0, 0, 6, 3, 0, 99],
        units={"": "kg"},
        service=[0] + [5] * 7,
        shipments=[(2, 4), (3, 5), (6, 7)],
        fleet=[VehicleType(name="van", count=2, capacity=10, shift_start=480, speed=0.5)],
        columns={
            "Name": ["", "Sam", "Corner Bakery", "Print Shop", "Ann Lee", "Bo", "Forge", "Hall"],
            "Address": ["", "1 Lane", "2 Quay", "3 Hill", "4 Park", "5 Moor", "6 Row", "7 Way"],
        },
    )  # fmt: skip
    return score(problem.replace(**changes), routes)


def request_day(**changes):
    """At a kilometre a minute from 23:00, along one road.

    The bike starts at A: 23:00 A, a break of 10 minutes at 23:20, 23:50 B, one of 45 at 24:00,
    25:05 at its end. The van starts at C's own place, and ends at D.
    """
    east = np.array([0, 10, 30, 60, 80, 50, 60], dtype=float)
    distances = abs(east[:, None] - east)
    distances[0] = distances[:, 0] = 0
    more_windows = np.full((7, 5, 2), nan)
    more_windows[2] = [(start, start + 10) for start in (300, 500, 700, 900, 1430)]
    breaks = Break(minutes=10, windows=[(1400, 1400)]), Break(minutes=45, windows=[(1440, 1440)])
    usual = {"count": 1, "capacity": 10, "shift_start": 1380, "rate": 0}
    bike = {"breaks": breaks, "category": "bike", "max_driving": 90, "fixed_cost": 7}
    prices = {"cost_per_driving_hour": 30, "cost_per_task_hour": 60}
    problem = Problem(
        name="request",
        ids=["anywhere", "A", "B", "C", "D", "end", "start"],
        coordinates=[(0, 0), *((x / 100, 51.5 + x % 30 / 400) for x in east[1:])],
        geographic=True,
        real_units=True,
        distances=distances,
        networks=[Network(profile="truck", costs=distances / 4)],
        depots=[0, 6],
        parking=[5],
        sites=[0, 1, 2, 3, 4, 5, 3],
        demand=[0, 1, 2, 3, 4, 0, 0],
        service=[0, 3, 3, 3, 3, 0, 0],
        service_by_category={"bike": [0, 6, 8, 0, 0, 0, 0]},
        setup_by_category={"bike": [0, 0, 2, 0, 0, 0, 0]},
        opens=[0, 0, 100, 0, 0, 0, 0],
        closes=[inf, 1380, 110, inf, inf, inf, inf],
        more_windows=more_windows,
        fleet=[
            VehicleType(name="bike", depot=0, end_at=5, **usual, **bike, **prices),
            VehicleType(name="van", depot=6, end_at=LAST_STOP, profile="truck", **usual),
        ],
    )
    return score(problem.replace(**changes), {0: [1, 2], 1: [3, 4]})


def day_of_times_alone():
    """As read from a request whose matrix has no distances: 5 minutes a leg, but 2 is 1's place."""
    durations = [[300 * (a != b) for b in range(3)] for a in range(3)]
    request = {
        "vehicles": [{"id": 7, "start_index": 0, "end_index": 0}],
        "jobs": [{"id": job, "location_index": place} for job, place in ((1, 1), (2, 1), (3, 2))],
        "matrices": {"car": {"durations": durations}},
    }
    data = json.dumps(request).encode()
    source = Source(label="r.json", name="r", suffix=".json", path=None, data=data)
    return score(read_problem(source, ReadOptions(), Feedback()), {0: [1, 2, 3]})
