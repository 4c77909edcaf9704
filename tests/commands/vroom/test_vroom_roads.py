"""A real OSRM server and a map, of the town of tests/support/town.py."""

import json
import socket

import numpy as np
import pytest
import town
from town_server import serving
from vroom_requests import answered, column, on_a_line, only_route, steps, task

from hfcvrp.roads import client

SOUTH, NORTH, ISLAND = (5, 2), (5, 5), (13.5, 7)  # by the bridge, the first two are 9 blocks apart
ACROSS = pytest.approx(9 * town.BLOCK_KM * 1000, rel=0.02)


@pytest.fixture(scope="module")
def town_map(tmp_path_factory):
    return town.draw(tmp_path_factory.mktemp("town") / "town.osm.pbf")


@pytest.fixture(scope="module")
def server(town_map, tmp_path_factory):
    with serving(town_map, tmp_path_factory.mktemp("osrm")) as address:
        yield "-r", "osrm", "-a", "car:127.0.0.1", "-p", f"car:{address.rpartition(':')[2]}"


@pytest.fixture(params=["server", "map"])
def roads(request, server, town_map):
    return server if request.param == "server" else ("--roads", town_map)


def to(*places, key="start", **van):
    jobs = [{"id": n, "location": town.lon_lat(*place)} for n, place in enumerate(places)]
    return {"vehicles": [{"id": 1, key: town.lon_lat(*SOUTH), **van}], "jobs": jobs}


def decoded(line):
    numbers, bits, shift = [], 0, 0
    for letter in (code - 63 for code in line.encode()):
        bits, shift = bits | (letter & 31) << shift, shift + 5
        if letter < 32:
            numbers.append(~(bits >> 1) if bits & 1 else bits >> 1)
            bits = shift = 0
    return np.reshape(numbers, (-1, 2)).cumsum(axis=0)[:, ::-1] / 1e5


@pytest.mark.parametrize("mode", [(), ("-c",)])
@pytest.mark.parametrize(("key", "way"), [("start", 1), ("end", -1)])
def test_geometry_follows_the_roads(roads, mode, key, way):
    route = only_route(to(NORTH, key=key, steps=steps("job 0")), "-g", *roads, *mode)
    line = decoded(route["geometry"])[::way]
    assert route["distance"] == ACROSS
    assert line[[0, -1]] == pytest.approx(np.array([town.lon_lat(*SOUTH), town.lon_lat(*NORTH)]))
    assert line[:, 0].min() == pytest.approx(town.lon_lat(2, 0)[0], abs=1e-5)
    assert np.hypot(*np.diff(line, axis=0).T).max() < 0.003  # no leap across the river


def test_without_g_the_answer_has_no_distances(roads):
    route = only_route(to(NORTH), *roads)
    assert route["cost"] == pytest.approx(route["duration"], abs=1)
    assert route["duration"] > 100
    assert not route.keys() & {"distance", "geometry"}


@pytest.mark.parametrize("own", [False, True])
def test_the_roads_give_only_what_the_matrices_leave_out(roads, own):
    van = {"start": town.lon_lat(*SOUTH), "end": town.lon_lat(*SOUTH), "costs": {"per_km": 1}}
    request = on_a_line([task(1, location=town.lon_lat(*NORTH))], van)
    if not own:
        del request["matrices"]["car"]["distances"]
    route = only_route(request, *roads, *["-g"] * own)
    assert (route["duration"], "geometry" in route) == (200, own)
    assert column(route, "distance")[1] == (1000 if own else ACROSS)


def test_a_place_with_no_route_is_a_routing_error_on_a_server(server):
    answer, _ = answered(to(NORTH, ISLAND), *server)
    assert answer["code"] == 3
    assert "no route from jobs[1].location" in answer["error"]
    assert "no road within 35 km of jobs[0]" in answered(to((900, 0)), *server)[0]["error"]


def test_a_profile_with_no_server_is_an_input_error(server):
    answer, _ = answered(to(NORTH, profile="bike"), *server)
    assert answer["code"] == 2
    assert "'bike' has no server" in answer["error"]


def test_a_server_that_is_down_is_a_routing_error(monkeypatch):
    monkeypatch.setattr(client, "RETRY_PAUSES", ())
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        answer, _ = answered(to(NORTH), "-a", "127.0.0.1", "-p", unheard.getsockname()[1])
    assert answer["code"] == 3


def test_on_a_map_a_bike_takes_the_footbridge(town_map):
    route = only_route(to(NORTH, profile="bike"), "--roads", town_map, "-g")
    assert route["distance"] == pytest.approx(5 * town.BLOCK_KM * 1000, rel=0.02)


def test_a_zone_charges_all_but_electric_vehicles(roads, cli):
    zones = cli.write("z.json", json.dumps(town.zone("north", 3, 4.5, 7, 5.5, charge=5000)))
    for electric in False, True:
        route = only_route(to(NORTH, electric=electric), "--zones", zones, *roads)
        assert route["cost"] - route["duration"] == pytest.approx(5000 * (not electric), abs=1)


def test_a_vehicle_with_no_start_pays_for_no_way_to_its_first_task(town_map, cli):
    zones = cli.write("z.json", json.dumps(town.zone("lane", 3, 0.8, 7, 1.2, charge=5000)))
    request = to((8, 1), key="end")  # from its end, the one-way lane would lead through the zone
    request["vehicles"][0]["end"] = town.lon_lat(2, 1)
    route = only_route(request, "--zones", zones, "--roads", town_map)
    assert column(route, "arrival")[:2] == [0, 0]
    assert route["cost"] == pytest.approx(route["duration"], abs=1)
