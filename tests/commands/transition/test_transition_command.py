"""The day's round trips are 20, 40 and 80 km. An EV costs 30 + km, and a diesel 2 x km."""

import csv
import json
import shlex

import pytest

import hfcvrp
from hfcvrp.commands.transition.purchase import default_seconds
from hfcvrp.rules.scoring import score
from hfcvrp.studies.purchase.search import SEARCHES
from hfcvrp.studies.transition import Mix, Transition

QUICK = ("--iterations", 200, "--threads", 1)


@pytest.mark.parametrize("jobs", [1, 2])
def test_each_mix_from_no_ev_to_all_is_costed(cli, day, jobs):
    [record] = cli.results("transition", *day, "--jobs", jobs, *QUICK)
    keys = "evs", "ices", "cost", "ice_distance", "co2_kg", "undelivered"
    assert [[mix[key] for key in keys] for mix in record["mixes"]] == [
        [0, 3, 280, 140, 28, 0],
        [1, 2, 270, 100, 20, 0],
        [2, 1, 280, 80, 16, 0],
        [3, 0, 120, 0, 0, 1],  # the far stop is out of range, and leaving it is no saving
    ]
    assert (record["cheapest"]["evs"], record["most_electric"]["evs"]) == (1, 2)


def test_a_longer_range_lets_the_whole_fleet_go_electric(cli, day):
    files = "-o", "t.csv", "-o", "t.json", "-o", "t.svg"
    out = cli("transition", *day, "--ranges", "50,80,100", *files, *QUICK).stdout
    assert "Cheapest: 2 EVs of range 80, 1 ICE, cost 220." in out
    assert "everything: 3 EVs of range 80, 0 ICEs, cost 230." in out
    assert max(map(len, out.splitlines())) <= 80
    assert len(list(csv.DictReader((cli.folder / "t.csv").read_text().splitlines()))) == 12
    assert json.loads((cli.folder / "t.json").read_text())["most_electric"]["range"] == 80
    assert "<svg" in (cli.folder / "t.svg").read_text("utf-8")


def test_a_fleet_without_an_ev_type_is_refused(cli, vrp):
    assert "no electric" in cli("transition", vrp("a.vrp"), code=2).stderr


def problem(*fleet):
    points = [(0, 0), (10, 0), (0, 20), (-40, 0)]
    return hfcvrp.Problem(demand=[0, 1, 1, 1], coordinates=points, fleet=fleet)


EV = hfcvrp.VehicleType(name="ev", count=0, capacity=1, electric=True, range=50)
DIESEL = hfcvrp.VehicleType(name="diesel", count=3, capacity=1)


def test_the_new_ev_takes_over_the_shortest_route():
    transition = Transition.of(problem(EV, DIESEL))
    before = score(transition.problem_for(Mix(0, None)), {0: [3], 1: [1], 2: [2]})
    after = transition.problem_for(Mix(1, None))
    routes = score(after, transition.carried(before, after)).routes
    assert [route.stops for route in routes if route.electric] == [("1",)]
    assert len(routes) == 3


def test_a_mix_takes_a_neighbours_plan_only_if_it_is_valid_and_better():
    transition = Transition.of(problem(EV, DIESEL))
    mixes = transition.series(None, None)[0]
    plans = {mix: score(transition.problem_for(mix), {}) for mix in mixes}
    plans[mixes[1]] = score(plans[mixes[1]].problem, {0: [1], 1: [2], 2: [3]})
    assert [plan.delivered for plan in transition.levelled(plans).values()] == [3, 3, 3, 0]


def test_the_last_step_is_all_electric_whatever_the_step():
    assert [mix.evs for mix in Transition.of(problem(EV, DIESEL)).series(None, 2)[0]] == [0, 2, 3]


def test_a_swept_range_resizes_a_battery():
    ev = hfcvrp.VehicleType(count=1, electric=True, battery=10, use_empty=0.25)
    resized = Transition.of(problem(ev, DIESEL)).problem_for(Mix(1, 100)).fleet[0]
    assert (resized.battery, resized.nominal_range) == (25, 100)


def test_of_several_types_the_user_chooses_and_the_rest_stay():
    truck = hfcvrp.VehicleType(name="truck", count=2)
    with pytest.raises(hfcvrp.InputError, match="--ice: diesel, truck"):
        Transition.of(problem(EV, DIESEL, truck))
    changed = Transition.of(problem(EV, DIESEL, truck), ice="truck").problem_for(Mix(2, None))
    assert changed.vehicles.counts == [2, 3, 0]


@pytest.fixture
def priced(cli):
    """One van drives 40 km on one day and 90 on another; the days as files and as one table."""
    cli.write("days/mon.csv", "id,type,x,y\nD,depot,0,0\nA,,20,0\n")
    cli.write("days/tue.csv", "id,type,x,y\nD,depot,0,0\nA,,45,0\n")
    cli.write("all.csv", "id,type,x,y,Date\nD,depot,0,0,\nA,,20,0,2026-03-02\nB,,45,0,2026-03-03\n")
    cli.write(
        "days/fleet.csv",
        "name,count,fuel,capacity,range_km,cost_per_km,price,resale,cost_per_year\n"
        "diesel,1,diesel,9,,0.4,12000,2000,1000\nev,0,electric,9,100,0.1,33000,10000,500\n",
    )
    return "--fleet", "days/fleet.csv", *QUICK


@pytest.mark.parametrize(
    ("days", "names"),
    [
        (["days"], ["mon", "tue"]),
        (["days/tue.csv", "days/fleet.csv", "days/mon.csv"], ["tue", "mon"]),
        (["all.csv", "--days", "date"], ["2026-03-02", "2026-03-03"]),
    ],
)
def test_days_come_from_a_folder_from_files_or_from_a_column(cli, priced, days, names):
    ran = cli.here("transition", *days, *priced, "--jobs", 1, "--json")
    assert "--where" not in ran.stderr
    case = json.loads(ran.stdout)
    best = case["recommended"]
    assert (case["days"], case["baseline"]["total_cost"]) == (names, 47500)
    assert (best["evs"], best["total_cost"], round(best["payback_years"], 2)) == (1, 33625, 3.91)


def test_a_purchase_case_runs_on_every_core_and_writes_each_format(cli, priced):
    files = [word for kind in ("csv", "json", "html") for word in ("-o", f"case.{kind}")]
    out = cli("transition", "days", *priced, "--winter", 20, *files).stdout
    assert "Keep today's fleet, 1 diesel, for 47,500 over 5 years." in out
    assert max(map(len, out.splitlines())) <= 80
    rows = csv.DictReader((cli.folder / "case.csv").read_text("utf-8").splitlines())
    assert {row["fleet"]: row["total_cost"] for row in rows}["1 ev + 1 diesel"] == "48625"
    assert "Approved by" in (cli.folder / "case.html").read_text("utf-8")


def test_one_day_is_a_purchase_case_only_with_prices_or_one_of_its_options(cli, day, priced):
    def keys(*args):
        return list(json.loads(cli.here("transition", *args, "--jobs", 1, "--json").stdout))

    assert keys(*day, *QUICK) == ["name", "mixes", "cheapest", "most_electric"]
    assert "recommended" in keys(*day, *QUICK, "--winter", 10)
    assert "recommended" in keys("days/mon.csv", *priced)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("days --winter 100", "--winter"),
        ("days --discount -1", "--discount"),
        ("days --days-per-year 400", "--days-per-year"),
        ("days --spare -1", "--spare: '-1' is not a whole number of vehicles, 0 or more"),
        ("days --spare 1.5", "--spare: '1.5' is not a whole number"),
        ("days --spare 1000001", "--spare must be from 0 to 1,000,000"),
        ("days --ev truck", "--ev: ev"),
        ("days -o days/mon.csv", "overwrite"),
        ("days none.csv", "none.csv"),
        ("all.csv --days Week", "Week"),
        ("all.csv --days type", "no stop with a value in 'type'"),
    ],
)
def test_a_purchase_case_refuses_bad_input(cli, priced, arguments, message):
    assert message in cli.here("transition", *arguments.split(), *priced, code=2).stderr


def test_the_terminal_and_the_csv_show_the_saving_and_the_spares(cli, priced):
    out = cli.here("transition", "days", *priced, "--jobs", 1, "--spare", 1, "-o", "c.csv").stdout
    said = " ".join(out.split())
    assert "with 1 ev spare, for 59,125 over 5 years: 3,375 (675 a year) less than today's" in said
    assert "It does not count resale" in said
    assert "  spare: 1 diesel" in out.splitlines()
    rows = csv.DictReader((cli.folder / "c.csv").read_text("utf-8").splitlines())
    [best] = (row for row in rows if row["recommended"] == "True")
    assert dict(list(best.items())[list(best).index("fleet") + 1 :]) == {
        "today": "False",
        "payback_counts_resale": "False",
        "days_short_from_winter": "",
        "spares": "1",
        "spare_fleet": "1 ev",
        "spare_cost": "25500",
        "saving": "3375",
        "saving_per_year": "675",
        "tie": "False",
    }


def test_no_spare_is_the_default_with_prices_and_without(cli, day, priced):
    for args in (*day, *QUICK), ("days", *priced):
        command = "transition", *args, "--jobs", 1, "--json"
        assert cli.here(*command, "--spare", 0).stdout == cli.here(*command).stdout


def test_spares_with_no_prices_get_a_notice(cli, day):
    ran = cli.here("transition", *day, *QUICK, "--jobs", 1, "--spare", 2, "--json")
    assert "--spare changes no total" in ran.stderr
    best = json.loads(ran.stdout)["recommended"]
    assert (best["spares"], best["spare_cost"]) == (2, 0)


def several_evs(cli, names, price=""):
    evs = "".join(f"{name},0,electric,9,100,{price}\n" for name in names)
    cli.write("evs.csv", f"name,count,fuel,capacity,range_km,price\nd,1,diesel,9,,{price}\n{evs}")
    return "transition", "days/mon.csv", "--fleet", "evs.csv", "--jobs", 1, *QUICK


@pytest.mark.parametrize("price", ["", "9"])
@pytest.mark.parametrize("names", [("small ev", "big-ev"), ("ev", "ev")])
def test_each_type_that_ranges_offers_can_be_pasted(cli, priced, names, price):
    command = *several_evs(cli, names, price), "--ranges", "50,80"
    offered = cli.here(*command, code=2).stderr.partition("--ev: ")[2].split(", ")
    assert len(offered) == 2
    for choice in offered:
        ran = cli.here(*command, "--ev", *shlex.split(choice), "--json")
        assert {row["range"] for row in json.loads(ran.stdout)["mixes"]} == {50, 80}


def test_one_day_says_which_of_two_chosen_types_it_tries(cli, priced):
    ran = cli.here(*several_evs(cli, "ab"), "--ev", "a", "--ev", "b")
    assert "only 'b' is tried" in ran.stderr


def test_the_remedy_for_a_missing_drive_fits_where_the_fleet_came_from(cli, priced, vrp):
    def error(*args):
        return cli.here("transition", *args, code=2).stderr

    assert "with a count of 0" in error("days/mon.csv", *several_evs(cli, ())[2:])
    assert "--fleet, in place of --capacity" in error("days/mon.csv", "--capacity", 9)
    assert "--hybrid and a --reference" in error(vrp("a.vrp"))


def test_the_default_time_of_twenty_days_of_300_stops_fits_two_cores_in_four_minutes():
    days = [hfcvrp.Problem(demand=[1] * 301, coordinates=[(0, 0)] * 301, fleet=[DIESEL])] * 20
    assert 150 < default_seconds(days, SEARCHES) * SEARCHES * len(days) / 2 < 210


def test_on_roads_a_ban_that_closes_the_way_calls_for_an_ev(cli, priced):
    town = pytest.importorskip("town")
    town.draw(cli.folder / "town.osm.pbf")
    cli.write("near.csv", town.stops_table(D=(0, 0), A=(4, 2)))
    cli.write("across.csv", town.stops_table(D=(0, 0), A=(4, 6)))
    river = town.zone("river", -1, 3.3, 11, 3.7, ban=True)
    cli.write("ban.geojson", json.dumps({"type": "FeatureCollection", "features": [river]}))
    roads = "--roads", "town.osm.pbf", "--zones", "ban.geojson"
    [case] = cli.results("transition", "near.csv", "across.csv", *priced, *roads)
    assert case["recommended"]["fleet"] == "1 ev"
    [short] = case["baseline"]["shortfalls"]
    assert (short["days"], short["reasons"][0]["reason"]) == (["across"], "zone")
