"""--roads, with the real OSRM on the town of tests/support/town.py. Lengths are in its blocks."""

import json
import pickle
from math import inf

import numpy as np
import pytest
import shapely
import town

from hfcvrp.model.errors import InputError
from hfcvrp.model.feedback import Feedback
from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.network import Network
from hfcvrp.model.problem import Problem, Zone
from hfcvrp.roads import programs
from hfcvrp.roads.extract import with_roads
from hfcvrp.roads.lines import route_lines
from hfcvrp.rules.scoring import score

DIESEL = VehicleType(name="diesel", count=1, rate=1)
EV = VehicleType(name="ev", count=1, rate=1, electric=True)
BIKE = VehicleType(name="bike", count=1, electric=True, profile="bicycle")
ACROSS = [(5, 2), (5, 5)]
OLD_BRIDGE, NEW_BRIDGE, FARM_LANE = (1.5, 3.3, 2.5, 3.7), (9.5, 3.3, 10.5, 3.7), (13.1, -1, 14.9, 1)


def zone(box, places, name="centre", **terms):
    outline = town.zone(name, *box)["geometry"]
    points = np.array([town.lon_lat(*place) for place in places])
    inside = shapely.intersects_xy(shapely.geometry.shape(outline), *points.T)
    return Zone(name=name, inside=inside, outline=outline, **terms)


@pytest.fixture
def notices():
    return []


@pytest.fixture
def day(town_map, notices):
    def build(places, fleet=(DIESEL,), feedback=None, **arguments):
        problem = Problem(
            demand=np.zeros(len(places)),
            coordinates=[town.lon_lat(*place) for place in places],
            geographic=True,
            real_units=True,
            fleet=fleet,
            **arguments,
        )
        return with_roads(problem, town_map, feedback or Feedback(notices.append))

    return build


def blocks(problem, kind, network=0):
    return (problem.networks_for(kind)[network].distances / town.BLOCK_KM).round(1).tolist()


def test_cars_take_a_bridge_and_bicycles_the_footbridge(day, notices):
    problem = day(ACROSS, [BIKE, DIESEL])
    assert blocks(problem, DIESEL) == [[0, 9], [9, 0]]
    assert blocks(problem, BIKE) == [[0, 5], [5, 0]]
    assert problem.distances[0, 1] == pytest.approx(1.8, rel=0.01)
    assert 15 < problem.distances[0, 1] / problem.times[0, 1] * 60 < 30  # km/h on such streets
    assert not notices


def test_a_one_way_street_is_driven_one_way_and_an_island_not_reached(day):
    found = blocks(day([(2.5, 1), (3.5, 1), (13.5, 7)]), DIESEL)
    assert found == [[0, 1, inf], [5, 0, inf], [inf, inf, 0]]


def test_a_ban_sends_a_diesel_round_and_lets_an_ev_through(day):
    problem = day(ACROSS, [DIESEL, EV], zones=[zone(OLD_BRIDGE, ACROSS, ban=True)])
    assert (blocks(problem, DIESEL)[0][1], blocks(problem, EV)[0][1]) == (13, 9)
    diesel, ev = (score(problem, {vehicle: [1]}).routes[0] for vehicle in (0, 1))
    assert (diesel.zones, ev.zones) == ((), ("centre",))
    shape = shapely.geometry.shape(problem.zones[0].outline)
    assert not shapely.MultiLineString(route_lines(problem, diesel)).intersects(shape)


@pytest.mark.parametrize(("charge", "cost", "zones"), [(12.5, 5.2, ()), (1, 4.6, ("centre",))])
def test_a_charge_is_weighed_against_the_way_round(day, charge, cost, zones):
    plan = score(day(ACROSS, zones=[zone(OLD_BRIDGE, ACROSS, charge=charge)]), {0: [1]})
    assert (plan.cost, plan.routes[0].zones) == (pytest.approx(cost, rel=0.01), zones)


@pytest.mark.parametrize("profile", ["car", "bicycle"])
def test_the_rest_of_a_closed_street_stays_open_both_to_come_and_to_leave(day, profile):
    places = [(10, 0), (12.9, 0), (13.05, 0), (14, 0), (17, 0)]  # the stretch 13..13.25 touches
    kind = VehicleType(profile=profile)
    problem = day(places, [kind], zones=[zone(FARM_LANE, places, ban=True)])
    found = blocks(problem, kind)
    assert found[0] == [row[0] for row in found] == [0, 2.9, inf, inf, inf]
    left = {left.node: left.reason for left in score(problem, {0: [1]}).undelivered}
    assert left == {2: "zone", 3: "zone", 4: "zone"}


def test_a_stop_in_a_zone_is_served_if_its_road_is_outside(day):
    places = [(10, 0), (12, 0.4)]
    problem = day(places, zones=[zone((11.5, 0.2, 12.5, 1), places, ban=True)])
    assert not score(problem, {0: [1]}).faults


def test_a_plan_that_breaks_a_ban_is_faulted_and_still_drawn(day):
    places = [(10, 0), (17, 0)]
    problem = day(places, zones=[zone(FARM_LANE, places, ban=True)])
    plan = score(problem, {0: [1]})
    assert plan.faults
    assert [len(line) > 25 for line in route_lines(problem, plan.routes[0])] == [True, True]


def test_a_depot_in_a_banned_zone_keeps_its_banned_vehicles_at_home(day, notices):
    places = [(14, 0), (10, 0)]
    problem = day(places, [DIESEL, EV], zones=[zone(FARM_LANE, places, ban=True)])
    assert (blocks(problem, DIESEL)[0][1], blocks(problem, EV)[0][1]) == (inf, 4)
    assert notices == [
        "the depot 0 is on a road in zone centre, so the vehicles that it bans stay at home: diesel"
    ]


def test_a_ban_on_the_whole_map_closes_every_road(day, notices):
    problem = day(ACROSS, zones=[zone((-5, -5, 25, 15), ACROSS, ban=True)])
    assert blocks(problem, DIESEL) == [[0, inf], [inf, 0]]
    assert "stay at home" in notices[0]


def test_two_charges_give_every_way_of_paying(day):
    zones = [zone(OLD_BRIDGE, ACROSS, "old", charge=5), zone(NEW_BRIDGE, ACROSS, "new", charge=1)]
    problem = day(ACROSS, zones=zones)
    found = {tuple(sorted(n.closed)): round(n.distances[0, 1], 1) for n in problem.networks}
    assert found == {(): 1.8, (0,): 2.6, (1,): 1.8, (0, 1): inf}
    assert score(problem, {0: [1]}).routes[0].zones == ("new",)


def test_each_line_is_as_long_as_its_leg_though_the_van_turns_round(day):
    places = [(0, 0), *np.random.default_rng(1).uniform(0, (10, 7), (120, 2)).tolist(), (0, 0)]
    problem = day(places, zones=[zone(OLD_BRIDGE, places, ban=True)])
    network, path = problem.networks_for(DIESEL)[0], [*range(len(places)), 0]
    scale = town.BLOCK_KM / (np.array(town.lon_lat(1, 1)) - town.lon_lat(0, 0))
    lines = problem.streets.lines(network, path)
    lengths = [shapely.LineString(line * scale).length for line in lines]
    assert lengths == pytest.approx(network.distances[path[:-1], path[1:]], rel=0.01, abs=0.001)


def test_a_stop_far_from_a_road_is_named_and_one_off_the_map_is_not_moved(day, notices):
    problem = day([(0, 0), (5, -2), (5, -6)], ids=["D", "farm", "far"])
    assert blocks(problem, DIESEL)[0] == [0, 5, inf]
    assert problem.networks[0].off_map == {2: pytest.approx(1.2, rel=0.01)}
    assert notices == ["these stops are far from the road where a car serves them: farm (400 m)"]


@pytest.mark.parametrize("depots", [(1,), (0, 1)])
def test_a_depot_off_the_map_is_refused(day, depots):
    with pytest.raises(InputError, match=r"town.osm.pbf: the depot 'Y' is off the map, 2\.0 km"):
        day([(0, 0), (5, -10), (1, 0)], ids=["X", "Y", "A"], depots=depots)


def test_given_times_win_and_a_profile_keeps_its_own_matrix(day, notices):
    places, truck = [(10, 0), (14, 0), (11, 0)], VehicleType(profile="truck")
    own = Network(profile="truck", distances=np.ones((3, 3)))
    problem = day(
        places,
        [DIESEL, BIKE, truck],
        times=np.full((3, 3), 7),
        networks=[own, Network(profile="bicycle", times=np.full((3, 3), 9))],
        zones=[zone(FARM_LANE, places, ban=True)],
    )
    assert [problem.networks_for(kind)[0].times[0, 2] for kind in problem.fleet] == [7, 9, 7]
    assert problem.networks_for(truck)[0].distances[0].tolist() == [0, inf, 1]
    assert route_lines(problem, score(problem, {2: [2]}).routes[0]) is None
    assert "by the places they visit" in notices[0]


def test_an_unknown_profile_is_refused(day):
    with pytest.raises(InputError, match=r"bicycle, cargo bike; not 'boat'.*--matrix boat=FILE"):
        day(ACROSS, [VehicleType(profile="boat")])


def test_a_pickled_problem_still_finds_its_lines(day):
    problem = pickle.loads(pickle.dumps(day(ACROSS)))
    there, _ = route_lines(problem, score(problem, {0: [1]}).routes[0])
    assert there[[0, -1]] == pytest.approx(problem.coordinates, abs=2e-6)


def test_a_map_is_prepared_once_with_progress(day, empty_cache):
    steps = []
    feedback = Feedback(progress=lambda *step: steps.append(step))
    day(ACROSS, feedback=feedback)
    done = [done for what, done, _ in steps if what == "preparing roads by car"]
    assert (done[0], done[-1], sorted(done)) == (0, 100, done)
    assert len(set(done)) > 10
    steps.clear()
    day([(0, 0), (1, 0)], feedback=feedback)
    assert {what for what, *_ in steps} == {"doors by car", "distances by car"}


def test_an_install_without_osrm_says_what_to_run(day, monkeypatch, tmp_path):
    monkeypatch.setattr(programs, "UNPACKED", tmp_path)
    monkeypatch.setattr(programs, "find_spec", lambda _: None)
    with pytest.raises(InputError, match=r"osrm-bindings.*run: .*pip install"):
        day(ACROSS)


def test_check_judges_a_plan_by_the_roads_driven(cli, town_map):
    cli.write("stops.csv", town.stops_table(D=ACROSS[0], A=ACROSS[1]))
    cli.write("fleet.csv", "name,fuel,capacity,range_km,cost_per_km\nvan,diesel,9,4,1\n")
    cli.write("ban.geojson", json.dumps(town.zone("centre", *OLD_BRIDGE, ban=True)))
    options = ["--fleet", "fleet.csv", "--roads", town_map]
    cli.here("stops.csv", *options, "-o", "plan.json", "--iterations", 20, "--threads", 1)
    cli.here("check", "stops.csv", "plan.json", *options)
    run = cli.here("check", "stops.csv", "plan.json", *options, "--zones", "ban.geojson", code=1)
    assert "5.2" in run.stdout + run.stderr  # the way round is beyond its range
