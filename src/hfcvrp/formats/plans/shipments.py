"""What the outputs tell of shipments."""

from collections.abc import Iterable

from hfcvrp.model.plan import Plan
from hfcvrp.model.problem import Problem

OTHER_END = ("goes_to", "collected_at")  # as a pickup names its delivery, and the reverse


def other_end(problem: Problem, node: int) -> dict[str, str]:
    """One of `OTHER_END` with the other stop's id. Empty for a node of no shipment."""
    if not problem.shipments or (other := problem.partner[node]) < 0:
        return {}
    return {OTHER_END[int(problem.follows[node])]: problem.ids[other]}


def planned(problem: Problem) -> list[tuple[int, int]]:
    """The shipments that are not set aside."""
    return [pair for pair in problem.shipments if problem.is_stop[pair[0]]]


def carried(problem: Problem, stops: Iterable[int]) -> list[tuple[int, int]]:
    """The shipments that these stops collect and then deliver. An edited plan may part one."""
    if not problem.shipments:
        return []
    seen, whole = set(), []
    for stop in dict.fromkeys(stops):
        if problem.follows[stop] and (pickup := int(problem.partner[stop])) in seen:
            whole.append((pickup, stop))
        seen.add(stop)
    return whole


def carriers(plan: Plan) -> dict[tuple[int, int], str]:
    """The vehicle of each shipment that is delivered."""
    return {
        pair: route.vehicle
        for route in plan.routes
        for trip in route.trips
        for pair in carried(plan.problem, trip.nodes)
    }


def parcels_by_courier(plan: Plan) -> int:
    """A shipment is two stops, but one parcel."""
    nodes = [left.node for left in plan.undelivered if left.reason == "outsourced"]
    return len(nodes) - (int(plan.problem.follows[nodes].sum()) if plan.problem.shipments else 0)
