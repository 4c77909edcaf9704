from hfcvrp.engine.instance import Instance
from hfcvrp.model.geometry import Floats
from hfcvrp.stages.refine.state.flat_plan import FlatPlan
from hfcvrp.stages.refine.state.lookups import Lookups

def reassigned(lookups: Lookups, plan: FlatPlan) -> FlatPlan: ...
def route_costs(instance: Instance, plan: FlatPlan) -> Floats: ...
