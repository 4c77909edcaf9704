from typing import TypedDict

import numpy as np
from numpy.typing import NDArray

from hfcvrp.model.energy import Consumption
from hfcvrp.roads.ways import Ids

class _Fit(TypedDict):
    even: bool
    kept: int
    km: float
    minutes: float
    rise: float
    longer: float
    town_slower: float
    fast_slower: float
    tilt: float

class Legs:
    def __init__(self, relief: object) -> None: ...
    def line(self, tail: int, head: int) -> tuple[list[int], _Fit]: ...
    def fill(self, drains: NDArray[np.float32], tails: Ids, consumption: Consumption) -> None: ...
