from math import inf

import pytest

from hfcvrp.roads.chargers import tags


@pytest.mark.parametrize(
    ("given", "kw"),
    [
        ({"socket:type2:output": "22 kW", "socket:type2_combo:output": "50kW;150 kW"}, 150),
        ({"socket:type2:output": "3,7 kW", "charging_station:output": "44 kW"}, 3.7),
        ({"socket:chademo": "0", "socket:chademo:output": "50", "maxpower": "22000"}, 22),
        ({"charging_station:output": "11-22 kW"}, 11),
        ({"maxpower": "2 x 11 kVA"}, 11),
        ({"maxpower": "900 W"}, 0.9),
        ({"maxpower": "32 A"}, None),
        ({}, None),
    ],
)
def test_power(given, kw):
    assert tags.power(given) == kw


@pytest.mark.parametrize(
    ("given", "price"),
    [
        ({"charge": "0.59 EUR/kWh"}, 0.59),
        ({"charge": "€0,45/kWh"}, 0.45),
        ({"charge": "39 ct/kWh"}, 0.39),
        ({"fee": "no"}, 0),
        ({"charge": "0.3 EUR/kWh; 2 EUR/hour"}, None),
        ({"fee": "yes"}, None),
    ],
)
def test_price(given, price):
    assert tags.price(given) == price


@pytest.mark.parametrize(
    ("text", "window"),
    [
        ("24/7", (0, inf)),
        ("Mo-Su 00:00-24:00", (0, inf)),
        ("06:00-01:00", (360, 1500)),
        ("Mo-Th 08:00-20:00; Fr,Sa 09:00-22:00; Su,PH off", (540, 1200)),
        ("Mo-Fr 08:00-12:00,13:00-18:00", None),
        ("sunrise-sunset", None),
        ("", None),
    ],
)
def test_hours_are_those_of_every_working_day(text, window):
    assert tags.hours({"opening_hours": text}) == window


@pytest.mark.parametrize(
    ("given", "serves"),
    [
        ({}, True),
        ({"access": "permissive"}, True),
        ({"access": "customers"}, False),
        ({"motorcar": "no"}, False),
        ({"bicycle": "yes", "socket:schuko": "2"}, False),
        ({"bicycle": "yes", "socket:type2": "2"}, True),
        ({"bicycle": "yes", "motorcar": "yes"}, True),
        ({"opening_hours": "Sa-Su 08:00-18:00"}, False),
    ],
)
def test_who_may_charge(given, serves):
    assert tags.serves_any_van(given) == serves
