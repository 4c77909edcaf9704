"""Runs solvers through their command lines, and has the referee score every plan."""

import json
import signal
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

HFCVRP = [sys.executable, str(Path(__file__).resolve().parents[1] / "cli.py")]
STOPWATCH = [sys.executable, str(Path(__file__).with_name("stopwatch.py"))]
SAME_COST = 1e-4  # ours and the referee's differ by less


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
    fleet: Path | None = None  # with one, the instance is a table of stops
    matrices: tuple[Path, ...] = ()  # of such a table: kilometres and minutes
    interrupt_at: float | None = None  # seconds
    by_steps: bool = False  # the step referee judges it
    temperature: float | None = None  # of such a run
    traffic: Path | None = None  # likewise


@dataclass(frozen=True)
class Tools:
    """The commands that are not part of this project."""

    referee: list[str]
    peer: list[str]
    day_referee: list[str]
    day_peer: list[str]
    step_referee: list[str] = field(default_factory=list)
    charging_peer: list[str] = field(default_factory=list)
    shipment_peer: list[str] = field(default_factory=list)
    vroom_race: list[str] = field(default_factory=list)

    def command(self, name: str) -> list[str]:
        if not (words := getattr(self, name)):
            raise SystemExit(f"This suite needs --{name.replace('_', '-')}.")
        return list(words)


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

    @property
    def pace(self) -> float:
        """Refinement's steps a second."""
        return float(self.stage("refine")["iterations"] / self.stage("refine")["seconds"])

    def stage(self, name: str) -> dict[str, Any]:
        return next(stage for stage in self.result["stages"] if stage["name"] == name)


class Harness:
    """A run that several tables need is made once."""

    def __init__(self, data: Path, tools: Tools, cores: int, out: Path):
        self.data, self.tools, self.cores, self.out = data, tools, cores, out
        self.outcomes: dict[Run, Outcome] = {}
        self.best_known = cache(self._best_known)

    def instances(self, folder: str, pattern: str = "*.vrp") -> list[Path]:
        return sorted((self.data / folder).glob(pattern), key=lambda path: path.stat().st_size)

    def panel(self) -> list[Path]:
        names = (self.data / "panel.txt").read_text().split()
        return [self.data / "x" / f"X-{name}.vrp" for name in names]

    def day(self, name: str, solver: str = "hfcvrp", seconds: float = 10) -> Run:
        folder = self.data / "days"
        stops, fleet = folder / f"{name}.csv", folder / f"{name}-fleet.csv"
        matrices = (folder / f"{name.partition('-')[0]}-{unit}.csv" for unit in ("km", "min"))
        return Run(solver, stops, seconds, fleet=fleet, matrices=(*filter(Path.exists, matrices),))

    def compare(self, *series: Sequence[Run]) -> list[list[Outcome]]:
        """Interleave the series, so that a slow spell of the machine falls on all alike."""
        placed = [(i / len(runs), run) for runs in series for i, run in enumerate(runs)]
        runs = [run for _, run in sorted(placed, key=lambda pair: pair[0])]
        for threads in sorted({run.threads for run in runs}):
            due = [run for run in dict.fromkeys(runs) if run.threads == threads]
            due = [run for run in due if run not in self.outcomes]
            with ThreadPoolExecutor(max(self.cores // threads, 1)) as pool:
                self.outcomes.update(zip(due, pool.map(self._perform, due), strict=True))
        return [[self.outcomes[run] for run in runs] for runs in series]

    def _perform(self, run: Run) -> Outcome:
        with tempfile.TemporaryDirectory() as folder:
            plan = Path(folder, "plan.json" if run.fleet or run.by_steps else "plan.sol")
            printed = Path(folder, "printed")
            command, judging = self._commands(run, plan)
            seconds, peak_mb = measured(command, printed, run.interrupt_at)
            verdict = _judged(judging)
            result = json.loads(printed.read_text()) if "--json" in command else {}
        if run.by_steps and result and abs(result["cost"] - verdict["cost"]) > SAME_COST:
            verdict["faults"].append(f"it claims to cost {result['cost']}")
        best = self.best_known(run.instance, run.rounding)
        gap = 100 * (verdict["cost"] / best - 1) if best else None
        outcome = Outcome(run, verdict, gap, seconds, peak_mb, result)
        with (self.out / "runs.log").open("a") as log:
            print(outcome, file=log)
        return outcome

    def _commands(self, run: Run, plan: Path) -> tuple[list[str], list[str]]:
        """The solver's and the referee's."""
        tools, instance = self.tools, str(run.instance)
        limits = ["-o", str(plan), "--time-limit", str(run.seconds), "--seed", str(run.seed)]
        threads = ["--threads", str(run.threads)]
        if run.by_steps:
            fleet = [str(run.fleet)] if run.fleet else []
            given = {"temperature": run.temperature, "traffic": run.traffic}
            outside = [f"--{name}={value}" for name, value in given.items() if value is not None]
            reading = [*["--fleet"] * len(fleet), *fleet, *outside]
            peer, solving = "charging_peer", [run.solver, instance, *limits]
            if run.solver == "shipment_peer":  # which runs one solver only
                peer, solving = run.solver, [instance, *limits]
            judging = [*tools.command("step_referee"), str(plan), instance, *fleet, *outside]
        elif run.fleet:
            reading = ["--fleet", str(run.fleet)]
            peer, solving = "day_peer", [run.solver, instance, str(run.fleet), *limits]
            judging = [*tools.command("day_referee"), instance, str(run.fleet), str(plan)]
            if run.matrices:
                kilometres, minutes = map(str, run.matrices)
                reading += ["--matrix", kilometres, "--time-matrix", minutes]
                peer += ["--matrices", kilometres, minutes]
                judging += ["--matrices", kilometres, minutes]
        else:
            reading = ["--rounding", run.rounding]
            reading += ["--vehicles", str(run.vehicles)] if run.vehicles else []
            peer, solving = "peer", [run.solver, instance, *limits, *threads, *reading]
            judging = [*tools.command("referee"), instance, str(plan), *reading]
        if run.solver != "hfcvrp":
            return [*tools.command(peer), *solving], judging
        return [*HFCVRP, instance, "--json", *limits, *threads, *reading, *run.options], judging

    def _best_known(self, instance: Path, rounding: str) -> float | None:
        plan, listing = instance.with_suffix(".sol"), instance.with_name("best.txt")
        if listing.exists():
            # A name, perhaps the parcels left or the vehicles, and last the cost.
            rows = filter(None, map(str.split, listing.read_text().splitlines()))
            return {row[0]: float(row[-1]) for row in rows}.get(instance.stem)
        if not plan.exists():
            return None
        command = [*self.tools.command("referee"), str(instance), str(plan), "--rounding", rounding]
        return float(_judged(command)["cost"])


def _judged(command: list[str]) -> dict[str, Any]:
    return dict(json.loads(subprocess.run(command, stdout=subprocess.PIPE).stdout))


def measured(command: list[str], printed: Path, interrupt_at: float | None) -> tuple[float, float]:
    """Wall seconds and peak resident megabytes of a command that must succeed."""
    timed = [*STOPWATCH, str(printed), str(interrupt_at or 0), *command]
    code, seconds, peak_mb = subprocess.check_output(timed).split()
    if int(code) not in (0, 128 + signal.SIGINT if interrupt_at else 0):
        raise subprocess.CalledProcessError(int(code), command)
    return float(seconds), float(peak_mb)
