"""Check and time --roads on a real map.

    python benchmarks/roads.py MAP.osm.pbf check    500 stops, with a ban and a charge
    python benchmarks/roads.py MAP.osm.pbf growth   preparing 1, 4, 16 and 64 copies of the map

Stops are the map's own houses. docs/roads.md gives the method.
"""

import argparse
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from contextlib import ExitStack
from functools import cache
from itertools import pairwise, product
from pathlib import Path
from urllib.error import HTTPError
from urllib.request import ProxyHandler, build_opener

import numpy as np
import osmium
import shapely
from osmium.osm.mutable import Node, Way

import hfcvrp
from hfcvrp.model.feedback import Feedback
from hfcvrp.roads.lines import route_lines
from hfcvrp.roads.maps import road_map
from hfcvrp.roads.programs import installation
from hfcvrp.roads.ways import Ways

FLEET = """name,fuel,count,capacity,range_km,cost_per_km,profile
e-van,electric,3,45,80,0.2,car
diesel,diesel,9,45,,0.4,car
bike,electric,3,15,40,0.05,bicycle
"""
PREPARE = """
import resource, sys, time, hfcvrp
started = time.perf_counter()
hfcvrp.read(sys.argv[1], vehicles=1, roads=sys.argv[2])
seconds = time.perf_counter() - started
both = [resource.getrusage(who) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)]
print(seconds, sum(use.ru_utime + use.ru_stime for use in both), sum(use.ru_maxrss for use in both))
"""


def houses(extract):
    found = []
    everything = osmium.FileProcessor(str(extract)).with_locations()
    for item in everything.with_filter(osmium.filter.KeyFilter("addr:housenumber")):
        nodes = [item] if item.is_node() else item.nodes if item.is_way() else []
        if places := [(node.lon, node.lat) for node in nodes if node.location.valid()]:
            found.append(np.mean(places, axis=0))
    return np.array(found)


def write_day(extract, count, seed, folder):
    """The options that read it. Each zone is a square round a stop, with a twentieth of them."""
    rng = np.random.default_rng(seed)
    every = houses(extract)
    places = rng.choice(every, count + 1, replace=len(every) <= count)
    rows = [
        f"{n},{'' if n else 'depot'},{x:.6f},{y:.6f},{min(n, 1)}" for n, (x, y) in enumerate(places)
    ]
    (folder / "stops.csv").write_text("\n".join(["id,type,lon,lat,demand", *rows]))
    (folder / "fleet.csv").write_text(FLEET)
    features, taken = [], shapely.Point(places[0])
    for terms in ({"name": "ban", "ban": True}, {"name": "charge", "charge": 2.0}):
        for centre in rng.permutation(places):
            half = np.quantile(np.abs(places - centre).max(axis=1), 0.05) + 1e-5
            if not (square := shapely.box(*centre - half, *centre + half)).intersects(taken):
                break
        taken = taken.union(square)
        features.append(
            {"type": "Feature", "properties": terms, "geometry": square.__geo_interface__}
        )
    (folder / "zones.json").write_text(json.dumps({"features": features}))
    return {"fleet": folder / "fleet.csv", "zones": folder / "zones.json"}


def close_by_speed(extract, area, folder):
    """The map as it is, and a speed of 0 for each stretch that touches the area."""
    with open(folder / "closed.csv", "w") as speeds:
        for way in osmium.FileProcessor(str(extract)).with_locations():
            for a, b in pairwise(way.nodes) if way.is_way() else ():
                if touches(area, a, b):
                    speeds.write(f"{a.ref},{b.ref},0\n{b.ref},{a.ref},0\n")
    return extract, ["--segment-speed-file=closed.csv"]


def close_by_removal(extract, area, folder):
    """The map without those stretches. The further parts of a way get ids of their own."""
    with osmium.SimpleWriter(str(folder / "closed.osm.pbf")) as writer:
        for item in osmium.FileProcessor(str(extract)).with_locations():
            if not item.is_way():
                writer.add(item)
                continue
            parts = [[item.nodes[0].ref]]
            for a, b in pairwise(item.nodes):
                parts += [[]] * touches(area, a, b)
                parts[-1].append(b.ref)
            for number, part in enumerate(part for part in parts if len(part) > 1):
                writer.add_way(item.replace(id=item.id + (number << 34), nodes=part))
    return folder / "closed.osm.pbf", []


def touches(area, a, b):
    known = not area.is_empty and a.location.valid() and b.location.valid()
    return known and area.intersects(shapely.LineString([(a.lon, a.lat), (b.lon, b.lat)]))


def plain_osrm(extract, profile, area, close, stack):
    """The address of a server that is set up with OSRM's own profile and none of our preparing."""
    folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
    osrm = installation()
    source, closing = close(extract, area, folder)
    shutil.copyfile(source, folder / "plain.osm.pbf")  # OSRM refuses a space in a path
    shutil.copy(osrm.profiles / f"{profile}.lua", folder)
    extracting = [f"--profile={profile}.lua", "plain.osm.pbf"]
    osrm.run("osrm-extract", extracting, folder, lambda: None)
    osrm.run("osrm-contract", ["plain.osrm", *closing], folder, lambda: None)
    serving = ["--ip=127.0.0.1", "--port=0", "plain.osrm"]
    process = stack.enter_context(osrm.start("osrm-routed", serving, folder))
    ready = next(line for line in process.stdout if "Listening on" in line)
    return "http://" + re.search(r"127\.0\.0\.1:\d+", ready)[0]


def plain_route(url, places):
    """The kilometres of each leg, or nan where it moves an end; None if there is no such route."""
    positions = ";".join(f"{lon:.6f},{lat:.6f}" for lon, lat in places)
    request = f"{url}/route/v1/driving/{positions}?continue_straight=false&overview=false"
    try:
        with build_opener(ProxyHandler({})).open(request) as answer:
            found = json.load(answer)
    except HTTPError:
        return None
    moved = np.array([at["distance"] > 1 for at in found["waypoints"]])
    km = np.array([leg["distance"] / 1000 for leg in found["routes"][0]["legs"]])
    return np.where(moved[:-1] | moved[1:], np.nan, km)


def check(args, folder):
    options = write_day(args.map, 500, args.seed, folder)
    problem = hfcvrp.read(folder / "stops.csv", roads=args.map, **options)
    plan = hfcvrp.solve(problem, iterations=args.iterations, threads=1, seed=args.seed)
    shapes = [shapely.geometry.shape(zone.outline) for zone in problem.zones]
    print(
        f"{plan.delivered} of 500 delivered; left: {sorted({u.reason for u in plan.undelivered})}"
    )
    print("vehicle   stops       km  legs compared  alike  closed by         enters       pays")
    wrong, legs = 0, np.zeros(2, int)
    with ExitStack() as stack:
        server = cache(lambda *terms: plain_osrm(args.map, *terms, stack))
        for route in plan.routes:
            network = problem.networks_for(route.type)[route.network]
            area = shapely.union_all([shapes[zone] for zone in network.closed])
            lines = route_lines(problem, route)
            points = [lines[0][0], *(line[-1] for line in lines)]
            # With speeds alone OSRM cannot leave a stop on a street that is closed further on.
            for close in (close_by_speed, close_by_removal):
                km = plain_route(server(network.profile, area, close), points)
                if km is not None:
                    break
            line = shapely.LineString(np.vstack(lines))
            entered = [z for z, s in zip(problem.zones, shapes, strict=True) if line.intersects(s)]
            owed = [] if route.type.exempt else entered
            names = [zone.name for zone in entered]
            compared = np.isfinite(km).sum(), np.isclose(route.legs, km, 0.01, 0.002).sum()
            right = sorted(names) == sorted(route.zones)
            right &= (
                not any(z.ban for z in owed) and sum(z.charge for z in owed) == route.zone_charges
            )
            wrong, legs = wrong + (not right), legs + compared
            print(
                f"{route.vehicle:9} {len(route.stops):5} {route.distance:8.3f} "
                f"{compared[0]:14} {compared[1]:6}  "
                f"{close.__name__[9:] if network.closed else '':17} {' '.join(names):12} "
                f"{route.zone_charges:4g}{'' if right else '  WRONG'}"
            )
    print(f"{wrong} of {len(plan.routes)} routes wrong; {legs[1]} of {legs[0]} legs within 1%")
    return bool(wrong)


def write_copies(extract, side, path):
    """`side` by `side` copies, each joined to its neighbours by three main roads."""
    nodes, ways = {}, []
    for item in osmium.FileProcessor(str(extract), osmium.osm.NODE | osmium.osm.WAY):
        if item.is_node():
            nodes[item.id] = len(nodes) + 1, np.array([item.lon, item.lat]), dict(item.tags)
        else:
            ways.append(([nodes[n.ref][0] for n in item.nodes if n.ref in nodes], dict(item.tags)))
    numbers, places, tags = zip(*nodes.values(), strict=True)
    places = np.array(places)
    size = np.ptp(np.quantile(places, [0.01, 0.99], axis=0), axis=0)
    kinds = ("primary", "secondary", "tertiary")
    main = np.unique([n for refs, terms in ways if terms.get("highway") in kinds for n in refs])
    roads = []
    with osmium.SimpleWriter(str(path)) as writer:
        for copy, cell in enumerate(product(range(side), repeat=2)):
            first = copy * len(nodes)
            for number, place, terms in zip(
                numbers, (places + size * cell).tolist(), tags, strict=True
            ):
                writer.add_node(Node(id=first + number, location=tuple(place), tags=terms))
            roads += [([first + ref for ref in refs], terms) for refs, terms in ways]
            for axis, step in enumerate((side * len(nodes), len(nodes))):
                bands = np.array_split(main[np.argsort(places[main - 1, 1 - axis])], 3)
                for band in bands if cell[axis] < side - 1 else ():
                    low, high = band[np.argsort(places[band - 1, axis])[[0, -1]]].tolist()
                    roads.append(([first + high, first + step + low], {"highway": "primary"}))
        for number, (refs, terms) in enumerate(roads, 1):
            writer.add_way(Way(id=number, nodes=refs, tags=terms))
    return places[main[0] - 1], places[main[-1] - 1] + size * (side - 1)


def growth(args, folder):
    print("copies  map MB  road stretches  seconds  CPU seconds  memory MB  cache MB  warm seconds")
    for side in args.sides:
        extract, stops = folder / f"{side}.osm.pbf", folder / "stops.csv"
        os.environ["HFCVRP_CACHE"] = str(kept := folder / f"cache-{side}")
        ends = np.array(write_copies(args.map, side, extract))
        stops.write_text("id,type,lon,lat\nD,depot,{},{}\nA,,{},{}\n".format(*ends.flat))
        runs = [
            subprocess.check_output([sys.executable, "-c", PREPARE, stops, extract]) for _ in "12"
        ]
        (seconds, cpu, kilobytes), (again, _, _) = (map(float, output.split()) for output in runs)
        disk = sum(file.stat().st_size for file in kept.glob("*/*"))
        count = len(Ways(road_map(extract, ends, [], Feedback())).roads.nodes)
        print(
            f"{side**2:6} {extract.stat().st_size / 1e6:7.1f} {count:15,} {seconds:8.1f} "
            f"{cpu:12.1f} {kilobytes / 1e3:10.0f} {disk / 1e6:9.0f} {again:13.1f}",
            flush=True,
        )


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("map", type=lambda name: Path(name).resolve())
    parser.add_argument("part", choices=["check", "growth"])
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--iterations", type=int, default=20_000, help="of the search, for check")
    parser.add_argument("--sides", type=int, nargs="+", default=[1, 2, 4, 8], help="for growth")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        os.environ["HFCVRP_CACHE"] = str(Path(folder, "cache"))
        return {"check": check, "growth": growth}[args.part](args, Path(folder))


if __name__ == "__main__":
    sys.exit(main())
