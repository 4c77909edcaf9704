"""What --elevation costs a day in Andorra, and how near the truth its slopes are.

    python benchmarks/heights.py FOLDER [--stops 300] [--runs 3] [--pairs 500]

FOLDER holds andorra.osm.pbf and N42E001.hgt.zip. docs/roads.md gives the method.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median

import numpy as np
from road_days import places, write_stops

import hfcvrp
from hfcvrp.model.energy import Drain
from hfcvrp.model.feedback import Feedback
from hfcvrp.roads.heights.atlas import Atlas
from hfcvrp.roads.heights.profile import Profile
from hfcvrp.roads.heights.rasters import Rasters
from hfcvrp.roads.heights.tracing import traced
from hfcvrp.roads.permits import Permits
from hfcvrp.roads.ways import Ways

MAP, TILE = "andorra.osm.pbf", "N42E001.hgt.zip"
FLEET = """name,fuel,count,capacity,battery_kwh,kwh_per_km,kwh_per_km_fast,mass_kg
ev,electric,40,100,60,0.2,{},2500
"""
# Longitude, latitude and the height on the signs. The road between them hardly ever descends.
ANDORRA_LA_VELLA, PORT_D_ENVALIRA = (1.5218, 42.5075, 1023), (1.7195, 42.5400, 2408)
# Prints the seconds of reading, which include the table of drains that the search asks for.
READ = """
import sys, time, hfcvrp
began = time.perf_counter()
hfcvrp.read(sys.argv[1], fleet=sys.argv[2], roads=sys.argv[3], elevation=sys.argv[4:])
print(time.perf_counter() - began)
"""


def seconds(data, work, heights, keep):
    """Of reading in a new process, with only the entries of the cache that begin like `keep`."""
    for entry in (work / "cache").glob("*"):
        if entry.is_dir() and not entry.name.startswith(keep):
            shutil.rmtree(entry)
    files = [work / "day.csv", work / "town.csv", data / MAP, *[data / TILE] * heights]
    command = [sys.executable, "-W", "ignore", "-c", READ, *map(str, files)]
    return float(subprocess.run(command, capture_output=True, text=True, check=True).stdout)


def times(data, work, runs):
    print(f"{'seconds of reading':24} roads  with heights  added")
    prepared = ("map", "ways", "permits", "graph", "roads")
    for what, keep in {"empty cache": (), "map prepared": prepared, "same day again": ""}.items():
        both = [[seconds(data, work, heights, keep) for heights in (0, 1)] for _ in range(runs)]
        plain, hilly = map(median, zip(*both, strict=True))
        print(f"{what:24} {plain:5.2f} {hilly:13.2f} {hilly / plain - 1:6.0%}", flush=True)


def read(data, work, stops):
    return hfcvrp.read(
        work / stops, fleet=work / "fast.csv", roads=data / MAP, elevation=[data / TILE]
    )


def climb(data, work, points):
    """Among the day's stops, whose roads are smoothed with it."""
    write_stops(work / "pass.csv", [ANDORRA_LA_VELLA[:2], PORT_D_ENVALIRA[:2], *points[1:]])
    problem = read(data, work, "pass.csv")
    (leg,) = problem.networks[0].relief.stretches([0, 1])
    rises, true = np.diff(leg.heights).clip(0).sum(), PORT_D_ENVALIRA[2] - ANDORRA_LA_VELLA[2]
    print(
        f"to the Port d'Envalira: {leg.lengths.sum():.1f} km from {leg.heights[0]:,.0f} m to "
        f"{leg.heights[-1]:,.0f} m, climbing {rises:,.0f} m: {rises / true - 1:+.1%} on {true:,} m"
    )


def drain_of_line(line, ends, atlas, profile, consumption):
    """Along OSRM's own line, in steps of 10 m or less."""
    courses = atlas.courses(np.array(line.nodes[:-1]), np.array(line.nodes[1:]))
    start, end = np.zeros(len(courses)), np.ones(len(courses))
    start[0], end[-1] = atlas.shares(courses[[0, -1]], ends)
    metres, ways = np.array(line.metres), atlas.stretches.way[courses // 2]
    pace = np.bincount(ways, line.seconds)[ways] / np.maximum(np.bincount(ways, metres)[ways], 1e-9)
    steps = (metres // 10 + 1).astype(int)
    of = np.repeat(np.arange(len(courses)), steps)
    step = np.arange(len(of)) - (np.cumsum(steps) - steps)[of]
    shares = (start[of] + (end - start)[of] * (step + more) / steps[of] for more in (0, 1))
    low, high = (profile.at(profile.places(courses[of], share)) for share in shares)
    km = (metres / steps)[of] / 1000
    return Drain.of(consumption.drawn(km, km * pace[of] * 1000 / 60, high - low, 0.0))


def accuracy(data, work, pairs):
    problem = read(data, work, "day.csv")
    (roads,), relief = problem.streets.sets.values(), problem.networks[0].relief
    consumption = problem.consumption(problem.fleet[0])
    table = relief.drains(consumption)
    legs = np.argwhere((problem.distances > 0) & (problem.distances < np.inf))
    legs = np.random.default_rng(1).permutation(legs)[:pairs]
    lines = [roads.server.client().annotated(roads.points[leg])[0] for leg in legs]
    ways = Ways(roads.road_map)
    atlas = Atlas(Permits(ways, roads.vehicle))
    used = [atlas.courses(np.array(line.nodes[:-1]), np.array(line.nodes[1:])) for line in lines]
    used.append(traced(roads, ways, lambda *_: None).pieces.course)
    profile = Profile(ways, np.concatenate(used), Rasters([data / TILE], Feedback()))
    real = np.array(
        [
            drain_of_line(line, roads.points[leg], atlas, profile, consumption)
            for leg, line in zip(legs, lines, strict=True)
        ]
    )
    errors = np.abs(table[legs[:, 0], legs[:, 1], 0] - real)
    flat = problem.distances[legs[:, 0], legs[:, 1]] * consumption.empty
    print(f"{len(legs)} legs against OSRM's own lines   median  99th percentile   worst")
    for what, error in {
        "net, kWh": errors[:, 0],
        "net, % of the use on the flat": 100 * errors[:, 0] / flat,
        "deepest, kWh": errors[:, 1],
    }.items():
        print("{:34}{:8.3f}{:17.3f}{:8.3f}".format(what, *np.percentile(error, [50, 99, 100])))


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folder", type=lambda name: Path(name).resolve())
    parser.add_argument("--stops", type=int, default=300)
    parser.add_argument("--runs", type=int, default=3, help="of each timing; 0: none")
    parser.add_argument("--pairs", type=int, default=500)
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        work, points = Path(name), places(args.folder / MAP, args.stops + 1, seed=1)
        os.environ["HFCVRP_CACHE"] = str(work / "cache")
        (work / "town.csv").write_text(FLEET.format(""))
        (work / "fast.csv").write_text(FLEET.format(0.3))
        write_stops(work / "day.csv", points)
        if args.runs:
            times(args.folder, work, args.runs)
        climb(args.folder, work, points)
        accuracy(args.folder, work, args.pairs)


if __name__ == "__main__":
    main()
