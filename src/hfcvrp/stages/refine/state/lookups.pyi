import numpy as np
from numpy.typing import NDArray

from hfcvrp.engine.instance import Instance
from hfcvrp.model.parameters import Parameters
from hfcvrp.stages.refine.state.flat_plan import FlatPlan

class Lookups:
    instance: Instance
    neighbours: NDArray[np.int32]
    parameters: Parameters
    fleet: NDArray[np.int32]
    ranged: bool
    bends_load: bool
    def __init__(
        self, instance: Instance, neighbours: NDArray[np.int32], parameters: Parameters
    ) -> None: ...
    def set_gathering(self, cost: float, entries: float) -> None: ...
    def tune(self, parameters: Parameters) -> None: ...
    def idle_vehicles(self, plan: FlatPlan) -> NDArray[np.int32]: ...
