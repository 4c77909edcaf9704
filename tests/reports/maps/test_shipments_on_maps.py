"""Shipments, and a vehicle with no start, in GeoJSON, GPX and pictures."""

import json
import re

import numpy as np
from matplotlib.figure import Figure
from report_days import CornerStreets
from written_days import courier_day, request_day

from hfcvrp.reports.maps.picture import draw
from hfcvrp.reports.rendering import render


def features(plan, *kinds):
    every = json.loads(render(".geojson", plan))["features"]
    return [each for each in every if each["properties"]["kind"] in kinds]


def test_each_end_of_a_shipment_names_the_other():
    points = [each["properties"] for each in features(courier_day(), "stop", "undelivered")]
    goes_to = {point["stop"]: point["goes_to"] for point in points if "goes_to" in point}
    came = {point["collected_at"]: point["stop"] for point in points if "collected_at" in point}
    assert goes_to == came == {"P1": "D1", "P2": "D2", "P3": "D3"}
    remarks = re.findall("<desc>(.*?)</desc>", render(".gpx", courier_day()).decode())
    assert remarks[:2] + remarks[3:4] == ["08:04", "08:14, goes to D1", "08:34, collected at P1"]


def test_a_vehicle_with_no_start_is_drawn_from_its_first_stop():
    straight = request_day()
    for plan in straight, request_day(streets=CornerStreets(straight.problem.coordinates)):
        assert features(plan, "route")[0]["geometry"]["coordinates"][0] == [0.1, 51.525]
        assert [each["properties"]["stop"] for each in features(plan, "depot")] == ["start"]
        assert 'lat="0.0' not in render(".gpx", plan).decode()


def test_a_picture_is_framed_without_the_start_that_is_nowhere():
    figure = Figure()
    draw(request_day(), None, figure)
    assert np.ptp(figure.axes[0].get_ylim()) < 100_000  # metres; the placeholder is 6,000 km off
    assert "anywhere" not in [label.get_text() for label in figure.axes[0].texts]
