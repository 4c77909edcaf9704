from hfcvrp.kernels.centres import Ints
from hfcvrp.kernels.clock import Clock
from hfcvrp.kernels.instance import Instance
from hfcvrp.kernels.tour import Tour

def offer_leftovers(
    instance: Instance, tours: list[Tour], neighbours: Ints, clock: Clock
) -> list[Tour]: ...
