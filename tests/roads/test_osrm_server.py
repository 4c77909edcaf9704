"""--osrm, against a real server with its usual limits, on the town of tests/support/town.py."""

from math import inf

import numpy as np
import pytest
import town
from town_server import serving

from hfcvrp.model.feedback import Feedback
from hfcvrp.roads import osrm
from hfcvrp.roads.lines import route_lines, zone_notices
from hfcvrp.rules.scoring import score

ACROSS = town.stops_table(D=(5, 2), A=(5, 5))


@pytest.fixture(scope="module")
def url(town_map, tmp_path_factory):
    with serving(town_map, tmp_path_factory.mktemp("osrm"), "--max-viaroute-size=3") as address:
        yield address


def roads(url, places, feedback=None):
    positions = np.array([town.lon_lat(*place) for place in places])
    return osrm.fetch_roads(url, positions, list(map(str, places)), feedback or Feedback())


def test_a_river_is_crossed_at_the_bridge(desk, url):
    problem = desk.read(ACROSS, osrm=url)
    assert problem.distances[0, 1] == pytest.approx(9 * town.BLOCK_KM, rel=0.01)
    assert 15 < problem.distances[0, 1] / problem.times[0, 1] * 60 < 30  # km/h on such streets
    assert not desk.notices


def test_null_is_no_road(url):
    found = roads(url, [(2, 0), (13.5, 7)])
    assert found.distances.tolist() == found.times.tolist() == [[0, inf], [inf, 0]]


def test_a_stop_far_from_any_road_is_named(desk, url):
    desk.read(town.stops_table(depot=(2, 0), farm=(5, -2)), osrm=url)
    assert "far from their position: farm (400 m)" in desk.said


def test_a_map_of_another_area_is_refused(desk, url):
    assert "cover the area" in desk.refusal(town.stops_table(a=(900, 0), b=(901, 0)), osrm=url)


def test_more_stops_than_the_table_limit_are_fetched_in_blocks(url):
    xs = np.random.default_rng(1).permutation(np.linspace(11, 17, 101))
    steps = []
    found = roads(url, [(x, 0) for x in xs], Feedback(progress=lambda *step: steps.append(step)))
    assert found.distances == pytest.approx(abs(xs - xs[:, None]) * town.BLOCK_KM, abs=0.005)
    assert [step[1:] for step in steps] == [(done, 4) for done in range(5)]


def test_a_lower_table_limit_changes_no_distance(town_map, tmp_path):
    """The island's stops end up alone in one block, and must still snap as in any other."""
    places = [(2, 0), (2, 2), (5, 4), (5, 0), (2, 0), (13.2, 7), (13.6, 7)]
    tables = []
    for size in (100, 3):
        with serving(town_map, tmp_path, f"--max-table-size={size}", smallest_network=5) as address:
            tables.append(roads(address, places).distances)
    assert tables[1] == pytest.approx(tables[0], abs=0.001)
    assert tables[1][0, 4] == 0


def test_a_route_longer_than_the_server_takes_gets_a_line_for_each_leg(desk, url):
    problem = desk.read(town.stops_table(D=(11, 0), A=(15, 0), B=(12, 0), C=(14, 0)), osrm=url)
    lines = route_lines(problem, score(problem, {0: [1, 2, 3]}).routes[0])
    ends = np.array([line[[0, -1]] for line in lines])
    assert ends == pytest.approx(problem.coordinates[[[0, 1], [1, 2], [2, 3], [3, 0]]], abs=2e-6)


@pytest.mark.parametrize(
    ("fuel", "north", "terms", "said"),
    [
        ("diesel", 3.7, {"ban": True}, ["which bans it"]),
        ("diesel", 3.7, {"charge": 8}, ["which charges 8 that is not in the cost"]),
        ("diesel", 5.5, {"charge": 8}, []),  # it holds the stop, so it is paid for
        ("electric", 3.7, {"ban": True}, []),
    ],
)
def test_a_line_through_a_zone_that_is_not_paid_for_is_named(desk, url, fuel, north, terms, said):
    fleet = f"name,fuel,count,capacity,range_km\nvan,{fuel},1,10,99\n"
    problem = desk.read(
        ACROSS, fleet, osrm=url, zones=town.zone("centre", 1, 3.3, 6, north, **terms)
    )
    notices = [notice.partition(".")[0] for notice in zone_notices(score(problem, {0: [1]}))]
    assert notices == [f"vehicle van drives through zone centre, {why}" for why in said]
