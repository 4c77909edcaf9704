"""The benchmarks. Each takes a harness and yields blocks of Markdown."""

import subprocess
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from statistics import mean
from typing import Any

from harness import HFCVRP, Harness, Outcome, Run
from tables import NAMES, by_instance, mean_gap, table

PAPER = ("--method", "paper")


def runs(solver: str, instances: Sequence[Path], seconds: float = 10, **more: Any) -> list[Run]:
    return [Run(solver, instance, seconds, **more) for instance in instances]


def with_k_vehicles(series: list[Run]) -> list[Run]:
    return [replace(run, vehicles=int(run.instance.stem.rpartition("-k")[2])) for run in series]


def against_pyvrp(harness: Harness, ours: list[Run]) -> list[list[Outcome]]:
    return harness.compare(ours, [replace(run, solver="pyvrp") for run in ours])


def panel(harness: Harness) -> Iterator[str]:
    """X panel, 10 s, one thread"""
    series = harness.compare(*(runs(solver, harness.panel()) for solver in NAMES))
    yield by_instance(series)
    behind = max(
        mean_gap([ours]) - min(mean_gap([peer]) for peer in peers if peer.complete)
        for ours, *peers in zip(*series, strict=True)
    )
    longest = max(outcome.wall_seconds for outcome in series[0])
    ratio = mean_gap(series[0]) / min(map(mean_gap, series[1:]))
    yield (
        f"Our gap is {ratio:.2f} of the best peer's. On our worst instance we are {behind:.2f} "
        f"points behind the best peer. Our longest run took {longest:.2f} s."
    )


def curve(harness: Harness) -> Iterator[str]:
    """X panel, gap against time, one thread"""
    from matplotlib.figure import Figure

    limits, solvers = (1, 3, 10), ("hfcvrp", "pyvrp", "hgs")
    gaps: dict[str, list[float]] = {solver: [] for solver in solvers}
    for seconds in limits:
        series = harness.compare(*(runs(solver, harness.panel(), seconds) for solver in solvers))
        for solver, outcomes in zip(solvers, series, strict=True):
            gaps[solver].append(mean_gap(outcomes))
    figure = Figure(figsize=(6, 3.4), layout="constrained")
    axes = figure.subplots()
    for solver in solvers:
        axes.semilogx(limits, gaps[solver], marker="o", label=NAMES[solver])
    axes.set(xlabel="Time limit (s)", ylabel="Mean gap to the best known plan (%)", ylim=(0, None))
    axes.set_xticks(limits, labels=list(map(str, limits)))
    axes.minorticks_off()
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(harness.out / "gap.png", dpi=120)
    rows = ([NAMES[solver], *(f"{gap:.2f}%" for gap in gaps[solver])] for solver in solvers)
    yield table(["Solver", *(f"{seconds} s" for seconds in limits)], rows)


def threads(harness: Harness) -> Iterator[str]:
    """X panel, two threads against one"""
    instances = harness.panel()
    series = harness.compare(runs("hfcvrp", instances, threads=2), runs("hfcvrp", instances, 17))
    yield by_instance(series, ["Two threads, 10 s", "One thread, 17 s"])


def stages(harness: Harness) -> Iterator[str]:
    """X panel, what each stage adds, 10 s, one thread"""
    empty = harness.out / "empty.sol"
    empty.write_text("Route #1:\n")
    ours = runs("hfcvrp", harness.panel())
    full, plain = harness.compare(ours, [replace(r, options=("--start", str(empty))) for r in ours])

    def after(stage: str) -> str:
        best = (harness.best_known(each.run.instance, "round") or 0 for each in full)
        ratios = (each.stage(stage)["cost"] / cost for each, cost in zip(full, best, strict=True))
        return f"{100 * (mean(ratios) - 1):.2f}%"

    rows = [["Tree search", after("mcts")], ["Tabu search", after("tabu")]]
    rows.append(["Refinement from that plan", after("refine")])
    rows.append(["Refinement from an empty plan", f"{mean_gap(plain):.2f}%"])
    yield table(["After", "Mean gap"], rows)
    rate = mean(o.stage("refine")["iterations"] / o.stage("refine")["seconds"] for o in full)
    yield f"Refinement takes {rate:,.0f} steps a second."


def tight(harness: Harness) -> Iterator[str]:
    """All of X with exactly k vehicles, 5 s, one thread"""
    [outcomes] = harness.compare(with_k_vehicles(runs("hfcvrp", harness.instances("x"), 5)))
    complete = sum(outcome.complete for outcome in outcomes)
    yield f"{complete} of {len(outcomes)} fully routed, at a mean gap of {mean_gap(outcomes):.2f}%."


def hybrid(harness: Harness) -> Iterator[str]:
    """The paper's mixed fleet, 10 s, one thread"""
    series = against_pyvrp(harness, runs("hfcvrp", harness.instances("hybrid")))
    yield by_instance(series)
    pairs = [(a.cost, b.cost) for a, b in zip(*series, strict=True) if a.complete and b.complete]
    saving = 100 * mean(1 - ours / theirs for ours, theirs in pairs)
    yield f"On the {len(pairs)} that both deliver in full, our plans are {saving:.2f}% cheaper."


def xh(harness: Harness) -> Iterator[str]:
    """Several vehicle types, 10 s, one thread"""
    ours = runs("hfcvrp", harness.instances("xh"), rounding="exact")
    yield by_instance(against_pyvrp(harness, ours))


def roads(harness: Harness) -> Iterator[str]:
    """Road matrices, 10 s, one thread"""
    instances = [
        harness.data / "dialects/ORTEC-n242-k12.vrp",
        *sorted(harness.out.glob("roads/*.vrp")),
    ]
    yield by_instance(against_pyvrp(harness, runs("hfcvrp", instances)))


def windows(harness: Harness) -> Iterator[str]:
    """Time windows, shifts and depots, 10 s, one thread"""
    ours = [
        Run("hfcvrp", path, 10, rounding="exact" if path.name.startswith("PR") else "dimacs")
        for path in harness.instances("windows")
    ]
    yield by_instance(against_pyvrp(harness, ours))
    solomon = sorted((harness.data / "windows").glob("*.txt"))
    yield by_instance(harness.compare(runs("hfcvrp", solomon, rounding="dimacs")))


def xxl(harness: Harness) -> Iterator[str]:
    """3,000 to 20,000 stops, 60 s, two threads"""
    series = harness.compare(runs("hfcvrp", harness.instances("xxl"), 60, threads=2))
    yield by_instance(series)
    yield f"Peak memory: {max(outcome.peak_mb for outcome in series[0]):.0f} MB."


def scale(harness: Harness) -> Iterator[str]:
    """A generated mixed fleet, 30 s, two threads"""
    rows = []
    for stops in (10_000, 100_000):
        instance = harness.out / f"mixed-{stops}.vrp"
        instance.unlink(missing_ok=True)
        subprocess.run([*HFCVRP, "generate", "--stops", str(stops), "-o", instance], check=True)
        [[outcome]] = harness.compare([Run("hfcvrp", instance, 30, threads=2)])
        set_up = outcome.result["seconds"] - outcome.stage("refine")["seconds"]
        figures = f"{outcome.wall_seconds:.1f} s", f"{set_up:.1f} s", f"{outcome.peak_mb:.0f} MB"
        rows.append([f"{stops:,}", outcome.verdict["undelivered"], *figures])
    yield table(["Stops", "Undelivered", "Wall time", "Outside refinement", "Peak memory"], rows)


def paper(harness: Harness) -> Iterator[str]:
    """The paper's method alone, 5 s, two threads"""
    policies = [(*PAPER, "--rollout", policy) for policy in ("guided", "paper")]

    def both(instances: list[Path]) -> list[list[Run]]:
        return [runs("hfcvrp", instances, 5, threads=2, options=policy) for policy in policies]

    plain = harness.compare(*map(with_k_vehicles, both(harness.instances("x"))))
    mixed = harness.compare(*both(harness.instances("hybrid")))
    columns = [
        [
            f"{mean(each.verdict['routed_ratio'] for each in x):.4f}",
            sum(each.complete for each in x),
            f"{1 + mean_gap(x) / 100:.3f}",
            f"{mean(each.verdict['ev_usage'] for each in h):.3f}",
            f"{max(each.peak_mb for each in x + h):.0f} MB",
        ]
        for x, h in zip(plain, mixed, strict=True)
    ]
    labels = ["Mean RoutedRatio, X with k vehicles", "Fully routed", "Mean DistanceRatio of those"]
    labels += ["Mean EV Usage, mixed fleet", "Peak memory"]
    yield table(["", "Guided rollout", "1/distance rollout"], zip(labels, *columns, strict=True))

    two = with_k_vehicles(both(harness.panel())[0])
    series = harness.compare(two, [replace(run, threads=1) for run in two])
    rollouts = [[each.stage("mcts")["iterations"] for each in outcomes] for outcomes in series]
    speed_up = mean(a / b for a, b in zip(*rollouts, strict=True))
    yield f"On the X panel two threads play {speed_up:.2f} times the rollouts of one."


SUITES = {
    suite.__name__: suite
    for suite in (
        panel,
        curve,
        stages,
        threads,
        tight,
        hybrid,
        xh,
        roads,
        windows,
        xxl,
        scale,
        paper,
    )
}
