"""`--save-matrix` and `--save-time-matrix`: whether there is one to save, and what it lacks."""

from collections.abc import Iterable
from math import inf
from pathlib import Path
from typing import Literal

import numpy as np

from hfcvrp.commands.display.plain import notice
from hfcvrp.formats.files import write_whole
from hfcvrp.formats.matrices.writer import matrix_lines
from hfcvrp.formats.vroom.origin import lacks_distances
from hfcvrp.model.errors import InputError, listed
from hfcvrp.model.geometry import Floats
from hfcvrp.model.limits import MAX_MATRIX_NODES
from hfcvrp.model.problem import Problem

Matrix = Literal["distances", "times"]  # as `Problem` and `Network` call them


def no_times(path: Path) -> InputError:
    return InputError(f"{path}: there are no times to save without --roads or --osrm")


def check_matrix(path: Path, problem: Problem, which: Matrix) -> None:
    if problem.size > MAX_MATRIX_NODES:
        raise InputError(f"{path}: a matrix has {MAX_MATRIX_NODES:,} rows at most")
    if which == "distances" and lacks_distances(problem):
        raise InputError(f"{path}: there are no distances to save, as the request gives none")
    if which == "times" and problem.times is None:
        raise no_times(path)


def save_matrix(path: Path, problem: Problem, which: Matrix) -> None:
    """The problem's own matrix. One that is computed is never whole in memory."""
    rows: Iterable[Floats] | None = getattr(problem, which)
    if rows is None:
        nodes = np.arange(problem.size)
        rows = (problem.distance(node, nodes) for node in range(problem.size))
    write_whole(path, matrix_lines(problem.ids, rows))
    _report_what_is_lacking(path, problem, which)


def _report_what_is_lacking(path: Path, problem: Problem, which: Matrix) -> None:
    saved = getattr(problem, which)
    verdicts: dict[int, bool] = {id(saved): False}

    def differs(matrix: Floats) -> bool:
        if id(matrix) not in verdicts:
            verdicts[id(matrix)] = saved is None or not all(map(np.array_equal, matrix, saved))
        return verdicts[id(matrix)]

    others, ferried, sloping = [], [], []
    for row, kind in enumerate(problem.fleet):
        name, networks = kind.name or f"type {row + 1}", problem.networks_for(kind)
        if any(differs(getattr(network, which)) for network in networks):
            others.append(name)
        ranged = which == "distances" and min(kind.range, kind.battery) < inf
        if ranged and any(n.ferried is not None and n.ferried.any() for n in networks):
            ferried.append(name)
        if kind.battery < inf and any(network.relief for network in networks):
            sloping.append(name)
    if others:
        notice(
            f"{path}: one matrix is saved, without the other {which} that {listed(others)} "
            "may have by profile, by size or round zones"
        )
    if ferried:
        notice(
            f"{path}: a matrix does not say which legs go by ferry, so with it a crossing "
            f"uses up the range of {listed(ferried)}"
        )
    if sloping:
        notice(
            f"{path}: a matrix does not hold the hills and speeds along each leg, so with it "
            f"{listed(sloping)} may be sent over a pass that the battery does not last. "
            "Only --roads follows them."
        )
