"""Benchmarks of `--like`."""

import json
import subprocess
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import mean
from typing import Any, NamedTuple

import numpy as np
from harness import HFCVRP, Harness
from rich_days import Row, write_rows
from tables import table

STOPS, REGULARS, DAYS = 300, 210, 5
SEEDS = (1, 2, 3)
SECONDS = 2
VAN = {"name": "van", "count": 16, "fuel": "diesel", "capacity": 300, "cost_per_km": 0.4}
VAN |= {"speed_kmh": 30, "shift_start": "8:00", "shift_end": "17:00"}
WEEKS = {  # whether stops have windows, and the fleet
    "Plain": (False, VAN),
    "Windows": (True, VAN),
    "Windows, fixed costs and wages": (True, VAN | {"fixed_cost": 40, "cost_per_hour": 18}),
}


class Day(NamedTuple):
    """In percent. The first two are of the regulars, with `--like` and without."""

    familiar: float
    by_chance: float
    ratio: float  # `familiar_ratio`, which counts the new addresses too
    dearer: float


def like(harness: Harness) -> Iterator[str]:
    """Five days of 300 stops that share 70% of their addresses, 2 s each"""
    rows = []
    for number, name in enumerate(WEEKS):
        folders = [harness.out / f"like/{number}-{seed}" for seed in SEEDS]
        with ThreadPoolExecutor(harness.cores) as pool:
            weeks = pool.map(planned, [name] * len(SEEDS), SEEDS, folders)
            familiar, by_chance, ratio, dearer = zip(*(d for w in weeks for d in w), strict=True)
        shares = mean(by_chance), mean(familiar), min(familiar), mean(ratio)
        costs = f"{mean(dearer):.1f}%", f"{max(dearer):.1f}%"
        rows.append([name, *(f"{share:.0f}%" for share in shares), *costs])
    header = ["Days", "Without `--like`", "With it", "Worst day", "`familiar_ratio`"]
    yield table([*header, "Extra cost", "Worst day"], rows)
    yield (
        "The share of the shared addresses that have their usual vehicle, and the cost against the "
        f"plan without `--like`: means over days 2 to {DAYS} of {len(SEEDS)} weeks."
    )


def planned(name: str, seed: int, folder: Path) -> list[Day]:
    """The first day is planned freely, and each later one like all before it."""
    (first, *later), fleet = week(name, seed, folder)
    sheets: list[str] = []

    def plan(stops: Path, *options: str) -> dict[str, Any]:
        limits = f"--time-limit={SECONDS}", "--threads=1", f"--seed={seed}"
        command = [*HFCVRP, str(stops), f"--fleet={fleet}", "--json", *limits, *options]
        result = json.loads(subprocess.check_output(command, stderr=subprocess.DEVNULL))
        assert not result["undelivered"], command
        return dict(result)

    def driven(stops: Path) -> dict[str, Any]:
        sheet = stops.with_name(f"sheet-{stops.name}")
        result = plan(stops, *sheets, "-o", str(sheet))
        sheets.append(f"--like={sheet}")
        return result

    history, days = [_drivers(driven(first))], []
    for stops in later:
        free, familiar = plan(stops), driven(stops)
        # The one that came most often, and of those the latest.
        usual = [max(reversed(each), key=each.count) for each in zip(*history, strict=True)]
        shares = (100 * mean(map(str.__eq__, usual, _drivers(each))) for each in (familiar, free))
        dearer = 100 * (familiar["cost"] / free["cost"] - 1)
        days.append(Day(*shares, 100 * familiar["familiar_ratio"], dearer))
        history.append(_drivers(familiar))
    return days


def _drivers(result: dict[str, Any]) -> list[str]:
    """Of each regular."""
    drivers = {int(s.split("-")[1]): r["vehicle"] for r in result["routes"] for s in r["stops"]}
    return [drivers[regular] for regular in range(REGULARS)]


def week(name: str, seed: int, folder: Path) -> tuple[list[Path], Path]:
    """The stops of each day, and the fleet. A regular keeps its window, but not its load or id."""
    (windows, van), rng = WEEKS[name], np.random.default_rng(seed)
    towns = rng.uniform(-12, 12, (8, 2))

    def address() -> Row:
        in_town = rng.random() < 0.6
        x, y = rng.normal(rng.choice(towns), 1.5) if in_town else rng.uniform(-15, 15, 2)
        row, opens = {"x": round(x, 3), "y": round(y, 3), "service_min": 5}, rng.integers(8, 15)
        has_window = rng.random() < 0.6 and windows
        return row | ({"open": f"{opens}:00", "close": f"{opens + 2}:00"} if has_window else {})

    folder.mkdir(parents=True, exist_ok=True)
    regulars, days = [address() for _ in range(REGULARS)], []
    for day in range(DAYS):
        today = regulars + [address() for _ in range(STOPS - REGULARS)]
        rows = [
            {"id": f"D{day + 1}-{at}", "demand": rng.integers(1, 21)} | row
            for at, row in enumerate(today)
        ]
        depot = {"id": "Yard", "type": "depot", "x": 0, "y": 0}
        days.append(write_rows(folder / f"day-{day + 1}.csv", [depot, *rows]))
    return days, write_rows(folder / "fleet.csv", [van])


SUITES = (like,)
