"""--elevation as a planner gives it."""

import numpy as np
import pytest
from rasters import write_tiff
from sketch import lon_lat

from hfcvrp.commands.saved_matrices import save_matrix

STOPS = "id,type,lat,lon\nD,depot,52.01,5.01\nA,,52.05,5.05\n"
FLEET = "name,fuel,capacity,battery_kwh,kwh_per_km,mass_kg\nev,electric,10,40,0.2,2500\n"


@pytest.fixture
def ramp(tmp_path):
    """10 m higher for each hundredth of a degree east, with a void beyond 5.08."""
    path = tmp_path / "ramp.tif"
    return (write_tiff(path, lambda lon, _: np.where(lon < 5.08, 1000 * (lon - 5), np.nan)),)


def test_without_a_map_each_place_gets_the_height_of_the_ground(desk, ramp):
    problem = desk.read(STOPS, FLEET, elevation=ramp, detour=1.3, strict=True)
    assert problem.elevation == pytest.approx([10, 50])
    assert not desk.notices


def test_a_place_with_no_height_takes_the_nearest_and_the_notice_names_the_tile(desk, ramp):
    problem = desk.read(STOPS + "V,,52.05,5.09\nS,,51.99,5.01\n", FLEET, elevation=ramp)
    assert problem.elevation == pytest.approx([10, 50, 50, 10])
    assert "does not cover S, so the nearest place's height counts there. Add N51E005" in desk.said
    assert "has a void at V" in desk.said


def test_the_files_replace_the_column_where_they_have_a_height(desk, ramp):
    stops = "id,type,lat,lon,elevation\nD,depot,52.01,5.01,1\nV,,52.05,5.09,77\n"
    assert desk.read(stops, FLEET, elevation=ramp).elevation == pytest.approx([10, 77])
    assert "the heights of --elevation replace those of the table" in desk.said


def test_it_needs_latitudes(desk, ramp):
    assert "--elevation needs the columns lat and lon" in desk.refusal(fleet=FLEET, elevation=ramp)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({}, "it needs an EV with battery_kwh and mass_kg"),
        ({"energy_matrix": ",D,A\nD,0,1\nA,1,0\n"}, "--energy-matrix gives the energy"),
    ],
)
def test_heights_that_change_nothing_get_a_notice_and_fail_strict(desk, ramp, options, cause):
    fleet = "name,fuel,capacity,battery_kwh,kwh_per_km\nev,electric,10,40,0.2\n"
    assert desk.read(STOPS, fleet, elevation=ramp, **options).elevation is None
    assert f"--elevation has no effect, since {cause}" in desk.said
    assert cause in desk.refusal(STOPS, fleet, elevation=ramp, strict=True, **options)


def test_with_a_server_heights_count_at_the_stops_only(desk, ramp, monkeypatch):
    monkeypatch.setattr("hfcvrp.roads.osrm.with_server", lambda problem, *_: problem)
    problem = desk.read(STOPS, FLEET, elevation=ramp, osrm="http://unused.invalid")
    assert problem.elevation == pytest.approx([10, 50])
    assert "a pass between two is not seen" in desk.said


def test_a_saved_matrix_says_that_it_lacks_the_hills(desk, ramp, sketch, tmp_path, capsys):
    sketch.way((500, 500), (2000, 500))
    rows = [
        "{},{},{}".format(name, *lon_lat(x, 500)) for name, x in (("D,depot", 500), ("A,", 2000))
    ]
    stops = "\n".join(["id,type,lon,lat", *rows])
    problem = desk.read(stops, FLEET, elevation=ramp, roads=sketch.save())
    assert problem.elevation == pytest.approx([7.3, 29.1], abs=1)
    save_matrix(tmp_path / "km.csv", problem, "distances")
    assert "does not hold the hills and speeds" in " ".join(capsys.readouterr().err.split())
