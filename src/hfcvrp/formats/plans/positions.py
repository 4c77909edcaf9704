"""The nodes whose coordinates are only placeholders, and which no map may draw."""

from hfcvrp.model.problem import Problem

ANYWHERE = "anywhere"  # the id of the depot of a vehicle that starts at its first stop


def is_anywhere(problem: Problem, node: int) -> bool:
    """A real depot may have that id too, but its legs have a length."""
    if problem.ids[node] != ANYWHERE or node not in problem.depots:
        return False
    kind = next((k for k in problem.fleet if problem.depot(k) == node), problem.fleet[0])
    return not problem.distance(node, problem.stops, problem.networks_for(kind)[0]).any()


def unplaced(problem: Problem) -> list[int]:
    """The addresses that were not found, and the start of the vehicles that have none."""
    return [*problem.not_found, *(node for node in problem.depots if is_anywhere(problem, node))]
