"""Runs solvers through their command lines, and has the referee score every plan."""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from time import monotonic
from typing import Any

HFCVRP = [sys.executable, str(Path(__file__).resolve().parents[1] / "cli.py")]


@dataclass(frozen=True)
class Run:
    solver: str  # hfcvrp, or a name that the peer command knows
    instance: Path
    seconds: float
    threads: int = 1
    seed: int = 1
    rounding: str = "round"
    vehicles: int | None = None
    options: tuple[str, ...] = ()  # more of hfcvrp's


@dataclass(frozen=True)
class Outcome:
    run: Run
    verdict: dict[str, Any]  # the referee's
    gap: float | None  # percent above the best known plan, if there is one
    wall_seconds: float
    peak_mb: float
    result: dict[str, Any] = field(repr=False)  # hfcvrp's JSON; empty for a peer

    @property
    def cost(self) -> float:
        return float(self.verdict["cost"])

    @property
    def complete(self) -> bool:
        return not self.verdict["faults"] and not self.verdict["undelivered"]

    def stage(self, name: str) -> dict[str, Any]:
        return next(stage for stage in self.result["stages"] if stage["name"] == name)


class Harness:
    """A run that several tables need is made once."""

    def __init__(self, data: Path, referee: list[str], peer: list[str], cores: int, out: Path):
        self.data, self.referee, self.peer, self.cores, self.out = data, referee, peer, cores, out
        self.outcomes: dict[Run, Outcome] = {}
        self.best_known = cache(self._best_known)

    def instances(self, folder: str) -> list[Path]:
        return sorted((self.data / folder).glob("*.vrp"), key=lambda path: path.stat().st_size)

    def panel(self) -> list[Path]:
        names = (self.data / "panel.txt").read_text().split()
        return [self.data / "x" / f"X-{name}.vrp" for name in names]

    def compare(self, *series: Sequence[Run]) -> list[list[Outcome]]:
        """Interleave the series, so that a slow spell of the machine falls on all alike."""
        runs = [run for rivals in zip(*series, strict=True) for run in rivals]
        for threads in sorted({run.threads for run in runs}):
            due = [run for run in runs if run.threads == threads and run not in self.outcomes]
            with ThreadPoolExecutor(max(self.cores // threads, 1)) as pool:
                self.outcomes.update(zip(due, pool.map(self._perform, due), strict=True))
        return [[self.outcomes[run] for run in runs] for runs in series]

    def _perform(self, run: Run) -> Outcome:
        fleet = ["--vehicles", str(run.vehicles)] if run.vehicles else []
        shared = ["--rounding", run.rounding, *fleet]
        with tempfile.TemporaryDirectory() as folder:
            plan, printed = Path(folder, "plan.sol"), Path(folder, "printed")
            ours = run.solver == "hfcvrp"
            command = [*HFCVRP, "--json", *run.options] if ours else [*self.peer, run.solver]
            command += [str(run.instance), "-o", str(plan), "--time-limit", str(run.seconds)]
            command += ["--seed", str(run.seed), "--threads", str(run.threads), *shared]
            seconds, peak_mb = _measured(command, printed)
            verdict = self._judged(run.instance, plan, shared)
            result = json.loads(printed.read_text()) if ours else {}
        best = self.best_known(run.instance, run.rounding)
        gap = 100 * (verdict["cost"] / best - 1) if best else None
        outcome = Outcome(run, verdict, gap, seconds, peak_mb, result)
        with (self.out / "runs.log").open("a") as log:
            print(outcome, file=log)
        return outcome

    def _judged(self, instance: Path, plan: Path, options: list[str]) -> dict[str, Any]:
        command = [*self.referee, str(instance), str(plan), *options]
        return dict(json.loads(subprocess.run(command, stdout=subprocess.PIPE).stdout))

    def _best_known(self, instance: Path, rounding: str) -> float | None:
        plan = instance.with_suffix(".sol")
        if not plan.exists():
            return None
        return float(self._judged(instance, plan, ["--rounding", rounding])["cost"])


def _measured(command: list[str], printed: Path) -> tuple[float, float]:
    """Wall seconds and peak resident megabytes of a command that must succeed."""
    began = monotonic()
    with printed.open("w") as output:
        process = subprocess.Popen(command, stdout=output)
        _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command)
    return monotonic() - began, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
