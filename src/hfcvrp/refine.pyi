from hfcvrp.kernels.clock import Clock
from hfcvrp.kernels.instance import Instance
from hfcvrp.kernels.tour import Tour
from hfcvrp.model.settings import Settings

def refine(
    instance: Instance, tours: list[Tour], settings: Settings, clock: Clock, resumed: bool = False
) -> list[Tour]: ...
