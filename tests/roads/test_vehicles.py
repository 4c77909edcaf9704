"""The roads of each size of vehicle, with the real OSRM. See `Sketch.fork` for the map."""

import numpy as np
import pytest

from hfcvrp import VehicleType
from hfcvrp.roads.lines import caution_notices, route_lines
from hfcvrp.rules.scoring import score

ENDS = [(0, 0), (1000, 0)]


def notices(problem, stop=1):
    return caution_notices(score(problem, {0: [stop]}))


def test_each_size_has_its_own_roads_and_lines(sketch):
    sketch.fork(maxheight="8'10\"")
    fleet = [VehicleType(count=1, profile="van", height_m=m) for m in (2.4, None, 2.7)]
    problem = sketch.day(*ENDS, fleet=fleet)
    routes = [score(problem, {vehicle: [1]}).routes[0] for vehicle in range(3)]
    assert [round(route.distance, 1) for route in routes] == [2, 2, 4]
    assert [route_lines(problem, route)[0][:, 1].max() > 52.001 for route in routes] == [0, 0, 1]
    low, usual, _ = (problem.networks_for(kind)[0].distances for kind in fleet)
    assert np.shares_memory(low, usual)


def test_a_limit_on_a_node_and_one_in_one_direction(sketch):
    sketch.fork(maxweight__forward="3 t")
    assert sketch.day(*ENDS, fleet=[VehicleType(profile="van")]).distances.round(1).tolist() == [
        [0, 2],
        [1, 0],
    ]
    sketch.node((500, 0), barrier="stile")
    assert [sketch.km(*ENDS, profile=p) for p in ("bicycle", "cargo bike")] == [[1], [2]]


@pytest.mark.parametrize(
    ("tags", "words"),
    [
        ({"maxheight": "2.3"}, "height limit is 2.3 m"),
        ({"maxwidth": "2"}, "width limit is 2 m"),
        ({"maxlength": "5"}, "length limit is 5 m"),
        ({"maxweight": "2800 kg"}, "weight limit is 2.8 t"),
    ],
)
def test_a_vehicle_of_no_stated_size_is_warned_of_what_would_stop_a_van(sketch, tags, words):
    sketch.fork(**tags)
    problem = sketch.day(*ENDS, (100, 0))
    (notice,) = notices(problem)
    assert "passes Short Cut at 52.00000,5.005" in notice
    assert words in notice
    assert not notices(problem, stop=2)
    for stated in ({"profile_stated": True}, {"height_m": 2}):
        assert not notices(sketch.day(*ENDS, fleet=[VehicleType(**stated)]))


def test_and_of_a_bar_across_the_road_only_if_it_passes_that(sketch):
    sketch.fork()
    sketch.node((500, 0), barrier="height_restrictor", maxheight="2.1")
    problem = sketch.day(*ENDS, (400, 0))
    (notice,) = notices(problem)
    assert "Short Cut at 52.00000,5.00728, whose height limit is 2.1 m" in notice
    assert not notices(problem, stop=2)


@pytest.mark.parametrize("profile", ["van", "cargo bike"])
def test_a_road_closed_at_some_hours_is_avoided_or_else_named(sketch, profile):
    sketch.fork(vehicle__conditional="no @ (07:30-09:00)")
    problem = sketch.day(*ENDS, (400, 0), fleet=[VehicleType(profile=profile)])
    assert problem.distances[0].round(2).tolist() == [0, 2, 0.4]
    assert not notices(problem)
    (notice,) = notices(problem, stop=2)
    assert "Short Cut" in notice
    assert "closed at some hours (vehicle:conditional=no @ (07:30-09:00))" in notice


@pytest.mark.parametrize("profile", ["van", "cargo bike"])
def test_the_part_of_each_leg_that_is_aboard_a_ferry(sketch, profile):
    """One line calls at two islands. Another goes to an island with no stop."""
    for x in (0, 3000, 8000):
        sketch.way((x, 0), (x, 1000))
    ferry = {"highway": None, "route": "ferry"}
    sketch.way((0, 0), (1500, 0), (3000, 0), (8000, 0), duration="00:40", **ferry)
    sketch.way((0, 0), (0, -4000), **ferry)
    places = [(0, 1000), (0, 500), (3000, 500), (8000, 500)]
    (network,) = sketch.day(*places, fleet=[VehicleType(profile=profile)]).networks
    aboard = [[0, 0, 3, 8], [0, 0, 3, 8], [3, 3, 0, 5], [8, 8, 5, 0]]
    assert network.ferried == pytest.approx(np.array(aboard), abs=0.02)
    assert (network.distances - network.ferried)[0] == pytest.approx([0, 0.5, 1.5, 1.5], abs=0.005)
    assert 40 < network.times[0, 3] < 50
    assert sketch.day(*places[:2]).networks[0].ferried is None


def test_a_ferry_beside_a_quicker_bridge_is_not_counted(sketch):
    sketch.way((0, 100), (0, 0))
    sketch.way((0, 0), (1000, 1), (2000, 0), bridge="yes")
    sketch.way((0, 0), (2000, 0), highway=None, route="ferry")
    sketch.way((2000, 0), (2000, 100))
    assert sketch.day((0, 100), (2000, 100)).networks[0].ferried is None


def test_a_charger_off_the_map_gets_a_notice_and_the_day_goes_on(sketch):
    sketch.fork()
    fleet = [VehicleType(electric=True, battery=40, use_empty=0.2, fast_charge_kw=50)]
    terms = {"ids": ["D", "A", "Far"], "chargers": [2], "charge_kw": [0, 0, 50]}
    problem = sketch.day(*ENDS, (0, 9000), fleet=fleet, **terms)
    assert np.isinf(problem.distances[0]).tolist() == [False, False, True]
    (notice,) = sketch.notices
    assert notice.startswith("these chargers are off the map")
    assert notice.endswith("are not used: Far")
