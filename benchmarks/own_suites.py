"""Benchmarks of how hfcvrp uses its time and its threads."""

from collections.abc import Iterator
from statistics import mean

from harness import Harness, Outcome
from series import by, changed, runs, with_k_vehicles
from tables import NAMES, by_instance, gap_cell, gaps, mean_and_median, mean_gap, table


def curve(harness: Harness) -> Iterator[str]:
    """X panel, gap against time"""
    from matplotlib.figure import Figure

    limits, solvers = (1, 3, 10), ("hfcvrp", "pyvrp", "hgs")
    found: dict[str, list[list[Outcome]]] = {solver: [] for solver in solvers}
    for seconds in limits:
        series = harness.compare(*by(runs(harness.panel(), seconds), *solvers))
        for solver, outcomes in zip(solvers, series, strict=True):
            found[solver].append(outcomes)
    figure = Figure(figsize=(6, 3.4), layout="constrained")
    axes = figure.subplots()
    for solver in solvers:
        axes.semilogx(limits, list(map(mean_gap, found[solver])), marker="o", label=NAMES[solver])
    axes.set(xlabel="Time limit (s)", ylabel="Mean gap to the best known plan (%)", ylim=(0, None))
    axes.set_xticks(limits, labels=list(map(str, limits)))
    axes.minorticks_off()
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(harness.out / "gap.png", dpi=120)
    rows = ([NAMES[solver], *map(gap_cell, found[solver])] for solver in solvers)
    yield table(["Solver", *(f"{seconds} s" for seconds in limits)], rows)


def anytime(harness: Harness) -> Iterator[str]:
    """A 20 s run stopped by Ctrl-C at 10 s"""
    rows = []
    for name, instances in {"X panel": harness.panel(), "XL": harness.instances("xl")}.items():
        whole = runs(instances)
        series = harness.compare(whole, changed(whole, seconds=20, interrupt_at=10))
        longest = max(outcome.wall_seconds for outcome in series[1])
        rows.append([name, *map(gap_cell, series), f"{longest:.1f} s"])
    yield table(["Instances", "A 10 s run", "The stopped run", "Its latest exit"], rows)


def threads(harness: Harness) -> Iterator[str]:
    """Two threads against one"""
    few_routes = [harness.data / f"long/{name}.vrp" for name in ("usa13509", "Golden_4")]
    ours = runs([*harness.panel()[5::6], *few_routes])
    series = harness.compare(changed(ours, threads=2), changed(ours, seconds=17))
    yield by_instance(series, ["Two threads, 10 s", "One thread, 17 s"])


def stages(harness: Harness) -> Iterator[str]:
    """X panel, what each stage adds, 10 s"""
    [full] = harness.compare(runs(harness.panel()))
    best = [harness.best_known(each.run.instance, "round") or 0 for each in full]

    def figures(stage: str) -> tuple[str, str]:
        share = mean(each.stage(stage)["seconds"] / each.run.seconds for each in full)
        costs = [each.stage(stage)["cost"] for each in full]
        if None in costs:
            return f"{share:.1%}", ""
        over = (a / b - 1 for a, b in zip(costs, best, strict=True))
        return f"{share:.1%}", mean_and_median(over, "{:.2%}".format)

    names = {"clustering": "Clustering", "mcts": "Tree search", "tabu": "Tabu search"}
    rows = ([name, *figures(stage)] for stage, name in (names | {"refine": "Refinement"}).items())
    yield table(["Stage", "Share of the time", "Mean gap after it"], rows)


def paper(harness: Harness) -> Iterator[str]:
    """The paper's method alone, 2 s"""
    policies = [("--method", "paper", "--rollout", policy) for policy in ("guided", "paper")]
    plain = harness.compare(
        *(with_k_vehicles(runs(harness.panel(), 2, options=p)) for p in policies)
    )
    mixed = harness.compare(*(runs(harness.instances("hybrid"), 2, options=p) for p in policies))
    columns = [
        [
            mean_and_median((each.verdict["routed_ratio"] for each in x), "{:.4f}".format),
            sum(each.complete for each in x),
            mean_and_median(gaps(x), lambda gap: f"{1 + gap / 100:.3f}"),
            mean_and_median((each.verdict["ev_usage"] for each in h), "{:.3f}".format),
            f"{max(each.peak_mb for each in x + h):.0f} MB",
        ]
        for x, h in zip(plain, mixed, strict=True)
    ]
    labels = [
        "Mean RoutedRatio, the panel with k vehicles",
        "Fully routed",
        "Mean DistanceRatio of those",
    ]
    labels += ["Mean EV Usage, mixed fleet", "Peak memory"]
    yield table(["", "Guided rollout", "1/distance rollout"], zip(labels, *columns, strict=True))


SUITES = (curve, anytime, threads, stages, paper)
