"""The files beside `-o`, and the time that is not the search's."""

import json
import os
import time
from pathlib import Path

import pytest
import town

import hfcvrp
from hfcvrp.commands import instances, plan_files
from hfcvrp.model.system import available_cores

QUICK = ("--iterations", 50, "--threads", 1)


def test_each_driver_gets_a_page_and_an_older_one_is_named(cli, day):
    cli.write("my pages/ev-9.html", "yesterday")
    run = cli.here(*day, "--driver-pages", "my pages", "-o", "plan.sol", *QUICK)
    pages = [f"diesel-{number}.html" for number in (1, 2, 3)]
    assert sorted(os.listdir(cli.folder / "my pages")) == [*pages, "ev-9.html"]
    assert "not of this plan: ev-9.html" in run.stderr
    cli.here("check", day[0], "plan.sol", *day[1:], "--driver-pages", "checked")
    problem = hfcvrp.read(cli.folder / day[0], fleet=cli.folder / day[2])
    hfcvrp.solve(problem, iterations=10, driver_pages=cli.folder / "python")
    for folder in ("checked", "python"):
        assert sorted(os.listdir(cli.folder / folder)) == pages


@pytest.mark.filterwarnings("ignore:.*straight lines")
def test_saved_stops_give_the_same_day(cli, day):
    cli.write("stops.csv", town.stops_table(D=(2, 2), A=(2, 5)))
    first = cli.here(*day, "--save-stops", "saved.csv", "--json", *QUICK)
    second = cli.here("saved.csv", *day[1:], "--json", *QUICK)
    assert json.loads(first.stdout)["routes"] == json.loads(second.stdout)["routes"] != []
    hfcvrp.read(cli.folder / day[0], fleet=cli.folder / day[2], save_stops=cli.folder / "also.csv")
    assert (cli.folder / "also.csv").read_bytes() == (cli.folder / "saved.csv").read_bytes()


def test_a_sheet_that_is_opened_during_the_search_does_not_cost_the_plan(cli, day, monkeypatch):
    def replace(draft, target, replace=os.replace):
        if Path(target).name == "routes.csv":
            raise PermissionError(13, "Access is denied")
        replace(draft, target)

    monkeypatch.setattr(os, "replace", replace)
    older = cli.write("routes.csv", "older")
    said = cli.here(*day, "-o", "routes.csv", *QUICK, code=2).stderr
    assert "Excel, has it open. The new one is routes (2).csv" in said
    assert older.read_text() == "older"
    assert "3 of 3 stops" in cli.here("check", day[0], "routes (2).csv", *day[1:]).stdout


def test_preparing_a_map_and_a_page_is_outside_the_time_limit(cli, monkeypatch):
    skipped, now, read = [], time.monotonic, instances.read_problem

    def read_slowly(source, options, feedback):
        skipped.append(1000)
        return read(source, options, feedback)

    monkeypatch.setattr(time, "monotonic", lambda: now() + sum(skipped))
    monkeypatch.setattr(plan_files, "preload", lambda _: skipped.append(1000))
    monkeypatch.setattr(instances, "read_problem", read_slowly)
    cli.write("stops.csv", town.stops_table(D=(2, 2), A=(2, 5)))
    day = ["stops.csv", "--vehicles", 1, "--roads", town.draw(cli.folder / "town.osm.pbf")]
    run = cli.here(*day, "-t", 500, "-o", "plan.html", "--tiles", "none", "--json", *QUICK)
    result = json.loads(run.stdout)
    assert result["seconds"] < 1000 <= result["roads_seconds"]
    assert skipped == [1000, 1000]
    assert "time limit" not in run.stderr


@pytest.mark.skipif(available_cores() < 2, reason="--jobs 2 needs two cores")
def test_a_workers_plan_is_judged_on_the_streets(cli):
    town.draw(cli.folder / "town.osm.pbf")
    cli.write("stops.csv", town.stops_table(D=(2, 2), A=(2, 5)))
    cli.write("fleet.csv", "name,count,capacity,fuel,cost_per_km\nvan,1,9,diesel,1\n")
    bridge = town.zone("bridge", 1.5, 3.2, 2.5, 3.8, charge=0.5)
    cli.write("zones.geojson", json.dumps({"type": "FeatureCollection", "features": [bridge]}))
    args = (
        "stops.csv --fleet fleet.csv --zones zones.geojson --roads town.osm.pbf --runs 2 --jobs 2"
    )
    [result] = cli.results(*args.split(), "-o", "plan.gpx", *QUICK)
    assert result["routes"][0]["zones"] == ["bridge"]
    assert result["cost"] == pytest.approx(result["distance"] + 0.5)
