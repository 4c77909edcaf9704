"""Where a stop is served. Places are metres east and north; the first is the depot."""

from math import inf

import pytest

from hfcvrp import VehicleType
from hfcvrp.rules.scoring import score

PROFILES = ["van", "cargo bike"]


def why(problem):
    return [(left.reason, left.detail) for left in score(problem, {}).undelivered]


@pytest.fixture
def block(sketch):
    """Front Street along y=0 and Back Lane along y=70, joined at x=1000."""
    sketch.way((0, 0), (1000, 0), name="Front Street", alt_name="Fifth Avenue")
    sketch.way((1000, 0), (1000, 70), (0, 70), name="Back Lane")
    return sketch


@pytest.mark.parametrize("profile", PROFILES)
def test_an_address_is_served_from_its_own_street_unless_that_is_far(block, profile):
    places = [(0, 0), (300, 45), (300, 45), (300, 45), (300, 120)]
    streets = {2: "front st", 3: "5th Ave", 4: "Front Street"}
    assert block.km(*places, streets=streets, profile=profile) == [1.77, 0.3, 0.3, 1.77]


@pytest.mark.parametrize(
    "tags", [{"highway": "motorway_link"}, {"tunnel": "yes"}, {"bridge": "viaduct"}], ids=str
)
def test_a_stop_is_not_served_from_the_road_above_or_below_it(sketch, tags):
    sketch.way((0, 0), (1000, 0))
    sketch.way((1000, 0), (1000, 30), (0, 30), name="Front Street", **tags)
    assert sketch.km((0, 0), (900, 30)) == [0.9]


@pytest.mark.parametrize("profile", PROFILES)
@pytest.mark.parametrize(
    "tags",
    [
        {"highway": "service", "access": "private"},
        {"access": "destination"},
        {"highway": "pedestrian", "vehicle": "delivery"},
    ],
    ids=str,
)
def test_a_private_road_leads_to_its_stops_and_is_no_short_cut(sketch, tags, profile):
    sketch.fork(**tags)
    assert sketch.km((0, 0), (400, 5), (1000, 0), profile=profile) == [0.4, 2.0]


@pytest.mark.parametrize("profile", PROFILES)
def test_so_does_a_private_gate(sketch, profile):
    sketch.fork()
    sketch.way((0, 0), (0, -100), (0, -400))
    for gate in ((500, 0), (0, -100)):
        sketch.node(gate, barrier="gate", access="private")
    assert sketch.km((0, 0), (400, 5), (0, -400), (1000, 0), profile=profile) == [0.4, 0.4, 2.0]


def test_a_stop_at_the_mouth_of_a_private_road_does_not_open_it(sketch):
    sketch.fork(access="private")
    assert sketch.km((200, -10), (1000, 0)) == [1.8]


@pytest.mark.parametrize("shore", ["coastline", "lake", "river"])
def test_a_stop_across_water_is_not_delivered(sketch, shore):
    sketch.way((0, 0), (1000, 0))
    if shore == "coastline":
        sketch.way((-3000, 20), (3000, 20), highway=None, natural="coastline")
        sketch.ring(450, 150, 550, 250, natural="coastline")
    elif shore == "lake":
        sketch.lake(sketch.ring(0, 20, 1000, 500), sketch.ring(450, 150, 550, 250))
    else:
        sketch.way((-3000, 100), (3000, 100), highway=None, waterway="river")
    ((reason, detail),) = why(sketch.day((0, 0), (500, 200)))
    assert (reason, "across water" in detail, sketch.notices) == ("unreachable", True, [])


def test_nor_is_an_address_on_an_islet_off_its_own_street(sketch):
    sketch.way((0, 0), (1000, 0), name="Shore Road")
    sketch.lake(sketch.ring(-1500, 10, 1500, 500), sketch.ring(450, 50, 550, 150))
    assert sketch.km((0, 0), (500, 80), streets={1: "Shore Road"}) == [inf]


def test_a_footbridge_a_pier_or_a_walk_round_a_pond_will_do(sketch):
    sketch.way((0, 0), (400, 0), (1000, 0), (2000, 0), (2000, 400))
    sketch.lake(sketch.ring(-1500, 20, 1500, 500), sketch.ring(350, 150, 550, 250))
    sketch.way((400, 0), (400, 160), highway="footway", bridge="yes")
    sketch.ring(1700, 20, 1950, 60, natural="water")
    assert sketch.km((0, 0), (500, 200), (900, 60), (1850, 100)) == [0.5, 0.9, 2.1]


@pytest.mark.parametrize("stops", [[(900, 0)], [(900, 0), (800, 0), (10, 240)]], ids=len)
def test_a_depot_on_a_scrap_of_road_is_moved_to_the_roads_of_the_stops(sketch, stops):
    sketch.way((0, 0), (1000, 0))
    sketch.way((0, 200), (0, 290), (20, 290), highway="service")
    assert sketch.km((0, 280), *stops) == [0.9, 0.8, 0.01][: len(stops)]
    assert "0 (280 m)" in sketch.notices[0]


def test_a_depot_is_not_moved_to_the_scrap_where_its_only_stop_is(sketch):
    sketch.way((0, 0), (1000, 0))
    sketch.way((150, 100), (200, 100), highway="service")
    assert sketch.km((0, 0), (200, 100)) == [0.2]


def test_a_depot_across_water_serves_nothing(sketch):
    sketch.way((0, 0), (1000, 0))
    sketch.lake(sketch.ring(-1500, 20, 1500, 500), sketch.ring(450, 150, 550, 250))
    ((_, detail),) = why(sketch.day((500, 200), (100, 0)))
    assert "no road leaves the depot" in detail


def test_two_depots_keep_two_networks_that_do_not_meet(sketch):
    sketch.way((0, 0), (1000, 0))
    sketch.way((0, 500), (1000, 500))
    problem = sketch.day(
        (0, 0), (0, 500), (100, 0), (200, 0), (300, 500), (400, 500), depots=(0, 1)
    )
    assert problem.distances[:2, 2:].round(2).tolist() == [
        [0.1, 0.2, inf, inf],
        [inf, inf, 0.3, 0.4],
    ]


def test_an_address_on_a_footway_is_served_where_that_meets_a_road(block):
    block.way((0, 0), (-10, 0), (-300, 0))
    block.way((-10, 0), (-10, 150), highway="pedestrian", name="Market Row")
    block.way((600, 30), (700, 30), highway="footway", name="Hidden Walk")
    streets = {1: "Market Row", 2: "Hidden Walk"}
    assert block.km((0, 0), (-5, 140), (650, 25), streets=streets) == [0.01, 0.65]
    assert block.notices == [
        "a car cannot get to the street of these stops, and serves them from another road: 2 (25 m)"
    ]


def test_a_farm_whose_drive_is_joined_only_by_a_track_is_served_from_the_road(sketch):
    sketch.way((0, 0), (500, 0), (1000, 0))
    for x in (500, 900):
        sketch.way((x, 400), (x, 450), highway="service")
    sketch.way((500, 0), (500, 400), highway="track")
    assert sketch.km((0, 0), (500, 450), (900, 450)) == [0.5, inf]
    assert "1 (450 m)" in sketch.notices[0]


def test_a_stop_on_a_street_with_no_way_out_is_served_from_the_corner(sketch):
    sketch.way((0, 0), (500, 0), (1000, 0))
    sketch.way((500, 0), (500, 100), oneway="yes", name="Edge Street")
    problem = sketch.day((0, 0), (500, 80), (900, 0), street_names={1: "Edge Street"})
    assert problem.distances[1].round(2).tolist() == [0.5, 0, 0.4]


def test_behind_a_low_arch_a_driver_walks_a_little_way_but_not_a_long_one(sketch):
    sketch.way((0, 0), (500, 0))
    sketch.way((500, 0), (500, 20), tunnel="building_passage", maxheight="2.2")
    sketch.way((500, 20), (500, 600))
    places = [(0, 0), (500, 60), (500, 600)]
    assert sketch.km(*places) == [0.56, 1.1]
    assert sketch.km(*places, profile="van") == [0.5, inf]
    _, (_, detail) = why(sketch.day(*places, fleet=[VehicleType(profile="van")]))
    assert "no road to it from the depot 0 that this vehicle may use" in detail
