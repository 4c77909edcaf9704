from collections.abc import Iterable

from hfcvrp.kernels.instance import Instance
from hfcvrp.kernels.tour import Tour

def appraise(instance: Instance, tours: Iterable[Tour]) -> tuple[int, float, float] | None: ...
def made_valid(instance: Instance, tours: Iterable[Tour]) -> list[Tour]: ...
