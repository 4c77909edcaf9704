"""Each kind of day repeats, and shows what it is there for."""

import pickle
from dataclasses import fields

import numpy as np
import pytest
from evidence.days.files import from_file
from evidence.days.kinds import KINDS, generated
from evidence.parts import PARTS
from evidence.worker import problem_of

import hfcvrp
from hfcvrp.model.parameters import Parameters


def first_plan_leaves_parcels(plan):
    return any(stage.undelivered for stage in plan.stages)


def both_fuels(plan):
    return len({route.electric for route in plan.routes}) == 2


def trips(plan):
    return [trip for route in plan.routes for trip in route.trips]


def one_way(plan):
    return not np.allclose(plan.problem.distances, plan.problem.distances.T)


def waits(plan):
    return any(route.schedule.starts != route.schedule.arrivals for route in plan.routes)


def takes_a_break(plan):
    return any(route.schedule.break_start for route in plan.routes)


FEATURES = {
    "small": lambda plan: plan.delivered <= 200,
    "plain": lambda plan: plan.delivered >= 300,
    "long": lambda plan: plan.delivered >= 40 * len(plan.routes),
    "tour": lambda plan: len(plan.routes) == 1 and not plan.missed,
    "mixed": both_fuels,
    "types": lambda plan: len({route.type.capacity for route in plan.routes}) > 1,
    "windows": lambda plan: waits(plan) and not plan.missed,
    "depots": lambda plan: len({route.path[0] for route in plan.routes}) > 1,
    "couriers": lambda plan: plan.outsourcing and plan.routes,
    "one-way": one_way,
    "returns": lambda plan: plan.problem.pickup.any() and not plan.missed,
    "trips": lambda plan: any(trip.charged for trip in trips(plan)),
    "breaks": takes_a_break,
    "paid-hours": lambda plan: all(route.type.cost_per_hour for route in plan.routes),
    "roads": lambda plan: one_way(plan) and takes_a_break(plan),
    "hours": lambda plan: plan.problem.traffic and plan.problem.setup.any() and not plan.missed,
    "everything": lambda plan: takes_a_break(plan) and len(trips(plan)) > len(plan.routes),
    "shipments": lambda plan: 0 < 2 * len(plan.problem.shipments) < plan.delivered,
    "pairs": lambda plan: 2 * len(plan.problem.shipments) == len(plan.problem.stops),
    "tight": first_plan_leaves_parcels,
    "short-of-capacity": lambda plan: plan.missed,
    "short-of-time": lambda plan: plan.missed,
    "short-of-hours": lambda plan: plan.problem.traffic and plan.missed,
    "nearly-enough": lambda plan: 0 < len(plan.missed) < plan.delivered / 5,
    "huge-parcels": first_plan_leaves_parcels,
    "exact-fit": first_plan_leaves_parcels,
    "lanes": first_plan_leaves_parcels,
    "sparse": first_plan_leaves_parcels,
    "interrupted": lambda plan: not plan.missed,
}


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("kind", KINDS)
def test_a_kind_of_day_shows_its_feature(kind):
    problems = (problem_of(vars(generated(kind).day(number))) for number in range(3))
    plans = (hfcvrp.solve(problem, iterations=1000, threads=1) for problem in problems)
    assert any(map(FEATURES[kind], plans))


@pytest.mark.parametrize("kind", KINDS)
def test_a_day_repeats_and_differs_from_every_other(kind):
    sources = generated(kind), generated(kind, seed=2), generated(kind, held_out=True)
    days = [pickle.dumps(source.day(number)) for source in sources for number in range(2)]
    assert len(set(days)) == 6
    assert pickle.dumps(generated(kind).day(0)) == days[0]


def test_only_held_out_days_have_sizes_outside_the_usual():
    def usual(source):
        return [100 <= len(source.day(n).arguments["demand"]) - 1 <= 200 for n in range(30)]

    assert sum(usual(generated("small"))) == 30
    assert sum(usual(generated("small", held_out=True))) == 10


@pytest.mark.parametrize("part", PARTS.values(), ids=PARTS)
def test_a_part_changes_real_parameters_on_real_kinds_of_day(part):
    usual = {field.name: field.default for field in fields(Parameters)}
    assert all(usual[name] != value for name, value in part.off.items())
    assert set(part.kinds.split()) <= set(KINDS)


def test_a_table_finds_its_fleet_and_matrices_beside_it(tmp_path):
    for name in ("road-80-fleet.csv", "road-km.csv"):
        (tmp_path / name).touch()
    assert from_file(tmp_path / "road-80.csv", {"margin": 5}).day(0).options == {
        "fleet": str(tmp_path / "road-80-fleet.csv"),
        "matrix": str(tmp_path / "road-km.csv"),
        "margin": 5,
    }
