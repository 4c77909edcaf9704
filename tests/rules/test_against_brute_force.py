"""The verdicts, timetables and reasons of seeded days, held against trying everything."""

from itertools import pairwise
from math import inf

import numpy as np
import pytest
from all_plans import Judge, may_serve, servable_stops, splits
from random_days import DAY_RULES, random_day, some_day_rules

from hfcvrp import Problem, VehicleType
from hfcvrp.rules.reasons import reasons
from hfcvrp.rules.scoring import score


def visits(depot, trips):
    return [node for trip in trips for node in (depot, *trip)][1:]


def busy_day(seed):
    """One EV, and so few minutes that windows, the break and charging all collide."""
    rng = np.random.default_rng(seed)

    def whole(low, high, shape=None):
        return rng.integers(low, high + 1, shape) * 1.0

    opens = whole(0, 25, (6, 3)) + 30 * np.arange(3)
    closes = opens + whole(0, 22, (6, 3))
    opens[0, 0], closes[0, 0], closes[5, 0] = 0, whole(70, 130), 130
    break_open = whole(5, 60)
    van = VehicleType(
        count=1,
        rate=1,
        max_trips=3,
        reload_min=whole(0, 4),
        battery=whole(12, 22),
        use_empty=1,
        charge_kw=rng.choice([30, 60]),
        break_min=rng.choice([0, 3, 9]),
        break_open=break_open,
        break_close=break_open + whole(0, 12),
        cost_per_hour=rng.choice([0, 60]),
        max_duration=whole(50, 140),
        end_at=[None, "last stop", 5][seed % 3],
    )
    return Problem(
        demand=np.ones(6),
        fleet=[van],
        distances=whole(1, 7, (6, 6)),
        parking=[5],
        opens=opens[:, 0],
        closes=closes[:, 0],
        more_windows=np.stack([opens[:, 1:], closes[:, 1:]], axis=2),
        service=whole(0, 6, 6),
        release=whole(0, 40, 6) * (rng.random(6) < 0.2),
    )


def assert_can_be_driven(problem, route):
    """Each stated time leaves room for what comes before it."""
    kind, schedule = route.type, route.schedule
    starts, driving, rests = iter(schedule.starts), iter(schedule.driving), []
    gaps = [(a.end, kind.reload_min, b.departure) for a, b in pairwise(route.trips)]
    for trip in route.trips:
        free = trip.departure
        assert free >= problem.release[list(trip.nodes)].max()
        for node in trip.nodes:
            start = next(starts)
            assert any(opens <= start <= closes for opens, closes in problem.windows[node])
            gaps.append((free, next(driving), start))
            free = start + problem.service[node]
        gaps.append((free, next(driving), trip.end))
    for free, needs, until in gaps:
        begins = schedule.break_start
        rests.append(begins is not None and free <= begins <= until - kind.break_min)
        assert free + needs + kind.break_min * rests[-1] <= until
    if schedule.break_start is not None:
        assert sum(rests) == 1
        assert kind.break_open <= schedule.break_start <= kind.break_close
    left, energy = kind.battery, iter(route.energy or [0] * len(route.legs))
    for trip in route.trips:
        assert left + trip.charged <= kind.battery + 1e-9
        left += trip.charged - sum(next(energy) for _ in range(len(trip.nodes) + 1))
        assert left >= -1e-9


@pytest.mark.parametrize("seed", range(40))
def test_the_timetable_is_the_best_of_all_whole_minutes(seed):
    problem = busy_day(seed)
    [kind] = problem.fleet
    judge = Judge(problem, kind, problem.networks_for(kind)[0])
    for trips in [*splits((1, 2, 3, 4), 3), *splits((4, 2, 1), 3), [(3,)]]:
        plan, price = score(problem, {0: visits(0, trips)}), judge.price(trips)
        assert bool(plan.faults) == (price is None), trips
        if price is None:
            continue
        [route] = plan.routes
        assert route.cost == pytest.approx(price[0])
        assert_can_be_driven(problem, route)
        leaves, ends, rested = judge.timetables(trips)
        worked = ends - leaves - kind.break_min * rested
        best = np.lexsort((rested, leaves, worked, kind.cost_per_hour * (ends - leaves)))[0]
        schedule = route.schedule
        rests = schedule.break_start is not None
        assert rests == (
            schedule.departure < kind.break_open and schedule.end > kind.break_close
        ) or (not kind.break_min)
        if not rested[best] or (leaves[best] < kind.break_open and ends[best] > kind.break_close):
            assert (schedule.departure, schedule.end) == (leaves[best], ends[best]), trips


@pytest.mark.parametrize("seed", range(60))
def test_any_route_gets_the_verdict_and_cost_of_the_enumeration(seed):
    problem = random_day(seed, 4, some_day_rules(seed) if seed % 10 else {"time", *DAY_RULES})
    rng = np.random.default_rng(seed)
    for kind, first in zip(problem.fleet, problem.vehicles.firsts, strict=False):
        judges = [Judge(problem, kind, network) for network in problem.networks_for(kind)]
        for length in (1, 2, 2, 3):
            order = tuple(rng.permutation(problem.stops)[:length].tolist())
            for trips in splits(order, kind.max_trips):
                plan = score(problem, {first: visits(kind.depot, trips)})
                prices = [price[0] for judge in judges if (price := judge.price(trips))]
                valid = bool(prices) and may_serve(problem, kind, 0, order)
                assert valid == (not plan.faults), (trips, plan.faults)
                if valid:
                    assert plan.routes[0].cost == pytest.approx(min(prices))
                if valid and problem.timed:
                    assert_can_be_driven(problem, plan.routes[0])


@pytest.mark.parametrize("seed", range(60))
def test_a_stop_is_fleet_full_if_some_route_serves_it_and_without_shortcuts_only_then(seed):
    rules = some_day_rules(seed)
    problem = random_day(seed, 4, rules)
    if straight := seed % 2:
        bends = {"one-way", "time-matrix", "battery", "profiles", "closures", "backhaul"}
        problem = random_day(seed, 4, rules - bends - {"ends", "ferries", "start"})
        along = np.abs(problem.coordinates[:, None] - problem.coordinates).sum(axis=2)
        problem = problem.replace(distances=along)
    servable = servable_stops(problem)
    why = dict(zip(problem.stops.tolist(), reasons(problem, problem.stops), strict=True))
    full = {stop for stop, reason in why.items() if reason == "fleet_full"}
    assert full == servable if straight else full >= servable
    for left in score(problem, {}).undelivered:
        courier = problem.outsource_cost[left.node] < inf
        assert left.reason == ("outsourced" if courier else why[left.node])
        assert left.detail.endswith(".")
