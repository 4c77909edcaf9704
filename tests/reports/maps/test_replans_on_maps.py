"""A day under way in GeoJSON, GPX and pictures."""

import json
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
from replanned_days import STOPS, bad_morning, replan
from report_days import CornerStreets, whole_day

from hfcvrp.model.network import Network
from hfcvrp.model.problem import Zone
from hfcvrp.reports import style
from hfcvrp.reports.maps.lines import legs_done, street_legs, strokes
from hfcvrp.reports.rendering import render

IN_DEGREES = STOPS.replace(",x,y,", ",lon,lat,").replace("0,0,10,", "e-2,0,10,")  # 1.4 km apart


def features(plan, kind):
    every = json.loads(render(".geojson", plan))["features"]
    return [each for each in every if each["properties"]["kind"] == kind]


def test_geojson_draws_each_route_through_its_failed_visits_and_handovers(tmp_path):
    plan = bad_morning(tmp_path)
    lines = [[x for x, _ in route["geometry"]["coordinates"]] for route in features(plan, "route")]
    assert lines == [[0, 10], [0, -10, -20, -30, 10, 20, 30, 0]]
    states = {f["properties"]["stop"]: f["properties"]["state"] for f in features(plan, "stop")}
    assert states == {"A": "done", "X": "done", "Y": "next", "B": "", "C": ""}
    (handover,), (broken,) = features(plan, "handover"), features(plan, "out_of_service")
    facts = [handover["properties"][key] for key in ("vehicle", "giver", "parcels", "start")]
    assert facts == ["west", "east", ["B", "C"], 610]
    assert handover["geometry"]["coordinates"] == broken["geometry"]["coordinates"] == [10, 0]


def test_a_reported_position_is_no_parking_place(tmp_path):
    seen = "vehicle,time,x,y\neast,8:05,4,3\n"
    plan = replan(tmp_path, "8:06", progress=seen, out_of_service=["east"])
    assert plan.routes[0].stops == ()
    assert features(plan, "route")[0]["geometry"]["coordinates"] == [[0, 0], [4, 3]]
    assert features(plan, "parking") == []
    assert b"Parking" not in render(".svg", plan)


def test_gpx_tells_a_handover_from_the_stop_at_its_place(tmp_path):
    rows = "id,status,time\nA,done,8:15\nW,failed,8:15\n"
    plan = replan(tmp_path, "8:15", IN_DEGREES, progress=rows, out_of_service=["east", "spare"])
    east, west = ElementTree.fromstring(render(".gpx", plan)).findall("{*}rte")
    assert [kind.text for kind in east.findall(".//{*}type")] == ["depot", "stop"]
    points = {point.findtext("{*}type"): point for point in west.findall("{*}rtept")}
    assert points["failed"].findtext("{*}desc") == "08:05, done"
    assert points["handover"].findtext("{*}name") == "A"
    assert points["handover"].findtext("{*}desc").endswith("collect 2 parcels from east")


def test_a_picture_greys_the_legs_that_are_done(tmp_path):
    plan = bad_morning(tmp_path)
    west = plan.routes[1]
    pieces = strokes(plan.problem, west, legs_done(west.steps))
    assert [piece.points[:, 0].tolist() for piece in pieces if piece.past] == [[0, -10], [-10, -20]]
    picture = render(".svg", plan).decode()
    assert [word for word in (style.PAST, "Done by 09:10", ">east<") if word not in picture] == []
    assert style.PAST not in render(".svg", whole_day()).decode()


def test_each_leg_follows_the_streets_of_its_own_network():
    class Streets(CornerStreets):
        def lines(self, network, path):
            asked.append((network.closed, list(path)))
            return super().lines(network, path)

    plan, asked = whole_day(), []
    problem, route = plan.problem, replace(plan.routes[0], networks=(0, 0, 1, 1, 1))
    networks = [Network(distances=problem.distances, closed=frozenset(z)) for z in ((), (0,))]
    zone = Zone(name="centre", inside=np.zeros(problem.size, bool), charge=1)
    problem = problem.replace(streets=Streets(problem.coordinates), networks=networks, zones=[zone])
    assert len(street_legs(problem, route)) == 5
    assert asked == [(frozenset(), [0, 1, 2]), ({0}, [2, 0, 3, 0])]


def test_maps_carry_promises_and_locks():
    plan = replace(whole_day(), promises={"B": (510, 540)}, locked=frozenset("B"))
    a, b, *_ = (feature["properties"] for feature in features(plan, "stop"))
    keys = ("eta_from", "eta_to", "locked")
    assert [[stop[key] for key in keys] for stop in (a, b)] == [
        [None, None, False],
        [510, 540, True],
    ]
    assert "08:40, promised 08:30–09:00" in render(".gpx", plan).decode()
