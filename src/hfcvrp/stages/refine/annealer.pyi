from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hfcvrp.stages.refine.state.flat_plan import FlatPlan
from hfcvrp.stages.refine.state.lookups import Lookups

class Anneal:
    start: FlatPlan
    end: FlatPlan
    def __init__(
        self,
        start: FlatPlan,
        idle: NDArray[np.int32],
        *,
        temperature: float,
        steps: int,
        seconds: float,
        prices: Sequence[float] = ...,
        cooling: float = 1,
        urgency: NDArray[np.float64] | None = None,
        focus: ArrayLike = (),
        weights: NDArray[np.float64] | None = None,
        recalled_from: float = 0,
    ) -> None: ...
    @property
    def best(self) -> FlatPlan | None: ...
    @property
    def steps(self) -> int: ...
    @property
    def moves(self) -> dict[str, NDArray[np.intp]]: ...
    @property
    def prices(self) -> list[float]: ...

class Annealer:
    def __init__(self, lookups: Lookups, threads: int, seed: int) -> None: ...
    def run(self, anneals: list[Anneal]) -> None: ...
