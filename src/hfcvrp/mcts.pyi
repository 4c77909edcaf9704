from hfcvrp.kernels.clock import Clock
from hfcvrp.kernels.clusters import Clusters
from hfcvrp.kernels.instance import Instance
from hfcvrp.kernels.tour import Tour
from hfcvrp.model.settings import Settings

def search(
    instance: Instance, clusters: Clusters, settings: Settings, clock: Clock
) -> list[Tour]: ...
