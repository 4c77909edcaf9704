"""A problem with the same plans, in terms that the search is quicker at."""

from dataclasses import replace
from math import inf

from hfcvrp.model.problem import Problem
from hfcvrp.model.records.fields import Trait


def simplified(problem: Problem) -> Problem:
    """Where time is only distance, a longest day is a range: the clock can go, and the limit bend.

    A slow vehicle keeps its clock, since the tolerance on its range would be wider than on its day.
    """
    if problem.rules_in_use(Trait.CLOCK | Trait.DELAY).keys() != {"vehicle.max_duration"}:
        return problem
    if (
        problem.priced
        or problem.reserve
        or problem.scales_ranges
        or any(kind.speed < 1 for kind in problem.fleet)
    ):
        return problem
    fleet = [
        replace(k, range=min(k.range, k.start.driven + k.max_duration * k.speed), max_duration=inf)
        for k in problem.fleet
    ]
    return problem.replace(fleet=fleet)
