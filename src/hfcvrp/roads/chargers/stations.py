"""Every `amenity=charging_station` of an extract, kept between runs."""

import json
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from hfcvrp.model.extras import require
from hfcvrp.model.feedback import Feedback
from hfcvrp.roads.cache import cached, file_digest
from hfcvrp.roads.maps import reading

_VERSION = 1  # of what is cached here
_FILE = "stations.json"


class Station(NamedTuple):
    id: str  # n or w, and the number of its node or way
    position: tuple[float, float]  # longitude, latitude
    tags: dict[str, str]


def stations(extract: Path, feedback: Feedback) -> list[Station]:
    with reading(extract) as file:
        progress = partial(feedback.progress, f"finding chargers in {extract.name}")

        def build(folder: Path) -> None:
            progress(0, 1)
            (folder / _FILE).write_text(json.dumps(_found(file)))
            progress(1, 1)

        folder = cached("chargers", (_VERSION, file_digest(extract)), build, feedback.notice)
    stored = json.loads((folder / _FILE).read_text())
    return [Station(name, (lon, lat), tags) for name, (lon, lat), tags in stored]


def _found(file: Any) -> list[Station]:
    """One that is drawn as an area lies at its first corner."""
    osmium = require("osmium", "roads", "--roads")
    wanted = osmium.filter.TagFilter(("amenity", "charging_station"))
    found, areas = [], []
    for each in osmium.FileProcessor(file, osmium.osm.NODE | osmium.osm.WAY).with_filter(wanted):
        if each.is_node() and each.location.valid():
            found.append(Station(f"n{each.id}", (each.lon, each.lat), dict(each.tags)))
        elif each.is_way() and len(each.nodes) and each.nodes[0].ref > 0:
            areas.append((f"w{each.id}", each.nodes[0].ref, dict(each.tags)))
    if areas:
        corners = osmium.filter.IdFilter([corner for _, corner, _ in areas])
        nodes = osmium.FileProcessor(file, osmium.osm.NODE).with_filter(corners)
        at = {node.id: (node.lon, node.lat) for node in nodes if node.location.valid()}
        found += [Station(name, at[corner], tags) for name, corner, tags in areas if corner in at]
    return found
