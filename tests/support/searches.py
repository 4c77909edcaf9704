"""The parts of a refinement, built in one place for every test that needs them."""

from dataclasses import replace
from itertools import combinations_with_replacement
from math import inf

import pytest
from random_days import REQUEST_RULES, random_day, some_day_rules

import hfcvrp
from hfcvrp.engine.budget import Budget
from hfcvrp.engine.instance import Instance
from hfcvrp.engine.tour import Tour
from hfcvrp.model.parameters import Parameters
from hfcvrp.rules.scoring import score
from hfcvrp.stages.refine.search import Search
from hfcvrp.stages.refine.state.flat_plan import flatten
from hfcvrp.stages.refine.state.lookups import Lookups


def lookups_for(problem, **parameters):
    instance = Instance(problem)
    return Lookups(instance, instance.neighbours(64), Parameters(**parameters))


def search_from(lookups, start, iterations, threads=1, seed=0, interrupted=None):
    budget = Budget(iterations=iterations, interrupted=interrupted)
    return Search(lookups, start, threads, seed, budget, inf)


def plan_of(lookups, *routes, whole=True):
    """A route is its stops, on the first kind of vehicle; or a Tour.

    A whole plan holds all other stops as undelivered.
    """
    tours = [route if isinstance(route, Tour) else Tour(0, route) for route in routes]
    return flatten(lookups.instance, tours, lookups.instance.stops if whole else [])


def routes_of(plan):
    return sorted(tour.entries for tour in plan.tours())


def with_job(entries, job):
    """Each order of the entries with the job's one or two stops put in."""
    places = combinations_with_replacement(range(len(entries) + 1), len(job))
    orders = []
    for positions in places:
        orders.append(list(entries))
        for position, stop in reversed([*zip(positions, job, strict=True)]):
            orders[-1].insert(position, stop)
    return orders


def ruled_day(seed, stops=30):
    """A short mixed fleet under a mix of rules, but for closures, which the scorer may better."""
    problem = random_day(seed, stops, some_day_rules(seed) - {"closures"})
    return lookups_for(problem.replace(fleet=[replace(kind, count=4) for kind in problem.fleet]))


def day_under(rule, seed, timed=False, trips=False, **parameters):
    """One rule, with those that it needs to act, and a fleet that has vehicles to spare."""
    needs = {"no-road": "one-way", "charging": "battery", "closures": "zones"}
    timed = timed or rule in ("time-matrix", "windows", "release", "margin", "break", "paid")
    timed, trips = timed or rule in REQUEST_RULES, trips and rule not in REQUEST_RULES[:4]
    rules = {rule, needs.get(rule, rule), *["time"] * timed, *["trips"] * trips}
    problem = random_day(seed, 24, rules)
    larger = 1 if "trips" in rules else 1 + seed % 3  # longer routes can be cut in more ways
    fleet = [replace(kind, count=8, capacity=kind.capacity * larger) for kind in problem.fleet]
    return lookups_for(problem.replace(fleet=fleet), **parameters)


def rough_plan(lookups, seed):
    """A valid plan that is far from the best, and another for each seed."""
    instance = lookups.instance
    plan = hfcvrp.solve(instance.problem, iterations=30, threads=1, seed=seed)
    return plan_of(lookups, *instance.tours(plan.assignment))


def assert_sound(lookups, plan):
    """Each stop once, no more vehicles than the fleet has, and the scorer's verdict and cost."""
    instance, tours = lookups.instance, plan.tours()
    assert sorted(plan.stops().tolist()) == instance.stops.tolist()
    for pool, count in enumerate(instance.counts):
        assert sum(instance.pools[tour.kind] == pool for tour in tours) <= count
    scored = score(instance.problem, instance.assignment(tours))
    assert (plan.valid, scored.faults) == (True, ())
    assert sorted(plan.left().tolist()) == sorted(left.node for left in scored.undelivered)
    assert plan.undelivered == scored.rank.undelivered
    assert plan.cost == pytest.approx(scored.cost)
