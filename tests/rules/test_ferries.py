"""A ferry takes time and counts in the distance, but uses no range or energy."""

from dataclasses import replace
from math import inf

import numpy as np
import pytest
from random_days import random_day, some_day_rules
from rich.console import Console
from trials import usual

import hfcvrp
from hfcvrp import InputError, Problem, VehicleType
from hfcvrp.commands.display.plan_report import parts
from hfcvrp.formats.plans.json_writer import result, summary_row
from hfcvrp.model.network import Network
from hfcvrp.reports.drivers.pages import driver_pages
from hfcvrp.reports.itinerary import figures
from hfcvrp.reports.rendering import render
from hfcvrp.rules.scoring import score
from hfcvrp.studies.purchase.day_plans import DayPlan


def coast(*places, day=None, **van):
    """Stops at these kilometres of one road from the depot. From 1 to 31 it is a ferry."""
    at = np.array([0, *places], float)
    aboard = np.clip(at, 1, 31)
    network = Network(ferried=abs(aboard[:, None] - aboard))
    return Problem(
        demand=[0] + [1] * len(places),
        distances=abs(at[:, None] - at),
        fleet=[VehicleType(**{"name": "van", "count": 1, "electric": True, "speed": 1} | van)],
        networks=[network],
        real_units=True,
        **day or {},
    )


@pytest.mark.parametrize("method", ["full", "paper"])
@pytest.mark.parametrize("limit", [{"range": 8}, {"battery": 4, "use_empty": 0.5}])
def test_only_the_road_must_be_in_range(limit, method):
    [route] = hfcvrp.solve(coast(34, rate=2, **limit), iterations=50, method=method).routes
    assert (route.distance, route.ferry_distance, route.driven_distance) == (68, 60, 8)
    assert (route.cost, route.schedule.duration) == (136, 68)


@pytest.mark.parametrize(
    ("limit", "detail", "fault"),
    [
        (
            {"range": 9},
            "van: 8 km there and back not counting ferries, range 7.2 after the reserve.",
            "driven distance 8 exceeds the range of 7.2, from the depot",
        ),
        (
            {"battery": 4, "use_empty": 0.5},
            "van: 4 kWh there and back, battery 3.2 after the reserve.",
            "energy 4 exceeds the battery of 3.2, from the depot",
        ),
    ],
)
def test_messages_quote_what_is_driven(limit, detail, fault):
    problem = coast(34, day={"reserve": 20}, **limit)
    [left] = hfcvrp.solve(problem, iterations=50).undelivered
    assert left.reason == "out_of_range"
    assert left.detail.startswith(detail)
    [found] = score(problem, {0: [1]}).faults
    assert found.endswith(fault)


def test_a_stop_is_in_range_by_a_longer_way_that_drives_less():
    distances = np.array([[0, 10, 30], [10, 0, 30], [30, 30, 0]])
    network = Network(distances=distances, ferried=np.where(distances == 30, 29, 0))
    fleet = [VehicleType(range=12)]
    problem = Problem(demand=[0, 1, 1], distances=distances, fleet=fleet, networks=[network])
    assert {left.reason for left in score(problem, {}).undelivered} == {"fleet_full"}
    assert hfcvrp.solve(problem, iterations=50).distance == 70


def test_load_drains_the_battery_only_on_the_road():
    problem = coast(34, battery=50, capacity=1, use_empty=1, use_full=2)
    assert score(problem, {0: [1]}).routes[0].energy == (8, 4)


def test_an_energy_matrix_is_taken_as_given():
    problem = coast(34, battery=50, day={"energy": [[0, 20], [25, 0]]})
    assert score(problem, {0: [1]}).routes[0].energy == (20, 25)


def test_a_van_charges_only_what_the_road_took():
    van = {"capacity": 1, "max_trips": 2, "charge_kw": 60, "battery": 8, "use_empty": 1, "range": 8}
    [route] = hfcvrp.solve(coast(34, 34, **van), iterations=50).routes
    assert [(trip.departure, trip.charged) for trip in route.trips] == [(0, 0), (76, 8)]


def test_the_engine_is_off_aboard():
    assert score(coast(34, electric=False, co2_g_per_km=250), {0: [1]}).co2_kg == 2


def test_every_figure_of_range_follows_the_road():
    problem = coast(34, range=20)
    plan = score(problem, {0: [1]})
    [route] = plan.routes
    assert plan.ev_usage == 0.4
    assert DayPlan.of(plan).ev_distance == 8
    assert [(step.distance, step.range_left) for step in route.steps[1:]] == [(34, 16), (34, 12)]
    assert figures(route.steps, route.timed).calls[:, 2:4].tolist() == [[34, 16], [34, 12]]


def test_the_ferry_is_shown_only_where_a_route_takes_one():
    def shown(stop):
        problem = coast(34, 1, range=20, day={"coordinates": [(0, 0), (34, 0), (1, 0)]})
        plan = score(problem, {0: [stop]})
        record, console = result(plan), Console(width=120, record=True)
        console.print(*parts(plan, record, summary_row(record)))
        pages = render(".html", plan), *driver_pages(plan).values()
        return record["routes"][0], " ".join(console.export_text().split()), pages

    route, terminal, pages = shown(1)
    assert route["ferry_distance"] == 60
    assert "Distance Ferry Range" in terminal
    assert "68 60 40%" in terminal
    assert all(b"60 km by ferry" in page for page in pages)
    route, terminal, pages = shown(2)
    assert "ferry_distance" not in route
    assert "ferry" not in terminal.lower()
    assert not any(b"by ferry" in page for page in pages)


@pytest.mark.parametrize(
    ("network", "complaint"),
    [
        (Network(ferried=[[0, 0], [0, 0]]), "needs a matrix of distances"),
        (Network(distances=[[0, 5], [4, 0]], ferried=[[0, 5], [5, 0]]), "5 from node 1 to node 0"),
        (Network(distances=[[0, inf], [4, 0]], ferried=[[0, inf], [0, 0]]), "holds inf"),
        (Network(distances=[[0, 5], [4, 0]], ferried=[[0, -1], [0, 0]]), "holds -1"),
        (Network(distances=[[0, 5], [4, 0]], ferried=[0, 0]), "has shape"),
    ],
)
def test_a_ferry_must_be_a_part_of_its_leg(network, complaint):
    points, fleet = [(0, 0), (5, 0)], [VehicleType()]
    with pytest.raises(InputError, match=f"ferried.*{complaint}"):
        Problem(demand=[0, 1], coordinates=points, fleet=fleet, networks=[network])


@pytest.mark.parametrize("limit", [{"range": 10}, {"battery": 10, "use_empty": 1}])
def test_the_scan_offers_a_place_across_a_ferry_only_if_the_road_is_in_range(limit):
    def routes(far):
        problem = coast(-1, far, count=2, fixed_cost=100, **limit)
        return usual("insertion", problem, [[1], [2]], [(1, 0, 1)])[0]

    assert routes(34) in (((1, 2),), ((2, 1),))
    assert routes(35) == ((1,), (2,))


@pytest.mark.parametrize("method", ["full", "paper"])
@pytest.mark.parametrize("seed", range(16))
def test_every_stage_keeps_a_range_that_a_shorter_order_may_break(seed, method):
    rules = [set(), {"one-way", "no-road"}, {"battery", "ends"}, {"charging"}][seed % 4]
    problem = random_day(seed, 40, rules | {"ferries"}, vehicles=6)
    problem = problem.replace(fleet=[replace(problem.fleet[1], capacity=60)])
    plan = hfcvrp.solve(problem, method=method, iterations=30 if method == "paper" else 2000)
    assert plan.ferry_distance > 0
    assert plan.stages[-1].undelivered == len(plan.missed)
    assert plan.cost == pytest.approx(plan.stages[-1].cost)


def test_balance_counts_the_ferry_in_a_day_with_no_clock():
    distances = np.array([[0, 10, 10], [10, 0, 2], [10, 2, 0]])
    network = Network(ferried=np.where(distances == 10, 9, 0))
    fleet = [VehicleType(count=2)]
    problem = Problem(distances=distances, demand=[0, 1, 1], fleet=fleet, networks=[network])
    assert hfcvrp.solve(problem, iterations=100, balance=82).cost == 40


@pytest.mark.parametrize("seed", range(12))
def test_a_ferry_changes_no_plan_of_a_fleet_with_no_range_or_battery(seed):
    problem = random_day(seed, 25, some_day_rules(seed) | {"ferries"}, vehicles=4)
    unlimited = [replace(kind, range=inf, battery=inf, charge_kw=0) for kind in problem.fleet]
    ferries = problem.replace(fleet=unlimited)
    roads = ferries.replace(networks=[replace(each, ferried=None) for each in problem.networks])
    one, other = (hfcvrp.solve(day, iterations=500, threads=1) for day in (ferries, roads))
    assert one.assignment == other.assignment
