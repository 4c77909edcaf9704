"""The search does not tell alike vehicles apart, but their drivers do."""

from itertools import chain, islice

import numpy as np
from scipy.optimize import linear_sum_assignment

from hfcvrp.engine.kinds import merged_fleet
from hfcvrp.model.plan import Assignment
from hfcvrp.model.problem import Problem


def with_old_drivers(problem: Problem, found: Assignment, before: Assignment) -> Assignment:
    """The same routes, on the alike vehicles that leave the most stops where they were."""
    routes = {}
    for ranges in merged_fleet(problem).values():
        used, old = ([n for n in each if any(n in r for r in ranges)] for each in (found, before))
        idle = islice((n for n in chain(*ranges) if n not in before), len(used))
        numbers = [*old, *idle]
        shared = [
            [len(set(found[a]).intersection(before.get(b, ()))) for b in numbers] for a in used
        ]
        pairs = linear_sum_assignment(np.reshape(shared, (len(used), len(numbers))), maximize=True)
        routes |= {numbers[column]: found[used[row]] for row, column in zip(*pairs, strict=True)}
    return routes
