"""An OpenStreetMap extract: refusing a bad one, and keeping only the roads and waters of a day."""

import ctypes
import os
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np

from hfcvrp.model.errors import InputError
from hfcvrp.model.extras import require
from hfcvrp.model.feedback import Feedback
from hfcvrp.model.geometry import Floats
from hfcvrp.model.system import WINDOWS, narrow_name
from hfcvrp.roads.cache import CacheError, cached, file_digest

MAX_MAP_BYTES = 1_000_000_000
MAX_ROAD_NODES = 5_000_000  # after cutting; docs/roads.md gives the memory that they take
WHOLE_MAP_BYTES = 20_000_000  # up to here a map is not cut, so one preparation serves every day
MARGIN_KM = 20.0  # room for a way round, beyond the stops and their zones
GRID_DEGREES = 0.25  # a cut's edges lie on this grid, so that like days share one
ROADS_FILE = "roads.osm.pbf"
_VERSION = 2  # of what is cached here
_KM_PER_DEGREE = 111.2
UNITS_PER_DEGREE = 10_000_000  # of osmium's x and y
# The keys that make a way passable in OSRM's car or bicycle profile.
ROAD_KEYS = ("highway", "route", "bridge", "railway", "amenity", "man_made", "public_transport")
WATERS = (("natural", "water"), ("waterway", "riverbank"), ("landuse", "reservoir"))
COAST = ("natural", "coastline")
RIVERS = (("waterway", "river"), ("waterway", "canal"))  # lines down the middle
_FORMATS = {b"OSMHeader": "pbf", b"<osm": "osm"}
_PACKED = {b"\x1f\x8b": "osm.gz", b"BZh": "osm.bz2"}

Box = tuple[float, float, float, float]  # west, south, east, north


def _osmium() -> ModuleType:
    return require("osmium", "roads", "--roads")


@contextmanager
def reading(extract: Path) -> Iterator[Any]:
    """The extract as an `osmium.io.File`. What osmium raises inside becomes an `InputError`."""
    try:
        with open(extract, "rb") as stream:
            start, size = stream.read(1024), extract.stat().st_size
    except OSError as error:
        raise InputError(f"{extract}: cannot be read: {error.strerror}") from None
    formats = [name for mark, name in _PACKED.items() if start.startswith(mark)]
    formats += [name for mark, name in _FORMATS.items() if mark in start]
    if not formats:
        raise InputError(
            f"{extract}: not an OpenStreetMap extract. --roads needs a .osm.pbf file, "
            "such as those at download.geofabrik.de."
        )
    if size > MAX_MAP_BYTES:
        limit = f"the limit is {MAX_MAP_BYTES / 1e6:,.0f} MB"
        raise _too_large(extract, f"the map has {size / 1e6:,.0f} MB, and {limit}")
    osmium = _osmium()
    try:
        yield osmium.io.File(_name(extract), formats[0])
    except (RuntimeError, UnicodeError, osmium.InvalidLocationError) as error:
        if re.search(r"(Open|Write|Close|Fsync|mmap).* failed|resize file|to writer", str(error)):
            raise CacheError.because(f"the disk is full, or refuses the file ({error})") from None
        raise InputError(
            f"{extract}: this OpenStreetMap extract is damaged or cut short ({error}). "
            "Download it again."
        ) from None


def _name(path: Path) -> bytes:
    """As osmium opens it. Absolute, or "-" would be standard input and "http:..." an address."""
    return narrow_name(path.absolute())


def _too_large(extract: Path, cause: str) -> InputError:
    return InputError(
        f"{extract}: {cause}. Download a smaller region, or cut this one to your area with "
        "`osmium extract --bbox WEST,SOUTH,EAST,NORTH MAP.osm.pbf -o area.osm.pbf`."
    )


def road_map(extract: Path, positions: Floats, zones: list[Box], feedback: Feedback) -> Path:
    """The cached folder whose `ROADS_FILE` holds the roads, of a large map only those nearby."""
    with reading(extract) as file:
        box = None
        if extract.stat().st_size > WHOLE_MAP_BYTES:
            box = surroundings(_within_map(file, positions), zones)
        progress = partial(feedback.progress, f"reading {extract.name}")
        build = partial(_keep_roads, extract, file, box, progress)
        return cached("map", (_VERSION, file_digest(extract), box), build, feedback.notice)


def _within_map(file: Any, positions: Floats) -> Floats:
    """Without those beyond the map's stated bounds: one stray stop would undo the cut."""
    osmium = _osmium()
    with osmium.io.Reader(file, osmium.osm.NOTHING) as reader:
        box = reader.header().box()
    if not box.valid():
        return positions
    low, high = ((corner.lon, corner.lat) for corner in (box.bottom_left, box.top_right))
    within = ((positions >= low) & (positions <= high)).all(axis=1)
    return positions[within] if within.any() else positions


def surroundings(positions: Floats, zones: list[Box]) -> Box:
    """The positions, the zones that lie among them, and a margin."""
    low, high = positions.min(axis=0), positions.max(axis=0)
    among = [box for box in zones if (box[:2] <= high).all() and (box[2:] >= low).all()]
    corners = np.vstack([low, high, np.reshape(among, (-1, 2))])
    narrowing = np.cos(np.radians(min(np.abs(corners[:, 1]).max(), 85.0)))
    margin = MARGIN_KM / _KM_PER_DEGREE / np.array([narrowing, 1.0])
    west, south = (np.floor((corners.min(axis=0) - margin) / GRID_DEGREES) * GRID_DEGREES).tolist()
    east, north = (np.ceil((corners.max(axis=0) + margin) / GRID_DEGREES) * GRID_DEGREES).tolist()
    return west, south, east, north


def _keep_roads(
    extract: Path, file: Any, box: Box | None, progress: Callable[[int, int], None], folder: Path
) -> None:
    osmium = _osmium()
    progress(0, 3)
    kept = osmium.IdTracker()
    nodes = 0
    nearby = _nearby(file, box, folder / "locations")
    progress(1, 3)
    for way in nearby(osmium.filter.KeyFilter(*ROAD_KEYS)):
        kept.add_way(way.id)
        kept.add_references(way)
        nodes += len(way.nodes) - 1
        if nodes > MAX_ROAD_NODES:
            raise _too_large(
                extract, f"the roads around the stops have over {MAX_ROAD_NODES:,} nodes"
            )
    for wanted in _water_filters(file):
        for way in nearby(wanted):
            kept.add_way(way.id)
            kept.add_references(way)
    del nearby  # and with it the file of locations
    (folder / "locations").unlink(missing_ok=True)
    if not nodes:
        raise InputError(
            f"{extract}: the map holds no roads within {MARGIN_KM:g} km of the stops. "
            "Does it cover the area, and are lat and lon the right way round?"
            if box
            else f"{extract}: this OpenStreetMap extract holds no roads. Was it cut short?"
        )
    progress(2, 3)
    turn_rules = osmium.filter.TagFilter(("type", "restriction"))
    turn_rules.enable_for(osmium.osm.RELATION)
    by_id = kept.id_filter()
    by_id.enable_for(osmium.osm.NODE | osmium.osm.WAY)
    with osmium.io.Reader(file) as reader, _writing(folder / ROADS_FILE) as writer:
        osmium.apply(reader, by_id, turn_rules, writer)
    progress(3, 3)


@contextmanager
def _writing(path: Path) -> Iterator[Any]:
    osmium = _osmium()
    writer = osmium.SimpleWriter(osmium.io.File(_name(path), "pbf,add_metadata=false"))
    try:
        with writer:
            yield writer
    except RuntimeError:
        # A writer that has failed aborts the process when it is destroyed, so it never is.
        ctypes.pythonapi.Py_IncRef(ctypes.py_object(writer))
        os.truncate(path, 0)
        raise


def _water_filters(file: Any) -> Iterator[Any]:
    """For the shores and rivers. Those of a lake with islands are known only by its relation."""
    osmium = _osmium()
    yield osmium.filter.TagFilter(*WATERS, COAST, *RIVERS)
    lakes = osmium.FileProcessor(file, osmium.osm.RELATION)
    lakes.with_filter(osmium.filter.TagFilter(*WATERS))
    shores = [m.ref for lake in lakes for m in lake.members if m.type == "w" and m.ref > 0]
    if shores:
        yield osmium.filter.IdFilter(shores)


def _nearby(file: Any, box: Box | None, scratch: Path) -> Callable[[Any], Iterator[Any]]:
    """Gives the ways that pass a filter. With a box, those whose ends span part of it."""
    osmium = _osmium()
    locations = None
    if box is not None:
        # On disk, since a country has 16 bytes for each of a hundred million nodes.
        index = b"sparse_file_array," + _name(scratch)
        if WINDOWS or index.count(b",") > 1:
            index = b"flex_mem"  # osmium never closes the file, and a comma would end its name
        locations = osmium.NodeLocationsForWays(osmium.index.create_map(index))
        locations.ignore_errors()
        with osmium.io.Reader(file, osmium.osm.NODE) as reader:
            osmium.apply(reader, locations)

    def ways(wanted: Any) -> Iterator[Any]:
        found = osmium.FileProcessor(file, osmium.osm.WAY).with_filter(wanted)
        for way in found if locations is None else found.with_filter(locations):
            # An editor's unsaved ways are negative.
            if way.id > 0 and (box is None or _spans(way.nodes, box)):
                yield way

    return ways


def _spans(nodes: Any, box: Box) -> bool:
    if len(nodes) < 2:
        return False
    ends = [end for end in (nodes[0].location, nodes[-1].location) if end.valid()]
    xs, ys = [end.lon for end in ends], [end.lat for end in ends]
    west, south, east, north = box
    return (
        bool(ends) and min(xs) <= east and max(xs) >= west and min(ys) <= north and max(ys) >= south
    )


def objects(road_map: Path) -> Iterator[Any]:
    """Of a folder that `road_map` gave: the nodes that have tags, then the ways with positions."""
    osmium = _osmium()
    file = osmium.io.File(_name(road_map / ROADS_FILE), "pbf")
    tagged = osmium.filter.EmptyTagFilter()
    tagged.enable_for(osmium.osm.NODE)
    kinds = osmium.osm.NODE | osmium.osm.WAY
    yield from osmium.FileProcessor(file, kinds).with_locations().with_filter(tagged)
