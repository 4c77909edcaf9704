from hfcvrp.kernels.draft import Draft
from hfcvrp.kernels.terrain import Terrain

def reassigned(terrain: Terrain, draft: Draft) -> Draft: ...
