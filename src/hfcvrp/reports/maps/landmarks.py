"""Where vehicles stand, as a map marks it."""

from hfcvrp.model.plan import Plan


def parking_places(plan: Plan) -> list[int]:
    """The table's own. A position that a vehicle reported is a parking place only to the search."""
    steps = (step for route in plan.routes if plan.under_way for step in route.steps)
    reported = {step.node for step in steps if step.position is not None}
    return [node for node in plan.problem.parking if node not in reported]


def stranded(plan: Plan) -> dict[str, int]:
    """The node of each vehicle that went out of service on its route."""
    out = plan.under_way.out_of_service if plan.under_way else ()
    return {route.vehicle: route.path[-1] for route in plan.routes if route.vehicle in out}
