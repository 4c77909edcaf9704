"""The nodes whose coordinates are only placeholders, and which no map may draw."""

from hfcvrp.formats.vroom.nodes import ANYWHERE
from hfcvrp.model.problem import Problem


def is_anywhere(problem: Problem, node: int) -> bool:
    """Whether it stands in for no start. A real depot with that id has legs of some length."""
    if problem.ids[node] != ANYWHERE or node not in problem.depots:
        return False
    kind = next((k for k in problem.fleet if problem.depot(k) == node), problem.fleet[0])
    return not problem.distance(node, problem.stops, problem.networks_for(kind)[0]).any()


def unplaced(problem: Problem) -> list[int]:
    """The addresses that were not found, and the start of the vehicles that have none."""
    return [*problem.not_found, *(node for node in problem.depots if is_anywhere(problem, node))]
