import json

import numpy as np
import pytest

from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.problem import Problem
from hfcvrp.reports.maps import geojson
from hfcvrp.reports.maps.antimeridian import cut_at_antimeridian
from hfcvrp.rules.scoring import score


@pytest.mark.parametrize(
    ("line", "pieces"),
    [
        ([[-10, 0], [10, 5]], [[[-10, 0], [10, 5]]]),
        ([[179, 0], [-177, 8]], [[[179, 0], [180, 2]], [[-180, 2], [-177, 8]]]),
        ([[-177, 8], [179, 0]], [[[-177, 8], [-180, 2]], [[180, 2], [179, 0]]]),
        ([[180, 1], [-179, 2]], [[[-180, 1], [-179, 2]]]),
        ([[179, 1], [-180, 2]], [[[179, 1], [180, 2]]]),
        ([[180, 1], [-180, 2]], [[[-180, 1], [-180, 2]]]),
        ([[179, 0], [180, 1], [-179, 2]], [[[179, 0], [180, 1]], [[-180, 1], [-179, 2]]]),
    ],
)
def test_a_line_is_cut_where_it_crosses(line, pieces):
    assert cut_at_antimeridian(np.array(line, dtype=float)) == pieces


@pytest.mark.parametrize(
    ("geographic", "shape", "parts"), [(True, "MultiLineString", 3), (False, "LineString", 3)]
)
def test_a_route_is_cut_on_the_globe_and_not_on_a_plane(geographic, shape, parts):
    places = [[179.9, -16.8], [-179.9, -16.7]]
    problem = Problem(
        demand=[0, 1], fleet=[VehicleType()], coordinates=places, geographic=geographic
    )
    geometry = json.loads(geojson.render(score(problem, {0: [1]})))["features"][0]["geometry"]
    assert (geometry["type"], len(geometry["coordinates"])) == (shape, parts)
