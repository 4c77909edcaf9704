"""How many of a map's own addresses are served far from their street.

    python benchmarks/doors.py MAP.osm.pbf... [--profile van] [--list]

The driving is measured here, from the untouched map and without OSRM.
docs/roads.md gives the method.
"""

import argparse
import csv
import os
import re
import tempfile
import warnings
from collections import defaultdict
from itertools import pairwise
from pathlib import Path

import numpy as np
import osmium
import shapely
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components, dijkstra

import hfcvrp

FAR_METRES = 250
OWN_METRES = 100
AT_METRES = 2  # a door so near a junction is at it, and not a lap of one-way streets away
OUTCOMES = ("near", "far", "street out of reach", "street over 100 m away", "no road", "not found")
ROADS = r"(motorway|trunk|primary|secondary|tertiary)(_link)?|unclassified|residential|service"
ROADS += "|living_street"


class Map:
    """Its addresses, and its roads as a graph in metres."""

    def __init__(self, path):
        self.addresses, self.streets = {}, defaultdict(set)
        self.drawn = defaultdict(list)
        numbers, ends, pairs, both = {}, [], [], []
        for item in osmium.FileProcessor(str(path)).with_locations():
            tags = dict(item.tags)
            if "addr:housenumber" in tags and "addr:street" in tags and not item.is_relation():
                keys = ("street", "housenumber", "postcode", "city")
                self.addresses[tuple(tags.get(f"addr:{key}", "") for key in keys)] = None
            if not (item.is_way() and "highway" in tags):
                continue
            nodes = [node for node in item.nodes if node.location.valid()]
            own = [numbers.setdefault(node.ref, len(numbers)) for node in nodes]
            for key in tags.keys() & {"name", "name:sv", "alt_name"}:
                self.streets[tags[key]].update(own)
                self.drawn[tags[key]] += pairwise((node.lon, node.lat) for node in nodes)
            if drivable(tags):
                step = -1 if tags.get("oneway") == "-1" else 1
                one_way = tags.get("oneway") in ("yes", "-1") or "junction" in tags
                pairs += pairwise(own[::step])
                ends += pairwise([(node.lon, node.lat) for node in nodes[::step]])
                both += [not one_way] * (len(own) - 1)
        self.scale = 111_195 * np.array([np.cos(np.radians(np.mean(ends, (0, 1))[1])), 1])
        self.lines = shapely.linestrings(np.array(ends) * self.scale)
        self.tree, self.pairs, self.both = shapely.STRtree(self.lines), np.array(pairs), both
        arcs = np.vstack([self.pairs, self.pairs[both, ::-1]])
        arcs, first = np.unique(arcs, axis=0, return_index=True)
        metres = np.append(shapely.length(self.lines), shapely.length(self.lines[both]))[first]
        self.graph = coo_matrix((metres + 1e-6, tuple(arcs.T)), (len(numbers),) * 2).tocsr()

        parts = connected_components(self.graph, connection="strong")[1]
        self.main = set(np.flatnonzero(parts == np.bincount(parts).argmax()).tolist())

    def metres_to(self, street, position):
        lines = shapely.linestrings(np.reshape(self.drawn[street], (-1, 2, 2)) * self.scale)
        return shapely.distance(lines, shapely.Point(position * self.scale)).min(initial=np.inf)

    def driving(self, street, door):
        """From the street to the door, or back if that is further."""
        point, nodes = shapely.Point(door * self.scale), sorted(self.streets[street])
        there, back = (
            dijkstra(g, indices=nodes, min_only=True) for g in (self.graph, self.graph.T)
        )
        found = [np.inf]
        for at in self.tree.query(point, "dwithin", 1.0):
            (tail, head), before = self.pairs[at], self.lines[at].project(point)
            after = self.lines[at].length - before
            ways = [[there[tail] + before], [after + back[head]]]
            if self.both[at]:
                ways = [[*ways[0], there[head] + after], [*ways[1], before + back[tail]]]
            on_it = there[tail] == there[head] == 0 or min(map(min, ways)) <= AT_METRES
            found.append(0 if on_it else max(map(min, ways)))
        return min(found)


def drivable(tags):
    keys = ("goods", "motorcar", "motor_vehicle", "vehicle")
    stated = next((tags[key] for key in keys if key in tags), None)
    if re.fullmatch(ROADS, tags["highway"]):
        return (stated or tags.get("access")) != "no"
    return (stated or tags.get("access")) in ("yes", "destination", "delivery", "private")


def measure(path, args, folder):
    drawn = Map(path)
    rows = list(drawn.addresses)
    with open(folder / "stops.csv", "w", encoding="utf-8", newline="") as file:
        header = ["id", "street", "house number", "postcode", "city"]
        csv.writer(file).writerows([header, *((f"s{n}", *row) for n, row in enumerate(rows))])
    (folder / "fleet.csv").write_text(f"name,capacity,profile\nvehicle,1,{args.profile}\n")
    central = shapely.get_coordinates(drawn.lines[np.isin(drawn.pairs[:, 0], list(drawn.main))])
    depot = central[np.abs(central - np.median(central, axis=0)).sum(axis=1).argmin()]
    depot = tuple((depot / drawn.scale)[::-1])
    with warnings.catch_warnings(action="ignore"):
        day = hfcvrp.read(folder / "stops.csv", fleet=folder / "fleet.csv", roads=path, depot=depot)
    (network,), home = day.networks_for(day.fleet[0]), day.depots[0]
    counts = dict.fromkeys(OUTCOMES, 0)
    for number, (street, house, *_) in enumerate(rows):
        node, metres, door = day.ids.index(f"s{number}"), np.nan, None
        if node in day.not_found:
            outcome = "not found"
        elif np.isinf(network.distances[home, node] + network.distances[node, home]):
            outcome = "no road"
        elif drawn.metres_to(street, day.coordinates[node]) > OWN_METRES:
            outcome = "street over 100 m away"
        elif not drawn.streets[street] & drawn.main:
            outcome = "street out of reach"
        else:
            door = day.streets.lines(network, [home, node])[0][-1]
            metres = drawn.driving(street, door)
            outcome = "far" if metres > FAR_METRES else "near"
        counts[outcome] += 1
        if args.list and outcome != "near":
            print(f"  {outcome}: {street} {house}, {metres:,.0f} m", day.coordinates[node], door)
    shares = (f"{count} {outcome} ({count / len(rows):.1%})" for outcome, count in counts.items())
    print(f"{path.name}, {len(rows):,} addresses: {', '.join(shares)}")


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("maps", type=Path, nargs="+")
    parser.add_argument("--profile", choices=["car", "van"], default="car")
    parser.add_argument("--list", action="store_true", help="each address that is not near")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        os.environ["HFCVRP_CACHE"] = str(Path(folder, "cache"))
        for path in args.maps:
            measure(path, args, Path(folder))


if __name__ == "__main__":
    main()
