"""A vehicle's driver, in everything that people read."""

import csv
import json
from xml.etree import ElementTree

import pytest

DRIVER = "=[red]<b>Zoé"
STOPS = "id,type,lat,lon{}\nD,depot,51.5,0\nA,,51.51,0\nB,,51.52,0\nC,,51.53,0\n"
DAY = ("stops.csv", "--fleet", "fleet.csv")


@pytest.fixture
def written(cli):
    """Checks a plan of a van with a driver and one with none, and gives a file's text."""
    cli.write("stops.csv", STOPS.format(""))
    cli.write("fleet.csv", f"name,capacity,driver\nvan,1,{DRIVER}\nspare,1,\n")
    cli.write("plan.sol", "Route #1: 1\nRoute #2: 2\n")

    def write(name, *options):
        cli.here("check", *DAY, "plan.sol", *(options or ("-o", name)))
        return (cli.folder / name).read_text("utf-8-sig")

    return write


def test_the_terminal_shows_the_driver_as_typed(cli, written):
    lines = cli.here("check", *DAY, "plan.sol").stdout.splitlines()
    assert [line.split()[:2] for line in lines if DRIVER in line] == [["van", DRIVER]] * 2


def test_json_and_geojson_name_the_driver_of_a_route_that_has_one(written):
    assert [r.get("driver") for r in json.loads(written("a.json"))["routes"]] == [DRIVER, None]
    features = [feature["properties"] for feature in json.loads(written("a.geojson"))["features"]]
    assert [(f["kind"], f["driver"]) for f in features if "driver" in f] == [
        ("route", DRIVER),
        ("stop", DRIVER),
    ]


def test_gpx_names_a_route_by_vehicle_and_driver(written):
    names = ElementTree.fromstring(written("a.gpx")).findall("{*}rte/{*}name")
    assert [name.text for name in names] == [f"van ({DRIVER})", "spare"]


def test_pages_show_the_driver_as_text(written):
    for page in (written("a.html"), written("out/van.html", "--driver-pages", "out")):
        assert "van (=[red]&lt;b&gt;Zoé)" in page
        assert "<b>Zo" not in page


@pytest.mark.parametrize(("carried", "ours"), [("", "driver"), (",Driver", "fleet_driver")])
def test_the_route_sheet_ends_with_the_driver(cli, written, carried, ours):
    cli.write("stops.csv", STOPS.format(carried))
    header, *rows = csv.reader(written("a.csv").splitlines())
    assert header[-1] == ours
    assert ("Driver" in header) == bool(carried)
    assert {len(row) for row in rows} == {len(header)}
    assert {row[0]: row[-1] for row in rows} == {"van": f"'{DRIVER}", "spare": "", "": ""}


@pytest.mark.parametrize("name", ["a.csv", "a.json"])
def test_a_plan_with_drivers_is_read_back(cli, written, name):
    written(name)
    routes = json.loads(cli.here("check", *DAY, name, "--json").stdout)["routes"]
    assert [(r["vehicle"], r["stops"]) for r in routes] == [("van", ["A"]), ("spare", ["B"])]


def test_one_driver_for_several_vehicles_is_shown_beside_each_with_a_notice(cli, written):
    cli.write("fleet.csv", "name,count,capacity,driver\nvan,2,1,Acme Ltd\n")
    run = cli.here("check", *DAY, "plan.sol", "--json")
    assert [route["driver"] for route in json.loads(run.stdout)["routes"]] == ["Acme Ltd"] * 2
    assert "row 2: one driver is shown beside each" in run.stderr
