"""What the outputs say of a battery, and on which days."""

from collections.abc import Iterable
from math import ceil, fsum, inf

from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.plan import Plan, Route
from hfcvrp.model.problem import Problem

_NOISE = 1e-6  # of a percentage, from sums


def has_flat_rate(problem: Problem, kind: VehicleType) -> bool:
    """Whether a kilometre takes the same anywhere: no hills, speed, heater or fridge count."""
    use = problem.consumption(kind)
    return not (use.standing or use.per_speed or (use.lift and problem.elevation is not None))


def tells_charge(problem: Problem, kind: VehicleType) -> bool:
    """Whether its battery is more than a range by another name, and so gets further figures."""
    return kind.battery < inf and bool(
        problem.chargers or kind.start_charge < 100 or not has_flat_rate(problem, kind)
    )


def lowest_charge(route: Route) -> float:
    """Of a route with a battery. It may lie between two stops."""
    return min(level.lowest for level in route.levels)


def bought(routes: Iterable[Route]) -> float:
    """The kWh taken from chargers on the road."""
    return fsum(charge.kwh for route in routes for charge in route.charges)


def percent_after(route: Route, kwh: float) -> int:
    """The percentage to charge to. It is rounded up, so that whoever stops there has enough."""
    return ceil(100 * kwh / route.type.battery - _NOISE)


def used_chargers(plan: Plan) -> list[int]:
    return sorted({charge.node for route in plan.routes for charge in route.charges})
