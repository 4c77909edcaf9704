"""Stage 4, our own: ruin and recreate under simulated annealing. See docs/refinement.md."""

from math import inf

import numpy as np

from hfcvrp.engine.appraisal import appraise, made_valid
from hfcvrp.engine.budget import Budget
from hfcvrp.engine.instance import Instance
from hfcvrp.engine.simplified import simplified
from hfcvrp.engine.tour import Tour
from hfcvrp.model.plan import Assignment, Plan
from hfcvrp.model.settings import Like, Settings
from hfcvrp.rules.reasons import reasons
from hfcvrp.rules.scoring import score
from hfcvrp.stages.refine import balancing, evolution, regions
from hfcvrp.stages.refine.cooling import cool, cool_first, cool_twice, descend
from hfcvrp.stages.refine.enumeration import best_tours, is_tiny
from hfcvrp.stages.refine.familiar.choices import Choices
from hfcvrp.stages.refine.familiar.exact import offer_every_plan
from hfcvrp.stages.refine.familiar.matching import matched
from hfcvrp.stages.refine.familiar.tolling import TolledSearch
from hfcvrp.stages.refine.filling import bridges
from hfcvrp.stages.refine.filling.attempts import fill
from hfcvrp.stages.refine.filling.loop_cover import covering_tours, is_sparse
from hfcvrp.stages.refine.filling.top_up import topped_up
from hfcvrp.stages.refine.fleet import contest
from hfcvrp.stages.refine.gathering import usual_pull
from hfcvrp.stages.refine.order.long_routes import STEPS_PER_KICK, reorder, reordering_share
from hfcvrp.stages.refine.reassign import reassigned
from hfcvrp.stages.refine.search import Search
from hfcvrp.stages.refine.state.flat_plan import FlatPlan, flatten
from hfcvrp.stages.refine.state.lookups import Lookups

LAST_POLISH = 0.98  # of the budget: when a single tour is cooled once more
PATIENCE = 200  # times the square of the stops: steps with no gain that end a default limit
DOUBT = 1  # percent: a run that spent all its time on cost might have been this much cheaper
LAST_SECONDS = 0.1  # at most, past the deadline, to offer each parcel that is left once more
LEAST_BRIDGING = 200  # steps for each stop, however few --iterations allows


def refine(
    instance: Instance, tours: list[Tour], settings: Settings, budget: Budget, resumed: bool = False
) -> list[Tour]:
    """Valid tours, no worse than the valid ones given, which are the user's if `resumed`."""
    if not instance.kinds:
        return []
    if is_tiny(instance):
        return best_tours(instance)
    if budget.expired():
        return tours
    left = _servable(instance, tours)
    wanted = flatten(instance, tours, left).stops()
    parameters = settings.parameters
    if parameters.bridging and bridges.needs_bridges(instance, left):
        tours, resumed = _over_bridges(instance, tours, wanted, settings, budget), True
    neighbours = instance.neighbours(parameters.neighbours, settings.threads, budget.expired)
    if neighbours is None or budget.expired():
        return tours
    start = flatten(instance, tours, wanted)
    if not start.size:
        return tours
    asked = settings.time_limit or settings.iterations
    patience = inf if asked else PATIENCE * start.size**2
    lookups = Lookups(instance, neighbours, parameters)
    search = Search(lookups, start, settings.threads, settings.seed, budget, patience)
    _improve(search, resumed)
    return _finished(lookups, search.best, budget).tours()


def _finished(lookups: Lookups, plan: FlatPlan, budget: Budget) -> FlatPlan:
    """A change of vehicles may make room for a parcel, and no parcel that fits is left."""
    lookups.fleet = np.array(lookups.instance.counts, np.int32)  # the contest may have cut it
    plan = reassigned(lookups, plan)
    if not len(plan.left()):
        return plan
    if budget.deadline < inf:
        grace = min(LAST_SECONDS, budget.elapsed() / 20)
        budget = budget.extra_time(max(grace, budget.seconds_left()))
    return topped_up(lookups, plan, lambda: budget.seconds_left() > 0)


def _improve(search: Search, resumed: bool) -> None:
    start = search.best
    if _is_one_tour(search):
        reorder(search, LAST_POLISH, search.patience / STEPS_PER_KICK / start.size)
        search.calibrate()
        cool(search, search.parameters.polish)
        return
    descend(search)
    fill(search)
    tuned, instance = search.parameters, search.lookups.instance
    saved = instance.real_cost(start.cost) - instance.real_cost(search.best.cost)
    good_start = resumed and saved < tuned.resume_within * instance.real_cost(start.cost)
    if contest.pays(search) and (instance.surcharge or not good_start):
        contest.settle_fleet(search)
    if evolution.pays(search):
        evolution.evolve(search)
        return
    until = 1 - reordering_share(search)
    if good_start:
        cool(search, search.parameters.resume, until)
    elif regions.pays(search):
        cool_first(search, until, usual_pull(search))
        regions.evolve_each(search, until)
    else:
        cool_twice(search, until, usual_pull(search))
    reorder(search, 1, inf)


def _is_one_tour(search: Search) -> bool:
    """Whether only the order of one long route is left to find, and a shorter one is valid."""
    start, instance = search.best, search.lookups.instance
    if start.routes > 1 or start.undelivered or len(instance.kinds) > 1:
        return False
    if instance.problem.outsource_cost.min() < inf or not reordering_share(search):
        return False
    reorder(search, LAST_POLISH, 0)
    return search.best is not start


def balance(cheapest: Plan, settings: Settings, budget: Budget) -> Plan:
    """The same parcels, with the longest day as short as `settings.balance` allows."""

    def planner(instance: Instance, plan: Plan, share: Budget) -> tuple[Plan, bool]:
        tours = made_valid(instance, instance.tours(plan.assignment))
        tours = refine(instance, tours, settings, share, resumed=True)
        return score(instance.problem, instance.assignment(tours)), is_tiny(instance)

    percent = settings.balance
    if budget.deadline < inf and not is_tiny(Instance(cheapest.problem)):
        percent -= min(percent / 3, DOUBT)
    return balancing.balanced(cheapest, percent, budget, planner, settings.fewest_vehicles)


def familiar(
    cheapest: Plan, start: Assignment | None, like: Like, settings: Settings, budget: Budget
) -> Plan:
    """A plan that delivers as much, with as many stops on their usual vehicle as `like` allows.

    The last of the cheapest plan's `stages` is the search that made it.
    """
    problem, tuned = cheapest.problem, settings.parameters
    if not cheapest.routes:
        return cheapest
    carried = [node for route in cheapest.routes for node in route.nodes]
    if (problem.outsource_cost[carried] < inf).any():  # else a courier would save the toll
        prices = problem.outsource_cost.copy()
        prices[carried] = inf
        problem = problem.replace(outsource_cost=prices)
    instance = Instance(simplified(problem), settings.fewest_vehicles, like.usual)
    percent = like.percent
    if not is_tiny(instance):
        *_, search = cheapest.stages
        settled = search.iterations >= tuned.like_settled * len(instance.stops)
        percent -= min(percent / 3, tuned.like_doubt if settled else DOUBT)
    choices = Choices(instance, instance.tours(cheapest.assignment), percent, like.sunk_cost)
    if start is not None:
        choices.offer(made_valid(instance, instance.tours(start)))
    if is_tiny(instance):
        offer_every_plan(choices)
    else:
        _search_familiar(choices, settings, budget)
    return score(cheapest.problem, instance.assignment(choices.chosen.tours))


def _search_familiar(choices: Choices, settings: Settings, budget: Budget) -> None:
    instance, tuned, tours = choices.instance, settings.parameters, choices.cheapest.tours
    toll = tuned.like_first_toll * choices.allowance / len(instance.stops)
    instance.toll = max(toll, choices.least_toll)
    choices.offer(matched(instance, tours))
    neighbours = instance.neighbours(tuned.neighbours, settings.threads, budget.expired)
    if neighbours is None or budget.expired():
        return
    lookups = Lookups(instance, neighbours, tuned)
    start = flatten(instance, tours, _servable(instance, tours))
    TolledSearch(lookups, start, choices, settings, budget).spend_budget()
    chosen = flatten(instance, choices.chosen.tours, start.stops())
    choices.offer(_finished(lookups, chosen, budget).tours())


def _servable(instance: Instance, tours: list[Tour]) -> np.ndarray:
    """The undelivered stops that are worth trying."""
    left = flatten(instance, tours, instance.stops).left()
    return left[np.array(reasons(instance.problem, left), str) == "fleet_full"]


def _over_bridges(
    instance: Instance, tours: list[Tour], wanted: np.ndarray, settings: Settings, budget: Budget
) -> list[Tour]:
    """The best of these tours and those found where missing legs may be driven, at a price."""
    least, share = LEAST_BRIDGING * len(wanted), settings.parameters.bridging
    if is_sparse(instance, wanted, settings.parameters.loop_cover_degree):
        # A quick try first, since only to load the integer solver can use up a short limit.
        glance = budget.share(budget.stage, share, None)
        tours = _bridging(instance, tours, wanted, settings, glance, least)
        if flatten(instance, tours, wanted).undelivered:
            covering = covering_tours(instance, wanted, budget.share(budget.stage, share, None))
            tours = min(tours, covering, key=lambda rival: appraise(instance, rival))
    steps = budget.iterations and max(budget.iterations // 4, least)
    return _bridging(instance, tours, wanted, settings, budget, steps)


def _bridging(
    instance: Instance,
    tours: list[Tour],
    wanted: np.ndarray,
    settings: Settings,
    budget: Budget,
    steps: int | None,
) -> list[Tour]:
    """At one price after another, with so many steps for each, until no bridge is left."""
    found = tours
    for problem in bridges.bridged(instance.problem, wanted):
        relaxed = Instance(problem, settings.fewest_vehicles)
        share = budget.share(budget.stage, settings.parameters.bridging, steps)
        found = refine(relaxed, made_valid(relaxed, found), settings, share)
        real = bridges.without_bridges(instance, found)
        tours = min(tours, real, key=lambda rival: appraise(instance, rival))
        if real == found or budget.expired():
            break
    return tours
