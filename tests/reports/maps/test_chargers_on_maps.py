"""A charger that is used has its own mark on each map, and is no stop."""

import json
from xml.etree import ElementTree

from charging_days import charging_day

from hfcvrp.reports import style
from hfcvrp.reports.rendering import render


def test_geojson_has_a_point_for_each_charge():
    features = json.loads(render(".geojson", charging_day()))["features"]
    route, *points = (feature["properties"] for feature in features)
    kinds = {point["stop"]: point["kind"] for point in points}
    assert kinds == {"A": "stop", "B": "stop", "C": "charger", "Yard": "depot"}
    assert points[2].items() >= {("vehicle", "ev"), ("kwh", 10), ("charging_cost", 5)}
    assert features[3]["geometry"]["coordinates"] in features[0]["geometry"]["coordinates"]
    assert route["stops"] == ["A", "B"]


def test_gpx_leads_by_way_of_the_charger():
    points = ElementTree.fromstring(render(".gpx", charging_day())).findall(".//{*}rtept")
    assert [point.findtext("{*}type") for point in points[2:]] == ["stop", "charger", "depot"]
    assert points[3].findtext("{*}desc") == "10:20 charge 10 kWh"


def test_a_picture_shows_only_the_chargers_that_are_used():
    picture = render(".svg", charging_day()).decode()
    assert style.CHARGER in picture
    assert (">C<" in picture, ">far<" in picture) == (True, False)
    assert style.CHARGER not in render(".svg", charging_day({"battery": 50})).decode()
