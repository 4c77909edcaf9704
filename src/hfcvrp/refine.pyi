from hfcvrp.engine.budget import Budget
from hfcvrp.engine.instance import Instance
from hfcvrp.engine.tour import Tour
from hfcvrp.model.plan import Assignment, Plan
from hfcvrp.model.settings import Like, Settings

def refine(
    instance: Instance, tours: list[Tour], settings: Settings, budget: Budget, resumed: bool = False
) -> list[Tour]: ...
def balance(cheapest: Plan, settings: Settings, budget: Budget) -> Plan: ...
def familiar(
    cheapest: Plan, start: Assignment | None, like: Like, settings: Settings, budget: Budget
) -> Plan: ...
