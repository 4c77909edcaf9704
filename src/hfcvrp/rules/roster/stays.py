"""The least time that a rostered day's stops can take."""

import numpy as np

from hfcvrp.model.geometry import Floats
from hfcvrp.model.problem import Problem


def least_stays(problem: Problem) -> Floats:
    """Its set-up counts where no other node is known to share its place."""
    if problem.sites is None:
        return problem.service
    alone = np.bincount(problem.sites)[problem.sites] == 1
    return np.asarray(problem.service + alone * problem.setup)


def quickest_stays(problem: Problem) -> Floats:
    """By any vehicle."""
    seen = {kind.category: problem.seen_by(kind) for kind in problem.fleet}
    return np.asarray(np.min([least_stays(each) for each in seen.values()], axis=0))
