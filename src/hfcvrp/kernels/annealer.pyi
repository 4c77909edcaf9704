from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hfcvrp.kernels.draft import Draft
from hfcvrp.kernels.terrain import Terrain

class Job:
    start: Draft
    end: Draft
    def __init__(
        self,
        start: Draft,
        idle: NDArray[np.int32],
        *,
        temperature: float,
        steps: int,
        seconds: float,
        prices: Sequence[float],
        cooling: float = 1,
        urgency: NDArray[np.float64] | None = None,
        focus: ArrayLike = (),
    ) -> None: ...
    @property
    def best(self) -> Draft | None: ...
    @property
    def steps(self) -> int: ...
    @property
    def prices(self) -> list[float]: ...

class Annealer:
    def __init__(self, terrain: Terrain, threads: int, seed: int) -> None: ...
    def run(self, jobs: list[Job]) -> None: ...
