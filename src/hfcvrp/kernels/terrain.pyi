import numpy as np
from numpy.typing import NDArray

from hfcvrp.kernels.draft import Draft
from hfcvrp.kernels.instance import Instance

def scanners() -> list[str]: ...

class Terrain:
    instance: Instance
    neighbours: NDArray[np.int32]
    ranged: bool
    def __init__(self, instance: Instance, neighbours: NDArray[np.int32]) -> None: ...
    def idle_vehicles(self, draft: Draft) -> NDArray[np.int32]: ...
