from math import inf

import numpy as np
import pytest

from hfcvrp.clustering import cluster
from hfcvrp.engine.budget import Budget
from hfcvrp.engine.instance import Instance
from hfcvrp.engine.tour import Tour
from hfcvrp.mcts import search
from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.problem import Problem, Zone
from hfcvrp.model.settings import Settings
from hfcvrp.rules.scoring import score
from hfcvrp.stages.mcts.forest import Forest
from hfcvrp.stages.mcts.game import Game
from hfcvrp.stages.mcts.leftovers import offer_leftovers
from hfcvrp.tabu import improve

both_policies = pytest.mark.parametrize("rollout", ["guided", "paper"])


def searched(problem, budget=None, **options):
    instance, settings = Instance(problem), Settings(**{"threads": 1, "method": "paper"} | options)
    clusters = cluster(instance, settings, Budget())
    tours = search(instance, clusters, settings, budget or Budget(iterations=300))
    plan = score(problem, instance.assignment(tours))
    assert not plan.faults
    return plan


def on_a_line(xs, *fleet, demand=None, **rules):
    points = [(x, 0) for x in (0, *xs)]
    return Problem(demand=[0, *(demand or [1] * len(xs))], coordinates=points, fleet=fleet, **rules)


def town(stops=80):
    rng = np.random.default_rng(3)
    fleet = [
        VehicleType(count=6, capacity=40, electric=True, range=180),
        VehicleType(count=6, capacity=50),
    ]
    return Problem(
        demand=rng.integers(1, 10, stops + 1),
        coordinates=rng.uniform(0, 100, (stops + 1, 2)),
        fleet=fleet,
    )


def loads(plan):
    return sorted(sorted(route.nodes) for route in plan.routes)


@both_policies
def test_each_van_serves_its_own_side(rollout):
    problem = on_a_line([10, -10, 11, -11], VehicleType(count=2, capacity=2))
    assert loads(searched(problem, rollout=rollout)) == [[1, 3], [2, 4]]


@both_policies
def test_range_must_cover_the_way_home(rollout):
    problem = on_a_line([10, 11], VehicleType(electric=True, range=20))
    assert loads(searched(problem, rollout=rollout)) == [[1]]


def planted(problem, **options):
    """A forest after its first rollout."""
    instance, settings = Instance(problem), Settings(threads=1, **options)
    return Forest(Game(instance, cluster(instance, settings, Budget()), settings.theta), settings)


@pytest.mark.parametrize(
    ("van", "reward"),
    [
        (VehicleType(count=1), (120 - 60) / 120),  # α = 20 + 40 + 60
        (VehicleType(count=1, allowed={1, 2}), (120 - (40 + 40)) / 120 * 0.5),  # μ = α / 3
    ],
)
def test_the_reward_is_the_papers_formula(van, reward):
    assert planted(on_a_line([10, 20, 30], van)).reward == pytest.approx(reward)


def test_the_reward_grows_with_the_electric_share_of_the_distance():
    ev = VehicleType(count=1, rate=1, electric=True, range=99, allowed={1, 2})
    diesel = VehicleType(count=1, rate=1, allowed={3})
    forest = planted(on_a_line([10, 20, -30], ev, diesel), theta=0.25)
    assert forest.reward == pytest.approx((120 - 100) / 120 * (0.25 + 0.75 * 40 / 100))


def test_the_papers_rollout_draws_by_inverse_distance():
    problem = on_a_line([1, -3], VehicleType(count=1, capacity=2))
    plans = [next(planted(problem, rollout="paper", seed=s).best_plans()) for s in range(400)]
    assert sum(tours[0].entries == [1, 2] for tours in plans) == pytest.approx(300, abs=30)


def test_branches_that_cannot_beat_the_best_plan_are_pruned():
    # With no costs every plan ties and none is pruned; with a fixed cost, a second van is.
    clocks = Budget(iterations=10**9), Budget(iterations=10**9)
    for fixed_cost, budget in zip((0, 1000), clocks, strict=True):
        van = VehicleType(capacity=5, rate=0, fixed_cost=fixed_cost)
        searched(on_a_line([1, 2, 3, 4, 5], van), budget, cluster_capacity=0.1, trees=1)
    assert clocks[1].done < clocks[0].done


def test_the_reward_prefers_an_ev_that_costs_the_same():
    fleet = VehicleType(count=1, rate=1), VehicleType(count=1, rate=1, electric=True, range=99)
    assert searched(on_a_line([10, 11], *fleet), rollout="paper").routes[0].type.electric


@pytest.mark.parametrize(("charge", "cost"), [(1, 23), (50, 44)])
def test_the_reward_counts_a_zone_charge(charge, cost):
    zone = Zone(name="centre", inside=np.array([False, True, True]), charge=charge)
    fleet = VehicleType(count=1, rate=1), VehicleType(count=1, rate=2, zone_exempt=True)
    assert searched(on_a_line([10, 11], *fleet, zones=[zone]), rollout="paper").cost == cost


def test_a_short_fleet_takes_the_lightest_parcels():
    problem = on_a_line([1, 20, 30, 40], VehicleType(count=1, capacity=6), demand=[6, 2, 2, 2])
    assert loads(searched(problem)) == [[2, 3, 4]]


def test_windows_set_the_order():
    problem = on_a_line([10, 20], VehicleType(count=1), opens=[0, 30, 0], closes=[inf, 40, 20])
    assert searched(problem).routes[0].nodes == (2, 1)


def test_each_stop_is_served_from_the_nearer_depot():
    fleet = [VehicleType(count=1, capacity=2, depot=depot) for depot in (0, 1)]
    assert searched(on_a_line([100, 1, 99], *fleet, depots=[0, 1])).cost == 4


def test_a_tiny_tree_is_played_out_long_before_its_budget():
    budget = Budget(iterations=10**9)
    searched(on_a_line([1, 2, -3, 4], VehicleType(count=2, capacity=2)), budget)
    assert 1 < budget.done < 10_000


@both_policies
def test_rollouts_are_counted_exactly_and_repeat_on_any_threads(rollout):
    clocks = Budget(iterations=101), Budget(iterations=101)
    one, two = (searched(town(), c, threads=n + 1, rollout=rollout) for n, c in enumerate(clocks))
    assert [budget.done for budget in clocks] == [101, 101]
    assert [route.nodes for route in one.routes] == [route.nodes for route in two.routes]


def test_one_rollout_is_played_even_without_time():
    budget = Budget(deadline=0)
    assert not searched(town(), budget).undelivered
    assert budget.done == 1


def test_more_rollouts_find_a_cheaper_plan():
    first = searched(town(), Budget(iterations=1), method="full")
    assert searched(town(), method="full").cost < first.cost


def offered(demand, capacity, *routes, spare_vans=0):
    van = VehicleType(count=len(routes) + spare_vans, capacity=capacity)
    instance = Instance(on_a_line(range(1, len(demand) + 1), van, demand=demand))
    tours = [Tour(0, stops) for stops in routes]
    tours = offer_leftovers(instance, tours, instance.neighbours(3), Budget())
    assert not score(instance.problem, instance.assignment(tours)).faults
    return [tour.entries for tour in tours]


def test_a_leftover_joins_a_route_with_room_before_an_idle_van():
    assert sorted(offered([5, 5], 10, [1], spare_vans=1)[0]) == [1, 2]
    assert offered([5, 6], 10, [1], spare_vans=1) == [[1], [2]]


def test_leftovers_are_offered_only_for_the_work_of_the_steps_given():
    instance = Instance(on_a_line(range(1, 201), VehicleType(count=1, capacity=200)))

    def delivered(steps):
        [tour] = offer_leftovers(instance, [Tour(0, [1])], instance.neighbours(3), Budget(), steps)
        return len(tour.entries)

    assert delivered(1) < delivered(20) < delivered(100_000) == 200


def test_a_leftover_ejects_a_lighter_parcel_that_fits_elsewhere():
    assert sorted(map(sorted, offered([6, 2, 8, 4], 10, [1, 2], [3]))) == [[1, 4], [2, 3]]


def test_scraps_of_room_are_gathered_for_the_lightest_parcel():
    # Only 4 + 4 + 2 and 5 + 5 fill both vans.
    assert sorted(map(sorted, offered([5, 4, 5, 4, 2], 10, [1, 2], [3, 4]))) == [[1, 3], [2, 4, 5]]


def test_exchanges_that_deliver_no_more_are_undone():
    assert offered([7, 6, 7], 10, [1], [2]) == [[1], [2]]


def awkward_problem(rng):
    """Any mix of the rules, with ties, zeros and missing roads."""
    size = int(rng.integers(2, 40))
    depots = [0, 1] if rng.random() < 0.3 else [0]

    def maybe(value, otherwise=None):
        return value if rng.random() < 0.35 else otherwise

    def matrix():
        return np.where(rng.random((size, size)) < 0.1, inf, rng.integers(0, 30, (size, size)))

    fleet = [
        VehicleType(
            count=maybe(None, int(rng.integers(0, 5))),
            capacity=maybe(inf, int(rng.integers(0, 30))),
            electric=maybe(True, False),
            range=maybe(int(rng.integers(0, 90)), inf),
            rate=maybe(int(rng.integers(0, 3))),
            fixed_cost=maybe(20, 0),
            depot=int(rng.choice(depots)),
            max_duration=maybe(80, inf),
            battery=maybe(60, inf),
            use_empty=0.5,
            use_full=maybe(1.5),
            allowed=maybe(frozenset(np.flatnonzero(rng.random(size) < 0.7).tolist())),
        )
        for _ in range(rng.integers(1, 5))
    ]
    opens = rng.integers(0, 3, size) * maybe(40, 0)
    return Problem(
        demand=rng.integers(0, 10, size) * maybe(0, 1),
        fleet=fleet,
        depots=depots,
        coordinates=rng.integers(0, 20, (size, 2)) * rng.integers(0, 2, 2, endpoint=True),
        distances=maybe(matrix()),
        times=maybe(matrix()),
        energy=maybe(matrix()),
        opens=opens,
        closes=maybe(opens + 60),
        service=maybe(rng.integers(0, 5, size)),
        zones=maybe(
            [Zone(name="z", inside=rng.random(size) < 0.4, charge=9, ban=maybe(True, False))], []
        ),
    )


@both_policies
def test_every_stage_keeps_every_rule_on_awkward_problems(rollout):
    settings, no_time = Settings(threads=1, rollout=rollout), Budget(deadline=0)
    for seed in range(150):
        problem = awkward_problem(np.random.default_rng(seed))
        instance = Instance(problem)
        clusters = cluster(instance, settings, no_time if seed % 10 else Budget())
        tours = search(instance, clusters, settings, Budget(iterations=40))
        before = score(problem, instance.assignment(tours))
        after = score(problem, instance.assignment(improve(instance, tours, settings, Budget())))
        assert (before.faults, after.faults) == ((), ()), seed
        assert after.undelivered == before.undelivered, seed
        assert after.cost <= before.cost + 1e-9, seed
