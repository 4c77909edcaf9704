"""The column `elevation`."""

import pytest
from table_days import FLEET

HEAVY = "fuel,capacity,battery_kwh,kwh_per_km,mass_kg\nev,100,40,0.2,2300\n"


def day(*cells, header="elevation", apart=20):
    rows = (f"{'DABC'[n]},{'depot' * (n == 0)},{apart * n},0,{c}" for n, c in enumerate(cells))
    return "\n".join([f"id,type,x,y,{header}", *rows])


@pytest.mark.parametrize(
    "header", ["elevation", "Altitude (m)", "Höhe ü. NN", "Altitud", "Altitudine", "Hoogte NAP"]
)
def test_heights_are_metres_and_may_be_negative(desk, header):
    assert desk.read(day(-4, "310 m", header=header), HEAVY).elevation.tolist() == [-4, 310]
    assert desk.notices == []


@pytest.mark.parametrize(
    ("header", "cell"), [("Elevation (ft)", 1000), ("elevation_ft", 1000), ("elevation", "1000 ft")]
)
def test_feet_are_converted(desk, header, cell):
    assert desk.read(day(0, cell, header=header), HEAVY).elevation[1] == pytest.approx(304.8)
    assert desk.notices == []


def test_an_empty_cell_takes_the_depots_height(desk):
    assert desk.read(day(100, "", 300), HEAVY, strict=True).elevation.tolist() == [100, 100, 300]
    assert "takes the depot's, 100 m: A" in desk.said


def test_a_depot_with_no_height_takes_the_nearest_and_is_not_put_at_sea_level(desk):
    stops = "id,x,y,elevation\nA,50,0,900\nB,1,0,700\n"
    assert desk.read(stops, HEAVY, depot=(0, 0)).elevation.tolist() == [900, 700, 700]
    assert "700 m of B" in desk.refusal(stops, HEAVY, depot=(0, 0), strict=True)


@pytest.mark.parametrize(
    ("stops", "fleet", "doubt"),
    [
        (day(5280, 5400), HEAVY, "reaches 5,400"),
        (day(100, 9000), HEAVY, "where roads lie"),
        (day(100, 1300, apart=1), HEAVY, "1,200 m in 1.0 km between D and A"),
        (day(100, 400), HEAVY.replace("mass_kg", "Curb weight (lb)"), "names no unit"),
    ],
)
def test_heights_that_look_like_feet_get_a_notice(desk, stops, fleet, doubt):
    desk.read(stops, fleet)
    assert doubt in desk.said
    assert "in feet" in desk.said


def test_without_mass_the_column_is_carried_along_and_fails_strict(desk):
    problem = desk.read(day(1, 2), FLEET)
    assert problem.elevation is None
    assert list(problem.columns["elevation"]) == ["1", "2"]
    assert "mass_kg" in desk.refusal(day(1, 2), FLEET, strict=True)


def test_a_header_that_may_be_a_parcels_height_counts_only_where_hills_do(desk):
    desk.read(day(100, 200, header="Höhe"), FLEET)
    assert desk.notices == []
    assert desk.read(day(10, 20, header="Höhe (cm)"), HEAVY).elevation is None
    assert desk.read(day(100, 200, header="Höhe"), HEAVY).elevation.tolist() == [100, 200]
    assert "read as the height above sea level" in desk.said
