"""Listed breaks, shared places, stays by category, and prices and limits on driving."""

from dataclasses import replace
from itertools import combinations_with_replacement, pairwise, permutations
from math import inf

import numpy as np
import pytest
from random_days import random_day, some_request_rules
from trials import street

import hfcvrp
from hfcvrp import InputError, VehicleType
from hfcvrp.engine.instance import Instance
from hfcvrp.engine.tour import Tour
from hfcvrp.model.network import Network
from hfcvrp.model.records.breaks import Break
from hfcvrp.rules.reasons import reasons
from hfcvrp.rules.scoring import score


def van(*breaks, **more):
    return [VehicleType(count=1, breaks=breaks, **more)]


def times(problem, stops):
    plan = score(problem, {0: stops})
    assert plan.faults == ()
    return [(step.type, step.start, step.end) for step in plan.routes[0].steps]


def test_each_break_is_taken_and_may_interrupt_a_drive():
    breaks = Break(minutes=5, windows=[(10, 10)]), Break(minutes=7, windows=[(0, 1), (50, 50)])
    assert times(street(30, fleet=van(*breaks), closes=[inf, 35]), [1]) == [
        ("depart", 0, 0),
        ("break", 10, 15),
        ("stop", 35, 35),
        ("break", 50, 57),
        ("end", 72, 72),
    ]


def test_it_leaves_as_late_as_the_soonest_end_allows():
    problem = street(10, fleet=van(Break(minutes=5)), opens=[0, 100])
    assert times(problem, [1])[0] == ("depart", 85, 85)


def test_a_break_waits_until_the_van_is_light_enough():
    problem = street(10, 20, fleet=van(Break(minutes=5, max_load=[0])))
    assert [step[0] for step in times(problem, [1, 2])] == [
        "depart",
        "stop",
        "stop",
        "break",
        "end",
    ]


@pytest.mark.parametrize(
    ("rest", "fault"),
    [
        (Break(windows=[(0, 15)], max_load=[0]), "break 1 finds no time at which the load"),
        (Break(minutes=50, windows=[(0, 5)]), "stop 2 is reached at 70"),
    ],
)
def test_a_break_with_no_room_is_a_fault(rest, fault):
    [text] = score(street(10, 20, fleet=van(rest), closes=[inf, inf, 40]), {0: [1, 2]}).faults
    assert fault in text


def test_no_set_up_is_spent_at_the_place_where_the_van_already_is():
    problem = street(0, 10, 10, sites=[7, 7, 3, 3], setup=[0, 4, 4, 4], real_units=True)
    assert score(problem, {0: [1, 2, 3]}).routes[0].schedule.setups == (0, 4, 0)


def test_a_category_has_its_own_service_time():
    fleet = [VehicleType(count=1, shift_end=25, category=name) for name in ("junior", "senior")]
    problem = street(10, fleet=fleet, service=[0, 9], service_by_category={"senior": [0, 5]})
    [route] = hfcvrp.solve(problem).routes
    assert (route.type.category, route.schedule.end) == ("senior", 25)


def test_driving_and_the_time_at_stops_have_prices_of_their_own():
    fleet = van(rate=2, speed=2, cost_per_driving_hour=60, cost_per_task_hour=30)
    costs = [Network(costs=[[0, 3], [4, 0]])]
    plan = hfcvrp.solve(street(10, fleet=fleet, service=[0, 8], opens=[0, 99], networks=costs))
    assert (plan.costs.distance, plan.costs.hours, plan.cost) == (40 + 7, 10 + 4, 61)


def test_a_range_counts_distance_and_not_price():
    fleet = van(rate=0, range=20, cost_per_driving_hour=600)
    plan = hfcvrp.solve(street(10, 11, fleet=fleet, times=np.full((3, 3), 50)))
    assert [(left.stop, left.reason) for left in plan.undelivered] == [("2", "out_of_range")]


def test_a_limit_on_driving_leaves_out_waiting_and_service():
    problem = street(10, 11, fleet=van(max_driving=20), service=[0, 60, 0], opens=[0, 99, 0])
    [left] = hfcvrp.solve(problem).undelivered
    assert (left.stop, "drives 22 there and back, and may for 20" in left.detail) == ("2", True)


@pytest.mark.parametrize("other", [{"max_trips": 2}, {"cost_per_hour": 1}, {"break_min": 5}])
def test_a_rule_that_cannot_be_timed_with_listed_breaks_is_refused(other):
    with pytest.raises(InputError, match="a day with a list of breaks cannot also have"):
        street(10, fleet=van(Break(), **other))


def test_balancing_is_refused_before_the_search():
    with pytest.raises(InputError, match=r"--balance cannot limit .* with a list of breaks"):
        hfcvrp.solve(street(10, fleet=van(Break())), balance=5)


def soonest_end(problem, kind, stops):
    """By trying each leg for each break."""
    seen, [network] = problem.seen_by(kind), problem.networks_for(kind)
    path = [problem.origin_of(kind), *stops, problem.end(kind)]
    loads = np.array(
        [
            [m.demand[stops[at:]].sum() + m.pickup[stops[:at]].sum() for m in problem.measures]
            for at in range(len(stops) + 1)
        ]
    )

    def start(windows, time):
        return min((max(time, opens) for opens, closes in windows if time <= closes), default=inf)

    def end(legs):
        clock = problem.hours(kind)[0]
        for leg, (tail, head) in enumerate(pairwise(path)):
            length = 0 if head is None else problem.distance(tail, head, network)
            left = length / kind.speed / kind.speed_factor
            for rest in (rest for rest, on in zip(kind.breaks, legs, strict=True) if on == leg):
                begins = start(rest.windows, clock)
                if begins == inf or any(map(np.greater, loads[leg], rest.max_load)):
                    return inf
                left, clock = max(left - (begins - clock), 0), begins + rest.minutes
            clock += left
            if leg < len(stops):
                moved = problem.sites is not None and problem.sites[tail] != problem.sites[head]
                clock = start(problem.windows[head], clock) + seen.service[head]
                clock += seen.setup[head] * moved
        return clock if path[-1] is None else max(clock, problem.opens[path[-1]])

    return min(map(end, combinations_with_replacement(range(len(path) - 1), len(kind.breaks))))


@pytest.mark.parametrize("seed", range(40))
def test_a_route_ends_as_soon_as_any_placing_of_its_breaks_allows(seed):
    rules = {"time", "windows", "pickups", "measures", "ends", "pace", "break loads", "sites"}
    problem = random_day(seed, 4, rules | {"categories"} if seed % 2 else rules - {"windows"})
    for kind, first in zip(problem.fleet, problem.vehicles.firsts, strict=False):
        for stops in (
            list(order) for size in (1, 2, 3) for order in permutations(problem.stops, size)
        ):
            plan, end = score(problem, {first: stops}), soonest_end(problem, kind, stops)
            in_time = not {"time", "roster"} & {fault.rule for fault in plan.violations}
            assert in_time == (end <= problem.hours(kind)[1] + 1e-9), stops
            assert not in_time or plan.routes[0].schedule.end == pytest.approx(end)


@pytest.mark.parametrize("seed", range(60))
def test_the_walk_and_the_reasons_agree_with_the_scorer(seed):
    problem = random_day(seed, 4, some_request_rules(seed) - {"tied", "closures"})
    instance, served = Instance(problem), set()
    for number, first in enumerate(problem.vehicles.firsts[:-1]):
        for order in (o for size in (1, 2, 3) for o in permutations(problem.stops.tolist(), size)):
            plan, cost = score(problem, {first: order}), instance.cost(Tour(number, list(order)))
            assert cost == (inf if plan.faults else pytest.approx(plan.routes[0].cost)), order
            served |= set(order if cost < inf else ())
    assert set(reasons(problem, np.array(sorted(served), int))) <= {"fleet_full"}


@pytest.mark.parametrize("seed", range(12))
def test_a_fleet_of_many_starts_gets_the_reasons_of_its_best_vehicle(seed):
    """Past the sixth type, one search from all starts spares most of their own."""
    day = random_day(seed, 30, {"one-way", "time", "time-matrix", "listed breaks"})
    short = replace(day.fleet[1], range=40)
    fleet = [replace(short, depot=node, skills=str(node)) for node in range(12)]
    day = day.replace(depots=range(12), fleet=fleet, distances=day.distances + 10)
    alone = [reasons(day.replace(fleet=[kind]), day.stops) for kind in fleet]
    order = ["out_of_range", "time_window", "fleet_full"]
    best = [max(each, key=order.index) for each in zip(*alone, strict=True)]
    assert reasons(day, day.stops) == best
    assert len(set(best)) > 1


def test_stops_with_no_distance_between_them_are_apart_if_the_drive_takes_time():
    problem = street(0, 0, times=1 - np.eye(3))
    assert not any(step.same_place for step in score(problem, {0: [1, 2]}).routes[0].steps)
