from hfcvrp.kernels.clusters import Clusters
from hfcvrp.kernels.instance import Instance

class Game:
    def __init__(self, instance: Instance, clusters: Clusters, theta: float) -> None: ...
