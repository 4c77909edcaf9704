"""`--balance`: the same parcels with a shorter longest day, for a little more cost."""

from collections.abc import Callable
from dataclasses import replace

from hfcvrp.engine.budget import Budget
from hfcvrp.engine.instance import Instance
from hfcvrp.engine.simplified import simplified
from hfcvrp.model.plan import Plan
from hfcvrp.model.problem import Problem
from hfcvrp.model.records.fields import Trait
from hfcvrp.rules.scoring import score

# Plans the instance from the plan's routes, cut to fit; and says whether its answer is the optimum.
Planner = Callable[[Instance, Plan, Budget], tuple[Plan, bool]]

TRIES = 9  # limits on the day; more close in further, and leave less time to meet each
FIRST_CUT = 0.1  # of the longest day
LEAST_CUT = 1e-7


def balanced(
    cheapest: Plan, percent: float, budget: Budget, planner: Planner, fewest_vehicles: bool = False
) -> Plan:
    """Set ever shorter limits on the day, while a plan can meet them at the price."""
    problem, best = cheapest.problem, cheapest
    allowed = cheapest.cost * (1 + percent / 100) * (1 + 1e-12)
    others = [left.node for left in cheapest.undelivered]
    same_parcels = problem.without(others).replace(outsource_cost=None)
    cut, tries = FIRST_CUT, 0
    while best.routes and _longest(best) and tries < TRIES and budget.seconds_left() > 0:
        limited = _limited(same_parcels, _longest(best) * (1 - cut))
        iterations = budget.iterations and max(budget.iterations // TRIES, 1)
        share = budget.share(budget.stage, 1 / (TRIES - tries), iterations)
        found, optimal = planner(Instance(simplified(limited), fewest_vehicles), best, share)
        budget.done += share.done
        plan = score(problem, found.assignment)
        met = not found.undelivered and plan.cost <= allowed and _longest(plan) < _longest(best)
        met = met and not (fewest_vehicles and len(plan.routes) > len(best.routes))
        if met:
            best = plan
        elif optimal and cut == LEAST_CUT:
            break
        if optimal:
            cut = cut if met else max(cut / 8, LEAST_CUT)
        else:
            cut, tries = cut if met else cut / 2, tries + 1
    return best


def _longest(plan: Plan) -> float:
    day = plan.longest_day
    return max(route.distance for route in plan.routes) if day is None else day


def _limited(problem: Problem, longest: float) -> Problem:
    if problem.scheduled:
        fleet = [replace(k, max_duration=min(k.max_duration, longest)) for k in problem.fleet]
    elif problem.scales_ranges or any(network.ferried is not None for network in problem.networks):
        # A range would not be the distance then. A clock that runs only on the way is.
        fleet = [replace(k, max_duration=longest / k.speed) for k in problem.fleet]
        delays = vars(problem.jobs).keys() & problem.rules_in_use(Trait.DELAY)
        return problem.replace(fleet=fleet, **dict.fromkeys(delays))
    else:
        ranges = [
            min(k.range, (longest + k.start.driven) / problem.usable(k, 1)) for k in problem.fleet
        ]
        fleet = [replace(k, range=most) for k, most in zip(problem.fleet, ranges, strict=True)]
    return problem.replace(fleet=fleet)
