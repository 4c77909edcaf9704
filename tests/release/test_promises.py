"""Every file that a release opened or wrote still opens whole, and its programs keep working.

Each folder holds inputs, and what the release of its name made of them. Never write one again: a
later release may add keys and columns, but must keep all that is there.
"""

import csv
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
DAY = "day/stops.csv --fleet day/fleet.csv --zones day/zone.geojson"
INPUTS = {  # of each stored plan, by its release and its name
    ("0.1.0", "day"): DAY,
    ("0.1.0", "plain"): "instances/plain.vrp",
    ("0.1.0", "timed"): "instances/timed.vrp",
    ("0.2.0", "day"): f"{DAY} --margin 5",
    ("0.2.0", "export"): "export/orders.csv --depot 52,5 --vehicles 2 --capacity 15 "
    "--where Datum=2027-03-02 --column 'open=Tor 1' --column 'close=Tor 2'",
    ("0.2.0", "book"): "export/book.xlsx --fleet export/book.xlsx",
    ("0.2.0", "bikes"): "bikes/stops.csv --fleet bikes/fleet.csv --matrix bikes/car.csv "
    "--matrix bicycle=bikes/bicycle.csv --time-matrix bikes/times.csv "
    "--energy-matrix bikes/energy.csv",
    ("0.2.0", "trips"): "instances/trips.vrp",
    ("0.2.0", "backhauls"): "instances/backhauls.vrp",
    ("0.2.0", "town"): "town/orders.csv --fleet town/vans.csv --roads town/map.osm.pbf "
    "--depot '2 Station Road, Riverton' --zones town/zone.geojson",
}
ON_ROADS = ("0.2.0", "town")  # its distances have changed, as the changelog says
OFF_ROADS = [plan for plan in INPUTS if plan != ON_ROADS]
WITH_TIMES = [plan for plan in INPUTS if plan[1] not in ("plain", "backhauls")]
RESUMED_WITH = {"0.1.0": "--runs 2", "0.2.0": "--runs 2 --iterations 200"}
OF_THE_SEARCH = ("method", "seed", "seconds", "stages")
BRIEFLY = ("--iterations", 1, "--threads", 1)

each_release = pytest.mark.parametrize("release", RESUMED_WITH)
each_format = pytest.mark.parametrize("kind", ["sol", "json", "csv"])


@pytest.fixture
def old(cli, release):
    """The command line, in a copy of the release's folder."""
    shutil.copytree(HERE / release, cli.folder, dirs_exist_ok=True)
    return cli


def stored(release, name):
    return json.loads((HERE / release / name).read_bytes())


def result_of(old, release, name, *arguments, command=()):
    """The JSON result for the inputs of a stored plan."""
    inputs = shlex.split(INPUTS[release, name])
    return json.loads(old.here(*command, *inputs, *arguments, "--json").stdout)


def checked(old, release, name, kind, *arguments):
    return result_of(old, release, name, f"plans/{name}.{kind}", *arguments, command=["check"])


def trips(result):
    return {route["vehicle"]: [t["stops"] for t in route["trips"]] for route in result["routes"]}


def assert_kept(now, then, where="result"):
    """All of `then` is in `now`, which may have more keys."""
    if isinstance(then, dict):
        assert then.keys() <= now.keys(), where
        for key, value in then.items():
            assert_kept(now[key], value, f"{where}.{key}")
    elif isinstance(then, list):
        assert len(now) == len(then), where
        for index, pair in enumerate(zip(now, then, strict=True)):
            assert_kept(*pair, f"{where}[{index}]")
    else:
        assert now == (pytest.approx(then, rel=1e-9) if isinstance(then, float) else then), where


def assert_columns_kept(now, then):
    """New columns come last."""
    now, then = (list(csv.reader(text.splitlines())) for text in (now, then))
    assert [row[: len(then[0])] for row in now] == then


def test_each_folder_and_stored_plan_is_listed():
    plans = {(file.parts[-3], file.stem) for file in HERE.glob("*/plans/*")}
    assert (plans, {release for release, _ in plans}) == (INPUTS.keys(), RESUMED_WITH.keys())


@each_format
@pytest.mark.parametrize(("release", "name"), OFF_ROADS)
def test_a_stored_plan_gives_its_stored_figures(old, release, name, kind):
    now, then = checked(old, release, name, kind), stored(release, f"plans/{name}.json")
    assert now["faults"] == []
    assert_kept(now, {key: value for key, value in then.items() if key not in OF_THE_SEARCH})


@each_format
@pytest.mark.parametrize(("release", "name"), [ON_ROADS])
def test_a_stored_plan_on_roads_keeps_its_routes(old, release, name, kind):
    now, then = checked(old, release, name, kind), stored(release, f"plans/{name}.json")
    assert (now["faults"], trips(now), now["undelivered"]) == ([], trips(then), [])


@pytest.mark.parametrize(("release", "name"), OFF_ROADS)
def test_a_stored_plan_is_written_as_it_was(old, release, name):
    checked(old, release, name, "json", "-o", "now.sol", "-o", "now.csv")
    solutions = (old.folder / "now.sol", old.folder / f"plans/{name}.sol")
    now, then = (file.read_bytes().split(b"Cost") for file in solutions)
    assert_kept([now[0], float(now[1])], [then[0], float(then[1])])  # a last digit may differ
    sheets = (old.folder / "now.csv", old.folder / f"plans/{name}.csv")
    now, then = (list(csv.DictReader(s.read_text("utf-8-sig").splitlines())) for s in sheets)
    assert_kept(now, then)


@each_format
@pytest.mark.parametrize(("release", "name"), OFF_ROADS)
def test_a_search_from_a_stored_plan_is_no_worse(old, release, name, kind):
    def rank(result):
        missed = [left for left in result["undelivered"] if left["reason"] != "outsourced"]
        return len(missed), round(result["cost"], 9)

    now = result_of(old, release, name, "--start", f"plans/{name}.{kind}", *BRIEFLY)
    assert rank(now) <= rank(stored(release, f"plans/{name}.json"))


@pytest.mark.parametrize("kind", ["json", "csv"])
@pytest.mark.parametrize(("release", "name"), WITH_TIMES)
def test_a_stored_plan_is_planned_again_during_its_day(old, release, name, kind):
    """With nothing new, the past stands, each stop keeps its vehicle, and no cost is added."""
    then = checked(old, release, name, kind)
    first = min(route["starts"][0] for route in then["routes"])
    minute = int(first) + 2
    clock = minute if ".vrp" in INPUTS[release, name] else f"{minute // 60}:{minute % 60:02}"
    start = ("--start", f"plans/{name}.{kind}", "--now", clock)
    now = result_of(old, release, name, *start, *BRIEFLY)

    def vehicles(result):
        return {stop: route["vehicle"] for route in result["routes"] for stop in route["stops"]}

    def begun(result):
        calls = (zip(route["stops"], route["starts"], strict=True) for route in result["routes"])
        return {stop: time for own in calls for stop, time in own if time < first + 1}

    assert vehicles(now) == vehicles(then)
    assert begun(now) == pytest.approx(begun(then), abs=1)  # a sheet has whole minutes
    assert now["cost"] <= then["cost"] + 1e-6


@each_release
def test_a_result_folder_is_resumed_and_not_solved_again(old, release):
    resume = ("instances", *RESUMED_WITH[release].split(), "--out-dir", "results", "--resume")
    files = sorted((HERE / release / "results").iterdir())
    then = [json.loads(file.read_bytes()) for file in files if file.suffix == ".json"]
    assert_kept(old.results(*resume), then)
    table = (HERE / release / "results.csv").read_text("utf-8")
    assert_columns_kept(old(*resume, "--csv").stdout, table)
    for file in files:
        assert (old.folder / "results" / file.name).read_bytes() == file.read_bytes()


@each_release
def test_every_option_is_still_there(old):
    for line in (old.folder / "options.txt").read_text("utf-8").splitlines():
        command, *options = line.split()
        shown = old(*[command] * (command != "solve"), "--help").stdout
        assert set(options) <= set(re.findall(r"-[a-z-]+", shown)), command


@each_release
def test_a_program_prints_what_it_printed(old, release):
    run = subprocess.run(
        [sys.executable, "program.py", sys.executable, ROOT / "cli.py"],
        cwd=old.folder,
        env=os.environ | {"PYTHONPATH": str(ROOT / "src")},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        timeout=300,
    )
    assert run.returncode == 0, run.stderr
    assert_kept(json.loads(run.stdout), stored(release, "program.json"))
