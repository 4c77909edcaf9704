from hfcvrp.kernels.clock import Clock
from hfcvrp.kernels.clusters import Clusters
from hfcvrp.kernels.instance import Instance
from hfcvrp.model.settings import Settings

def cluster(instance: Instance, settings: Settings, clock: Clock) -> Clusters: ...
