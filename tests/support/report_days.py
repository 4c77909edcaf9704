"""A plan that uses every part of a report, with figures that can be worked out by hand."""

from dataclasses import replace
from itertools import pairwise
from math import inf, nan

import numpy as np

from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.problem import Problem, Zone
from hfcvrp.rules.scoring import score

IDS = ["depot", "A", "B", "C", "D", "home", "far", "lost"]
KILOMETRES = [0, 10, 20, 10, -10, -15, 90, 0]  # east of the depot, along one road


def whole_day(**changes):
    """At a kilometre a minute, the EV serves A and B, reloads and charges, then serves C.

    08:00 leave, 08:10 A, 08:25 wait at B, 08:40 B, 09:05 back with 2 of 10 kWh, 09:15 reloaded,
    09:25 charged enough, 09:35 C, 09:40 its break, 10:20 end. The diesel serves D and goes home.
    """
    east = np.array(KILOMETRES, dtype=float)
    van = {"count": 1, "capacity": 10, "shift_start": 480, "rate": 1}
    battery = {"electric": True, "battery": 10, "use_empty": 0.2, "charge_kw": 6}
    day = {"max_trips": 2, "reload_min": 10, "break_min": 30, "break_open": 580, "break_close": 585}
    more_windows = np.full((8, 1, 2), nan)
    more_windows[2] = 900, 960
    problem = Problem(
        name="tuesday",
        ids=IDS,
        labels=["", "SO-1", "SO-2", "", "", "", "", ""],
        coordinates=[(round(x / 100, 2), 51.5 + node % 3 / 50) for node, x in enumerate(east)],
        geographic=True,
        real_units=True,
        distances=abs(east[:, None] - east),
        demand=[0, 6, 3, 8, 1, 0, 1, 1],
        pickup=[0, 0, 4, 0, 0, 0, 0, 0],
        demands={"volume": [0, 0.5, 0.25, 1, 0, 0, 0, 0]},
        service=[0, 5, 5, 5, 5, 0, 5, 5],
        opens=[0, 0, 520, 0, 0, 0, 0, 0],
        closes=[inf, 490, 540, inf, inf, inf, inf, inf],
        more_windows=more_windows,
        outsource_cost=[inf] * 6 + [7.5, inf],
        parking=[5],
        not_found={7: "No street is called Hihg Road. Did you mean High Road?"},
        fleet=[
            VehicleType(name="ev", capacities={"volume": 2}, **van, **battery, **day),
            VehicleType(name="diesel", end_at=5, **van),
        ],
        columns={
            "Address": ["", "1 Mill Lane", "2 Quay", "3 Hill", "4 Park", "", "9 Moor", "Hihg Road"],
            "Phone": ["", "+44 (0)20 7946 0001", "", "", "", "", "", ""],
            "Notes": ["", "Ring twice", "", "", "", "", "", ""],
        },
        understood={"stops.csv": [("Time at stop", "service, minutes")]},
        left_out={"E": "cancelled"},
    )
    return score(problem.replace(**changes), {0: [1, 2, 0, 3], 1: [4]})


def day_of_large_figures(scale=123_456.7, **changes):
    """The whole day with its loads and costs scaled up, and with units, a zone and a driver."""
    problem = whole_day().problem
    ev, diesel = (replace(kind, capacity=10 * scale, rate=scale) for kind in problem.fleet)
    larger = {
        "fleet": [replace(ev, driver="Zoë Łukasiewicz"), replace(diesel, co2_g_per_km=99 * scale)],
        "demand": problem.demand * scale,
        "pickup": problem.pickup * scale,
        "units": {"": "kg", "volume": "m3"},
        "zones": [Zone(name="Umweltzone Köln", inside=np.arange(8) == 4, charge=11 * scale)],
    }
    return whole_day(**larger | changes)


class CornerStreets:
    """Every leg runs east or west, and then north or south."""

    def __init__(self, coordinates):
        self.coordinates = coordinates

    def lines(self, network, path):
        points = self.coordinates[list(path)]
        return [np.array([a, (b[0], a[1]), b]) for a, b in pairwise(points)]

    def zones_entered(self, network, path):
        return frozenset()


def day_on_streets():
    return whole_day(streets=CornerStreets(whole_day().problem.coordinates))
