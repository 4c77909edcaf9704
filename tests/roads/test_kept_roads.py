"""What the cache spares a second run, and what a damaged or full one must not cost."""

import sys

import numpy as np
import pytest
import town

from hfcvrp import Problem, VehicleType
from hfcvrp.model.feedback import Feedback
from hfcvrp.roads import cache, tables
from hfcvrp.roads.client import Client
from hfcvrp.roads.extract import with_roads

pytestmark = pytest.mark.usefixtures("empty_cache")
PLACES = [(x / 2 + 0.25, y) for x in range(6) for y in (0, 1, 5)]


@pytest.fixture
def notices():
    return []


@pytest.fixture
def roads(town_map, notices):
    def matrices(places):
        points = [town.lon_lat(*place) for place in places]
        day = Problem(
            demand=[0] * len(points), coordinates=points, geographic=True, fleet=[VehicleType()]
        )
        day = with_roads(day, town_map, Feedback(notices.append))
        return np.array([day.distances, day.times])

    return matrices


@pytest.fixture
def asked(monkeypatch):
    """How many legs each request for distances held."""
    legs, ask = [], tables._ask

    def counting(server, keys, blocks, *rest):
        legs.extend(len(tails) * len(heads) for tails, heads in blocks)
        ask(server, keys, blocks, *rest)

    monkeypatch.setattr(tables, "_ask", counting)
    return legs


def test_the_same_day_asks_nothing(roads, monkeypatch):
    first = roads(PLACES)
    monkeypatch.delattr(Client, "_get")
    assert (roads(PLACES) == first).all()


def test_new_stops_cost_their_rows_and_columns_and_give_the_same_table(
    roads, asked, monkeypatch, tmp_path, empty_cache
):
    monkeypatch.setattr(tables, "BLOCK", 7)
    roads(PLACES[:15])
    asked.clear()
    grown = roads(PLACES[::-1])
    assert sum(asked) == 18**2 - 15**2
    assert len([entry for entry in empty_cache.glob("table-*") if entry.is_dir()]) == 1
    asked.clear()
    assert (roads(PLACES[:5][::-1]) == grown[:, -5:, -5:]).all()
    assert not asked
    monkeypatch.setenv("HFCVRP_CACHE", str(tmp_path / "another"))
    assert (roads(PLACES[::-1]) == grown).all()


def test_damage_that_keeps_each_size_is_noticed_and_mended(roads, notices, empty_cache):
    first = roads(PLACES)
    for file in empty_cache.glob("*/*"):
        if file.name not in ("checksums.json", "keys"):
            file.write_bytes(bytes(file.stat().st_size))
    assert (roads(PLACES) == first).all()
    damaged = {entry.name for entry in empty_cache.iterdir() if entry.is_dir()}
    assert {name for name in damaged if any(name in notice for notice in notices)} == damaged
    notices.clear()
    roads(PLACES)
    assert not notices


def test_a_table_that_cannot_be_kept_is_still_used(roads, notices, monkeypatch):
    first = roads(PLACES[:2])

    def full(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(cache, "_build", full)
    assert (roads(PLACES)[:, :2, :2] == first).all()
    assert "not kept for the next run" in notices[0]


@pytest.mark.skipif(sys.platform == "win32", reason="no limit on a file's size")
@pytest.mark.parametrize("room", [0, 1000, 30_000])
def test_a_disk_that_fills_gives_a_clear_error_and_leaves_nothing_half_made(
    cli, town_map, empty_cache, room
):
    cli.environment["HFCVRP_CACHE"] = str(empty_cache)
    cli.write("stops.csv", town.stops_table(D=(0, 0), A=(1, 0)))
    program = """
        import resource, sys
        from hfcvrp.commands.main import main
        resource.setrlimit(resource.RLIMIT_FSIZE, (int(sys.argv[1]),) * 2)
        sys.exit(main(["stops.csv", "--vehicles", "1", "--roads", sys.argv[2], "--json"]))
    """
    run = cli.finish(cli.script(program, room, town_map), 2)
    assert "cannot be written" in run.stderr
    assert "HFCVRP_CACHE" in run.stderr
    assert all(cache.usable(entry) for entry in empty_cache.iterdir() if entry.is_dir())
