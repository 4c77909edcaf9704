"""What --roads costs a large day: the first time, again, with new stops, and saving its matrix.

    python benchmarks/road_days.py MAP.osm.pbf [--stops 3000] [--saved 8000]

Each row is one run of the command line. docs/roads.md gives the method.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from itertools import pairwise
from pathlib import Path

import numpy as np
import osmium

FLEET = """name,fuel,count,capacity,range_km,cost_per_km,profile
e-van,electric,40,100,150,0.2,van
diesel,diesel,80,100,,0.4,van
"""
NEW_STOPS = 20
# The command line, which also tells its own peak memory and how many legs it asked OSRM for.
RUN = """
import resource, sys
from hfcvrp.commands.main import main
from hfcvrp.roads import tables
ask, legs = tables._ask, []
def counting(server, keys, blocks, *rest):
    legs.extend(len(tails) * len(heads) for tails, heads in blocks)
    ask(server, keys, blocks, *rest)
tables._ask = counting
code = main(sys.argv[1:])
print(sum(legs), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
sys.exit(code)
"""


def places(extract, count, seed):
    """All different: anywhere along the map's residential streets, some 10 m to the side."""
    ends = []
    for way in osmium.FileProcessor(str(extract)).with_locations():
        if way.is_way() and way.tags.get("highway") == "residential":
            ends += pairwise((node.lon, node.lat) for node in way.nodes if node.location.valid())
    rng, (start, end) = np.random.default_rng(seed), np.array(ends).transpose(1, 0, 2)
    lengths = np.hypot(*(end - start).T)
    chosen = rng.choice(len(ends), count, p=lengths / lengths.sum())
    along = start[chosen] + rng.random((count, 1)) * (end - start)[chosen]
    points = along + rng.normal(0, 1e-4, (count, 2))
    central = np.abs(points - np.median(points, axis=0)).sum(axis=1).argmin()
    return np.vstack([points[central], np.delete(points, central, axis=0)])


def write_stops(path, points):
    rows = (
        f"s{n},{'' if n else 'depot'},{x:.6f},{y:.6f},{min(n, 1)}"
        for n, (x, y) in enumerate(points)
    )
    path.write_text("\n".join(["id,type,lon,lat,demand", *rows]))


def run(what, folder, *arguments):
    command = [sys.executable, "-c", RUN, *map(str, arguments), "--fleet", "fleet.csv", "--json"]
    started = time.perf_counter()
    ran = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    seconds = time.perf_counter() - started
    if ran.returncode:
        sys.exit(f"{what}: {ran.stderr}")
    line, figures = ran.stdout.splitlines()
    result, (legs, kilobytes) = json.loads(line), map(int, figures.split())
    print(
        f"{what:34} {seconds:6.1f} {result.get('roads_seconds', 0):6.1f} "
        f"{result.get('seconds') or 0:7.1f} {legs:11,} {kilobytes / 1e3:9,.0f} "
        f"{result['delivered']:9,} {result['cost']:10,.2f}",
        flush=True,
    )


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("map", type=lambda name: Path(name).resolve())
    parser.add_argument("--stops", type=int, default=3000)
    parser.add_argument(
        "--saved", type=int, default=8000, help="stops of the saved matrix; 0: none"
    )
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder, roads = Path(name), ("--roads", args.map)
        os.environ["HFCVRP_CACHE"] = str(folder / "cache")
        (folder / "fleet.csv").write_text(FLEET)
        points = places(args.map, 1 + max(args.stops + NEW_STOPS, args.saved), args.seed)
        for file, count in {
            "day": args.stops,
            "more": args.stops + NEW_STOPS,
            "large": args.saved,
        }.items():
            write_stops(folder / f"{file}.csv", points[: 1 + count])
        print(f"{'':34}  whole  roads  search  legs asked  memory MB delivered       cost")
        solve = ("day.csv", *roads, "-t", 10, "-o", "plan.json")
        run(f"{args.stops:,} stops, empty cache", folder, *solve)
        run("the same day again", folder, *solve)
        run("check of its plan", folder, "check", "day.csv", "plan.json", *roads)
        run(f"with {NEW_STOPS} new stops", folder, "more.csv", *roads, "-t", 10)
        if not args.saved:
            return
        briefly = ("large.csv", "--iterations", 100, "--threads", 1)
        run(f"{args.saved:,} stops", folder, *briefly, *roads)
        run("the same again", folder, *briefly, *roads)
        saving = ("--save-matrix", "km.csv", "--save-time-matrix", "minutes.csv")
        run("saving both matrices", folder, *briefly, *roads, *saving)
        run(
            "from those files",
            folder,
            *briefly,
            "--matrix",
            "km.csv",
            "--time-matrix",
            "minutes.csv",
        )
        print(
            *(
                f"{f.name}: {f.stat().st_size / 1e6:,.0f} MB"
                for f in map(folder.joinpath, saving[1::2])
            )
        )


if __name__ == "__main__":
    main()
