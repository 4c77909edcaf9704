"""What the suites of days that the step referee judges have in common."""

import csv
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from statistics import mean
from typing import Any

from harness import Harness, Run
from series import changed
from tables import table, with_margin

Row = dict[str, Any]  # column -> cell; a missing one is empty

MANY_SEEDS = range(1, 9)  # three differ by too much to tell 1%


def with_many_seeds(run: Run) -> list[Run]:
    return [replace(run, seed=seed) for seed in MANY_SEEDS]


def short_against_long(harness: Harness, run: Run) -> Iterator[str]:
    """A run of 10 s, and the same for 100 s."""
    short = with_many_seeds(run)
    series = harness.compare(short, changed(short, seconds=100))
    rows = [
        [
            f"{seeds[0].run.seconds} s",
            f"{sum(o.complete for o in seeds)} of {len(seeds)}",
            *(f"{figure(o.cost for o in seeds):,.1f}" for figure in (mean, min, max)),
            f"{mean(o.pace for o in seeds):,.0f}",
        ]
        for seeds in series
    ]
    yield table(["Time", "All delivered", "Mean cost", "Least", "Most", "Steps a second"], rows)
    dearer = [100 * (a.cost / b.cost - 1) for a, b in zip(*series, strict=True)]
    yield f"10 s against 100 s: {with_margin([dearer], '+')}."


def time_and_memory(harness: Harness, run: Run) -> str:
    """The table of one run on a large day."""
    [[outcome]] = harness.compare([run])
    verdict = outcome.verdict
    plan = "invalid" if verdict["faults"] else f"{outcome.cost:,.1f}; vans: {verdict['vehicles']}"
    row = [plan, verdict["undelivered"], f"{outcome.wall_seconds:.1f} s"]
    header = ["Plan", "Undelivered", "Wall time", "Peak memory"]
    return table(header, [[*row, f"{outcome.peak_mb:.0f} MB"]])


def write_rows(file: Path, rows: Sequence[Row]) -> Path:
    with file.open("w", newline="") as out:
        writer = csv.DictWriter(out, list(dict.fromkeys(key for row in rows for key in row)))
        writer.writeheader()
        writer.writerows(rows)
    return file
