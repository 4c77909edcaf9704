"""`transition` with a temperature or chargers, on the files of the example in docs/purchase.md."""

import json
import re
from pathlib import Path

import pytest

import hfcvrp

PAGE = (Path(__file__).resolve().parents[3] / "docs/purchase.md").read_text("utf-8")
DAY = ("transition", "round.csv", "--depot", "0,0", "--fleet", "models.csv")
QUICK = ("--iterations", 50, "--threads", 1, "--jobs", 1)
CHARGERS = "id,x,y,charge_kw,price_per_kwh,service_min\nServices,50,0,50,{},4\n"


@pytest.fixture
def run(cli):
    for name, text in re.findall(r"(?s)cat > (\S+) <<'END'\n(.*?)END\n", PAGE):
        cli.write(name, text)

    def run(*args, price=None, fleet=None, code=0):
        if fleet:
            cli.write("models.csv", fleet)
        chargers = ("--chargers", cli.write("c.csv", CHARGERS.format(price))) if price else ()
        return cli.here(*DAY, *chargers, *QUICK, *args, code=code)

    return run


def unpriced(**ev):
    return (
        f"name,count,fuel,capacity,{','.join(ev)}\n"
        f"diesel,1,diesel,10{',' * len(ev)}\n"
        f"ev,0,electric,10,{','.join(map(str, ev.values()))}\n"
    )


@pytest.mark.parametrize(
    ("at", "price", "answer"),
    [(0, 0.3, "Run 1 small, for 50,625"), (1, 0.7, "Run 1 large, for 51,750")],
)
def test_the_pages_example_turns_on_the_chargers_price(run, at, price, answer):
    said = " ".join(run(price=price).stdout.split())
    assert answer in said
    assert re.findall(r"(?m)^> (1 small.*)", PAGE)[at] in said


@pytest.mark.parametrize("typed", ["-10", "-10C", "14F"])
def test_a_winter_temperature_makes_one_day_a_purchase_case(run, typed):
    out = run("--winter-temperature", typed, "--json", fleet=unpriced(range_km=200)).stdout
    case = json.loads(out)
    [ev] = (row for row in case["mixes"] if row["fleet"] == "1 ev")
    assert (case["winter_temperature"], ev["days_short_from_winter"]) == (-10, 1)


def test_the_terminal_names_both_temperatures(run):
    out = run("--temperature", 12, "--winter-temperature", 0, price=0.3).stdout
    assert "costed at 12 °C, sized for a winter of 0 °C." in " ".join(out.split())
    assert max(map(len, out.splitlines())) <= 80


def test_a_bad_winter_is_refused_by_its_option(run):
    assert "--winter-temperature: 80 is outside" in run("--winter-temperature", 80, code=2).stderr
    assert "Give one" in run("--winter-temperature", -5, "--winter", 20, code=2).stderr


def test_reading_in_python_takes_no_option_of_the_study():
    with pytest.raises(TypeError, match="winter_temperature"):
        hfcvrp.read("round.csv", winter_temperature=-5)


def test_a_heater_needs_either_temperature(run):
    fleet = unpriced(battery_kwh=40, kwh_per_km=0.2, heater_kw=3)
    assert "it needs --temperature" in run(fleet=fleet).stderr
    assert "no effect" not in run("--winter-temperature", 0, "--strict", fleet=fleet).stderr


def test_the_cold_acts_on_a_range_that_only_the_sweep_gives(run):
    fleet = unpriced(range_km="unlimited", start_charge=99)
    assert "--temperature has no effect" in run("--temperature", 0, fleet=fleet).stderr
    swept = run("--temperature", 0, "--ranges", "160,200", "--json", fleet=fleet)
    assert "no effect" not in swept.stderr
    assert json.loads(swept.stdout)["most_electric"]["range"] == 200


def test_one_day_van_for_van_shows_top_ups_and_the_temperature(run, cli):
    fleet = unpriced(battery_kwh=25, kwh_per_km=0.2, fast_charge_kw=50)
    files = "-o", "t.json", "-o", "t.html", "-o", "t.svg"
    out = run("--ranges", "125,200", "--temperature", 20, *files, price=0.3, fleet=fleet).stdout
    assert "1 0 125 1 5 1.50 10" in " ".join(out.split())
    assert "Planned at 20 °C." in out
    record = json.loads((cli.folder / "t.json").read_text("utf-8"))
    assert [row["charged_kwh"] for row in record["mixes"]] == pytest.approx([0, 5, 0, 0], abs=1e-3)
    assert "kWh bought" in (cli.folder / "t.html").read_text("utf-8")
    assert "at 20 °C" in (cli.folder / "t.svg").read_text("utf-8")
