import pytest
from writer_days import small_day

from hfcvrp.reports.drivers.loads import demand


@pytest.mark.parametrize(
    ("unit", "size", "text"),
    [
        ("kg", 1, "1 kg"),
        ("lbs", 1250, "1,250 lb"),
        ("m3", 0.4, "0.4 m³"),
        ("m3", 0.0002, "0.0002 m³"),
        ("l", 1, "1 litre"),
        ("parcels", 1, "1 parcel"),
        ("parcel", 2, "2 parcels"),
        ("boxes", 1, "1 box"),
        ("pallets", 0.5, "0.5 pallets"),
        ("Gebinde", 2, "2 Gebinde"),
        ("", 27, "a load of 27"),
    ],
)
def test_the_first_load_has_its_unit(unit, size, text):
    assert demand(small_day().problem.replace(demand=[0] + [size] * 4, units={"": unit}), 1) == text


@pytest.mark.parametrize(
    ("name", "unit", "text"),
    [
        ("m3", "m3", "1 m³"),
        ("cbm", "", "1 m³"),
        ("m3*", "m3", "1 m³"),
        ("volume", "m3", "1 m³"),
        ("volume", "", "a volume of 1"),
        ("crates", "", "1 crate"),
        ("roll_cages", "roll cages", "1 roll cage"),
        ("kisten", "", "1 Kiste"),
        ("frozen", "kg", "1 kg (frozen)"),
        ("frozen", "", "1 frozen"),
    ],
)
def test_a_further_load_says_its_name_only_if_its_unit_does_not(name, unit, text):
    changes = {"demands": {name: [0, 1, 0, 0, 0]}, "units": {"": "kg", name: unit}}
    assert demand(small_day().problem.replace(**changes), 1) == f"2 kg, {text}"
