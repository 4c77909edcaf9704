from collections.abc import Sequence

from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.network import Network
from hfcvrp.model.problem import Problem

class Placer:
    def __init__(self, problem: Problem, vehicle: VehicleType, network: Network) -> None: ...
    def visits(
        self, nodes: Sequence[int], in_time: bool = True, timetabled: bool = False
    ) -> list[tuple[int, int, float]] | None: ...
