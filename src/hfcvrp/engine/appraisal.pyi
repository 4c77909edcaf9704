from collections.abc import Iterable

from hfcvrp.engine.instance import Instance
from hfcvrp.engine.tour import Tour
from hfcvrp.model.plan import Rank

def appraise(instance: Instance, tours: Iterable[Tour]) -> Rank | None: ...
def made_valid(instance: Instance, tours: Iterable[Tour]) -> list[Tour]: ...
