import sys

import numpy as np
import pytest
import rasterio
from rasters import write_tiff, write_tile

from hfcvrp.model.errors import InputError
from hfcvrp.model.feedback import Feedback
from hfcvrp.roads.heights.rasters import Rasters, tiles_to_get, uncovered

MIDDLE = (5.05, 52.05)


def ramp(lon, lat):
    return 12_000 * (lon - 5) + 2400 * (lat - 52)


def sample(paths, *positions, notices=None):
    feedback = Feedback(pytest.fail if notices is None else notices.append)
    return Rasters(paths, feedback).sample(np.array(positions or [MIDDLE]))


def test_heights_run_evenly_over_the_edge_between_two_geotiffs(tmp_path):
    files = [write_tiff(tmp_path / f"{west}.tif", ramp, (west, 52.1)) for west in (5, 5.1)]
    positions = np.linspace((5.098, 52.0512), (5.102, 52.0534), 17)
    assert sample(files, *positions).heights == pytest.approx(ramp(*positions.T), abs=0.01)


def test_and_between_two_tiles(tmp_path):
    def ridge(lon, lat):
        return np.maximum(500 - 12_000 * np.abs(lon - 6), 0)

    files = [write_tile(tmp_path / f"N52E00{west}.hgt", ridge, west) for west in (5, 6)]
    positions = np.linspace((5.999, 52.5), (6.001, 52.5), 11)
    assert sample(files, *positions).heights == pytest.approx(ridge(*positions.T), abs=0.01)


def test_a_geotiff_may_have_any_coordinate_system(tmp_path):
    path = write_tiff(tmp_path / "utm.tif", ramp, (638_000, 5_771_000), 50, crs="EPSG:32631")
    found = sample([path], MIDDLE, (-175, -52))
    assert found.heights[0] == pytest.approx(ramp(*MIDDLE), abs=0.1)
    assert found.cell_metres.tolist() == [50, np.inf]


def test_a_position_that_its_projection_cannot_show_is_not_covered(tmp_path):
    crs = "+proj=ortho +lat_0=52.05 +lon_0=5.05"
    path = write_tiff(tmp_path / "globe.tif", ramp, (-500, 500), 10, crs=crs)
    assert uncovered(sample([path], MIDDLE, (-175, -52))).tolist() == [False, True]


@pytest.mark.parametrize(("void", "nodata"), [(-32768, None), (np.nan, None), (0, 0), (3e38, None)])
def test_a_void_has_no_height_and_pulls_no_neighbour_down(tmp_path, void, nodata):
    path = write_tiff(tmp_path / "a.tif", lambda x, _: np.where(x < 5.05, 800, void), nodata=nodata)
    found = sample([path], MIDDLE, (5.07, 52.05))
    assert found.heights == pytest.approx([800, np.nan], nan_ok=True)
    assert not uncovered(found).any()


def test_the_finest_file_counts_and_a_coarser_fills_its_voids(tmp_path):
    coarse = write_tiff(tmp_path / "a.tif", lambda *_: 10, cell=0.01)
    fine = write_tiff(tmp_path / "b.tif", lambda lon, _: np.where(lon < 5.05, 20, np.nan))
    assert sample([coarse, fine], (5.02, 52.05), (5.08, 52.05)).heights == pytest.approx([20, 10])


def test_a_huge_geotiff_is_read_only_around_the_positions(tmp_path):
    size, place = 400_000, rasterio.Affine(1e-5, 0, 5, 0, -1e-5, 54)  # 640 GB if read whole
    profile = {"count": 1, "dtype": "float32", "crs": "EPSG:4326", "transform": place}
    tiles = {"tiled": True, "blockxsize": 1024, "blockysize": 1024, "sparse_ok": True}
    with rasterio.open(tmp_path / "a.tif", "w", "GTiff", size, size, **profile, **tiles) as file:
        file.write(np.full((20, 20), 55, "float32"), 1, window=((0, 20), (0, 20)))
    found = sample([tmp_path / "a.tif"], (5.0001, 53.9999), (8.9, 50.1))
    assert found.heights == pytest.approx([55, 0])


@pytest.mark.parametrize("unit", ["ft", "US survey foot", "Feet"])
def test_heights_that_state_feet_are_converted(tmp_path, unit):
    path = write_tiff(tmp_path / "a.tif", lambda *_: 10_000, units=unit)
    assert sample([path]).heights[0] == pytest.approx(3048, abs=0.01)


def test_heights_that_look_like_feet_get_a_notice(tmp_path):
    high = write_tiff(tmp_path / "high.tif", lambda *_: 7900)
    plane = write_tiff(tmp_path / "plane.tif", lambda *_: 90, (1e6, 2e5), 10, crs="EPSG:2263")
    sample([high, plane], MIDDLE, (-73.942, 40.714), notices=(notices := []))
    assert "high.tif: heights reach 7,900 m, above any road. Are they feet?" in notices[0]
    assert "plane.tif: its positions are in US survey foot" in notices[1]


@pytest.mark.parametrize(
    ("profile", "cause"),
    [
        ({"crs": None}, "no coordinate system"),
        ({"count": 3, "dtype": "uint8"}, "is a picture"),
        ({"dtype": "uint8"}, "is a picture"),
        ({"units": "degC"}, "not in metres or feet"),
    ],
)
def test_a_tiff_that_holds_no_heights_is_refused(tmp_path, profile, cause):
    with pytest.raises(InputError, match=rf"a\.tif: .*{cause}"):
        sample([write_tiff(tmp_path / "a.tif", lambda *_: 9, **profile)])


def test_a_local_grid_cannot_be_placed(tmp_path):
    with rasterio.open(write_tiff(tmp_path / "a.tif", ramp), "r+") as file:
        file.crs = 'LOCAL_CS["site",UNIT["metre",1]]'
    with pytest.raises(InputError, match="cannot be related to latitude and longitude"):
        sample([tmp_path / "a.tif"])


def test_tiles_are_named_by_their_south_west_corners():
    assert tiles_to_get(np.array([(1.5, 42.5), (1.7, 42.1)])) == "N42E001.hgt"
    assert tiles_to_get(np.array([(-0.1, 51.5)])) == "N51W001.hgt"


def test_without_rasterio_the_error_names_the_extra(tmp_path, monkeypatch):
    path = write_tiff(tmp_path / "a.tif", ramp)
    monkeypatch.setitem(sys.modules, "rasterio", None)
    with pytest.raises(InputError, match=r"--elevation needs the package rasterio.*\[roads\]"):
        sample([path])
