from dataclasses import replace

import pytest
from purchase_days import DIESEL, SMALL, by_fleet, case_of, day, two_days

from hfcvrp import InputError
from hfcvrp.studies.purchase.terms import Terms


@pytest.mark.parametrize(("degrees", "answer"), [(5, "1 ev"), (4, "1 diesel"), (0, "1 diesel")])
def test_the_fleet_is_sized_by_the_range_that_the_cold_leaves(degrees, answer):
    """Of 100 km, 90.8 are left at 5 °C and 89 at 4 °C. Tuesday takes 90."""
    case = case_of(two_days(), winter_temperature=degrees)
    assert case["recommended"]["fleet"] == answer
    assert (case["winter_temperature"], case["winter"], case["doubts"]) == (degrees, None, [])
    ev = by_fleet(case)["1 ev"]
    assert (ev["total_cost"], ev["days_short_from_winter"]) == (33625, answer != "1 ev")


@pytest.mark.parametrize(("degrees", "short"), [(0, 0), (-10, 1)])
def test_a_battery_pays_for_its_heater(degrees, short):
    """100 km take 20 of 25 kWh, and two hours of heating 4 at 0 °C or 6.2 at -10 °C."""
    case = case_of([day("mon", [50], [DIESEL, SMALL])], winter_temperature=degrees)
    assert by_fleet(case)["1 small"]["winter_days_short"] == short


def test_a_resized_battery_pays_for_the_cold_only_once():
    """Its 125 km are no `range_km`, of which 0 °C would leave 102."""
    days = [day("mon", [52], [DIESEL, replace(SMALL, battery=9, fast_charge_kw=0)])]
    case = case_of(days, mixes={"ranges": [125]}, winter_temperature=0)
    assert case["recommended"]["fleet"] == "1 small (range 125)"


def test_the_winters_temperature_replaces_the_ordinary_days():
    days = [each.replace(temperature=6) for each in two_days()]
    case = case_of(days, winter_temperature=5)
    assert (case["temperature"], case["recommended"]["fleet"]) == (6, "1 ev")


def test_a_flat_loss_comes_on_top_of_the_ordinary_days_temperature():
    days = [each.replace(temperature=5) for each in two_days()]
    assert case_of(days, winter=5)["recommended"]["fleet"] == "1 diesel"


def test_two_winters_are_refused():
    with pytest.raises(InputError, match="count the cold twice"):
        Terms(winter=0, winter_temperature=0)


def test_a_winter_that_is_no_colder_is_doubted():
    [doubt] = case_of(two_days(), winter_temperature=12)["doubts"]
    assert "12 °C cuts no EV's range" in doubt
    days = [each.replace(temperature=6) for each in two_days()]
    [doubt] = case_of(days, winter_temperature=8)["doubts"]
    assert "no colder than the 6 °C of --temperature" in doubt
