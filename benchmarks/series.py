"""Lists of runs, as the suites put them together."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from harness import Run

SEEDS = (1, 2, 3)
# By the start of a file's name, as each set's best known costs were worked out.
ROUNDINGS = {
    "exact": ("Golden", "Li_", "PR", *(f"X{digit}" for digit in range(10))),
    "dimacs": ("C1", "C2", "R1", "R2", "RC"),
}


def runs(instances: Sequence[Path], seconds: float = 10, **more: Any) -> list[Run]:
    return [Run("hfcvrp", path, seconds, rounding=rounding_of(path), **more) for path in instances]


def changed(series: list[Run], **changes: Any) -> list[Run]:
    return [replace(run, **changes) for run in series]


def by(series: list[Run], *solvers: str) -> list[list[Run]]:
    return [changed(series, solver=solver) for solver in solvers]


def seeded(series: list[Run]) -> list[Run]:
    return [replace(run, seed=seed) for run in series for seed in SEEDS]


def with_k_vehicles(series: list[Run]) -> list[Run]:
    return [replace(run, vehicles=int(run.instance.stem.rpartition("-k")[2])) for run in series]


def rounding_of(path: Path) -> str:
    return next((key for key, starts in ROUNDINGS.items() if path.name.startswith(starts)), "round")
