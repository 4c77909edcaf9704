import numpy as np
from numpy.typing import NDArray

from hfcvrp.stages.refine.state.flat_plan import FlatPlan
from hfcvrp.stages.refine.state.lookups import Lookups

def crossed(lookups: Lookups, parent: FlatPlan, donated: FlatPlan) -> FlatPlan: ...
def adjacency(lookups: Lookups, plan: FlatPlan) -> NDArray[np.int32]: ...
