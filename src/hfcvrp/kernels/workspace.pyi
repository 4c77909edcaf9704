from hfcvrp.kernels.terrain import Terrain

class Workspace:
    def __init__(self, terrain: Terrain) -> None: ...
