"""Slopes and speeds along the lines of the real OSRM."""

import pickle
from itertools import permutations, product

import numpy as np
import pytest
from rasters import EV, hilly_day
from sketch import lon_lat

from hfcvrp import VehicleType
from hfcvrp.model.energy import Consumption, Drain
from hfcvrp.model.problem import Zone
from hfcvrp.roads.heights import tracing

ENDS = [(0, 0), (6000, 0)]
VAN = Consumption(0.2, 1e-4, 2e-5, 0.0068, 2.7e-6, 0.6, 0.03, 900.0)


def ridge(x, y):
    return 100 + np.maximum(200 - 0.1 * np.abs(x - 3000), 0)


def hills(x, y):
    return 200 + 40 * np.sin(x / 500) * np.cos(y / 400)


def leg(problem, *path):
    return problem.networks_for(problem.fleet[0])[0].relief.stretches(path or (0, 1))[0]


def three_ways(sketch, **middle):
    sketch.way((0, 0), (900, 0))
    sketch.way((900, 0), (3000, 0), (5100, 0), **middle)
    sketch.way((5100, 0), (6000, 0))


def town(sketch):
    """Streets of unlike speeds, some one-way, and a ferry to an island. Returns 40 places."""
    rng, xs, ys = np.random.default_rng(2), range(0, 3001, 500), range(0, 1601, 400)
    for x, y in product(xs, ys):
        for end in [(x + 500, y)] * (x < 3000) + [(x, y + 400)] * (y < 1600):
            tags = {
                "maxspeed": rng.choice([30, 50, 70, 100]),
                "oneway": "yes" * (rng.random() < 0.1),
            }
            bend = (x + end[0]) // 2 + int(rng.integers(90)), (y + end[1]) // 2 + 20
            sketch.way((x, y), bend, end, highway="secondary", **tags)
    sketch.way((3000, 0), (5000, 0), highway=None, route="ferry", motorcar="yes", duration="0:20")
    sketch.way((5000, 0), (6000, 0))
    places = [tuple(place) for place in rng.integers(0, (3000, 1600), (35, 2)).tolist()]
    return [*places, places[3], (500, 400), (5500, 0), (5900, 0), (6500, 2100)]


def test_a_leg_climbs_the_pass_between_two_stops_at_one_height(sketch):
    three_ways(sketch)
    problem = hilly_day(sketch, ridge, *ENDS)
    assert problem.elevation == pytest.approx([100, 100], abs=1)
    assert leg(problem).heights.max() == pytest.approx(300, abs=3)
    assert not sketch.notices


@pytest.mark.parametrize("tags", [{"tunnel": "yes"}, {"bridge": "viaduct"}])
def test_a_tunnel_or_bridge_does_not_follow_the_ground(sketch, tags):
    three_ways(sketch, **tags)
    assert leg(hilly_day(sketch, ridge, *ENDS)).heights == pytest.approx(100, abs=0.5)


def test_a_ferry_uses_nothing_and_keeps_its_height(sketch):
    three_ways(sketch, highway=None, route="ferry", motorcar="yes", duration="0:30")
    problem = hilly_day(sketch, lambda x, y: ridge(x, y) + x / 1000, *ENDS)
    found = leg(problem)
    afloat = found.driven < found.lengths
    assert found.lengths[afloat].sum() == pytest.approx(4.2, abs=0.02)
    for amounts in (found.driven, found.minutes, np.diff(found.heights)):
        assert not amounts[afloat].any()
    assert found.minutes.sum() == pytest.approx(problem.times[0, 1] - 30, abs=0.05)


def test_speeds_count_without_heights_which_are_then_even(sketch):
    three_ways(sketch, highway="trunk", maxspeed=100)
    fleet = [VehicleType(**EV, use_fast=0.3)]
    found = leg(hilly_day(sketch, None, *ENDS, fleet=fleet, elevation=[50, 110]))
    assert 60 * found.driven / found.minutes == pytest.approx([25, 80, 25], abs=3)
    assert found.heights == pytest.approx([50, 59, 101, 110], abs=0.1)


def test_only_roads_that_a_battery_uses_get_a_relief(sketch):
    three_ways(sketch)
    fleet = [VehicleType(profile="van"), VehicleType(**EV)]
    problem = hilly_day(sketch, ridge, *ENDS, fleet=fleet)
    assert [bool(problem.networks_for(kind)[0].relief) for kind in fleet] == [False, True]


def test_each_vehicle_climbs_its_own_way(sketch):
    sketch.fork(maxheight="2.2")
    fleet = [VehicleType(**EV, profile=profile) for profile in ("car", "van")]
    problem = hilly_day(sketch, lambda x, y: 10 + y / 10, (0, 0), (1000, 0), fleet=fleet)
    legs = [problem.networks_for(kind)[0].relief.stretches([0, 1])[0] for kind in fleet]
    assert [each.heights.max() for each in legs] == pytest.approx([10, 60], abs=10)
    assert legs[0].heights[-1] == pytest.approx(legs[1].heights[-1])


def test_the_way_round_a_zone_has_its_own_hills(sketch):
    sketch.fork()
    ring = [lon_lat(*at) for at in [(450, -50), (550, -50), (550, 50), (450, 50), (450, -50)]]
    outline = {"type": "Polygon", "coordinates": [ring]}
    zones = [Zone(name="Z", inside=np.zeros(2, bool), charge=5, outline=outline)]
    fleet = [VehicleType(**EV, zone_exempt=False)]
    problem = hilly_day(
        sketch, lambda x, y: 10 + y / 10, (0, 0), (1000, 0), fleet=fleet, zones=zones
    )
    legs = [each.relief.stretches([0, 1])[0] for each in problem.networks_for(fleet[0])]
    assert [each.heights.max() for each in legs] == pytest.approx([10, 60], abs=10)


@pytest.mark.parametrize("times", [None, "slower", "faster"])
@pytest.mark.parametrize("height", [hills, None])
def test_the_table_is_what_the_stretches_give_and_never_less(sketch, height, times):
    places, rng = town(sketch), np.random.default_rng(3)
    given = times and rng.random((40, 40)) * {"slower": 90, "faster": 2}[times]
    fleet, elevation = [VehicleType(**EV, use_fast=0.3)], None if height else rng.random(40) * 50
    problem = hilly_day(sketch, height, *places, fleet=fleet, times=given, elevation=elevation)
    network = pickle.loads(pickle.dumps(problem.detached())).networks[0]
    table = network.relief.drains(VAN)
    assert table is network.relief.drains(VAN)
    assert np.isinf(network.distances).any()
    for tail, head in product(range(40), repeat=2):
        (found,) = network.relief.stretches([tail, head])
        if tail == head or network.distances[tail, head] == np.inf:
            assert not len(found.lengths)
            assert not table[tail, head].any()
            continue
        assert min(found.driven.min(), found.minutes.min()) >= 0
        assert found.lengths.sum() == pytest.approx(network.distances[tail, head])
        assert found.driven.sum() == pytest.approx(network.driven()[tail, head])
        assert found.heights[[0, -1]] == pytest.approx(problem.elevation[[tail, head]])
        if not network.ferried[tail, head]:
            assert found.minutes.sum() == pytest.approx(network.times[tail, head])
        for row, load in zip(table[tail, head], (0, VAN.full_load), strict=True):
            exact = np.array(Drain.of(VAN.drawn(*found[1:3], np.diff(found.heights), load)))
            assert (row >= exact).all()
            assert row == pytest.approx(exact, rel=1e-6, abs=1e-9)


@pytest.mark.parametrize("profile", ["car", "cargo bike"])
def test_each_leg_follows_the_line_that_osrm_drives(sketch, profile):
    places, fleet = town(sketch)[:35], [VehicleType(**EV, profile=profile)]
    problem = hilly_day(sketch, lambda x, y: 9 + x / 50 + y / 20, *places, fleet=fleet)
    network = problem.networks[0]
    for path in list(permutations(range(35), 2))[::7]:
        if network.distances[path] < np.inf:
            (line,) = problem.streets.lines(network, path)
            ground = 9 + (line[:, 0] - 5) * 68_678 / 50 + (line[:, 1] - 52) * 111_267 / 20
            found = leg(problem, *path).heights
            extremes = [ground.min(), ground.max()]
            assert [found.min(), found.max()] == pytest.approx(extremes, abs=8), path


def test_the_last_far_out_legs_are_all_asked_for_at_one_door(sketch, empty_cache, monkeypatch):
    unasked = []

    def all_to_one_door(self, graph):
        wrong = ~self.asked & (np.arange(len(self.nodes)) == 5)
        unasked.append(wrong.sum())
        yield np.arange(len(self.nodes)), np.where(wrong, 1.0, np.inf), wrong

    monkeypatch.setattr(tracing._Tracing, "_wrong", all_to_one_door)
    hilly_day(sketch, hills, *town(sketch)[:35])
    assert unasked[0] > 30
    assert unasked[1:] == [0]


def test_a_charger_has_a_door_and_a_height_like_any_place(sketch):
    three_ways(sketch)
    problem = hilly_day(sketch, ridge, *ENDS, (2000, 40), chargers=[2], charge_kw=[0, 0, 50])
    assert problem.distances[0, 2] == pytest.approx(2, abs=0.01)
    assert leg(problem, 0, 2).heights[-1] == pytest.approx(200, abs=2)


def test_the_lines_are_kept_for_the_next_run(sketch, empty_cache, monkeypatch):
    three_ways(sketch)
    first = leg(hilly_day(sketch, ridge, *ENDS))
    monkeypatch.delattr(tracing, "_Tracing")
    assert leg(hilly_day(sketch, ridge, *ENDS)).heights.tolist() == first.heights.tolist()


@pytest.mark.parametrize("places", [[(0, 0)], [(0, 0), (0, 0)], [(0, 0), (3000, 2100)]])
def test_a_day_with_nothing_to_drive_has_heights_all_the_same(sketch, places):
    three_ways(sketch)
    problem = hilly_day(sketch, ridge, *places)
    assert problem.elevation[0] == pytest.approx(100)
    assert problem.networks[0].relief.drains(VAN) == pytest.approx(0, abs=1e-9)


def test_roads_beyond_the_heights_are_even_and_the_notice_names_the_tile(sketch):
    sketch.way((0, 0), (3000, 0), (3000, -5000))
    problem = hilly_day(sketch, ridge, (0, 0), (3000, -5000))
    assert problem.elevation == pytest.approx([100, 300], abs=3)
    assert sketch.notices == [
        "--elevation does not cover some of the roads, which are taken as even. Add N51E005.hgt."
    ]


def test_roads_that_are_all_too_steep_suggest_feet(sketch):
    three_ways(sketch)
    hilly_day(sketch, lambda x, y: ridge(x, y) / 0.3048, *ENDS)
    assert "Are they feet?" in sketch.notices[0]
