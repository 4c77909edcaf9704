"""What a person reads."""

import json
import re

from hfcvrp.model.system import WINDOWS

QUICK = ("--iterations", 50, "--threads", 1)


def test_headers_are_explained_once_to_a_person_and_not_to_a_program(cli, day):
    table = "Order No,type,x,y,Time at stop,Colour\nDC,depot,0,0,,\nSO-17,,10,0,5,red\n"
    args = cli.write("stops.csv", table), cli.write("other.csv", table), *day[1:], *QUICK
    said = cli.here(*args).stderr
    assert said.count("range_km -> ") == 1
    assert "Time at stop -> service, minutes" in said
    assert re.search("Only carried along:.* Colour", said)
    assert "->" not in cli.here(*args, "--json").stderr


def test_an_undelivered_parcel_has_its_label_and_its_cause(cli, day):
    cli.write("stops.csv", "Auftrag,type,x,y,demand\nDC,depot,0,0,\nSO-17,,10,0,1\nSO-18,,5,0,7\n")
    out = " ".join(cli.here(*day, *QUICK).stdout.split())
    [left] = json.loads(cli.here(*day, *QUICK, "--json").stdout)["undelivered"]
    assert "3 (SO-17)" in out
    assert f"4 (SO-18): {left['detail']}" in out


def test_trips_break_and_charging_are_shown(cli):
    cli.write("stops.csv", "id,type,x,y\nD,depot,0,0\nA,,30,0\nB,,0,30\n")
    cli.write(
        "fleet.csv",
        "name,count,capacity,fuel,range_km,battery_kwh,kwh_per_km,charge_kw,speed_kmh,max_trips,"
        "shift_start,shift_end,break_min,break_open,break_close\n"
        "ev,1,1,electric,80,12,0.2,12,60,2,08:00,11:30,30,10:30,10:30\n",
    )
    routes = [{"vehicle": "ev", "stops": ["A", "B"], "trips": [{"stops": ["A"]}, {"stops": ["B"]}]}]
    cli.write("plan.json", json.dumps({"routes": routes}))
    out = " ".join(
        cli.here("check", "stops.csv", "plan.json", "--fleet", "fleet.csv").stdout.split()
    )
    assert "120 100% A | B" in out
    assert "ev 08:00 11:30 3 h 30 10:30 12 kWh 08:00-09:00, 10:00-11:30" in out
    assert "longest day 3 h 30" in out


def test_an_outsourced_parcel_is_priced_and_does_not_fail_require_all(cli, day):
    cli.write(
        "stops.csv", "id,type,x,y,demand,outsource_cost\nD,depot,0,0,,\nA,,1,0,1,\nB,,9,0,5,7\n"
    )
    solve = *day, "--require-all", "--out-dir", "plans", "--resume", *QUICK
    assert "1 parcel outsourced to a courier, for 7 of that cost" in cli.here(*solve).stdout
    assert "Fully routed: 1 of 1" in cli.here(*solve).stdout
    cli.here("check", day[0], "plans/stops.sol", *day[1:], "--require-all")


def test_no_letter_stops_the_output(cli, day):
    cli.write("stops.csv", "id,type,x,y\nD,depot,0,0\nŁódź,,1,0\n")
    if not WINDOWS:  # whose pipes have the old code page unless the program sees to it
        cli.environment["PYTHONIOENCODING"] = "ascii"
    assert ("Łódź" if WINDOWS else r"\u0141") in cli(*day, *QUICK).stdout
