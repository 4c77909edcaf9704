"""Plans with chargers and hills, whose figures can be worked out by hand."""

from itertools import pairwise

import numpy as np

from hfcvrp.model.energy import Stretches
from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.network import Network
from hfcvrp.model.problem import Problem
from hfcvrp.rules.scoring import score

EV = {"name": "ev", "count": 1, "electric": True, "rate": 1, "shift_start": 480, "use_empty": 0.2}
# It can begin only at the charger, and outlasts the charging.
BREAK = {"break_min": 30, "break_open": 625, "break_close": 625}


def charging_day(van=None, route=(1, 2), **changes):
    """At a kilometre a minute, the EV serves A at 50 km and B at 100 km, with 30 kWh of 40 needed.

    On the way back it reaches C at 10:20 with 2 kWh, plugs in for 5 minutes, and takes 10 kWh in
    12 minutes for 5.00. It ends empty at 11:37. The charger `far` is not used.
    """
    east = np.array([0.0, 50, 100, 60, -900])
    kind = VehicleType(**EV | {"battery": 30, "fast_charge_kw": 50} | (van or {}))
    problem = Problem(
        name="long day",
        ids=["Yard", "A", "B", "C", "far"],
        coordinates=[(x / 100, 51.5 + node / 20) for node, x in enumerate(east)],
        geographic=True,
        real_units=True,
        distances=abs(east[:, None] - east),
        demand=[0, 1, 2, 0, 0],
        service=[0, 0, 0, 5, 5],
        chargers=[3, 4],
        charge_kw=[0, 0, 0, 150, 150],
        price_per_kwh=[0, 0, 0, 0.5, 0.5],
        fleet=[kind],
    )
    return score(problem.replace(**changes), {0: list(route)})


class Ridge:
    """Each leg is 20 km, and climbs 900 m to its middle."""

    def stretches(self, path):
        halves = np.array([10.0, 10.0])
        return [Stretches(halves, halves, halves, np.array([0, 900.0, 0])) for _ in pairwise(path)]


def day_over_a_pass(battery=40, **changes):
    """Going up takes 9.21 kWh and coming down gives 2.66 back: 15.77 are gone at the second top."""
    distances = np.array([[0, 20.0], [20, 0]])
    problem = Problem(
        ids=["Yard", "A"],
        real_units=True,
        demand=[0, 0],
        elevation=[0, 0],
        distances=distances,
        networks=[Network(distances=distances, relief=Ridge())],
        fleet=[VehicleType(**EV, battery=battery, mass_kg=2500)],
    )
    return score(problem.replace(**changes), {0: [1]})
