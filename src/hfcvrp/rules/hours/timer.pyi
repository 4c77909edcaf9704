from collections.abc import Mapping, Sequence

from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.geometry import Flags, Floats, Nodes
from hfcvrp.model.network import Network
from hfcvrp.model.problem import Problem

class Timer:
    def __init__(self, problem: Problem, vehicle: VehicleType, network: Network) -> None: ...
    def times(
        self, path: Sequence[int], bought: Mapping[int, float]
    ) -> tuple[float, list[tuple[int, float]]] | None: ...
    def fit_alone(self, stops: Nodes, there: Floats, back: Floats, stays: Floats) -> Flags: ...
