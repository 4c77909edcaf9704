from hfcvrp.engine.budget import Budget
from hfcvrp.engine.instance import Instance
from hfcvrp.engine.tour import Tour
from hfcvrp.stages.clustering.centres import Ints

def offer_leftovers(
    instance: Instance, tours: list[Tour], neighbours: Ints, budget: Budget, steps: float = ...
) -> list[Tour]: ...
