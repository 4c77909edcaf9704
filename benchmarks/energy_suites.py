"""Benchmarks with hills, cold and chargers."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import mean

import numpy as np
from harness import Harness, Outcome, Run
from rich_days import short_against_long, write_rows
from series import by, seeded
from tables import NAMES, by_name, table

LARGE_FLEET = (
    "name,count,fuel,capacity,cost_per_km,fixed_cost,battery_kwh,kwh_per_km,kwh_per_km_full,"
    "kwh_per_km_fast,mass_kg,fast_charge_kw,speed_kmh,shift_start,shift_end,cost_per_hour\n"
    "e-van,300,electric,800,0.1,30,45,0.22,0.27,0.34,2300,80,55,7:00,18:00,18\n"
    "diesel,100,diesel,900,0.45,45,,,,,,,55,7:00,18:00,18\n"
)


def charging(harness: Harness) -> Iterator[str]:
    """Time windows and chargers, 30 s"""
    files = sorted((harness.data / "charging").glob("*_21.txt"))
    runs = seeded([Run("hfcvrp", file, 30, by_steps=True) for file in files])
    series = harness.compare(*by(runs, "hfcvrp", "routingblocks"))
    listing = (harness.data / "charging/best.txt").read_text().splitlines()
    best = {name: (int(count), float(km)) for name, count, km in map(str.split, listing)}

    def matching(seeds: Sequence[Outcome]) -> list[float]:
        fewest = best[seeds[0].run.instance.stem][0]
        return [o.gap or 0.0 for o in seeds if o.complete and o.verdict["vehicles"] == fewest]

    def counts(groups: Sequence[Sequence[Outcome]]) -> str:
        """For each seed, of all these files."""
        sums = (
            sum(o.verdict["vehicles"] for o in own) if all(o.complete for o in own) else "invalid"
            for own in zip(*groups, strict=True)
        )
        return ", ".join(map(str, sums))

    def cells(groups: Sequence[Sequence[Outcome]]) -> list[str]:
        gaps = [mean(found) for found in map(matching, groups) if found]
        return [counts(groups), f"{mean(gaps):+.2f}%" if gaps else ""]

    columns = list(map(by_name, series))
    rows = [
        [name, f"{count}; {km:,.2f}", *(c for column in columns for c in cells([column[name]]))]
        for name, (count, km) in best.items()
    ]
    totals = (c and f"**{c}**" for column in columns for c in cells(list(column.values())))
    rows.append(["**All**", f"**{sum(count for count, _ in best.values())}**", *totals])
    names = [NAMES[outcomes[0].run.solver] for outcomes in series]
    yield table(["Instance", "Best known", *(c for name in names for c in (name, "Gap"))], rows)


def hills(harness: Harness) -> Iterator[str]:
    """300 stops in the hills at -5 °C, with 14 chargers"""
    stops, fleet = (harness.data / f"rich/hills-300{part}.csv" for part in ("", "-fleet"))
    run = Run("hfcvrp", stops, 10, fleet=fleet, by_steps=True, temperature=-5)
    yield from short_against_long(harness, run)


def many_chargers(harness: Harness) -> Iterator[str]:
    """10,000 stops in the hills at -5 °C, with 200 chargers, 30 s"""
    stops, fleet = harness.out / "chargers.csv", harness.out / "chargers-fleet.csv"
    _write_large_day(stops, 10_000, 200)
    fleet.write_text(LARGE_FLEET)
    [[outcome]] = harness.compare(
        [Run("hfcvrp", stops, 30, fleet=fleet, by_steps=True, temperature=-5)]
    )
    row = [_told(outcome), f"{outcome.wall_seconds:.1f} s", f"{outcome.peak_mb:.0f} MB"]
    yield table(["Plan", "Wall time", "Peak memory"], [row])


def _told(outcome: Outcome) -> str:
    if not outcome.complete:
        return "invalid" if outcome.verdict["faults"] else f"{outcome.verdict['undelivered']} left"
    steps = [step["type"] for route in outcome.result["routes"] for step in route["steps"]]
    return f"{outcome.cost:,.1f}; vans: {steps.count('end')}, top-ups: {steps.count('charge')}"


def _write_large_day(file: Path, stops: int, chargers: int) -> None:
    """On a square of 160 km, with hills of 800 m. A fifth of the stops have a window of 3 hours."""
    rng = np.random.default_rng(1)
    x, y = rng.uniform(-80, 80, (2, 1 + chargers + stops)).round(3)
    x[0] = y[0] = 0
    heights = (500 + 400 * np.sin(x / 9) * np.cos(y / 13)).round()
    rows = [
        {"id": f"N{node}", "x": x[node], "y": y[node], "elevation": heights[node], "type": ""}
        for node in range(len(x))
    ]
    rows[0]["type"] = "depot"
    for row in rows[1 : 1 + chargers]:
        row |= {"type": "charger", "service_min": 5, "charge_kw": rng.choice([22, 50, 150])}
        row["price_per_kwh"] = rng.choice([0.35, 0.6])
    for row in rows[1 + chargers :]:
        row |= {"service_min": 3, "demand": rng.integers(1, 25)}
        if rng.random() < 0.2:
            opens = rng.integers(8, 14)
            row |= {"open": f"{opens}:00", "close": f"{opens + 3}:00"}
    write_rows(file, rows)


SUITES = (charging, hills, many_chargers)
