"""Small files of heights, made in a test. `height` takes longitudes and latitudes."""

import zipfile
from math import cos, radians

import numpy as np
import rasterio
from rasterio.transform import Affine
from rasterio.warp import transform

from hfcvrp import VehicleType
from hfcvrp.model.feedback import Feedback
from hfcvrp.roads.heights.networks import with_relief
from hfcvrp.roads.heights.rasters import Rasters

EV = {"electric": True, "battery": 40, "use_empty": 0.2, "mass_kg": 2500}


def write_tile(path, height, west=5, south=52, cells=1201):
    """SRTM, zipped if the name says so."""
    lon, lat = np.meshgrid(np.linspace(west, west + 1, cells), np.linspace(south + 1, south, cells))
    data = np.rint(np.broadcast_to(height(lon, lat), lon.shape)).astype(">i2").tobytes()
    if path.suffix == ".zip":
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr(path.stem, data)
    else:
        path.write_bytes(data)
    return path


def write_tiff(path, height, corner=(5, 52.1), cell=0.001, shape=(100, 100), units=None, **more):
    """From its north-west corner, in the file's own coordinates."""
    profile = {"driver": "GTiff", "count": 1, "dtype": "float32", "crs": "EPSG:4326"} | more
    place = Affine(cell, 0, corner[0], 0, -cell, corner[1])
    rows, columns = np.indices(shape) + 0.5
    x, y = corner[0] + cell * columns, corner[1] - cell * rows
    if profile["crs"] not in (None, "EPSG:4326"):
        x, y = np.reshape(transform(profile["crs"], "EPSG:4326", x.flat, y.flat), (2, *shape))
    with rasterio.open(path, "w", height=shape[0], width=shape[1], transform=place, **profile) as f:
        f.write(np.broadcast_to(height(x, y), (f.count, *shape)).astype(profile["dtype"]))
        if units:
            f.units = [units]
    return path


def hilly_day(sketch, height, *places, fleet=None, **arguments):
    """`Sketch.day` on ground whose `height` takes the sketch's metres; None: no --elevation."""

    def in_metres(lon, lat):
        return height((lon - 5) * 111_552 * cos(radians(52)), (lat - 52) * 111_267)

    feedback, rasters = Feedback(sketch.notices.append), None
    if height:  # from -700 to 6,800 m east, and from -1,100 to 2,200 m north
        path = sketch.path.with_suffix(".tif")
        rasters = Rasters([write_tiff(path, in_metres, (4.99, 52.02), 3e-4, (100, 370))], feedback)
    problem = sketch.day(*places, fleet=fleet or [VehicleType(**EV)], **arguments)
    return with_relief(problem, rasters, feedback)
