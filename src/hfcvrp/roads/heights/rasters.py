"""The height of the ground at given positions. Only the cells around them are read."""

import re
from collections.abc import Sequence
from importlib.util import find_spec
from itertools import groupby, product
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from hfcvrp.model.errors import InputError, listed, quoted
from hfcvrp.model.extras import require
from hfcvrp.model.feedback import Feedback
from hfcvrp.model.geometry import METRES_PER_DEGREE, Flags, Floats, Nodes
from hfcvrp.roads.heights.files import RasterFile, raster_files, tile_name

FEET_ADVICE = "Are they feet? Then state that in the GeoTIFF: gdal_edit -units ft FILE."
_WINDOW = 512  # cells each way that are read at once
_LOWEST, _HIGHEST = -500.0, 9000.0  # metres; beyond them a value stands for "no data"
_HIGHEST_ROAD, _HIGHEST_IN_FEET = 6000.0, 30_000.0
_LEAST_WEIGHT = 0.2  # of the four cells around a position, for it to have a height
_METRES_IN = {
    r"(m|met(er|re)s?)?": 1.0,
    r"ft|foot|feet|international f(oo|ee)t": 0.3048,
    r"us[ _-]?(survey[ _])?(ft|foot|feet)|ftus|foot_us": 1200 / 3937,
    r"dm|decimet(er|re)s?": 0.1,
    r"cm|centimet(er|re)s?": 0.01,
}


class Samples(NamedTuple):
    """For each position."""

    heights: Floats  # metres; nan in a void, and where no file covers it
    cell_metres: Floats  # of the finest file that covers it; inf: none does


class _Part(NamedTuple):
    """What one file knows. A position at its edge, or by a void, has less than the whole weight."""

    cell_metres: float
    at: Nodes  # the positions that it covers
    weights: Floats
    heights: Floats


class Rasters:
    def __init__(self, paths: Sequence[Path], feedback: Feedback) -> None:
        self._files, self._feedback = raster_files(paths), feedback
        if find_spec("rasterio") is None:  # say so before any wait for roads
            require("rasterio", "roads", "--elevation")

    def sample(self, positions: Floats) -> Samples:
        """Bilinear. The finest file counts, and the next fills its voids and edges."""
        projected: dict[str, Floats] = {}
        parts = [self._part(file, positions, projected) for file in self._files]
        weights, sums = np.zeros((2, len(positions)))
        cell_metres = np.full(len(positions), np.inf)
        for _, alike in groupby(sorted(filter(None, parts), key=_fineness), _fineness):
            # Tiles may share their edges, so one that has all four cells comes first.
            for least, part in product((1 - 1e-9, 0.0), alike):
                share = np.minimum(part.weights, 1 - weights[part.at]) * (part.weights >= least)
                weights[part.at] += share
                sums[part.at] += share * part.heights
                cell_metres[part.at] = np.minimum(cell_metres[part.at], part.cell_metres)
        return Samples(sums / np.where(weights >= _LEAST_WEIGHT, weights, np.nan), cell_metres)

    def _part(
        self, file: RasterFile, positions: Floats, projected: dict[str, Floats]
    ) -> _Part | None:
        if file.corner is not None:
            within = (positions >= file.corner) & (positions <= np.add(file.corner, 1))
            if not within.all(axis=1).any():
                return None
        with file.opened() as dataset:
            _refuse_pictures(file, dataset)
            if (crs := dataset.crs.to_wkt()) not in projected:
                projected[crs] = _projected(file, dataset, positions)
            columns, rows = _cells(dataset, projected[crs])
            at = np.flatnonzero(
                (columns > -1) & (columns < dataset.width) & (rows > -1) & (rows < dataset.height)
            )
            if not len(at):
                return None
            values, weights = _corners(dataset, columns[at], rows[at])
            values = (values * dataset.scales[0] + dataset.offsets[0]) * self._unit(file, dataset)
            unit = METRES_PER_DEGREE if dataset.crs.is_geographic else dataset.crs.units_factor[1]
            cell_metres = dataset.res[1] * unit
        if (high := values[(values > _HIGHEST_ROAD) & (values < _HIGHEST_IN_FEET)]).size:
            self._feedback.may_be_lost(
                f"{file}: heights reach {high.max():,.0f} m, above any road. {FEET_ADVICE}"
            )
        known = (values >= _LOWEST) & (values <= _HIGHEST)
        total = (weights * known).sum(axis=0)
        sums = (weights * np.where(known, values, 0.0)).sum(axis=0)
        return _Part(cell_metres, at, total, sums / np.maximum(total, 1e-12))

    def _unit(self, file: RasterFile, dataset: Any) -> float:
        """In metres."""
        unit = (dataset.units[0] or "").strip()
        if not unit and dataset.crs.is_projected and dataset.crs.units_factor[1] != 1:
            self._feedback.may_be_lost(
                f"{file}: its positions are in {dataset.crs.linear_units}, and its heights state "
                f"no unit, so they are read as metres. {FEET_ADVICE}"
            )
        for names, metres in _METRES_IN.items():
            if re.fullmatch(names, unit, re.IGNORECASE):
                return metres
        raise InputError(f"{file}: its values are in {quoted(unit)}, not in metres or feet")


def _fineness(part: _Part) -> float:
    return round(part.cell_metres, 3)


def tiles_to_get(positions: Floats) -> str:
    """The names of the SRTM tiles that hold them."""
    return listed(tile_name(*corner) for corner in np.unique(np.floor(positions), axis=0))


def uncovered(samples: Samples) -> Flags:
    return np.asarray(np.isinf(samples.cell_metres))


def _refuse_pictures(file: RasterFile, dataset: Any) -> None:
    plain_bytes = dataset.dtypes[0] == "uint8" and not dataset.units[0] and dataset.scales[0] == 1
    if dataset.colorinterp[0].name in ("red", "palette") or plain_bytes:
        raise InputError(
            f"{file}: this is a picture, such as a map or a shaded relief, and holds no heights. "
            "--elevation needs an elevation model (DEM or DTM), with one band of metres."
        )
    if dataset.dtypes[0].startswith("complex"):
        raise InputError(f"{file}: its values are complex numbers, not heights")
    if not dataset.crs or dataset.transform.is_identity or dataset.transform.is_degenerate:
        raise InputError(
            f"{file}: this TIFF does not say where it lies: it has no coordinate system (CRS) or "
            "no position. Write them into it, as with gdal_translate -a_srs EPSG:CODE FILE NEW.tif."
        )


def _projected(file: RasterFile, dataset: Any, positions: Floats) -> Floats:
    """In the file's coordinates; inf where those do not reach."""
    if file.corner is not None:
        return positions
    warp = require("rasterio.warp", "roads", "--elevation")
    errors = require("rasterio._err", "roads", "--elevation")  # it has no public name for GDAL's
    try:
        return np.column_stack(warp.transform("EPSG:4326", dataset.crs, *positions.T))
    except errors.CPLE_NotSupportedError:
        raise InputError(
            f"{file}: its coordinate system (CRS) cannot be related to latitude and longitude"
        ) from None
    except errors.CPLE_BaseError:  # some position is outside the projection
        if len(positions) == 1:
            return np.full((1, 2), np.inf)
        return np.vstack([_projected(file, dataset, half) for half in np.array_split(positions, 2)])


def _cells(dataset: Any, points: Floats) -> tuple[Floats, Floats]:
    """Columns and rows, which are whole at the middle of a cell."""
    x, y = np.where(np.isfinite(points), points, np.nan).T
    if dataset.crs.is_geographic and dataset.bounds.right > 181:  # longitudes from 0 to 360
        x = np.where(x < dataset.bounds.left - 1, x + 360, x)
    back = ~dataset.transform
    return back.a * x + back.b * y + back.c - 0.5, back.d * x + back.e * y + back.f - 0.5


def _corners(dataset: Any, columns: Floats, rows: Floats) -> tuple[Floats, Floats]:
    """The four cells around each position, and their weights. One with no value is nan."""
    left, top = np.floor(columns).astype(np.intp), np.floor(rows).astype(np.intp)
    steps = np.array(list(product((0, 1), repeat=2)))
    across, down = left + steps[:, :1], top + steps[:, 1:]
    weights = (1 - np.abs(columns - across)) * (1 - np.abs(rows - down))
    values = np.full(across.shape, np.nan)
    inside = (across >= 0) & (across < dataset.width) & (down >= 0) & (down < dataset.height)
    values[inside] = _read(dataset, across[inside], down[inside])
    return values, weights


def _read(dataset: Any, columns: Nodes, rows: Nodes) -> Floats:
    values = np.empty(len(columns))
    windows = rows // _WINDOW * dataset.width + columns // _WINDOW
    order = np.argsort(windows, kind="stable")
    for cells in np.split(order, np.flatnonzero(np.diff(windows[order])) + 1):
        down, across = rows[cells], columns[cells]
        window = (down.min(), down.max() + 1), (across.min(), across.max() + 1)
        read = dataset.read(1, window=window, masked=True)[down - down.min(), across - across.min()]
        values[cells] = read.astype(np.float64).filled(np.nan)
    return values
