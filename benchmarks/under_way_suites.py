"""Benchmarks of the day under way. The referees know no delays, so `check` judges most."""

import csv
import json
import subprocess
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial
from itertools import product
from pathlib import Path
from statistics import mean
from typing import Any, NamedTuple

import numpy as np
from harness import HFCVRP, SAME_COST, Harness, measured
from replay import REPLANS, Replay
from rich_days import write_rows
from tables import table, with_margin

DAYS = ("returns-800", "breaks-800", "trips-800", "road-800")
SEEDS = (1, 2, 3, 4)
MAP = "roads/north-bayreuth.osm.pbf"  # of road-800
NEW_ORDERS, NOON = 20, 12 * 60
MORNING_SECONDS, SHORT, LONG = 10, 2, 30
REPLAYED_DAYS = 100


class Replan(NamedTuple):
    result: dict[str, Any]
    seconds: float
    accepted: bool


def midday(harness: Harness) -> Iterator[str]:
    """800 stops at noon, with 20 new orders and a van out of service"""
    with ThreadPoolExecutor(harness.cores) as pool:
        runs = list(pool.map(lambda pair: _midday(harness, *pair), product(DAYS, SEEDS)))
    rows = []
    for at, day in enumerate(DAYS):
        short, long = zip(*runs[at * len(SEEDS) : (at + 1) * len(SEEDS)], strict=True)
        dearer = [
            100 * (a.result["cost"] / b.result["cost"] - 1)
            for a, b in zip(short, long, strict=True)
        ]
        left = (f"{mean(len(r.result['undelivered']) for r in each):g}" for each in (short, long))
        slowest = f"{max(replan.seconds for replan in short):.1f} s"
        rows.append(
            [
                day + ", `--roads`" * (day == "road-800"),
                slowest,
                with_margin([dearer], "+"),
                f"{max(dearer):+.2f}%",
                *left,
            ]
        )
    header = [
        "Day",
        "Slowest run",
        f"Cost over {LONG} s",
        "Worst",
        f"Left, {SHORT} s",
        f"Left, {LONG} s",
    ]
    yield table(header, rows)
    replans = [replan for pair in runs for replan in pair]
    yield f"`check` accepted {sum(r.accepted for r in replans)} of {len(replans)} replans."


def replay(harness: Harness) -> Iterator[str]:
    """100 days with all the rules, each planned again three times"""
    folders = [harness.out / f"replay-{seed}" for seed in range(REPLAYED_DAYS)]
    with ProcessPoolExecutor(harness.cores) as pool:
        faults, seen = zip(*pool.map(_replayed, range(REPLAYED_DAYS), folders), strict=True)
    total = sum(seen, Counter[str]())
    count = sum(map(len, faults))
    yield f"{REPLANS * REPLAYED_DAYS} replans, and as many with nothing new: {count} faults."
    yield table(["In the replans", "Count"], total.most_common())
    yield from (f"Day {seed}, plan {fault}" for seed, own in enumerate(faults) for fault in own)


def on_time(harness: Harness) -> Iterator[str]:
    """100 mixed days that run on time, each planned again with new orders"""
    folders = [harness.out / f"on-time-{seed}" for seed in range(REPLAYED_DAYS)]
    judge = partial(_refereed, harness.tools.command("step_referee"))
    with ProcessPoolExecutor(harness.cores) as pool:
        faults = list(pool.map(judge, range(REPLAYED_DAYS), folders))
    yield f"The step referee accepted {faults.count([])} of {len(faults)} whole days, past and all."
    yield from (f"Day {seed}: {own}" for seed, own in enumerate(faults) if own)


def _refereed(referee: list[str], seed: int, folder: Path) -> list[str]:
    """With no delay, a replan must keep every rule from the first departure on."""
    day = Replay(2 * seed + 1, folder)
    result, named = (
        day.with_new_orders(),
        dict(zip(day.options[::2], day.options[1::2], strict=True)),
    )
    for route in result["routes"]:  # the referee takes a wait for granted, and has no step for it
        route["steps"] = [step for step in route["steps"] if step["type"] != "position"]
    (plan := folder / "plan.json").write_text(json.dumps(result))
    files = map(str, (plan, day.stops, named.pop("--fleet")))
    command = [*referee, *files, *(f"{name}={value}" for name, value in named.items())]
    verdict = json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=False).stdout)
    differs = abs(verdict["cost"] - result["cost"]) > SAME_COST
    return [*verdict["faults"], *[f"it claims {result['cost']}, not {verdict['cost']}"] * differs]


def _replayed(seed: int, folder: Path) -> tuple[list[str], Counter[str]]:
    day = Replay(seed, folder)
    return list(day.faults()), day.seen


def _midday(harness: Harness, name: str, seed: int) -> tuple[Replan, Replan]:
    """The van that stops is the one with the most stops ahead of it."""
    day, folder = harness.day(name), harness.out / f"midday-{name}-{seed}"
    folder.mkdir(exist_ok=True)
    with day.instance.open() as file:
        rows = list(csv.DictReader(file))
    orders = [at for at, row in enumerate(rows) if not row["type"] and not row.get("close")]
    new = set(np.random.default_rng(seed).choice(orders, NEW_ORDERS, replace=False))
    known = write_rows(folder / "morning.csv", [r for at, r in enumerate(rows) if at not in new])
    reading = [
        "--fleet",
        str(day.fleet),
        *["--roads", str(harness.data / MAP)] * (name == "road-800"),
    ]

    def planned(stops: Path, seconds: int, *more: str) -> Replan:
        plan, search = folder / f"{seconds}.json", ["-t", str(seconds), "--threads", "1"]
        command = [*HFCVRP, str(stops), *reading, *search, "--seed", str(seed), "--json", *more]
        took, _ = measured(command, plan, None)
        checking = [*HFCVRP, "check", str(stops), str(plan), *reading]
        accepted = not subprocess.run(checking, capture_output=True, check=False).returncode
        return Replan(json.loads(plan.read_text()), took, accepted)

    routes = planned(known, MORNING_SECONDS).result["routes"]
    out = (route for route in routes if route["departure"] < NOON)
    van = max(out, key=lambda route: sum(start > NOON for start in route["starts"]))["vehicle"]
    start = "--start", str(folder / f"{MORNING_SECONDS}.json"), "--now", "12:00"
    short, long = (planned(day.instance, s, *start, "--out-of-service", van) for s in (SHORT, LONG))
    return short, long


SUITES = (midday, replay, on_time)
