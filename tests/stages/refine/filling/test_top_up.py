"""A parcel that fits as the plan stands is never left."""

from collections import Counter
from math import inf

import numpy as np
import pytest
from random_days import DAY_RULES, REQUEST_RULES, RULES, random_day, some_day_rules
from searches import assert_sound, day_under, lookups_for, plan_of, rough_plan, routes_of, with_job
from trials import street

import hfcvrp
from hfcvrp import VehicleType
from hfcvrp.engine.appraisal import made_valid
from hfcvrp.engine.instance import Instance
from hfcvrp.engine.tour import RELOAD, Tour
from hfcvrp.stages.refine.filling.top_up import topped_up


def ways_in(instance, tours, stop):
    """What each place would add: in a route, on a trip of its own, or on an idle vehicle."""
    job = [end for end in (stop, int(instance.problem.partner[stop])) if end >= 0]
    used = Counter(instance.pools[tour.kind] for tour in tours)
    for kind, pool in enumerate(instance.pools):
        if used[pool] < instance.counts[pool]:
            yield instance.cost(Tour(kind, job))
    for kind, own in tours:
        orders = [*with_job(own, job), [*job, RELOAD, *own], [*own, RELOAD, *job]]
        orders += [[*own[:at], RELOAD, *job, *own[at:]] for at, x in enumerate(own) if x == RELOAD]
        before = instance.cost(Tour(kind, own))
        yield from (instance.cost(Tour(kind, order)) - before for order in orders)


def assert_none_fits(instance, tours):
    served = {entry for tour in tours for entry in tour.entries}
    for stop in set(instance.stops.tolist()) - served:
        least = min(ways_in(instance, tours, stop), default=inf)
        job = instance.problem.with_partners(np.array([stop]))
        assert least >= instance.problem.outsource_cost[job].sum() - 1e-3, stop


@pytest.mark.parametrize("rule", [*RULES, *DAY_RULES, *REQUEST_RULES, "shipments"])
def test_no_parcel_that_fits_stays_out(rule):
    placed = 0
    for seed in range(6):
        lookups = day_under(rule, seed, timed=seed % 2, trips=seed % 3 == 2)
        halved = [Tour(kind, own[::2]) for kind, own in rough_plan(lookups, seed).tours()]
        tidy = [Tour(kind, [x for x in own if x != RELOAD]) for kind, own in halved]
        start = plan_of(lookups, *made_valid(lookups.instance, tidy))
        plan = topped_up(lookups, start, lambda: True)
        assert_none_fits(lookups.instance, plan.tours())
        if rule != "closures":  # the scorer may find better roads
            assert_sound(lookups, plan)
        placed += len(start.left()) - len(plan.left())
    assert placed > 6


@pytest.mark.parametrize("shipments", [set(), {"shipments"}])
@pytest.mark.parametrize("seed", range(40))
def test_a_search_of_one_step_leaves_none_that_fits(seed, shipments):
    rules = some_day_rules(seed) - {"closures", "one-way", "time-matrix"}
    rules -= {"profiles"} if shipments else set()  # two shortcuts may cost less than no stop
    problem = random_day(seed, 60, rules | shipments)
    plan, instance = hfcvrp.solve(problem, iterations=1, threads=1), Instance(problem)
    assert_none_fits(instance, instance.tours(plan.assignment))


def test_the_urgent_go_first_and_then_the_light():
    van = VehicleType(count=1, capacity=5)
    problem = street(1, 2, 3, 4, fleet=[van], demand=[0, 2, 1, 1, 3], priority=[0, 0, 0, 0, 1])
    lookups = lookups_for(problem)
    assert topped_up(lookups, plan_of(lookups), lambda: True).left().tolist() == [1]


def test_it_stops_when_time_is_up():
    lookups = lookups_for(street(1, 2, 3))
    assert routes_of(topped_up(lookups, plan_of(lookups, [1]), lambda: False)) == [[1]]
