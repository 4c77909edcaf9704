import numpy as np
from numpy.typing import NDArray

from hfcvrp.kernels.draft import Draft
from hfcvrp.kernels.terrain import Terrain

def graft(terrain: Terrain, stock: Draft, scion: Draft) -> Draft: ...
def links(terrain: Terrain, draft: Draft) -> NDArray[np.int32]: ...
