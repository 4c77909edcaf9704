from collections.abc import Callable

from hfcvrp.stages.refine.state.flat_plan import FlatPlan
from hfcvrp.stages.refine.state.lookups import Lookups

def topped_up(lookups: Lookups, start: FlatPlan, in_time: Callable[[], bool]) -> FlatPlan: ...
