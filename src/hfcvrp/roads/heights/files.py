"""The files that --elevation names: which they are, and opening one without leaving the disk."""

import math
import os
import re
import warnings
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import Any

from hfcvrp.model.errors import InputError
from hfcvrp.model.extras import require

_TILE_NAME = re.compile(r"([NS])(\d\d)([EW])(\d{3})(\D.*)?\.hgt", re.IGNORECASE)
_TILE_BYTES = (2 * 1201**2, 2 * 3601**2, 2 * 1801 * 3601)  # 3", 1", and 1" far from the equator
_TIFF_MARKS = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")
_ENDINGS = (".hgt", ".zip", ".tif", ".tiff")
# GDAL would open the files beside a raster with any driver, and some drivers follow URLs.
_THIS_FILE_ONLY = {"GDAL_DISABLE_READDIR_ON_OPEN": "EMPTY_DIR", "GDAL_PAM_ENABLED": "NO"}
_BLOCK_CACHE_BYTES = 64 << 20


@dataclass(frozen=True)
class RasterFile:
    path: Path
    member: str | None = None  # its name in the archive at `path`
    corner: tuple[int, int] | None = None  # west and south of an SRTM tile; None: a GeoTIFF

    def __str__(self) -> str:
        named = self.member is None or PurePosixPath(self.member).name == self.path.stem
        return str(self.path) if named else f"{self.path}, {self.member}"

    @contextmanager
    def opened(self) -> Iterator[Any]:
        """As a rasterio dataset. What rasterio raises inside becomes an `InputError`."""
        rasterio = require("rasterio", "roads", "--elevation")
        try:
            with ExitStack() as stack:
                stack.enter_context(warnings.catch_warnings())
                warnings.simplefilter("ignore", rasterio.errors.NotGeoreferencedWarning)
                stack.enter_context(
                    rasterio.Env(GDAL_CACHEMAX=_BLOCK_CACHE_BYTES, **_THIS_FILE_ONLY)
                )
                if self.corner is None:  # absolute, or "http:..." would be an address
                    dataset = rasterio.open(self.path.absolute(), driver="GTiff")
                else:
                    copy = rasterio.MemoryFile(self._tile(), filename=tile_name(*self.corner))
                    dataset = stack.enter_context(copy).open(driver="SRTMHGT")
                yield stack.enter_context(dataset)
        except (rasterio.errors.RasterioError, rasterio.errors.CRSError, UnicodeError) as error:
            raise _damaged(self, error.__cause__ or error) from None

    def _tile(self) -> bytes:
        with _reading(self.path):
            if self.member is None:
                self._check_size(self.path.stat().st_size)
                return self.path.read_bytes()
            with zipfile.ZipFile(self.path) as archive:
                self._check_size(archive.getinfo(self.member).file_size)
                return archive.read(self.member)

    def _check_size(self, size: int) -> None:
        if size not in _TILE_BYTES:
            usual = f"an SRTM tile has {_TILE_BYTES[0]:,} or {_TILE_BYTES[1]:,}"
            raise _damaged(self, f"it has {size:,} bytes, and {usual}")


def tile_name(lon: float, lat: float) -> str:
    """Of the SRTM tile that holds the position."""
    west, south = math.floor(lon), math.floor(lat)
    return f"{'NS'[south < 0]}{abs(south):02}{'EW'[west < 0]}{abs(west):03}.hgt"


def raster_files(paths: Sequence[Path]) -> list[RasterFile]:
    """Those named, and those in or below the folders named. No heights are read yet."""
    found: list[RasterFile] = []
    for path in map(Path, paths):
        if os.path.isdir(path):
            with _reading(path):
                within = sorted(file for file in path.rglob("*") if _may_hold_heights(file))
            own = [raster for file in within for raster in _rasters_in(file)]
        else:
            own = _rasters_in(path)
        if not own:
            raise InputError(
                f"{path}: holds no heights. --elevation reads SRTM tiles such as N42E001.hgt, "
                "zipped or not, and GeoTIFF files that are not zipped."
            )
        found += own
    return list(dict.fromkeys(found))


def _may_hold_heights(file: Path) -> bool:
    return file.suffix.lower() in _ENDINGS and not file.name.startswith(".") and file.is_file()


def _rasters_in(path: Path) -> list[RasterFile]:
    with _reading(path):
        with open(path, "rb") as stream:
            start = stream.read(4)
        if path.suffix.lower() == ".zip":
            with zipfile.ZipFile(path) as archive:
                members = map(PurePosixPath, archive.namelist())
            return [
                RasterFile(path, str(member), _corner(f"{path}, {member}", member.name))
                for member in members
                if member.suffix.lower() == ".hgt" and not member.name.startswith(".")
            ]
    if path.suffix.lower() == ".hgt":
        return [RasterFile(path, corner=_corner(str(path), path.name))]
    if start in _TIFF_MARKS:
        return [RasterFile(path)]
    if path.suffix.lower() in _ENDINGS:
        raise _damaged(path, "it does not begin as a TIFF does")
    return []


def _corner(label: str, name: str) -> tuple[int, int]:
    if match := _TILE_NAME.fullmatch(name):
        south = int(match[2]) * (1 if match[1] in "Nn" else -1)
        west = int(match[4]) * (1 if match[3] in "Ee" else -1)
        if -90 <= south < 90 and -180 <= west < 180:
            return west, south
    raise InputError(
        f"{label}: only its name says where an SRTM tile lies. "
        "Name it after its south-west corner, as in N42E001.hgt."
    )


@contextmanager
def _reading(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror or error}") from None
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, KeyError, ValueError) as error:
        raise _damaged(path, error) from None


def _damaged(file: object, cause: object) -> InputError:
    return InputError(
        f"{file}: this file of heights is damaged or cut short ({str(cause).rstrip('.')}). "
        "Download it again."
    )
