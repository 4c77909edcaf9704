"""How far a reported position is from the places of the day."""

import numpy as np

from hfcvrp.model import geometry
from hfcvrp.model.problem import Problem
from hfcvrp.model.steps import Position

_SAME_PLACE_KM = 0.1


def is_at(problem: Problem, position: Position, node: int) -> bool:
    return apart(problem, position, node) <= (_SAME_PLACE_KM if problem.real_units else 0.0)


def apart(problem: Problem, position: Position, node: int) -> float:
    """In a straight line."""
    assert problem.coordinates is not None
    ends = np.array([position, problem.coordinates[node]], float)
    if problem.geographic:
        return float(geometry.great_circle(*geometry.on_unit_sphere(ends)))
    return float(geometry.straight(*ends))
