"""Benchmarks with shipments."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import mean

import numpy as np
from harness import Harness, Outcome, Run
from mixed_days import mixed_day
from rich_days import Row, short_against_long, time_and_memory, write_rows
from tables import table

SEEDS = (1, 2, 3)
MIXED_DAYS = 200


def pairs(harness: Harness) -> Iterator[str]:
    """Li and Lim's shipments with windows, fewest vehicles first, 30 s"""
    files = [file for file in harness.instances("pairs", "*.txt") if file.stem != "best"]
    listed = map(str.split, (harness.data / "pairs/best.txt").read_text().splitlines())
    fewest = {name: int(vehicles) for name, vehicles, _ in listed}
    ours = [Run("hfcvrp", file, 30, seed=seed, by_steps=True) for seed in SEEDS for file in files]
    peers = [replace(run, solver="shipment_peer") for run in ours[: len(files)]]
    solvers = harness.compare(ours, peers)

    def excess(outcome: Outcome) -> int:
        return int(outcome.verdict["vehicles"] - fewest[outcome.run.instance.stem])

    def cells(outcomes: Sequence[Outcome]) -> list[str]:
        gaps = [outcome.gap or 0.0 for outcome in outcomes if not excess(outcome)]
        if not all(outcome.complete for outcome in outcomes):
            return ["parcels left", ""]
        return [f"{mean(map(excess, outcomes)):+.2g}", f"{mean(gaps):.2f}%" if gaps else ""]

    rows = [
        [file.stem, fewest[file.stem]]
        + [cell for own in solvers for cell in cells([o for o in own if o.run.instance == file])]
        for file in files
    ]
    totals = [(f"{len(files) * mean(map(excess, own)):+.3g}", cells(own)[1]) for own in solvers]
    rows.append(["All", sum(fewest.values()), *totals[0], *totals[1]])
    yield table(["Instance", "Best known vehicles", "hfcvrp", "Gap", "PyVRP", "Gap"], rows)
    yield "Each solver's vehicles above the best known, and its distance's gap where it has none."


def couriers(harness: Harness) -> Iterator[str]:
    """300 stops, half of them shipments, with ranges and paid hours"""
    yield from short_against_long(harness, _rich_day(harness, "couriers-300"))


def everything(harness: Harness) -> Iterator[str]:
    """300 stops with shipments, hills, cold, chargers, traffic and the rules of hours"""
    run, traffic = _rich_day(harness, "everything-300"), harness.data / "rich/traffic.csv"
    yield from short_against_long(harness, replace(run, traffic=traffic, temperature=-5))


def many_shipments(harness: Harness) -> Iterator[str]:
    """5,000 shipments, 30 s"""
    rng, rows = np.random.default_rng(1), [{"id": "Yard", "type": "depot", "x": 0, "y": 0}]
    for number in range(5000):
        shop, opens = rng.uniform(-25, 25, 2), rng.integers(8, 15)
        for kind, place, hours in (("pickup", shop, 2), ("", shop + rng.normal(0, 4, 2), 4)):
            end: Row = {
                "id": f"{kind or 'delivery'} {number}",
                "type": kind,
                "shipment": f"J{number}",
            }
            end |= {"open": f"{opens}:00", "close": f"{opens + hours}:00", "service_min": 3}
            rows.append(end | {"x": place[0].round(3), "y": place[1].round(3), "demand": 5})
    van = {"name": "van", "count": 400, "fuel": "diesel", "capacity": 100, "cost_per_km": 0.4}
    van |= {"fixed_cost": 40, "speed_kmh": 35, "shift_start": "7:00", "shift_end": "20:00"}
    stops = write_rows(harness.out / "shipments.csv", rows)
    fleet = write_rows(harness.out / "shipments-fleet.csv", [van])
    yield time_and_memory(harness, Run("hfcvrp", stops, 30, fleet=fleet, by_steps=True))


def mixed_shipments(harness: Harness) -> Iterator[str]:
    """200 seeded days of 5 to 60 stops that mix shipments with the other rules"""
    folder = harness.out / "mixed-shipments"
    runs = [mixed_day(seed, folder, shipped=0.6)[1] for seed in range(MIXED_DAYS)]
    papers = [replace(run, options=("--method", "paper", "--iterations", "20")) for run in runs]
    rows = []
    for name, outcomes in zip(("full", "paper"), harness.compare(runs, papers), strict=True):
        carried = [each["vehicle"] for o in outcomes for each in o.result["shipments"]]
        accepted = sum(not outcome.verdict["faults"] for outcome in outcomes)
        rows.append([name, accepted, f"{sum(map(bool, carried)):,} of {len(carried):,}"])
    yield table(["Method", "Accepted, at the same cost", "Shipments delivered"], rows)


def _rich_day(harness: Harness, name: str) -> Run:
    stops, fleet = (harness.data / f"rich/{name}{part}.csv" for part in ("", "-fleet"))
    return Run("hfcvrp", stops, 10, fleet=fleet, by_steps=True)


SUITES = (pairs, couriers, everything, many_shipments, mixed_shipments)
