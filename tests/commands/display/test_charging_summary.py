"""Charging in the terminal."""

from pathlib import Path

CASES = Path(__file__).parents[2] / "cases" / "energy"


def summary(cli, case, *options):
    day = CASES / f"{case}.csv", "--fleet", CASES / f"{case}-fleet.csv"
    return cli.here(*day, "--iterations", 50, *options).stdout


def test_charging_has_its_line_and_its_part_of_the_cost(cli):
    out = summary(cli, "charger")
    assert "1 of 1 stop delivered by 1 vehicle at a cost of 205." in out
    assert "Charged 10 kWh on the road in 1 stay, for 5 of that cost." in out
    assert "C 10:20" in out
    assert "charging on the road takes it" in out


def test_a_cold_day_with_no_charge_names_only_its_temperature(cli):
    out = summary(cli, "heater-and-fridge", "--temperature=-9")
    assert "at -9 °C." in out
    assert "on the road" not in out
