"""What the reader of a request remembers of it."""

from dataclasses import dataclass

from hfcvrp.model.plan import Assignment
from hfcvrp.model.problem import Problem


@dataclass(frozen=True)
class Origin:
    start: Assignment | None  # the tasks in the vehicles' `steps`
    measured: bool  # whether every profile has distances


def stated_start(problem: Problem) -> Assignment | None:
    """The plan that the input itself gives a search to start from."""
    if not isinstance(problem.origin, Origin) or problem.origin.start is None:
        return None
    stops, fleet = set(problem.stops.tolist()), len(problem.vehicles)  # a program may change them
    routes = problem.origin.start.items()
    return {n: [node for node in nodes if node in stops] for n, nodes in routes if n < fleet}


def lacks_distances(problem: Problem) -> bool:
    """Whether some routes' distances are not known, and are given as 0."""
    return isinstance(problem.origin, Origin) and not problem.origin.measured
