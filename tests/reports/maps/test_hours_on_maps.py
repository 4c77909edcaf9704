"""Set-up and lateness in GeoJSON and GPX."""

import json
import re

from call_days import late_round, round_with_a_door

from hfcvrp.reports.rendering import render


def stops(plan):
    features = json.loads(render(".geojson", plan))["features"]
    return [each["properties"] for each in features if each["properties"]["kind"] == "stop"]


def test_a_point_has_set_up_and_lateness_only_on_a_day_with_them():
    minutes = [(stop["setup_spent_min"], stop["late_min"]) for stop in stops(late_round())]
    assert minutes == [(4, 0), (0, 0), (0, 0), (4, 10)]
    assert not {"setup_spent_min", "late_min"} & stops(round_with_a_door())[0].keys()


def test_a_late_waypoint_says_so():
    remarks = re.findall("<desc>(.*?)</desc>", render(".gpx", late_round()).decode())
    assert remarks == ["08:10", "08:16", "08:18", "08:40, 10 min late"]
