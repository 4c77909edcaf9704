"""`hfcvrp vroom` against VROOM, on requests that the race tool makes and judges."""

import json
import subprocess
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from pathlib import Path
from statistics import mean
from typing import Any

from harness import HFCVRP, Harness, measured
from tables import table

KINDS, SIZES, SEEDS = ("parcels", "couriers", "service"), (250, 800), (1, 2, 3)
SECONDS = "10"

Verdict = dict[str, Any]


def vroom_race(harness: Harness) -> Iterator[str]:
    """Requests in VROOM's JSON, 10 s"""
    races = list(product(KINDS, SIZES, SEEDS))
    with ThreadPoolExecutor(harness.cores) as pool:
        results = dict(zip(races, pool.map(lambda race: _race(harness, *race), races), strict=True))
    rows, savings = [], []
    for kind, size in product(KINDS, SIZES):
        pairs = [results[kind, size, seed] for seed in SEEDS]
        savings.append(mean(100 * (1 - ours["cost"] / theirs["cost"]) for ours, theirs in pairs))
        figures = (
            f"{mean(pair[side][key] for pair in pairs):,.0f}"
            for key in ("priority_missed", "unassigned", "cost")
            for side in (0, 1)
        )
        rows.append([kind, size, *figures, f"{savings[-1]:.1f}%"])
    measures = (
        f"{what}, {who}"
        for what in ("Priority left", "Tasks left", "Cost")
        for who in ("ours", "VROOM")
    )
    yield table(["Request", "Tasks", *measures, "Cheaper by"], rows)
    accepted = sum(not ours["faults"] for ours, _ in results.values())
    behind = sum(
        any(ours[key] > theirs[key] for key in ("priority_missed", "unassigned"))
        for ours, theirs in results.values()
    )
    yield (
        f"The judge accepts {accepted} of our {len(races)} answers, and {behind} are behind "
        f"VROOM's in priority or tasks. They are {mean(savings):.1f}% cheaper in the mean."
    )


def vroom_start(harness: Harness) -> Iterator[str]:
    """A request of 50 jobs with `-l 1`, from the start of the process"""
    request, answer = _made(harness, "parcels", 50, 1), harness.out / "answer.json"
    command = [*HFCVRP, "vroom", "-i", str(request), "-l", "1", "-t", "1"]
    seconds = [measured(command, answer, None)[0] for _ in range(10)]
    faults = _judged(harness, request, answer)["faults"]
    row = [f"{mean(seconds):.2f} s", f"{max(seconds):.2f} s", "no" if faults else "yes"]
    yield table(["Mean of 10", "Longest", "Accepted"], [row])


def _made(harness: Harness, kind: str, size: int, seed: int) -> Path:
    request = harness.out / f"{kind}-{size}-{seed}.json"
    making = "make", kind, str(size), str(seed), "-o", str(request)
    subprocess.run([*harness.tools.command("vroom_race"), *making], check=True)
    return request


def _race(harness: Harness, kind: str, size: int, seed: int) -> tuple[Verdict, Verdict]:
    request = _made(harness, kind, size, seed)
    ours, theirs = (request.with_suffix(f".{who}.json") for who in ("ours", "vroom"))
    solving = "vroom", "-i", request, "-o", ours, "-l", SECONDS, "-t", "1", "--seed", str(seed)
    subprocess.run([*HFCVRP, *solving], check=True)
    racing = "peer", request, "-o", theirs, "--time-limit", SECONDS
    subprocess.run([*harness.tools.command("vroom_race"), *racing], check=True)
    return _judged(harness, request, ours), _judged(harness, request, theirs)


def _judged(harness: Harness, request: Path, answer: Path) -> Verdict:
    command = [*harness.tools.command("vroom_race"), "judge", str(request), str(answer)]
    return dict(json.loads(subprocess.run(command, stdout=subprocess.PIPE).stdout))


SUITES = (vroom_race, vroom_start)
