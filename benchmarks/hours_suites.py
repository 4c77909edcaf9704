"""Benchmarks with breaks by law, traffic, set-up, lateness and overtime."""

import csv
import json
import subprocess
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from statistics import mean
from typing import Any

from harness import HFCVRP, Harness, Outcome, Run
from mixed_days import RULES, mixed_day, shown_in
from rich_days import short_against_long, time_and_memory, with_many_seeds, write_rows
from tables import table

from hfcvrp.studies.generator.rule_names import HOURS_RULES

HOURS_COLUMNS = {
    *("setup_min", "late_cost", "max_late_min", "speed_factor", "break_min", "break_after_hours"),
    *("break_after_driving_hours", "overtime_after_hours", "overtime_per_hour"),
}
MIXED_DAYS = 200


def hours(harness: Harness) -> Iterator[str]:
    """300 stops with traffic, set-up, lateness, overtime and breaks after hours of work"""
    yield from short_against_long(harness, _rich_day(harness))


def hours_pace(harness: Harness) -> Iterator[str]:
    """Steps a second on that day, with and without the rules of hours, 10 s"""
    run = _rich_day(harness)
    stops, fleet = (_without_hours(file, harness.out) for file in (run.instance, run.fleet))
    plain = replace(run, instance=stops, fleet=fleet, traffic=None)
    series = harness.compare(with_many_seeds(plain), with_many_seeds(run))
    paces = [[outcome.pace for outcome in seeds] for seeds in series]
    rows = (
        [name, *(f"{figure(own):,.0f}" for figure in (mean, min, max))]
        for name, own in zip(("Without", "With"), paces, strict=True)
    )
    yield table(["The rules", "Steps a second", "Least", "Most"], rows)
    yield f"With the rules, the search makes {mean(paces[1]) / mean(paces[0]):.0%} of the steps."


def rush_hour(harness: Harness) -> Iterator[str]:
    """That day planned without `--traffic` and with it, then checked with it, 10 s"""
    run = _rich_day(harness)
    blind, aware = harness.compare(*map(with_many_seeds, (replace(run, traffic=None), run)))

    def row(name: str, seeds: Sequence[Outcome]) -> list[str]:
        checks = [_checked(outcome, run.traffic, harness.out) for outcome in seeds]
        figures = (
            mean(outcome.cost for outcome in seeds),
            *(mean(check[key] for check in checks) for key in ("cost", "late_stops")),
            *(mean(len(check[key]) for check in checks) for key in ("faults", "undelivered")),
        )
        valid = f"{sum(not check['faults'] for check in checks)} of {len(checks)}"
        return [name, *(f"{figure:,.1f}" for figure in figures), valid]

    header = "Planned", "Cost as planned", "Cost in traffic", "Late stops", "Faults", "Left"
    yield table([*header, "Valid"], [row("Without traffic", blind), row("With it", aware)])
    yield "`check` times each route anew, and a stop that may not be late adds no cost if it is."


def many_hours(harness: Harness) -> Iterator[str]:
    """10,000 stops with every rule of hours, 30 s"""
    day, rules = harness.out / "hours", ",".join(("breaks", "paid-hours", *HOURS_RULES))
    options = "--city", "--plane", "--rules", rules, "--stops", "10000", "-o", day
    subprocess.run([*HFCVRP, "generate", *options], check=True)
    files = {name: day / f"{name}.csv" for name in ("fleet", "traffic")}
    yield time_and_memory(harness, Run("hfcvrp", day / "stops.csv", 30, by_steps=True, **files))


def mixed_hours(harness: Harness) -> Iterator[str]:
    """200 seeded days of 5 to 60 stops that mix the rules"""
    days = [mixed_day(seed, harness.out / "mixed") for seed in range(MIXED_DAYS)]
    [outcomes] = harness.compare([run for _, run in days])
    rows = []
    for rule in RULES:
        own = [each for (rules, _), each in zip(days, outcomes, strict=True) if rule in rules]
        shown = [shown_in(each.result).get(rule) for each in own]
        accepted = sum(not each.verdict["faults"] for each in own)
        rows.append([rule, len(own), "" if None in shown else sum(shown), accepted])
    yield table(["Rule", "Days with it", "Plans that show it", "Accepted, at the same cost"], rows)
    yield "A plan shows breaks after work or driving if one of its routes takes two or more."
    delivered, stops = (
        sum(each.result[key] for each in outcomes) for key in ("delivered", "stops")
    )
    yield f"The plans deliver {delivered:,} of {stops:,} parcels."
    for outcome in outcomes:
        if faults := outcome.verdict["faults"]:
            yield f"{outcome.run.instance}: {'; '.join(faults)}"


def _rich_day(harness: Harness) -> Run:
    names = "hours-300", "hours-300-fleet", "traffic"
    stops, fleet, traffic = (harness.data / f"rich/{name}.csv" for name in names)
    return Run("hfcvrp", stops, 10, fleet=fleet, by_steps=True, traffic=traffic)


def _without_hours(file: Path, folder: Path) -> Path:
    rows = csv.DictReader(file.read_text("utf-8").splitlines())
    kept = [{key: cell for key, cell in row.items() if key not in HOURS_COLUMNS} for row in rows]
    return write_rows(folder / f"plain-{file.name}", kept)


def _checked(outcome: Outcome, traffic: Path, folder: Path) -> dict[str, Any]:
    run, plan = outcome.run, folder / "unchecked.json"
    plan.write_text(json.dumps(outcome.result))
    command = [*HFCVRP, "check", run.instance, plan, "--fleet", run.fleet, "--traffic", traffic]
    return dict(json.loads(subprocess.run([*command, "--json"], stdout=subprocess.PIPE).stdout))


SUITES = (hours, hours_pace, rush_hour, many_hours, mixed_hours)
