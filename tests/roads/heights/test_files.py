import zipfile

import numpy as np
import pytest
from rasters import write_tiff, write_tile

from hfcvrp.model.errors import InputError
from hfcvrp.model.feedback import Feedback
from hfcvrp.roads.heights.files import tile_name
from hfcvrp.roads.heights.rasters import Rasters


def level(lon, lat):
    return 70


def height(path, position=(5.05, 52.05)):
    return Rasters([path], Feedback()).sample(np.array([position])).heights[0]


def refusal(path):
    with pytest.raises(InputError) as error:
        height(path)
    assert str(error.value).startswith(str(path))
    return str(error.value)


@pytest.mark.parametrize("name", ["N52E005.hgt", "n52e005.HGT", "N52E005.SRTMGL3.hgt.zip"])
def test_a_tile_opens_zipped_or_not(tmp_path, name):
    assert height(write_tile(tmp_path / name, level)) == pytest.approx(70)


def test_a_tile_of_one_second_south_and_west(tmp_path):
    tile = write_tile(tmp_path / "S34W071.hgt", lambda lon, _: 3600 * (lon + 71), -71, -34, 3601)
    assert height(tile, (-70.75, -33.5)) == pytest.approx(900)
    assert tile_name(-70.75, -33.5) == tile.name


def test_of_a_folder_only_the_tiles_that_are_needed_are_read(tmp_path):
    (tmp_path / "below").mkdir()
    with zipfile.ZipFile(tmp_path / "below" / "N31.zip", "w") as archive:
        archive.write(write_tile(tmp_path / "made", level), "N31/N52E005.hgt")
        archive.writestr("N31/N53E005.hgt", "broken")
    for name in ("N10E010.hgt", "readme.txt", "._N52E005.hgt"):
        (tmp_path / name).write_text("broken")
    assert height(tmp_path) == pytest.approx(70)


@pytest.mark.parametrize("name", ["N52E005.hgt", "N52E005.hgt.zip", "dem.tif"])
def test_a_file_that_is_cut_short_says_so(tmp_path, name):
    path = (write_tiff if name.endswith("tif") else write_tile)(tmp_path / name, level)
    path.write_bytes(path.read_bytes()[: path.stat().st_size // 3])
    assert "damaged or cut short" in refusal(path)


@pytest.mark.parametrize("name", ["andorra.hgt", "N92E005.hgt", "alps.hgt.zip"])
def test_a_tile_must_be_named_after_its_corner(tmp_path, name):
    assert "as in N42E001.hgt" in refusal(write_tile(tmp_path / name, level))


def test_a_path_with_no_heights_is_refused(tmp_path):
    assert "cannot be read" in refusal(tmp_path / "N52E005.hgt")
    assert "holds no heights" in refusal(tmp_path)


def test_a_file_that_points_to_others_is_not_followed(tmp_path):
    source = write_tiff(tmp_path / "real.tif", level)
    virtual = f"""<VRTDataset rasterXSize="100" rasterYSize="100"><SRS>EPSG:4326</SRS>
        <GeoTransform>5,0.001,0,52.1,0,-0.001</GeoTransform><VRTRasterBand band="1"><SimpleSource>
        <SourceFilename>{source}</SourceFilename></SimpleSource></VRTRasterBand></VRTDataset>"""
    for name, cause in {"dem.tif": "does not begin as a TIFF", "dem.vrt": "no heights"}.items():
        (tmp_path / name).write_text(virtual)
        assert cause in refusal(tmp_path / name)


def test_files_beside_a_geotiff_are_not_opened(tmp_path):
    beside = '<PAMDataset><PAMRasterBand band="1"><Scale>2</Scale></PAMRasterBand></PAMDataset>'
    (tmp_path / "dem.tif.aux.xml").write_text(beside)
    assert height(write_tiff(tmp_path / "dem.tif", level)) == pytest.approx(70)


def test_a_name_is_never_read_as_an_address(tmp_path):
    path = write_tiff(tmp_path / "dem.tif", level).rename(tmp_path / "höhe #1 (a!b) 50%.tif")
    assert height(path) == pytest.approx(70)
