"""Reads an extract's houses, street names and towns."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np

from hfcvrp.model.extras import require
from hfcvrp.model.geometry import EARTH_RADIUS_KM, on_unit_sphere
from hfcvrp.roads.addresses.houses import REACH_KM, House, Line, Position, Settlement
from hfcvrp.roads.addresses.numbers import halves, numbers
from hfcvrp.roads.maps import reading

NEIGHBOUR_KM = 0.3  # how far a house looks for a town or postcode that it lacks
_LEAST_AREA = 1e-10  # square degrees: about a square metre
_TOWN_LEVELS = ("6", "7", "8", "9", "10")  # of boundaries, from district to suburb
_DISTRICTS = ("suburb", "district", "hamlet", "village", "town", "place", "municipality")
_HOUSE_KEYS = tuple(
    f"addr:{key}" for key in ("housenumber", "housename", "streetnumber", "conscriptionnumber")
)
_STEPS = {"all": 1, "odd": 2, "even": 2, "alphabetic": 0}  # of addr:interpolation
_OTHER_NAME = re.compile(r"name:[a-z]{2,3}|(alt|official|short)_name")


@dataclass
class Collected:
    houses: list[House] = field(default_factory=list)
    settlements: list[Settlement] = field(default_factory=list)
    # Each name, with those that it also goes by.
    roads: dict[str, set[str]] = field(default_factory=lambda: defaultdict(set))
    towns: dict[str, set[str]] = field(default_factory=lambda: defaultdict(set))
    # A point of each way, by the road's name.
    road_points: dict[str, list[Position]] = field(default_factory=lambda: defaultdict(list))


def collect(extract: Path, tick: Callable[[], None]) -> Collected:
    osmium = require("osmium", "roads", purpose="finding addresses")
    found = Collected()
    outlines: list[tuple[str, str, str]] = []
    on_nodes: dict[int, House] = {}
    with reading(extract) as file:
        related = dict(_related_streets(osmium.FileProcessor(file, osmium.osm.RELATION)))
        wanted = osmium.filter.KeyFilter(
            *_HOUSE_KEYS, "addr:interpolation", "place", "boundary", "name"
        )
        areas = osmium.filter.KeyFilter(*_HOUSE_KEYS, "boundary")
        for count, item in enumerate(
            osmium.FileProcessor(file).with_areas(areas).with_filter(wanted)
        ):
            if count % 10_000 == 0:
                tick()
            tags = item.tags
            if item.is_area() and tags.get("boundary") in ("administrative", "postal_code"):
                outlines += _outline(osmium, item, found)
            if item.is_relation() or (item.is_area() and item.from_way()):
                continue
            street = related.get((item.type_str(), item.id), "")
            if any(key in tags for key in _HOUSE_KEYS) and (house := _house(item, street)):
                found.houses.append(house)
                if item.is_node():
                    on_nodes[item.id] = house
            elif item.is_way() and "addr:interpolation" in tags:
                _add_lines(item, street, on_nodes)
            if name := tags.get("name"):
                if item.is_way() and "highway" in tags:
                    found.roads[name].update(_other_names(tags))
                    if (
                        len(item.nodes)
                        and (node := item.nodes[len(item.nodes) // 2]).location.valid()
                    ):
                        found.road_points[name].append((node.lon, node.lat))
                elif item.is_node() and tags.get("place") in REACH_KM and item.location.valid():
                    found.settlements.append(Settlement(name, tags["place"], item.lon, item.lat))
                    found.towns[name].update(_other_names(tags))
    _split_off_buildings(found)
    if found.houses:
        _add_boundaries(found.houses, outlines)
        _add_neighbours(found.houses)
    return found


def _split_off_buildings(found: Collected) -> None:
    """Some streets are tagged with a building before them: `Old Mall, High Street`."""
    for house in found.houses:
        building, _, road = map(str.strip, house.street.rpartition(","))
        if building and road in found.roads and house.street not in found.roads:
            house.street, house.name = road, house.name or building


def _related_streets(relations: Any) -> Iterator[tuple[tuple[str, int], str]]:
    """In France above all, a house's street is often named only by a relation."""
    for relation in relations:
        if relation.tags.get("type") == "associatedStreet" and "name" in relation.tags:
            name = relation.tags["name"]
            yield from (((member.type, member.ref), name) for member in relation.members)


def _other_names(tags: Any) -> Iterator[str]:
    for key, value in tags:
        if _OTHER_NAME.fullmatch(key):
            yield from value.split(";")


def _house(item: Any, related_street: str) -> House | None:
    tags = {key[5:]: value for key, value in item.tags if key.startswith("addr:")}
    if item.is_node():
        corners = [item]
    elif item.is_way():
        corners = list(item.nodes)
    else:
        corners = max(map(list, item.outer_rings()), key=len, default=[])
    points = [(corner.lon, corner.lat) for corner in corners if corner.location.valid()]
    if not points:
        return None
    street = tags.get("street") or related_street
    both = filter(None, (tags.get("conscriptionnumber"), tags.get("streetnumber")))
    number = tags.get("housenumber") or "/".join(both)
    # It is a second number only beside one from the land register.
    paired = street and ("/" in number or "conscriptionnumber" in tags)
    lon, lat = _centre(points)
    house = House(
        street=street or tags.get("place", ""),
        number=number,
        city=tags.get("city", ""),
        postcode=tags.get("postcode", ""),
        lon=lon,
        lat=lat,
        districts=[tags[key] for key in _DISTRICTS if key in tags],
        on_street=bool(street),
        name=tags.get("housename") or ("" if numbers(number) else number),  # such as Unit 5
        street_number=tags.get("streetnumber", "") if paired else "",
    )
    step = _step(tags.get("interpolation", ""))
    if step and house.numbers and (ends := halves(house.numbers[0])):
        house.lines.append(Line(ends[0], ends[2], step, [house.position]))
    return house


def _step(interpolation: str) -> int | None:
    if re.fullmatch(r"[1-9]\d?", interpolation):
        return int(interpolation)
    return _STEPS.get(interpolation)


def _add_lines(way: Any, related_street: str, on_nodes: dict[int, House]) -> None:
    """From each numbered node of an `addr:interpolation` way to the next."""
    tags, nodes = way.tags, list(way.nodes)
    step = _step(tags["addr:interpolation"])
    numbered = [
        (at, house)
        for at, node in enumerate(nodes)
        if (house := on_nodes.get(node.ref)) and house.numbers
    ]
    streets = (tags.get("addr:street"), related_street, *(house.street for _, house in numbered))
    street = next(filter(None, streets), "")
    for _, house in numbered:
        if not house.street:
            house.street, house.on_street = street, bool(street)
        house.city = house.city or tags.get("addr:city", "")
        house.postcode = house.postcode or tags.get("addr:postcode", "")
    for (start, first), (end, last) in pairwise(numbered):
        part = nodes[start : end + 1]
        whole = all(node.location.valid() for node in part)
        if step is not None and whole and first.street == last.street:
            points = [(node.lon, node.lat) for node in part]
            first.lines.append(Line(first.numbers[0], last.numbers[0], step, points))
            # Its ends may lie in two postcodes, and either confirms it.
            last.lines.append(first.lines[-1])


def _centre(points: list[Position]) -> Position:
    """Of the area that the points enclose, or else of the points."""
    (lon, lat), area, east, north = points[0], 0.0, 0.0, 0.0
    offsets = [(x - lon, y - lat) for x, y in points]
    for (x0, y0), (x1, y1) in pairwise(offsets) if points[0] == points[-1] else ():
        cross = x0 * y1 - x1 * y0
        area, east, north = area + cross, east + (x0 + x1) * cross, north + (y0 + y1) * cross
    if abs(area) < _LEAST_AREA:
        east, north = (sum(axis) / len(points) for axis in zip(*offsets, strict=True))
        return lon + east, lat + north
    return lon + east / (3 * area), lat + north / (3 * area)


def _outline(osmium: Any, area: Any, found: Collected) -> Iterator[tuple[str, str, str]]:
    """A boundary's town or else its postcode, and its shape as WKB."""
    tags = area.tags
    town = tags.get("name", "") if tags.get("admin_level") in _TOWN_LEVELS else ""
    postcode = tags.get("postal_code", "") if tags["boundary"] == "postal_code" else ""
    if town:
        found.towns[town].update(_other_names(tags))
    if town or postcode:
        with suppress(RuntimeError):  # the extract's edge cuts it
            yield town, postcode, osmium.geom.WKBFactory().create_multipolygon(area)


def _add_boundaries(houses: list[House], outlines: list[tuple[str, str, str]]) -> None:
    if not outlines:
        return
    shapely = require("shapely", "roads", purpose="finding addresses")
    points = shapely.STRtree(shapely.points([(house.lon, house.lat) for house in houses]))
    for town, postcode, shape in outlines:
        for at in points.query(shapely.from_wkb(shape), predicate="contains").tolist():
            houses[at].districts += [town] * bool(town)
            houses[at].likely_postcode = postcode or houses[at].likely_postcode


def _add_neighbours(houses: list[House]) -> None:
    from scipy.spatial import KDTree

    points = on_unit_sphere(np.array([(house.lon, house.lat) for house in houses]))
    for name in ("city", "postcode"):
        stated = np.array([bool(getattr(house, name)) for house in houses])
        if stated.all() or not stated.any():
            continue
        givers, takers = np.flatnonzero(stated), np.flatnonzero(~stated)
        reach = NEIGHBOUR_KM / EARTH_RADIUS_KM
        _, nearest = KDTree(points[givers]).query(points[takers], distance_upper_bound=reach)
        near = nearest < len(givers)
        for taker, giver in zip(takers[near].tolist(), givers[nearest[near]].tolist(), strict=True):
            if not getattr(houses[taker], f"likely_{name}"):
                setattr(houses[taker], f"likely_{name}", getattr(houses[giver], name))
