"""A replan on the streets of Riverton."""

import csv
import json
from pathlib import Path

import pytest

from hfcvrp.commands.main import main

TOWN = Path(__file__).resolve().parents[2] / "instances/riverton"


@pytest.fixture
def plan(tmp_path, capsys):
    def run(*words, stops=TOWN / "orders.csv"):
        roads = "--roads", TOWN / "map.osm.pbf", "--zones", TOWN / "zone.geojson"
        day = "--fleet", TOWN / "vans.csv", "--depot", "2 Station Road, Riverton", *roads
        head = (
            ["check", stops, words[1]]
            if words[0] == "check"
            else [stops, *words, "--iterations", 300]
        )
        assert main(list(map(str, [*head, *day, "--json"]))) == 0, capsys.readouterr().err
        return json.loads(capsys.readouterr().out)

    return run


def test_a_visit_keeps_its_real_roads_though_its_row_is_cancelled_later(plan, tmp_path):
    morning = plan("-o", tmp_path / "am.json")
    first = min(morning["routes"], key=lambda route: route["starts"][0])
    with (TOWN / "orders.csv").open() as source, (tmp_path / "noon.csv").open("w") as out:
        rows = list(csv.reader(source))
        marks = ["status", *("cancelled" * (row[0] == first["stops"][0]) for row in rows[1:])]
        csv.writer(out).writerows([*row, mark] for row, mark in zip(rows, marks, strict=True))
    noon = plan("--start", tmp_path / "am.json", "--now", "23:00", stops=tmp_path / "noon.csv")
    assert noon["distance"] == pytest.approx(morning["distance"])
    assert noon["delivered"] == morning["delivered"]


@pytest.mark.parametrize("workers", [(), ("--runs", 2, "--jobs", 2)])
def test_parcels_are_fetched_by_road_from_where_a_van_was_last_seen(plan, tmp_path, workers):
    morning = plan("-o", tmp_path / "am.json", "--save-stops", tmp_path / "stops.csv")
    van = max(morning["routes"], key=lambda route: len(route["stops"]))
    with (tmp_path / "stops.csv").open(encoding="utf-8-sig") as file:
        near = next(row for row in csv.DictReader(file) if row["id"] == van["stops"][-3])
    now = "{}:{:02}".format(*divmod(int(van["departure"]) + 2, 60))
    (tmp_path / "seen.csv").write_text(
        f"vehicle,time,lat,lon\n{van['vehicle']},{now},{near['lat']},{near['lon']}\n"
    )
    start = "--start", tmp_path / "am.json", "--now", now, "--progress", tmp_path / "seen.csv"
    noon = plan(*start, "--out-of-service", van["vehicle"], "-o", tmp_path / "noon.json", *workers)
    stands = next(route for route in noon["routes"] if route["vehicle"] == van["vehicle"])
    handovers = [s for route in noon["routes"] for s in route["steps"] if s["type"] == "handover"]
    assert (stands["stops"], stands["distance"] > 0) == ([], True)
    assert {tuple(step["position"]) for step in handovers} == {
        (float(near["lon"]), float(near["lat"]))
    }
    assert plan("check", tmp_path / "noon.json")["cost"] == pytest.approx(noon["cost"])
