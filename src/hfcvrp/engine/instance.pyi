from collections.abc import Callable, Iterable, Mapping

import numpy as np
from numpy.typing import NDArray

from hfcvrp.engine.tour import Tour
from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.network import Network
from hfcvrp.model.plan import Assignment
from hfcvrp.model.problem import Problem

class Instance:
    problem: Problem
    stops: NDArray[np.int32]
    kinds: list[VehicleType]
    real_networks: list[Network]
    networks: list[Network]
    counts: list[int]
    pools: list[int]
    surcharge: float
    usual: NDArray[np.int32]
    toll: float
    @property
    def capacities(self) -> list[float]: ...
    @property
    def reloading(self) -> bool: ...
    def __init__(
        self,
        problem: Problem,
        fewest_vehicles: bool = False,
        usual: Mapping[int, int] | None = None,
    ) -> None: ...
    @property
    def details_energy(self) -> bool: ...
    def neighbours(
        self, count: int, threads: int = 1, late: Callable[[], bool] = ...
    ) -> NDArray[np.int32] | None: ...
    def cost(self, tour: Tour) -> float: ...
    def real_cost(self, cost: float) -> float: ...
    def assignment(self, tours: Iterable[Tour]) -> Assignment: ...
    def tours(self, assignment: Assignment) -> list[Tour]: ...
