"""What a driver is told of the battery: what is left, and what to do at a charger."""

from math import inf

from hfcvrp.formats.plans.charging import has_flat_rate, percent_after, tells_charge
from hfcvrp.formats.text.words import amount, money
from hfcvrp.model.fleet import HOUR
from hfcvrp.model.plan import Level, Route
from hfcvrp.model.problem import Problem
from hfcvrp.model.steps import Step
from hfcvrp.reports.totals import energy, lasting, length, percent

_DIP = 0.01  # of the battery; a smaller fall on the way is not worth a word
_NOISE = 1e-6  # kWh


def left(problem: Problem, route: Route, step: Step) -> list[str]:
    """The range is the stated one or what the battery gives with this load, whichever is less.

    Where hills, speed or a heater count, a charge has no one range, and none is promised.
    """
    reach, kind = inf if step.range_left is None else step.range_left, route.type
    facts = []
    if step.charge_left is not None:
        facts.append(f"battery {energy(problem, step.charge_left)}")
        if tells_charge(problem, kind):
            facts[0] += f" ({percent(route, step.charge_left)})"
        load = step.load_in if step.type == "reload" else step.load_out
        if not has_flat_rate(problem, kind):
            reach = inf
        elif (use := kind.use_empty + kind.use_per_load * load[0]) > 0:
            reach = min(reach, step.charge_left / use)
    return [f"range left {length(problem, reach)}"] * (reach < inf) + facts


def dip(route: Route, level: Level) -> list[str]:
    """Over a pass the battery falls lower than it is at either end of the leg."""
    if min(level.leaving, level.arriving) - level.lowest > _DIP * route.type.battery:
        return [f"down to {percent(route, level.lowest)} on the way"]
    return []


def takes_charge(step: Step) -> bool:
    """A route may pass a charger and take nothing, as where the way through it is the shorter."""
    return step.charged > _NOISE


def charging_tasks(problem: Problem, route: Route, step: Step) -> list[str]:
    minutes = HOUR * step.charged / _power(problem, route, step.node)
    least = 1.0 if problem.real_units else 0.0  # never `0 min`
    to = percent_after(route, (step.charge_left or 0.0) + step.charged)
    return [f"Plug in for {lasting(problem, max(minutes, least))}", f"Charge to {to}%"]


def charging_facts(problem: Problem, route: Route, step: Step) -> list[str]:
    node, facts = step.node, [f"take {energy(problem, step.charged)}"]
    if problem.real_units:
        facts[0] += f" at {amount(_power(problem, route, node), 1)} kW"
    if price := float(problem.price_per_kwh[node]):
        each = f"{price:.2f}" if round(price, 2) == price else amount(price, 4)
        facts.append(f"costs {money(price * step.charged)} at {each} per kWh")
    if plugging := problem.service[node]:
        facts.append(f"{lasting(problem, plugging)} more to plug in")
    return facts


def _power(problem: Problem, route: Route, charger: int) -> float:
    return min(float(problem.charge_kw[charger]), route.type.fast_charge_kw)
