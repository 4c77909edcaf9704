"""Days on a line: depot D at 0, A at 10, B at 20, C at 30, and parking place P at 50."""

from math import inf

import numpy as np

from hfcvrp import Problem, VehicleType

X = np.array([0, 10, 20, 30, 50.0])
LINE = abs(X[:, None] - X)
AT_B = np.array([False, False, True, False, False])
BREAK = {"break_min": 15, "break_open": 25, "break_close": 35}


def day(van=None, **more):
    fleet = [VehicleType(**{"name": "van", "count": 1} | (van or {}))]
    given = {"demand": [0, 2, 2, 2, 0], "coordinates": [(x, 0) for x in X], "fleet": fleet}
    return Problem(ids=list("DABCP"), parking=[4], **given | more)


def at_b(value, others=0):
    return np.where(AT_B, value, others)


def without(*legs):
    matrix = LINE.copy()
    for leg in legs:
        matrix[leg] = inf
    return matrix
