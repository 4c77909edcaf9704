"""Seeded days that are planned again and again, as a dispatcher would, while things go wrong."""

import csv
import json
from collections import Counter
from collections.abc import Iterator
from contextlib import redirect_stderr, redirect_stdout
from io import StringIO
from pathlib import Path
from typing import Any

import numpy as np
from mixed_days import mixed_day
from replay_audit import Result, audit
from rich_days import Row, write_rows

from hfcvrp.commands.main import main

REPLANS = 3
STEPS = "400"  # of each search, so that a day repeats
HELD_BACK = 0.2  # of the orders; they come in during the day


def hfcvrp(*arguments: object) -> tuple[int, str, str]:
    with redirect_stdout(StringIO()) as out, redirect_stderr(StringIO()) as err:
        code = main(list(map(str, arguments)))
    return code, out.getvalue(), err.getvalue()


class Replay:
    """An even seed is a city day with all of the generator's rules, and an odd one a mixed day."""

    def __init__(self, seed: int, folder: Path) -> None:
        self.rng, self.folder = np.random.default_rng([seed, 24]), folder
        self.stops, self.options = _city(seed, folder) if seed % 2 == 0 else _mixed(seed, folder)
        with self.stops.open(encoding="utf-8-sig") as file:
            self.rows: list[Row] = [row | {"status": ""} for row in csv.DictReader(file)]
        jobs = sorted({_job(row) for row in self.rows if row["type"] in ("", "stop", "pickup")})
        self.waiting = {job for job in jobs[2:] if self.rng.random() < HELD_BACK}
        self.reports: list[Row] = []
        self.shipped: set[str] = set()
        self.seen = Counter[str]()  # how often each kind of thing came about

    def faults(self) -> Iterator[str]:
        """Plans the morning, and then again and again."""
        promise = ["--promise", self.rng.choice([30, 120])] * (self.rng.random() < 0.5)
        plan, now = self._plan("0", *promise), 0.0
        times = [step["start"] for route in plan["routes"] for step in route["steps"]] or [600]
        for number, share in enumerate(np.sort(self.rng.uniform(0, 0.9, REPLANS)), 1):
            now = max(now, round(min(times) + share * (max(times) - min(times))))
            start = ["--start", self.folder / f"{number - 1}.json", "--now", _clock(now)]
            calm = self._plan(f"{number}-calm", *start)
            yield from (f"{number}, calm: {fault}" for fault in audit(plan, calm, [], calm=True))
            before, plan = plan, self._plan(str(number), *start, *promise, *self._upset(plan, now))
            faults = [*audit(before, plan, self.reports), *self._checked(str(number), plan)]
            yield from (f"{number}: {fault}" for fault in faults)
            self.seen += Counter(s["type"] for route in plan["routes"] for s in route["steps"])
            self.seen += Counter(change["change"] for change in plan["changes"])
            self.seen += Counter(late=plan["late_stops"], overrun=len(plan.get("overruns", ())))

    def with_new_orders(self) -> Result:
        """One replan of a day that runs on time."""
        routes = self._plan("0")["routes"]
        times = [step["start"] for route in routes for step in route["steps"]] or [600]
        now, self.waiting = self.rng.uniform(min(times), (min(times) + max(times)) / 2), set()
        return self._plan("1", "--start", self.folder / "0.json", "--now", _clock(now))

    def _plan(self, name: str, *more: object) -> Result:
        table = write_rows(self.stops, [row for row in self.rows if _job(row) not in self.waiting])
        out = ["-o", self.folder / f"{name}.json", "-o", self.folder / f"{name}.csv", "--json"]
        search = ["--iterations", STEPS, "--threads", 1]
        code, result, said = hfcvrp(table, *self.options, *search, *more, *out)
        if code:
            raise RuntimeError(f"plan {name} ended with code {code}: {said[-400:]}")
        returns = [row["id"] for row in self.rows if row["type"] == "pickup" or _is_return(row)]
        return dict(json.loads(result)) | {"returns": returns}

    def _checked(self, name: str, plan: Result) -> Iterator[str]:
        """The sheet has its past to the second, so its cost may differ a little."""
        for file, near in ((f"{name}.json", 1e-6), (f"{name}.csv", 1e-3)):
            code, out, said = hfcvrp(
                "check", self.stops, self.folder / file, *self.options, "--json"
            )
            if code:
                yield f"check refuses {file}: {json.loads(out)['faults'] if out else said[-300:]}"
            elif not np.isclose(cost := json.loads(out)["cost"], plan["cost"], rtol=near):
                yield f"check finds a cost of {cost} for {file}, which states {plan['cost']}"

    def _upset(self, plan: Result, now: float) -> list[object]:
        """Orders come and go, drivers fall behind, and a van may stop. Returns the options."""
        rng, stopped = self.rng, plan.get("out_of_service", ())
        self.shipped = {
            each[end] for each in plan.get("shipments", ()) for end in ("pickup", "delivery")
        }
        self.waiting = {job for job in sorted(self.waiting) if rng.random() < 0.5}
        for row in self.rows:
            if row["type"] in ("", "stop") and rng.random() < 0.03:
                row["status"] = "cancelled"
        working = [route for route in plan["routes"] if route["vehicle"] not in stopped]
        for route in working:
            if rng.random() < 0.5 or any(r["vehicle"] == route["vehicle"] for r in self.reports):
                self.reports += self._driven(route, plan.get("now", 0), now)
        options: list[object] = []
        if working and rng.random() < 0.35:
            options += ["--out-of-service", working[rng.integers(len(working))]["vehicle"]]
        elif working and rng.random() < 0.2:
            options += ["--lock", working[rng.integers(len(working))]["vehicle"]]
        rows = [row | {"time": _clock(row["time"])} for row in self.reports]
        if rows:
            again = [rows[at] for at in rng.integers(len(rows), size=2)]
            shuffled = [(rows + again)[at] for at in rng.permutation(len(rows) + 2)]
            options += ["--progress", write_rows(self.folder / "progress.csv", shuffled)]
        return options

    def _driven(self, route: dict[str, Any], since: float, now: float) -> Iterator[Row]:
        rng, vehicle, delay = self.rng, route["vehicle"], 0.0
        ahead = [s for s in route["steps"] if s["type"] == "stop" and s.get("state") != "done"]
        if len(ahead) > 2 and rng.random() < 0.15:
            ahead[0], ahead[1] = (
                ahead[0] | {"id": ahead[1]["id"]},
                ahead[1] | {"id": ahead[0]["id"]},
            )
            ahead = ahead if self._are_plain(route, ahead[:2]) else []
        pace, last = rng.choice([-0.5, 2, 6, 20]), since
        services = {row["id"]: float(row.get("service_min") or 0) for row in self.rows}
        for step in ahead:
            delay += pace * rng.random()
            last = max(
                round(step.get("end", step["start"] + services.get(step["id"], 0)) + delay),
                last + 1,
            )
            if last > now:
                break
            failed = rng.random() < 0.1
            status = "failed" if failed else "done"
            yield {"id": step["id"], "status": status, "time": last, "vehicle": vehicle}
            if failed and not self._are_plain(route, [step]):
                break
        if "energy" in route and rng.random() < 0.3:
            yield {"vehicle": vehicle, "time": now, "charge": rng.integers(10, 90)}

    def _are_plain(self, route: dict[str, Any], steps: list[dict[str, Any]]) -> bool:
        """Whether the driver could serve them in any order."""
        ids = {step["id"] for step in steps}
        fetched = any(step["type"] == "handover" for step in route["steps"])
        on_one_trip = any(ids <= set(trip["stops"]) for trip in route["trips"])
        shipped = not ids.isdisjoint(self.shipped)
        return on_one_trip and not fetched and not shipped


def _city(seed: int, folder: Path) -> tuple[Path, list[object]]:
    stops = 20 + 7 * seed % 60
    hfcvrp("generate", "--city", "--rules", "all", "--stops", stops, "--seed", seed, "-o", folder)
    files = {"--fleet": "fleet.csv", "--zones": "zone.geojson", "--traffic": "traffic.csv"}
    return folder / "stops.csv", [x for flag, name in files.items() for x in (flag, folder / name)]


def _mixed(seed: int, folder: Path) -> tuple[Path, list[object]]:
    _, run = mixed_day(seed, folder, shipped=0.3 * (seed % 4 == 1))
    given = {"--fleet": run.fleet, "--traffic": run.traffic, "--temperature": run.temperature}
    return run.instance, [x for pair in given.items() if pair[1] is not None for x in pair]


def _is_return(row: Row) -> bool:
    loads = [
        (header, float(cell or 0))
        for header, cell in row.items()
        if header.startswith(("demand", "pickup"))
    ]
    return {header[:6] for header, load in loads if load} == {"pickup"}


def _job(row: Row) -> str:
    return str(row.get("shipment") or row["id"])


def _clock(minutes: float) -> str:
    return "{}:{:02}".format(*divmod(int(minutes), 60))
