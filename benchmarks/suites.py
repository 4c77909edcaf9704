"""Benchmarks against peers. Each yields blocks of Markdown."""

import subprocess
from collections.abc import Iterator
from dataclasses import replace
from statistics import mean, median

from harness import HFCVRP, Harness, Run
from series import by, runs, seeded, with_k_vehicles
from tables import NAMES, by_instance, gap_cell, mean_and_median, table

from hfcvrp.studies.generator.rule_names import DAY_RULES


def panel(harness: Harness) -> Iterator[str]:
    """X panel, 10 s"""
    ours = runs(harness.panel())
    series = harness.compare(seeded(ours), *by(ours, "pyvrp", "hgs"))
    yield by_instance(series)
    yield by_instance(harness.compare(seeded(ours[2::3]), *by(ours[2::3], "vroom", "ortools")))
    pace = mean_and_median((each.pace for each in series[0]), "{:,.0f}".format)
    longest = max(outcome.wall_seconds for outcome in series[0])
    yield f"Refinement's steps a second: {pace}. Our longest run took {longest:.2f} s."


def variants(harness: Harness) -> Iterator[str]:
    """Backhauls, prizes, and trips with release times, 10 s"""
    yield by_instance(harness.compare(*by(runs(harness.instances("variants")), "hfcvrp", "pyvrp")))


def windows(harness: Harness) -> Iterator[str]:
    """Time windows, shifts and depots, 10 s"""
    ours = runs(harness.instances("windows"))
    yield by_instance(harness.compare(seeded(ours), *by(ours, "pyvrp")))


def long(harness: Harness) -> Iterator[str]:
    """Long routes, 10 s"""
    for pattern in ("[a-z]*.vrp", "Li*.vrp", "Golden*.vrp"):
        ours = runs(harness.instances("long", pattern))
        yield by_instance(harness.compare(seeded(ours)))


def xl(harness: Harness) -> Iterator[str]:
    """1,200 to 3,700 stops, 60 s"""
    yield by_instance(harness.compare(seeded(runs(harness.instances("xl"), 60))))


def xxl(harness: Harness) -> Iterator[str]:
    """3,000 to 20,000 stops, 15 s"""
    series = harness.compare(seeded(runs(harness.instances("xxl"), 15)))
    yield by_instance(series)
    yield f"Peak memory: {max(outcome.peak_mb for outcome in series[0]):.0f} MB."


def hybrid(harness: Harness) -> Iterator[str]:
    """The paper's mixed fleet, 3 s"""
    series = harness.compare(*by(runs(harness.instances("hybrid"), 3), "hfcvrp", "pyvrp"))
    rows = []
    for rival in series[1:]:
        pairs = zip(series[0], rival, strict=True)
        ratios = [a.cost / b.cost - 1 for a, b in pairs if a.complete and b.complete]
        figures = (f"{figure(ratios):+.2%}" for figure in (mean, median, min, max))
        rows.append([NAMES[rival[0].run.solver], f"{len(ratios)} of {len(rival)}", *figures])
    yield table(["Our cost against", "Both deliver all", "Mean", "Median", "Best", "Worst"], rows)


def xh(harness: Harness) -> Iterator[str]:
    """Several vehicle types, 3 s"""
    ours = runs(harness.instances("xh"), 3)
    yield by_instance(harness.compare(seeded(ours), *by(ours, "pyvrp")))


def tight(harness: Harness) -> Iterator[str]:
    """Every fifth instance of X with exactly k vehicles, 3 s"""
    ours = with_k_vehicles(runs(harness.instances("x")[::5], 3))
    [outcomes] = harness.compare(ours)
    routed = f"{sum(outcome.complete for outcome in outcomes)} of {len(outcomes)}"
    yield table(["Fully routed", "Mean gap"], [[routed, gap_cell(outcomes)]])


def fewest(harness: Harness) -> Iterator[str]:
    """X panel with `--fewest-vehicles`, 10 s"""
    [outcomes] = harness.compare(seeded(runs(harness.panel(), options=("--fewest-vehicles",))))
    named = with_k_vehicles([outcome.run for outcome in outcomes])
    pairs = zip(outcomes, named, strict=True)
    met = sum(each.complete and each.verdict["routes"] <= run.vehicles for each, run in pairs)
    row = [f"{met} of {len(outcomes)}", gap_cell(outcomes)]
    yield table(["Runs with the k of the name", "Mean gap"], [row])


def roads(harness: Harness) -> Iterator[str]:
    """Road matrices, 10 s"""
    instances = [
        harness.data / "dialects/ORTEC-n242-k12.vrp",
        *sorted(harness.out.glob("roads/*.vrp")),
    ]
    yield by_instance(harness.compare(*by(runs(instances), "hfcvrp", "pyvrp")))


def scale(harness: Harness) -> Iterator[str]:
    """Generated days, 30 s, two threads"""
    fleet, day = harness.out / "mixed.vrp", harness.out / "day"
    run = Run("hfcvrp", fleet, 30, threads=2)
    every_rule = "--city", "--plane", "--rules", ",".join(DAY_RULES), "--stops", "10000", "-o", day
    work = {
        "10,000 stops, every rule but those of hours": (
            every_rule,
            replace(run, instance=day / "stops.csv", fleet=day / "fleet.csv"),
        ),
        "100,000 stops, a mixed fleet": (("--stops", "100000", "-o", fleet), run),
    }
    rows = []
    for name, (options, run) in work.items():
        if not run.instance.exists():
            subprocess.run([*HFCVRP, "generate", *options], check=True, stdout=subprocess.DEVNULL)
        [[outcome]] = harness.compare([run])
        set_up = outcome.result["seconds"] - outcome.stage("refine")["seconds"]
        figures = f"{outcome.wall_seconds:.1f} s", f"{set_up:.1f} s", f"{outcome.peak_mb:.0f} MB"
        rows.append([name, outcome.verdict["undelivered"], *figures])
    yield table(["Day", "Undelivered", "Wall time", "Outside refinement", "Peak memory"], rows)


SUITES = (panel, variants, windows, long, xl, xxl, hybrid, xh, tight, fewest, roads, scale)
