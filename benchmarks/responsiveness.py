"""Print how long users wait outside the search: start-up, reading, Ctrl-C, and `transition`."""

import signal
import subprocess
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import median
from time import monotonic, sleep

import openpyxl
from harness import HFCVRP
from tables import table

import hfcvrp

CITY = Path(__file__).resolve().parents[1] / "instances/city"
FLEET = CITY / "fleet.csv"


def command(*arguments: object) -> list[str]:
    return [*HFCVRP, *map(str, arguments)]


def run(*arguments: object) -> None:
    subprocess.run(command(*arguments), check=True, capture_output=True)


def seconds(work: Callable[[], object], repeats: int = 3) -> float:
    def once() -> float:
        began = monotonic()
        work()
        return monotonic() - began

    return median(once() for _ in range(repeats))


def after_interrupt(*arguments: object) -> float:
    """The longest wait for the exit, over signals sent in different stages."""
    waits = []
    for delay in (0.8, 1.3, 2, 3, 5):
        process = subprocess.Popen(
            command(*arguments, "-t", 60, "--json"), stdout=subprocess.DEVNULL
        )
        sleep(delay)
        process.send_signal(signal.SIGINT)
        waits.append(seconds(process.wait, 1))
    return max(waits)


def large_fleet(folder: Path, stops: int, vans: int) -> tuple[Path, Path]:
    """Every van differs, and every tenth stop asks for one of them."""
    rows = (
        f"S{n},{n % 173},{n % 181},{1 + n % 9},{f'v{n // 10 % vans}' * (n % 10 == 0)}\n"
        for n in range(stops)
    )
    (folder / "many.csv").write_text("id,x,y,demand,vehicles\n" + "".join(rows))
    fleet = "".join(f"v{n},diesel,{400 + n}\n" for n in range(vans))
    (folder / "vans.csv").write_text("name,fuel,capacity\n" + fleet)
    return folder / "many.csv", folder / "vans.csv"


def measures(folder: Path) -> Iterator[tuple[str, float]]:
    yield "`--help`", seconds(lambda: run("--help"))
    town = CITY.parent / "town.vrp"
    yield "100 stops, start to exit, one iteration", seconds(lambda: run(town, "--iterations", 1))

    run("generate", "--city", "--stops", 100_000, "-o", folder)
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    for line in (folder / "stops.csv").read_text("utf-8-sig").splitlines():
        sheet.append(
            [
                float(c) if c.lstrip("-").replace(".", "", 1).isdigit() else c
                for c in line.split(",")
            ]
        )
    book.save(folder / "stops.xlsx")
    for name in ("stops.csv", "stops.xlsx"):
        stops = folder / name
        reading = seconds(lambda stops=stops: hfcvrp.read(stops, fleet=FLEET, detour=1.3))
        yield f"Reading 100,000 rows of {stops.suffix}", reading

    for stops, vans in ((30_000, 5), (30_000, 500), (60_000, 1000)):
        files = large_fleet(folder, stops, vans)
        reading = seconds(lambda files=files: hfcvrp.read(files[0], fleet=files[1], depot=(0, 0)))
        yield f"Reading {stops:,} stops and {vans:,} fleet rows", reading

    for stops, suffix in ((1000, "html"), (100_000, "sol"), (100_000, "html")):
        instance = folder / f"{stops}-stops.vrp"
        if not instance.exists():
            run("generate", "--stops", stops, "-o", instance)
        wait = after_interrupt(instance, "-o", folder / f"plan.{suffix}")
        yield f"Ctrl-C to exit, {stops:,} stops, writing .{suffix}", wait

    day = CITY / "stops.csv", "--fleet", FLEET, "--zones", CITY / "zone.geojson"
    yield "`transition` on the 300-stop day", seconds(lambda: run("transition", *day), 1)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        print(table(["", "Seconds"], ([what, f"{s:.2f}"] for what, s in measures(Path(scratch)))))
