"""A shipment comes out whole, and goes to its cheapest pair of places that keeps the rules."""

from math import inf

import pytest
from random_days import random_day, some_day_rules, some_request_rules
from searches import lookups_for, rough_plan, with_job
from trials import street, trial, usual

from hfcvrp import VehicleType
from hfcvrp.engine.tour import Tour, is_stop
from hfcvrp.stages.refine.moves.trial import Trial
from hfcvrp.stages.refine.scan.scanners import scanners

# With these one end may fit only thanks to the other, or only the walk knows the cost.
INEXACT = {"one-way", "time-matrix", "profiles", "closures", "ferries", "battery", "charging"}
INEXACT |= {"break loads", "hills", "speed", "heater", "part-charged", "outsource"}


@pytest.fixture(autouse=True, params=scanners())
def _every_instruction_set(request, monkeypatch):
    monkeypatch.setenv("HFCVRP_SIMD", request.param)


def inserted(problem, route, position):
    return usual("insertion", problem, [route], [(0, position, 1)])


def test_either_end_takes_the_other_out():
    for position in (0, 2):
        step = trial(street(10, 20, 30, shipments=[(1, 3)]), [1, 2, 3])
        step.take_out(0, position, 1)
        assert (sorted(step.removed()), step.tours()) == ([1, 3], [Tour(0, [2])])


def test_the_pickup_comes_first_though_it_lies_further():
    van = VehicleType(count=1, end_at="last stop")
    problem = street(30, -5, 10, shipments=[(1, 3)], fleet=[van])
    assert inserted(problem, [1, 3, 2], 0) == (((2, 1, 3),), 55)


def test_other_stops_lie_between_the_ends():
    van = VehicleType(count=1, end_at="last stop")
    problem = street(10, 20, 30, 40, shipments=[(1, 4)], fleet=[van])
    assert inserted(problem, [1, 4, 2, 3], 0) == (((1, 2, 3, 4),), 10)


def test_it_is_not_carried_past_a_leg_that_has_no_room():
    van = VehicleType(count=1, capacity=10, end_at="last stop")
    loads = {"demand": [0, 0, 0, 8, 8], "shipments": [(1, 3), (2, 4)]}
    problem = street(10, 20, 30, 40, fleet=[van], **loads)
    assert inserted(problem, [2, 4, 1, 3], 2) == (((1, 3, 2, 4),), 20)


@pytest.mark.parametrize("some_rules", [some_day_rules, some_request_rules])
@pytest.mark.parametrize("seed", range(30))
def test_the_scan_misses_no_pair_of_places_that_the_walk_allows(seed, some_rules):
    day = random_day(seed, 30, some_rules(seed) - INEXACT | {"shipments"}, vehicles=4)
    day = day.replace(rounding="exact", networks=(), outsource_cost=None)
    lookups = lookups_for(day, founding=0, generous=0)
    instance, start = lookups.instance, rough_plan(lookups, seed)
    tours = start.tours()
    for slot, (kind, entries) in enumerate(tours):
        for at, pickup in enumerate(entries):
            if not is_stop(pickup) or day.partner[pickup] < 0 or day.follows[pickup]:
                continue
            step, job = Trial(lookups, start, seed), [pickup, int(day.partner[pickup])]
            step.take_out(slot, at, 1)
            ruined, rest = step.predicted_change(), step.tours()
            before = sum(map(instance.cost, rest))
            if before == inf or len(rest) < len(tours) or not Tour(kind, entries).only_stops:
                continue
            least = min(
                instance.cost(Tour(k, order)) - instance.cost(Tour(k, own))
                for k, own in rest
                for order in with_job(own, job)
            )
            assert step.make("insertion")
            assert step.predicted_change() - ruined <= max(least, 0) + 1e-2
            if not any(kind.break_min or day.more_windows.size for kind in day.fleet):
                assert step.predicted_change() == pytest.approx(step.exact_change(), abs=1e-2)
